import { callsOf, findElement, taskOfEntry, updateElement, workOf } from "../model/edit";
import type { ElementRef } from "../model/element";
import type { Model, Task, Value } from "../model/model";
import { indexResults, type Results } from "../model/results";
import { diagnose, type Finding } from "./diagnosis";
import { numbersOf } from "./resources";
import { workName } from "./work-name";
import { type Performance, performanceOf } from "./workload";

/** A change that may help. Only solving it tells. */
export interface Candidate {
  readonly title: string;
  readonly element: ElementRef;
  change(model: Model): Model;
}

export interface Suggestion extends Candidate {
  readonly before: Performance;
  readonly after: Performance;
  /** The factor by which the power (useful throughput over response time) rises. */
  readonly gain: number;
}

const RESOURCES_TRIED = 4;
const DEMANDS_TRIED = 2;
const DEMAND_KEPT = 0.75;
/** A smaller gain is within the error of an approximation. */
const LEAST_GAIN = 1.02;

const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(4)));

/** Multiplies a number. One that is a parameter stays one, and takes the new value. */
function scale(
  model: Model,
  element: ElementRef,
  field: string,
  value: Value,
  factor: number,
  noun: string,
): Candidate {
  const from = numbersOf(model)(value);
  const to = rounded(from * factor);
  const parameter = model.parameters.find(({ name }) => name === value);
  const title = `${noun}${parameter ? ` (${parameter.name})` : ""} ${rounded(from)} → ${to}`;
  const change = (current: Model): Model =>
    parameter
      ? updateElement(current, { kind: "parameter", name: parameter.name }, { value: to })
      : updateElement(current, element, { [field]: typeof value === "number" ? to : `(${value}) * ${factor}` });
  return { title, element, change };
}

function moreCapacity(model: Model, { element: { kind, name } }: Finding): Candidate[] {
  if (kind === "group") {
    const element = { kind, name };
    return [
      {
        title: `${name}: no cap`,
        element,
        change: (current) => updateElement(current, element, { cap: undefined }),
      },
    ];
  }
  const element = { kind, name };
  const { scheduling, multiplicity = 1 } = findElement(model, element) ?? {};
  // A lock with more tokens would no longer do what it is there for.
  if (scheduling === "semaphore" || scheduling === "rwlock") return [];
  return [scale(model, element, "multiplicity", multiplicity, 2, `${name}: ${kind === "task" ? "threads" : "cores"}`)];
}

/** The tasks that work on a resource. A thread is also held by the work of all that it waits for. */
function tasksHolding(model: Model, { element }: Finding): Task[] {
  const own = model.tasks.filter((task) => task[element.kind === "task" ? "name" : element.kind] === element.name);
  if (element.kind !== "task") return own;
  const holding = new Set(own);
  for (const task of holding) {
    for (const call of callsOf(task)) {
      const server = call.kind === "call" && call.call === "sync" ? taskOfEntry(model, call.to) : undefined;
      if (server) holding.add(server);
    }
  }
  return [...holding];
}

/** Cuts in the demands that weigh most on a resource. */
function lessDemand(model: Model, results: Results, finding: Finding): Candidate[] {
  const index = indexResults(results);
  const number = numbersOf(model);
  return tasksHolding(model, finding)
    .flatMap(workOf)
    .map(({ ref, work }) => {
      const rate =
        (ref.kind === "phase" ? index.entry(ref.entry) : index.activity(ref.task, ref.name))?.throughput.value ?? 0;
      return { ref, work, load: rate * number(work.demand) };
    })
    .filter(({ load }) => load > 0)
    .sort((one, other) => other.load - one.load)
    .slice(0, DEMANDS_TRIED)
    .map(({ ref, work }) => {
      return scale(model, ref, "demand", work.demand, DEMAND_KEPT, `${workName(ref)}: demand`);
    });
}

/** The changes worth trying: more of what is scarce, and less demand on the bottleneck. */
export function candidatesFor(model: Model, results: Results): Candidate[] {
  const { bottleneck, findings } = diagnose(model, results);
  if (!bottleneck) return [];
  const others = findings.filter(({ element }) => element !== bottleneck.element).slice(0, RESOURCES_TRIED - 1);
  return [
    ...moreCapacity(model, bottleneck),
    ...lessDemand(model, results, bottleneck),
    ...others.flatMap((finding) => moreCapacity(model, finding)),
  ];
}

/** The candidate with its effect, given the results without it and with it; nothing unless it surely helps. */
export function judge(
  candidate: Candidate,
  model: Model,
  without: Results,
  withIt: Results | undefined,
): Suggestion | undefined {
  if (!without.converged || !withIt?.converged) return undefined;
  const [before, after] = [performanceOf(model, without), performanceOf(model, withIt)];
  const power = ({ throughput, success, responseTime }: Performance): number => (throughput * success) / responseTime;
  const gain = power(after) / power(before);
  return gain >= LEAST_GAIN ? { ...candidate, before, after, gain } : undefined;
}
