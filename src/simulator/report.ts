import type { LockRole, PhaseNumber } from "../model/model";
import { NONE } from "../model/network";
import type {
  DecisionResult,
  EntryResult,
  Figure,
  Histogram,
  LockResult,
  PhaseResult,
  Results,
  TaskResult,
  WorkResult,
} from "../model/results";
import { entitledCores } from "../model/shares";
import type { Blueprint } from "./blueprint";
import { distributionOf } from "./distribution";
import { cells, part, type Sample } from "./estimate";
import type { Bins } from "./layout";
import { CallCell, DecisionCell, EntryCell, LockCell, Sum, WorkCell } from "./terms";

type Tables = Pick<
  Results,
  "processors" | "groups" | "tasks" | "entries" | "activities" | "calls" | "joins" | "decisions"
>;

interface Context extends Blueprint {
  readonly sample: Sample;
}

function histogram({ sample }: Context, bins: Bins | null): { histogram?: Histogram } {
  if (bins === null) return {};
  const places = Array.from({ length: bins.count + 2 }, (_, bin) => bins.slot + bin);
  const edge = (bin: number): number => (bin < 0 ? 0 : bin > bins.count ? Infinity : bins.min + bin * bins.width);
  const all = part(places, 0);
  const total = new Map(sample.rows.map((row) => [row, all(row)]));
  const probability = (place: number): Figure => sample.ratio(cells(place), (row) => total.get(row) ?? 0);
  return {
    histogram: places.map((place, bin) => ({ begin: edge(bin - 1), end: edge(bin), probability: probability(place) })),
  };
}

/** Work is counted when it ends, so that of a saturated server can pass its capacity by a trifle. */
const atMost = (figure: Figure, most: number): Figure => (figure.value > most ? { ...figure, value: most } : figure);

function demandOf({ network, layout, sample }: Context, tasks: readonly number[], replicas: number): Figure {
  const slots = tasks.flatMap((task) => network.tasks.activities[task].map((activity) => layout.activity[activity]));
  const cores = tasks.length > 0 ? network.processors.cores[network.tasks.processor[tasks[0]]] : 0;
  return atMost(sample.rate(part(slots, WorkCell.Demand), replicas), cores);
}

function activityResult(context: Context, activity: number): WorkResult {
  const { network, layout, sample } = context;
  const slot = layout.activity[activity];
  const each = (cell: WorkCell): Figure => sample.ratio(cells(slot + cell), cells(slot + Sum.Count));
  return {
    serviceTime: sample.mean(slot),
    serviceVariance: sample.variance(slot),
    utilization: sample.rate(cells(slot + Sum.Time), network.tasks.replicas[network.activities.task[activity]]),
    processorWait: each(WorkCell.ProcessorWait),
    ...(network.activities.maxServiceTime[activity] > 0 && { exceeded: each(WorkCell.Exceeded) }),
    ...histogram(context, layout.activityBins[activity]),
  };
}

/** The phases of an entry, and their slots. */
function phasesOf(context: Context, entry: number): { slots: number[]; phases: PhaseResult[] } {
  const { network, layout, sample } = context;
  const { entries, tasks, activities } = network;
  const task = entries.task[entry];
  if (!entries.isGraph[entry]) {
    const own = tasks.activities[task].filter((activity) => activities.entry[activity] === entry);
    return {
      slots: own.map((activity) => layout.activity[activity]),
      phases: own.map((a) => ({ phase: activities.phase[a] as PhaseNumber, ...activityResult(context, a) })),
    };
  }
  const slots = [layout.phases[entry], layout.phases[entry] + WorkCell.Size];
  const requests = cells(slots[0] + Sum.Count);
  const phases = slots.map((slot, place) => ({
    phase: (place + 1) as PhaseNumber,
    serviceTime: sample.ratio(cells(slot + Sum.Time), requests),
    serviceVariance: sample.variance(slot),
    utilization: sample.rate(cells(slot + Sum.Time), tasks.replicas[task]),
    processorWait: sample.ratio(cells(slot + WorkCell.ProcessorWait), requests),
    ...histogram(context, layout.phaseBins[entry][place]),
  }));
  return { slots, phases: phases.filter(({ phase, serviceTime }) => phase === 1 || serviceTime.value > 0) };
}

function heldThreads({ layout, sample, network }: Context, entries: readonly number[], task: number): Figure {
  const places = entries.flatMap((entry) => [Sum.Time, EntryCell.Unfinished].map((cell) => layout.entry[entry] + cell));
  const held = sample.rate(cells(...places), network.tasks.replicas[task]);
  return network.tasks.scheduling[task] === "rwlock" ? held : atMost(held, network.tasks.threads[task]);
}

function loss({ sample }: Context, slot: number): Figure {
  return sample.ratio(cells(slot + CallCell.Lost), cells(slot + CallCell.Lost, slot + Sum.Count));
}

function entryResult(context: Context, entry: number): EntryResult {
  const { network, layout, sample, distributed } = context;
  const { entries, tasks } = network;
  const task = entries.task[entry];
  const slot = layout.entry[entry];
  const { slots, phases } = phasesOf(context, entry);
  const serviceTime = sample.mean(slot);
  const place = distributed.indexOf(entry);
  const responseDistribution = place < 0 ? undefined : distributionOf(sample.rows.map((row) => row.spectra[place]));
  return {
    name: entries.name[entry],
    task: tasks.name[task],
    throughput: sample.rate(cells(slot + Sum.Count), tasks.replicas[task]),
    utilization: heldThreads(context, [entry], task),
    processorUtilization: sample.rate(part(slots, WorkCell.Demand), tasks.replicas[task]),
    serviceTime,
    ...(serviceTime.value > 0 && { cvSquared: sample.cvSquared(slot) }),
    phases,
    responseTime: sample.ratio(cells(slot + EntryCell.Response), cells(slot + EntryCell.Replies)),
    ...(responseDistribution && { responseDistribution }),
    ...(entries.arrivalRate[entry] > 0 && {
      openWait: sample.mean(layout.arrival[entry]),
      openLoss: loss(context, layout.arrival[entry]),
    }),
  };
}

function lockResult({ network, layout, sample }: Context, task: number, role: LockRole, cell: LockCell): LockResult {
  const { entries, tasks } = network;
  const slot = layout.lock[task] + cell;
  const takers = tasks.entries[task].filter((entry) => entries.lock[entry] === role);
  const waits = takers.flatMap((entry) => entries.incoming[entry].map((call) => layout.call[call]));
  return {
    holding: sample.mean(slot),
    holdingVariance: sample.variance(slot),
    waiting: sample.mean(...waits),
    waitingVariance: sample.variance(...waits),
    utilization: sample.rate(cells(slot + Sum.Time), tasks.replicas[task]),
  };
}

function taskResult(context: Context, task: number): TaskResult {
  const { network, layout, sample } = context;
  const { tasks, entries } = network;
  // Taking and releasing a lock are one use of it.
  const counted = tasks.entries[task].filter((entry) => !/signal|unlock/.test(entries.lock[entry] ?? ""));
  return {
    name: tasks.name[task],
    throughput: sample.rate(cells(...counted.map((entry) => layout.entry[entry] + Sum.Count)), tasks.replicas[task]),
    utilization: heldThreads(context, tasks.entries[task], task),
    processorUtilization: demandOf(context, [task], tasks.replicas[task]),
    ...(tasks.scheduling[task] === "semaphore" && { semaphore: lockResult(context, task, "wait", LockCell.Readers) }),
    ...(tasks.scheduling[task] === "rwlock" && {
      readers: lockResult(context, task, "r-lock", LockCell.Readers),
      writers: lockResult(context, task, "w-lock", LockCell.Writers),
    }),
    ...(layout.taskBins[task] && entries.lock[tasks.entries[task][0]] && histogram(context, layout.taskBins[task])),
  };
}

function decisionResult({ network, layout, sample }: Context, decision: number): DecisionResult {
  const { decisions, entries, tasks } = network;
  const of = (...kinds: DecisionCell[]) => cells(...kinds.map((cell) => layout.decision[decision] + cell));
  const { Successes, Aborts, SuccessRetries, AbortRetries, SuccessTime, AbortTime, Wasted } = DecisionCell;
  const resource = decisions.resource[decision];
  return {
    name: decisions.name[decision],
    successProbability: sample.ratio(of(Successes), of(Successes, Aborts)),
    meanRetries: sample.ratio(of(SuccessRetries, AbortRetries), of(Successes, Aborts)),
    retriesOfSuccessful: sample.ratio(of(SuccessRetries), of(Successes)),
    successTime: sample.ratio(of(SuccessTime), of(Successes)),
    abortTime: sample.ratio(of(AbortTime), of(Aborts)),
    successThroughput: sample.rate(of(Successes), tasks.replicas[entries.task[resource]]),
    wastedShare: atMost(sample.ratio(of(Wasted), cells(layout.entry[resource] + Sum.Time)), 1),
  };
}

/** The tables of Results, from what the replications measured. */
export function report(blueprint: Blueprint, sample: Sample): Tables {
  const context = { ...blueprint, sample };
  const { network, layout } = blueprint;
  const { processors, groups, tasks, entries, activities, calls, links, decisions } = network;
  const entitled = entitledCores(network);
  return {
    processors: processors.name.map((name, processor) => ({
      name,
      utilization: demandOf(context, processors.tasks[processor], processors.replicas[processor]),
    })),
    groups: groups.name.map((name, group) => {
      const processor = groups.processor[group];
      const members = processors.tasks[processor].filter((task) => tasks.group[task] === group);
      const used = demandOf(context, members, processors.replicas[processor]);
      return { name, utilization: groups.capped[group] ? atMost(used, entitled[group]) : used, share: entitled[group] };
    }),
    tasks: tasks.name.map((_, task) => taskResult(context, task)),
    entries: entries.name.map((_, entry) => entryResult(context, entry)),
    activities: activities.ref.flatMap((ref, activity) => {
      if (ref.kind !== "activity") return [];
      const rate = (cell: number): Figure =>
        sample.rate(cells(layout.activity[activity] + cell), tasks.replicas[activities.task[activity]]);
      const own = { throughput: rate(Sum.Count), processorUtilization: rate(WorkCell.Demand) };
      return [{ task: ref.task, name: ref.name, ...own, ...activityResult(context, activity) }];
    }),
    calls: calls.ref.map((call, index) => ({
      call,
      wait: sample.mean(layout.call[index]),
      waitVariance: sample.variance(layout.call[index]),
      ...(calls.kind[index] === "async" && { loss: loss(context, layout.call[index]) }),
    })),
    joins: links.join.flatMap((join, link) => {
      if (join !== "and" || links.precedence[link] === NONE) return [];
      const delays = { delay: sample.mean(layout.join[link]), delayVariance: sample.variance(layout.join[link]) };
      const task = tasks.name[links.task[link]];
      return [{ task, precedence: links.precedence[link], ...delays, ...histogram(context, layout.joinBins[link]) }];
    }),
    decisions: decisions.name.map((_, decision) => decisionResult(context, decision)),
  };
}
