import type { Diagnostic } from "../../model/diagnostic";
import { describeElement } from "../../model/element";
import type { LockRole, PhaseNumber } from "../../model/model";
import { NONE } from "../../model/network";
import type {
  DecisionResult,
  EntryResult,
  Figure,
  LockResult,
  PhaseResult,
  Results,
  TaskResult,
  WorkResult,
} from "../../model/results";
import { sum } from "../../queueing/network";
import { isErlang } from "../../queueing/phase-type";
import { grantsLock } from "./admission";
import { countsAt } from "./counts";
import { meanLeaves, type Occupancy, occupancyOf } from "./occupancy";
import { Happening, type Probe } from "./path";
import { abortMark, openPort, reachable, successMark } from "./plan";
import { chainMethod, type SolvedChain } from "./solved-chain";
import type { Timings } from "./timings";

const figure = (value: number): Figure => ({ value });
const ratio = (amount: number, rate: number): number => (rate > 0 ? amount / rate : 0);
/** Slices at a processor beyond those that it serves, without the rounding error of the difference. */
const excess = (present: number, served: number): number => (present - served > 1e-9 * served ? present - served : 0);

/** Turns the mean occupancy and the frequencies of a chain into Results, by Little's law. */
export class Figures {
  private readonly mean: Occupancy;

  constructor(
    private readonly chain: SolvedChain,
    private readonly timings?: Timings,
  ) {
    const { states, machine } = chain.exploration;
    const { leaves } = machine.path.terms;
    this.mean = occupancyOf(chain.plan, leaves, meanLeaves(states, chain.probability, leaves));
  }

  results(): Results {
    const { chain } = this;
    const { processors, tasks, entries, activities, links, calls, decisions } = chain.plan.network;

    return {
      engine: "markov",
      method: chainMethod(chain.exploration.states.count),
      converged: chain.converged,
      processors: processors.name.map((name, p) => ({
        name,
        utilization: figure(
          sum(processors.tasks[p].flatMap((task) => tasks.activities[task].map((a) => this.busyCores(a)))),
        ),
      })),
      groups: [],
      tasks: tasks.name.map((_, task) => this.task(task)),
      entries: entries.name.map((_, entry) => this.entry(entry)),
      activities: activities.ref.flatMap((ref, a) =>
        ref.kind === "activity"
          ? [
              {
                task: ref.task,
                name: ref.name,
                throughput: figure(this.executions(a)),
                processorUtilization: figure(this.busyCores(a)),
                ...this.work(a),
              },
            ]
          : [],
      ),
      calls: calls.ref.map((call, port) => ({
        call,
        wait: figure(this.wait(port)),
        ...(calls.kind[port] === "async" && { loss: this.loss(port) }),
      })),
      joins: links.join.flatMap((join, link) => {
        const delay = figure(ratio(this.mean.joining[link], chain.frequency(Happening.joined, link)));
        return join === "and"
          ? [{ task: tasks.name[links.task[link]], precedence: links.precedence[link], delay }]
          : [];
      }),
      decisions: decisions.name.map((_, decision) => this.decision(decision)),
      diagnostics: [...chain.diagnostics, ...this.fitNotes(), ...this.tieNotes()],
    };
  }

  private tieNotes(): Diagnostic[] {
    const { plan, exploration } = this.chain;
    if (plan.ties !== "random" || exploration.machine.cores.tiedAt === NONE || "ties" in plan.network.pragmas)
      return [];
    const name = plan.network.processors.name[exploration.machine.cores.tiedAt];
    const message = `Work that becomes ready together on processor "${name}" queues in random order. The simulator orders it as lqsim does, which can change the waits there; the pragma ties=lqsim does the same.`;
    return [{ severity: "note", code: "tied-work", message, element: { kind: "processor", name } }];
  }

  private fitNotes(): Diagnostic[] {
    const { activities } = this.chain.plan.network;
    const element = activities.ref.find(
      (_, a) => activities.demand[a] > 0 && activities.cvSquared[a] < 1 && !isErlang(activities.cvSquared[a]),
    );
    if (!element) return [];
    const message = `The demand of ${describeElement(element)} is taken as a mixture of Erlang stages with its mean and variance.`;
    return [{ severity: "note", code: "phase-type-fit", message, element }];
  }

  private executions(activity: number): number {
    return this.chain.frequency(Happening.activityBegins, activity);
  }

  private throughput(entry: number): number {
    return this.chain.frequency(Happening.serviceBegins, entry);
  }

  private busyCores(activity: number): number {
    const { activities, tasks, processors } = this.chain.plan.network;
    return (
      (this.executions(activity) * activities.demand[activity]) /
      processors.speed[tasks.processor[activities.task[activity]]]
    );
  }

  private queuedForProcessor(activity: number): number {
    return excess(this.mean.atProcessor[activity], this.busyCores(activity));
  }

  private wait(port: number): number {
    return ratio(this.mean.queued[port], this.chain.frequency(Happening.sent, port));
  }

  private loss(port: number): Figure {
    const lost = this.chain.frequency(Happening.lost, port);
    return figure(ratio(lost, lost + this.chain.frequency(Happening.sent, port)));
  }

  private times(busy: number, queued: number, rate: number, span: Probe["span"], index: number): WorkResult {
    const variance = busy > 0 ? this.timings?.variance({ span, index }) : 0;
    return {
      serviceTime: figure(ratio(busy, rate)),
      ...(variance !== undefined && { serviceVariance: figure(variance) }),
      utilization: figure(busy),
      processorWait: figure(ratio(queued, rate)),
    };
  }

  private work(a: number): WorkResult {
    const times = this.times(this.mean.executing[a], this.queuedForProcessor(a), this.executions(a), "activity", a);
    return { ...times, ...this.timings?.requested(a) };
  }

  /** The cores that an activity keeps busy on behalf of one entry. */
  private busyCoresFor(entry: number, activity: number): number {
    const { activities } = this.chain.plan.network;
    if (activities.entry[activity] !== NONE) return this.busyCores(activity);
    const own = this.chain.frequency(Happening.runsFor, entry * activities.count + activity);
    return this.busyCores(activity) * ratio(own, this.executions(activity));
  }

  private phases(entry: number, own: Set<number>): PhaseResult[] {
    const { network } = this.chain.plan;
    const { entries, activities, links } = network;
    if (!entries.isGraph[entry])
      return [...own].map((a) => ({ phase: activities.phase[a] as PhaseNumber, ...this.work(a) }));
    const replying = [...own].filter((a) => activities.replies[a].includes(entry));
    const late = reachable(
      network,
      replying.flatMap((a) => links.to[activities.next[a]] ?? []),
    );
    const queued = (work: Iterable<number>): number =>
      sum([...work].map((a) => excess(this.mean.atProcessorFor[entry].get(a) ?? 0, this.busyCoresFor(entry, a))));
    const [rate, after] = [this.throughput(entry), this.mean.afterReply[entry]];
    const first = this.times(
      this.mean.beforeReply[entry],
      queued(own) - queued(late),
      rate,
      after > 0 ? "first" : "service",
      entry,
    );
    return [
      { phase: 1, ...first },
      ...(after > 0 ? [{ phase: 2 as const, ...this.times(after, queued(late), rate, "second", entry) }] : []),
    ];
  }

  /** From arrival to the reply, through any forwarding. */
  private responseTime(entry: number): number {
    const { queued, beforeReply, pending, marked } = this.mean;
    const waiting = sum(queued.filter((_, port) => this.chain.plan.portEntry[port] === entry));
    return ratio(waiting + beforeReply[entry] + pending[entry] + marked[entry], this.throughput(entry));
  }

  private entry(entry: number): EntryResult {
    const { network } = this.chain.plan;
    const { entries, tasks } = network;
    const own = reachable(network, [entries.start[entry]]);
    const phases = this.phases(entry, own);
    const rate = this.throughput(entry);
    const busy = this.mean.beforeReply[entry] + this.mean.afterReply[entry];
    const timed = phases.filter((phase) => phase.serviceTime.value > 0);
    const variance =
      timed.length > 1 ? this.timings?.variance({ span: "service", index: entry }) : timed[0]?.serviceVariance?.value;
    const port = openPort(network, entry);
    return {
      name: entries.name[entry],
      task: tasks.name[entries.task[entry]],
      throughput: figure(rate),
      utilization: figure(busy),
      processorUtilization: figure(sum([...own].map((a) => this.busyCoresFor(entry, a)))),
      serviceTime: figure(ratio(busy, rate)),
      ...(variance !== undefined && { cvSquared: figure(variance / (busy / rate) ** 2) }),
      phases,
      responseTime: figure(this.responseTime(entry)),
      ...(entries.arrivalRate[entry] > 0 && { openWait: figure(this.wait(port)), openLoss: this.loss(port) }),
    };
  }

  private lock(task: number, take: LockRole, give: LockRole): LockResult {
    const { entries, tasks } = this.chain.plan.network;
    const inRole = (role: LockRole): number[] => tasks.entries[task].filter((entry) => entries.lock[entry] === role);
    const { beforeReply, afterReply, locked, queued } = this.mean;
    const held = sum(
      [...inRole(take), ...inRole(give)].map((entry) => beforeReply[entry] + afterReply[entry] + locked[entry]),
    );
    const rate = sum(inRole(take).map((entry) => this.throughput(entry)));
    const waiting = sum(inRole(take).flatMap((entry) => entries.incoming[entry].map((call) => queued[call])));
    return { holding: figure(ratio(held, rate)), waiting: figure(ratio(waiting, rate)), utilization: figure(held) };
  }

  private task(task: number): TaskResult {
    const { plan, exploration, probability } = this.chain;
    const { tasks, entries } = plan.network;
    const busyThreads: number[] = [];
    countsAt(exploration, "task", task, "busy").forEach((busy, state) => {
      while (busyThreads.length <= busy) busyThreads.push(0);
      busyThreads[busy] += probability[state];
    });
    // Taking and releasing a lock are one use of it.
    const counted = tasks.entries[task].filter((entry) => !entries.lock[entry] || grantsLock(entries.lock[entry]));
    return {
      name: tasks.name[task],
      throughput: figure(sum(counted.map((entry) => this.throughput(entry)))),
      utilization: figure(sum(busyThreads.map((chance, busy) => chance * busy))),
      processorUtilization: figure(sum(tasks.activities[task].map((a) => this.busyCores(a)))),
      busyThreads,
      ...(tasks.scheduling[task] === "semaphore" && { semaphore: this.lock(task, "wait", "signal") }),
      ...(tasks.scheduling[task] === "rwlock" && {
        readers: this.lock(task, "r-lock", "r-unlock"),
        writers: this.lock(task, "w-lock", "w-unlock"),
      }),
    };
  }

  private abortTime(decision: number, aborts: number): number {
    const { network } = this.chain.plan;
    const { abortTo, abortDelay } = network.decisions;
    if (abortTo[decision] === NONE) return abortDelay[decision];
    return aborts > 0 ? this.mean.marked[abortMark(network, decision)] / aborts : this.responseTime(abortTo[decision]);
  }

  private decision(decision: number): DecisionResult {
    const { network } = this.chain.plan;
    const { calls, decisions } = network;
    const guarded = [...calls.decision.keys()].filter((call) => calls.decision[call] === decision);
    const successes = sum(guarded.map((call) => this.chain.frequency(Happening.sent, call)));
    const aborts = this.chain.frequency(Happening.aborted, decision);
    return {
      name: decisions.name[decision],
      successProbability: figure(1 - ratio(aborts, successes + aborts)),
      meanRetries: figure(0),
      retriesOfSuccessful: figure(0),
      successTime: figure(ratio(this.mean.marked[successMark(network, decision)], successes)),
      abortTime: figure(this.abortTime(decision, aborts)),
      successThroughput: figure(successes),
      wastedShare: figure(0),
    };
  }
}
