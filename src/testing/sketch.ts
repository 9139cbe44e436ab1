import type { Call, Entry, Model, Phase, PhaseNumber, Processor, Task, Value } from "../model/model";
import { EMPTY_MODEL } from "../model/model";

/** Short ways to write models in tests. */

type Calls = Readonly<Record<string, Value>>;

export function calls(means: Calls, kind: Call["kind"] = "sync"): Call[] {
  return Object.entries(means).map(([to, mean]) => ({ kind, to, mean }));
}

export function phase(number: PhaseNumber, demand: Value, means: Calls = {}, rest: Partial<Phase> = {}): Phase {
  return { phase: number, demand, calls: calls(means), ...rest };
}

/** An entry with one phase and synchronous calls, unless `rest` says otherwise. */
export function entry(name: string, demand: Value, means: Calls = {}, rest: Partial<Entry> = {}): Entry {
  return { name, phases: [phase(1, demand, means)], forwards: [], ...rest };
}

/** A first-come, first-served task, by default on a processor of its own. */
export function task(name: string, entries: readonly Entry[], rest: Partial<Task> = {}): Task {
  return { name, processor: `${name}_cpu`, scheduling: "fcfs", entries, activities: [], precedences: [], ...rest };
}

/** A reference task with one entry of the same name, which has no demand. */
export function users(name: string, multiplicity: Value, thinkTime: Value, means: Calls): Task {
  return task(name, [entry(name, 0, means)], { scheduling: "ref", multiplicity, thinkTime });
}

/** A model of these tasks. Processors missing from `rest` get one core, or are infinite under users. */
export function sketch(tasks: readonly Task[], rest: Partial<Model> = {}): Model {
  const processors = new Map<string, Processor>(rest.processors?.map((processor) => [processor.name, processor]));
  for (const { processor: name, scheduling } of tasks) {
    if (!processors.has(name)) processors.set(name, { name, scheduling: scheduling === "ref" ? "inf" : "fcfs" });
  }
  return { ...EMPTY_MODEL, ...rest, tasks, processors: [...processors.values()] };
}
