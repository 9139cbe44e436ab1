import type { Course, Snapshot } from "../markov/course";
import { exactCourse } from "../markov/lqn/exact-course";
import type { Analysis, Transient, TransientRequest } from "../model/analyses";
import { bindModel } from "../model/bind";
import { type Diagnostic, modelError } from "../model/diagnostic";
import { parametersUsed } from "../model/edit/values";
import type { Model } from "../model/model";
import type { Network } from "../model/network";
import type { Figure } from "../model/results";
import { simulateTransient } from "../simulator/transient";
import { fluidCourse } from "../solver/flat/fluid-course";
import { type AnalysisOptions, analyse, exactlyIfSmall, indexOfName } from "./analysis";

export type TransientOptions = TransientRequest & AnalysisOptions;

const DOUBLINGS = 22;

/** Numbers that the states of a chain are made of, and so cannot change at a step. */
function fixedNumbers({ tasks, entries, activities, calls, links }: Network): string {
  const orderedCalls = calls.mean.filter(
    (_, call) => calls.kind[call] !== "forward" && activities.deterministic[calls.from[call]],
  );
  return [tasks.priority, entries.priority, tasks.initially, activities.cvSquared, links.quorum, orderedCalls].join(
    ";",
  );
}

function networkBefore(model: Model, after: Network, { bindings, before }: TransientOptions): Network | undefined {
  if (!before) return undefined;
  const { load = 1 } = before;
  if (!(load > 0 && load < Infinity))
    throw modelError("bad-option", `The load before a step must be above 0, not ${load}.`);
  for (const name of Object.keys(before.bindings ?? {})) indexOfName("parameter", [...parametersUsed(model)], name);
  const network = bindModel(model, { ...bindings, ...before.bindings });
  const { tasks, entries } = network;
  tasks.threads.set(
    tasks.threads.map((threads, task) => (tasks.isReference[task] ? Math.max(1, Math.round(load * threads)) : threads)),
  );
  entries.arrivalRate.set(entries.arrivalRate.map((rate) => load * rate));
  if (fixedNumbers(network) === fixedNumbers(after)) return network;
  throw modelError(
    "unsupported-step",
    "A step cannot change priorities, tokens, quorums, coefficients of variation or deterministic calls.",
  );
}

/** A round time after which nothing moves by more than 2% of its range. */
function settlingTime(course: Course, { activities, tasks, entries }: Network, notes: Diagnostic[]): number {
  const spans = [
    ...activities.demand,
    ...activities.thinkTime,
    ...tasks.thinkTime,
    ...entries.arrivalRate.map((rate) => 1 / rate),
  ].filter((span) => span > 0 && span < Infinity);
  const first = 10 ** Math.floor(Math.log10(Math.max(...activities.demand) || Math.min(1, ...spans)));
  const times = [0, ...Array.from({ length: DOUBLINGS }, (_, i) => first * [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3))];
  const seen: number[][] = [];
  for (const { requests, busyCores } of course.at(times)) {
    const now = seen[seen.push([...requests, ...busyCores]) - 1];
    const range = (i: number): number => Math.max(...seen.map((earlier) => Math.abs(earlier[i] - now[i])));
    const rests = now.every(
      (value, i) => Math.abs(value - (seen.at(-2)?.[i] ?? Infinity)) <= 0.02 * range(i) + 1e-3 * value + 1e-9,
    );
    if (seen.length > 2 && rests) return times[seen.length - 2];
  }
  notes.push({
    severity: "warning",
    code: "not-settled",
    message: "The model never settles: its queues keep growing.",
  });
  return times[9];
}

function timesUntil(until: number, points = 50): number[] {
  if (!(until > 0 && until < Infinity))
    throw modelError("bad-option", `A transient must last longer than 0, not ${until}.`);
  if (!(Number.isInteger(points) && points >= 1 && points <= 10_000))
    throw modelError("bad-option", `A transient has from 1 to 10,000 points, not ${points}.`);
  return Array.from({ length: points + 1 }, (_, i) => Number(((until * i) / points).toPrecision(12)));
}

/** The means of a model over time, from an empty start or after a step in load. */
export function transient(model: Model, options: TransientOptions = {}): Analysis<Transient> {
  return analyse(model, options, (network, notes): Transient => {
    const before = networkBefore(model, network, options);
    if (options.method === "simulation") {
      const { until, points, seed, replications } = options;
      if (until === undefined) throw modelError("bad-option", "A simulated transient needs the time at which it ends.");
      const { replications: runs, ...means } = simulateTransient(network, {
        times: timesUntil(until, points),
        before,
        seed,
        replications,
      });
      return { method: `Simulation, ${runs.toLocaleString("en")} replications`, ...means };
    }
    const course = exactlyIfSmall(
      network,
      options,
      (limits) => exactCourse(network, before, limits),
      () => fluidCourse(network, before),
    );
    const times = timesUntil(options.until ?? settlingTime(course, network, notes), options.points);
    const snapshots = [...course.at(times)];
    const over = (measure: keyof Snapshot, index: number): Figure[] =>
      snapshots.map((snapshot) => ({ value: Math.max(0, snapshot[measure][index]) }));
    if (course.caveat) notes.push({ severity: "note", code: "method-assumption", message: course.caveat });
    return {
      method: course.method,
      times,
      tasks: network.tasks.name.map((name, t) => ({
        name,
        requests: over("requests", t),
        busyThreads: over("busyThreads", t),
        throughput: over("throughput", t),
      })),
      processors: network.processors.name.map((name, p) => ({ name, busyCores: over("busyCores", p) })),
    };
  });
}
