import { findElement, taskOfEntry } from "../model/edit";
import { elementKey } from "../model/element";
import type { Model } from "../model/model";
import { indexResults, type Results } from "../model/results";
import { type Bottleneck, dependencies, findBottleneck, SATURATED } from "./bottleneck";
import { breakdownsOf, type Part } from "./breakdown";
import { type Resource, type ResourceRef, resourcesOf } from "./resources";

export interface Finding extends Resource {
  /** A `blocked` pool is full because its threads are held up by something saturated below it. */
  readonly state: "bottleneck" | "saturated" | "blocked" | "spare";
  /** For a full pool: the share of its busy time that goes to replies and delays, not to its processor. */
  readonly blockedShare?: number;
  /** What holds a blocked pool up most; for another full pool, the most saturated resource below it. */
  readonly below?: Resource;
}

export interface Diagnosis {
  readonly bottleneck?: Bottleneck & Finding;
  /** Every finite resource, the most saturated first. */
  readonly findings: readonly Finding[];
}

/** A pool counts as held up when its threads spend this share of their busy time at saturated resources. */
const HELD_UP = 1 / 3;

/** Gives, for a task, where its busy threads are, as parts whose times sum to 1. */
function whereabouts(model: Model, results: Results): (task: string) => Part[] {
  const breakdowns = breakdownsOf(model, results);
  const index = indexResults(results);
  return (name) => {
    // By Little's law, the threads at a place are the rate of requests times the time that one spends there.
    const threads = (findElement(model, { kind: "task", name })?.entries ?? []).flatMap((entry) => {
      const rate = index.entry(entry.name)?.throughput.value ?? 0;
      return breakdowns.service(entry.name)?.parts.map((part) => ({ ...part, time: rate * part.time })) ?? [];
    });
    const busy = threads.reduce((sum, { time }) => sum + time, 0);
    return busy > 0 ? threads.map((part) => ({ ...part, time: part.time / busy })) : [];
  };
}

/** Gives the resources that a part of a time is spent at, the lowest first. */
function resourcesAt(model: Model): (part: Part) => ResourceRef[] {
  const tasks = new Map(model.tasks.map((task) => [task.name, task]));
  return ({ cause, name }) => {
    const guarded = cause === "decision" ? findElement(model, { kind: "decision", name })?.resource : undefined;
    const task = guarded === undefined ? tasks.get(name) : taskOfEntry(model, guarded);
    if (!task) return [];
    const pool: ResourceRef = { kind: "task", name: task.name };
    if (cause !== "running" && cause !== "processor-queue") return [pool];
    const group: ResourceRef[] = task.group === undefined ? [] : [{ kind: "group", name: task.group }];
    return [...group, { kind: "processor", name: task.processor }, pool];
  };
}

/** Names the bottleneck, and tells the resources that are saturated from those that only look it. */
export function diagnose(model: Model, results: Results): Diagnosis {
  const bottleneck = findBottleneck(model, results);
  const bottleneckKey = bottleneck && elementKey(bottleneck.element);
  const resources = new Map(resourcesOf(model, results).map((resource) => [elementKey(resource.element), resource]));
  const isFull = (key: string): boolean =>
    key === bottleneckKey ? !!bottleneck?.saturated : (resources.get(key)?.saturation ?? 0) >= SATURATED;
  const [threadsOf, placesOf, dependenciesOf] = [whereabouts(model, results), resourcesAt(model), dependencies(model)];
  const findings = new Map<string, Finding>();

  const examine = (key: string, resource: Resource): Finding => {
    if (!isFull(key)) return { ...resource, state: "spare" };
    const state = key === bottleneckKey ? "bottleneck" : "saturated";
    const { kind, name } = resource.element;
    if (kind !== "task") return { ...resource, state };
    const held = new Map<string, number>();
    let blockedShare = 0;
    for (const part of threadsOf(name)) {
      const place = placesOf(part)
        .map(elementKey)
        .find((other) => other !== key && isFull(other));
      if (place) held.set(place, part.time + (held.get(place) ?? 0));
      if (part.name !== name || part.cause === "delay") blockedShare += part.time;
    }
    const ranked = [...held].sort(([, one], [, other]) => other - one);
    if (state === "saturated" && ranked.reduce((sum, [, share]) => sum + share, 0) >= HELD_UP) {
      const holder = findingOf(ranked[0][0]);
      return { ...resource, state: "blocked", blockedShare, below: holder.state === "blocked" ? holder.below : holder };
    }
    const lower = dependenciesOf(name);
    return { ...resource, state, blockedShare, below: [...resources].find(([other]) => lower.has(other))?.[1] };
  };
  const findingOf = (key: string): Finding => {
    const resource = resources.get(key) as Resource;
    if (!findings.has(key)) {
      // Stands in while it is examined, should the calls form a cycle.
      findings.set(key, { ...resource, state: "saturated" });
      findings.set(key, examine(key, resource));
    }
    return findings.get(key) as Finding;
  };
  return {
    findings: [...resources.keys()].map(findingOf),
    bottleneck: bottleneck && { ...bottleneck, ...findingOf(elementKey(bottleneck.element)) },
  };
}
