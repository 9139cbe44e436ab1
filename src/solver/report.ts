import type { PhaseNumber } from "../model/model";
import { type Network, NONE } from "../model/network";
import type {
  ActivityResult,
  CallResult,
  EntryResult,
  Figure,
  JoinResult,
  PhaseResult,
  Results,
  WorkResult,
} from "../model/results";
import { entitledCores } from "../model/shares";
import { GammaSplit } from "./decisions/gamma";
import type { RequestGraph, Service, Visit, Work } from "./graph";
import { waitVariance } from "./holding";

/** From a solved request graph to Results: each element's figures are means over the services that run it. */

/** Weighs a service that has no flow, so that an unused element still has times. */
const IDLE = 1e-200;

const figure = (value: number): Figure => ({ value });

/** The mean and variance of a mixture. */
class Mixture {
  flow = 0;
  private weight = 0;
  private sum = 0;
  private squares = 0;

  add(flow: number, mean: number, variance = 0): void {
    const weight = flow + IDLE;
    this.flow += flow;
    this.weight += weight;
    this.sum += weight * mean;
    this.squares += weight * (variance + mean * mean);
  }

  get mean(): number {
    return this.weight > 0 ? this.sum / this.weight : 0;
  }

  get variance(): number {
    return this.mean < Infinity ? Math.max(0, this.squares / (this.weight || 1) - this.mean ** 2) : Infinity;
  }
}

class WorkTally {
  readonly time = new Mixture();
  readonly processorWait = new Mixture();
  processorBusy = 0;

  /** The share over `limit` is that of a gamma distribution with the same two moments. */
  result(limit = 0): WorkResult {
    const { time } = this;
    return {
      serviceTime: figure(time.mean),
      serviceVariance: figure(time.variance),
      utilization: figure(time.flow * time.mean),
      processorWait: figure(this.processorWait.mean),
      ...(limit > 0 && {
        exceeded: figure(
          time.mean > 0 ? new GammaSplit(time.variance / time.mean ** 2).at(limit / time.mean).above : 0,
        ),
      }),
    };
  }
}

const processorWait = ({ compute }: Work): number => (compute ? compute.count * compute.wait : 0);
const demandOf = ({ compute }: Work): number => (compute ? compute.count * compute.holding : 0);

function tallyActivities({ network, services }: RequestGraph): WorkTally[] {
  const tallies = network.activities.ref.map(() => new WorkTally());
  for (const service of services) {
    service.works.forEach((work, index) => {
      const flow = service.flow * work.executions;
      const tally = tallies[work.activity];
      tally.time.add(flow, service.stepMean[index], service.stepVariance[index]);
      tally.processorWait.add(flow, processorWait(work));
      tally.processorBusy += flow * demandOf(work);
    });
  }
  return tallies;
}

/** The two phases of an entry that runs a graph: up to the reply, and after it. */
function graphPhases(services: readonly Service[]): PhaseResult[] {
  const tallies = [new WorkTally(), new WorkTally()];
  for (const service of services) {
    const { flow, holding, holdingVariance, firstPhase, firstPhaseVariance } = service;
    const waits = [0, 0];
    service.works.forEach((work, index) => {
      waits[service.plan.awaited[index] ? 0 : 1] += work.executions * processorWait(work);
    });
    tallies[0].time.add(flow, firstPhase, firstPhaseVariance);
    tallies[1].time.add(flow, holding - firstPhase, Math.max(0, holdingVariance - firstPhaseVariance));
    tallies.forEach((tally, phase) => void tally.processorWait.add(flow, waits[phase]));
  }
  const used =
    services.some(({ plan }) => plan.awaited.includes(false)) || tallies[1].time.mean > 1e-9 * tallies[0].time.mean;
  return tallies
    .slice(0, used ? 2 : 1)
    .map((tally, index) => ({ phase: (index + 1) as PhaseNumber, ...tally.result() }));
}

function waitOf(visits: readonly Visit[]): Mixture {
  const wait = new Mixture();
  for (const visit of visits) wait.add(visit.flow, visit.wait, waitVariance(visit));
  return wait;
}

function entryResult(
  { entries, tasks, activities }: Network,
  entry: number,
  services: readonly Service[],
  tallies: readonly WorkTally[],
  throughputBound: number,
): EntryResult {
  const holding = new Mixture();
  const response = new Mixture();
  let processorBusy = 0;
  for (const service of services) {
    holding.add(service.flow, service.holding, service.holdingVariance);
    if (service.incoming.length === 0) response.add(service.flow, service.holding);
    for (const visit of service.incoming) response.add(visit.flow, visit.wait + service.response);
    for (const work of service.works) processorBusy += service.flow * work.executions * demandOf(work);
  }
  const phases: PhaseResult[] = entries.isGraph[entry] ? graphPhases(services) : [];
  for (let activity = entries.start[entry]; activities.entry[activity] === entry; activity++) {
    phases.push({
      phase: activities.phase[activity] as PhaseNumber,
      ...tallies[activity].result(activities.maxServiceTime[activity]),
    });
  }
  const arrivals = services.flatMap((service) => service.incoming.filter((visit) => visit.kind === "arrival"));
  return {
    name: entries.name[entry],
    task: tasks.name[entries.task[entry]],
    throughput: figure(holding.flow),
    utilization: figure(holding.flow * holding.mean),
    processorUtilization: figure(processorBusy),
    serviceTime: figure(holding.mean),
    cvSquared: figure(holding.mean > 0 ? holding.variance / holding.mean ** 2 : 0),
    phases,
    responseTime: figure(response.mean),
    throughputBound,
    ...(arrivals.length > 0 && { openWait: figure(waitOf(arrivals).mean) }),
  };
}

function callResults({ network, visits }: RequestGraph): CallResult[] {
  const byCall = network.calls.ref.map((): Visit[] => []);
  for (const visit of visits) if (visit.call !== NONE && visit.kind !== "abort") byCall[visit.call].push(visit);
  return network.calls.ref.map((call, index) => {
    const wait = waitOf(byCall[index]);
    return { call, wait: figure(wait.mean), waitVariance: figure(wait.variance) };
  });
}

function joinResults({ network: { links, tasks }, services }: RequestGraph): JoinResult[] {
  const delays = new Map<number, Mixture>();
  for (const service of services) {
    service.plan.steps.forEach((step, index) => {
      if (step.kind !== "parallel" || step.join === NONE) return;
      const delay = delays.get(step.join) ?? new Mixture();
      delays.set(step.join, delay);
      delay.add(service.flow, service.stepMean[index], service.stepVariance[index]);
    });
  }
  return [...delays].map(([link, delay]) => ({
    task: tasks.name[links.task[link]],
    precedence: links.precedence[link],
    delay: figure(delay.mean),
    delayVariance: figure(delay.variance),
  }));
}

export type Figures = Pick<
  Results,
  "processors" | "groups" | "tasks" | "entries" | "activities" | "calls" | "joins" | "decisions"
>;

/** `bounds` are the entries' throughput bounds. */
export function reportFigures(graph: RequestGraph, bounds: readonly number[]): Figures {
  const { network, stations, services } = graph;
  const { processors, groups, tasks } = network;
  const tallies = tallyActivities(graph);
  const byEntry = network.entries.name.map((): Service[] => []);
  for (const service of services) byEntry[service.entry].push(service);
  const entries = byEntry.map((list, entry) => entryResult(network, entry, list, tallies, bounds[entry]));
  const processorBusy = tasks.entries.map((list) =>
    list.reduce((sum, entry) => sum + entries[entry].processorUtilization.value, 0),
  );
  const groupBusy = groups.name.map(() => 0);
  tasks.group.forEach((group, task) => {
    if (group === NONE) return;
    groupBusy[group] += (processorBusy[task] * tasks.replicas[task]) / processors.replicas[tasks.processor[task]];
  });
  const activities: ActivityResult[] = [];
  network.activities.ref.forEach((ref, activity) => {
    if (ref.kind !== "activity") return;
    const tally = tallies[activity];
    const rates = { throughput: figure(tally.time.flow), processorUtilization: figure(tally.processorBusy) };
    activities.push({
      task: ref.task,
      name: ref.name,
      ...rates,
      ...tally.result(network.activities.maxServiceTime[activity]),
    });
  });
  return {
    processors: processors.name.map((name, index) => ({
      name,
      utilization: figure(stations[tasks.count + index].busy),
    })),
    groups: entitledCores(network).map((share, group) => ({
      name: groups.name[group],
      utilization: figure(groupBusy[group]),
      share,
    })),
    tasks: tasks.name.map((name, task) => ({
      name,
      throughput: figure(stations[task].throughput),
      utilization: figure(stations[task].busy),
      processorUtilization: figure(processorBusy[task]),
    })),
    entries,
    activities,
    calls: callResults(graph),
    joins: joinResults(graph),
    decisions: [],
  };
}
