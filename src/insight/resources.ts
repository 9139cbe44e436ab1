import { defaultBindings, ExpressionError, evaluate } from "../model/expression";
import { isReference, type Model, type Processor, type Task, type Value } from "../model/model";
import { indexResults, type Results } from "../model/results";

export interface ResourceRef {
  readonly kind: "processor" | "task" | "group";
  readonly name: string;
}

/** Something that can run out: cores, threads, or the cap of a group. */
export interface Resource {
  readonly element: ResourceRef;
  /** Cores or threads. */
  readonly capacity: number;
  /** The busy share of its capacity. */
  readonly saturation: number;
}

/** Gives the number that a value stands for at the parameters' defaults, and NaN if it has none. */
export function numbersOf(model: Model): (value: Value) => number {
  const bindings = defaultBindings(model);
  return (value) => {
    try {
      return evaluate(value, bindings);
    } catch (error) {
      if (error instanceof ExpressionError) return Number.NaN;
      throw error;
    }
  };
}

export function capacityOf({ scheduling, multiplicity }: Task | Processor, number: (value: Value) => number): number {
  return scheduling === "inf" ? Infinity : number(multiplicity ?? 1);
}

/** The model's finite resources, the most saturated first. Users are load, not a resource. */
export function resourcesOf(model: Model, results: Results): Resource[] {
  const index = indexResults(results);
  const number = numbersOf(model);
  const resources: Resource[] = [];
  const add = (kind: ResourceRef["kind"], name: string, busy?: number, capacity?: number): void => {
    if (busy === undefined || Number.isNaN(busy) || !capacity || !Number.isFinite(capacity)) return;
    resources.push({ element: { kind, name }, capacity, saturation: busy / capacity });
  };
  for (const processor of model.processors) {
    add("processor", processor.name, index.processor(processor.name)?.utilization.value, capacityOf(processor, number));
  }
  for (const { name, cap } of model.groups) {
    if (cap) add("group", name, index.group(name)?.utilization.value, index.group(name)?.share);
  }
  for (const task of model.tasks) {
    if (isReference(task.scheduling)) continue;
    const result = index.task(task.name);
    // A lock is used up by being held, not by the work of its entries; one writer holds all of it.
    if (result?.writers) add("task", task.name, result.writers.utilization.value, 1);
    else add("task", task.name, (result?.semaphore ?? result)?.utilization.value, capacityOf(task, number));
  }
  return resources.sort((one, other) => other.saturation - one.saturation);
}
