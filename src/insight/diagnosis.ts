import { elementKey } from "../model/element";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { type Bottleneck, dependencies, findBottleneck, SATURATED } from "./bottleneck";
import { type Resource, resourcesOf } from "./resources";

/** How the time of a task's busy threads divides. The shares sum to 1. */
export interface ThreadTime {
  readonly running: number;
  /** Ready, but queued for the processor. */
  readonly queued: number;
  /** Waiting for replies or in pure delays. */
  readonly blocked: number;
}

export interface Finding extends Resource {
  /** A `blocked` pool is full only because its threads wait for something saturated below it. */
  readonly state: "bottleneck" | "saturated" | "blocked" | "spare";
  readonly threadTime?: ThreadTime;
  /** The most saturated resource below a pool, among those that are not blocked themselves. */
  readonly below?: Resource;
}

export interface Diagnosis {
  readonly bottleneck?: Bottleneck & Finding;
  /** Every finite resource, the most saturated first. */
  readonly findings: readonly Finding[];
}

/** By Little's law, the threads in each state are the rate of executions times the time that one spends in it. */
function threadTimes(results: Results): Map<string, ThreadTime> {
  const queuedThreads = new Map<string, number>();
  const count = (task: string, threads: number): unknown =>
    queuedThreads.set(task, (queuedThreads.get(task) ?? 0) + threads);
  for (const { task, throughput, processorWait } of results.activities)
    count(task, throughput.value * processorWait.value);
  const withGraphs = new Set(queuedThreads.keys());
  for (const { task, throughput, phases } of results.entries) {
    // The phases of an entry that runs a graph repeat the waits of its activities.
    if (!withGraphs.has(task)) for (const phase of phases) count(task, throughput.value * phase.processorWait.value);
  }
  return new Map(
    results.tasks.flatMap(({ name, utilization, processorUtilization }) => {
      if (!(utilization.value > 0)) return [];
      const running = Math.min(1, processorUtilization.value / utilization.value);
      const queued = Math.min(1 - running, (queuedThreads.get(name) ?? 0) / utilization.value || 0);
      return [[name, { running, queued, blocked: 1 - running - queued }]];
    }),
  );
}

/** Names the bottleneck, and tells the resources that are saturated from those that only look it. */
export function diagnose(model: Model, results: Results): Diagnosis {
  const resources = resourcesOf(model, results);
  const bottleneck = findBottleneck(model, results);
  const times = threadTimes(results);
  const dependenciesOf = dependencies(model);
  const keys = new Map(resources.map((resource) => [resource, elementKey(resource.element)]));
  const isBottleneck = (resource: Resource): boolean =>
    !!bottleneck && keys.get(resource) === elementKey(bottleneck.element);
  const isFull = (resource: Resource): boolean =>
    resource.saturation >= SATURATED || (isBottleneck(resource) && !!bottleneck?.saturated);
  const under = ({ element }: Resource): Resource[] => {
    const wanted = element.kind === "task" ? dependenciesOf(element.name) : undefined;
    return wanted ? resources.filter((resource) => wanted.has(keys.get(resource) ?? "")) : [];
  };
  const lower = new Map(resources.filter((one) => isFull(one) || isBottleneck(one)).map((one) => [one, under(one)]));
  const isBlocked = (resource: Resource): boolean => !isBottleneck(resource) && !!lower.get(resource)?.some(isFull);

  const findings = resources.map((resource): Finding => {
    const threadTime = resource.element.kind === "task" ? times.get(resource.element.name) : undefined;
    const below = lower.get(resource)?.find((one) => !isBlocked(one));
    if (!isFull(resource)) return { ...resource, threadTime, below, state: "spare" };
    const state = isBottleneck(resource) ? "bottleneck" : isBlocked(resource) ? "blocked" : "saturated";
    return { ...resource, threadTime, below, state };
  });
  return { findings, bottleneck: bottleneck && { ...bottleneck, ...findings[resources.findIndex(isBottleneck)] } };
}
