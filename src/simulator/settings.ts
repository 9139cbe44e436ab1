import { type Diagnostic, ModelError, modelError } from "../model/diagnostic";
import type { Bindings } from "../model/expression";
import type { Network } from "../model/network";
import { SEED } from "../model/ranges";

export interface SimulationOptions {
  /** The same seed gives the same results. By default the pragma `seed-value`, or 1. */
  readonly seed?: number;
  /** Stop when the 95% intervals of the key figures are within this many percent. 1 unless `time` is given. */
  readonly precision?: number;
  /** Stop when this much model time has been measured, over all replications and without their warm-up. */
  readonly time?: number;
  /** Stop after about this many events. 300 million unless `time` is given. */
  readonly events?: number;
  /** Independent runs, from whose spread the intervals come. 16 by default. */
  readonly replications?: number;
  readonly bindings?: Bindings;
  /** Over those of the model. */
  readonly pragmas?: Readonly<Record<string, string>>;
}

export interface Settings {
  readonly seed: number;
  /** 0 for no target. */
  readonly precision: number;
  readonly time: number;
  readonly events: number;
  readonly replications: number;
  /** The most requests that one replication may hold at once. */
  readonly capacity: number;
}

export const DEFAULT_EVENTS = 3e8;
/** Over all replications: about 1.5 GB of requests, and of replicas of activities and calls. */
const MOST_REQUESTS = 4e6;
const MOST_PARTS = 4e6;

function checked(name: string, value: number, isValid: boolean, words: string): number {
  if (isValid) return value;
  throw modelError("bad-option", `The simulation's ${name} must be ${words}, but is ${value}.`);
}

function refuseUnsupported(network: Network, replications: number): void {
  const { tasks, activities, calls, entries } = network;
  const errors = tasks.name
    .filter((_, task) => tasks.scheduling[task] === "poll")
    .map((name): Diagnostic => {
      const message = `Task "${name}" polls its entries, which the simulator does not do. Schedule it first come, first served.`;
      return { severity: "error", code: "unsupported", message, element: { kind: "task", name }, field: "scheduling" };
    });
  if (errors.length > 0) throw new ModelError(errors);
  if (!tasks.isReference.includes(true) && !entries.arrivalRate.some((rate) => rate > 0)) {
    throw modelError("no-load", "Nothing makes requests, so there is nothing to simulate. Add users or open arrivals.");
  }
  const parts =
    activities.task.reduce((sum, task) => sum + tasks.replicas[task], 0) +
    calls.fromTask.reduce((sum, task, call) => sum + tasks.replicas[task] * calls.fanOut[call], 0);
  if (parts * replications > MOST_PARTS) {
    const message = `With its replicas the model has ${parts.toLocaleString("en")} activities and calls, which is more than the simulator holds. Lower the replication, or solve it analytically.`;
    throw modelError("too-large", message);
  }
}

/** The options with their defaults. Throws a ModelError if they, or the model, cannot be simulated. */
export function settle(network: Network, options: SimulationOptions): Settings {
  const { tasks, pragmas } = network;
  const pragma = (name: string): number | undefined => (Number(pragmas[name]) > 0 ? Number(pragmas[name]) : undefined);
  const { seed = pragma("seed-value") ?? 1, replications = 16, time = Infinity, precision, events } = options;
  const isTimed = options.time !== undefined;
  checked("number of replications", replications, Number.isInteger(replications) && replications >= 2, "2 or more");
  if (precision !== undefined) checked("precision", precision, precision > 0, "above 0");
  if (events !== undefined) checked("number of events", events, events >= 1, "1 or more");
  refuseUnsupported(network, replications);
  const users = tasks.threads.reduce(
    (sum, count, t) => sum + (tasks.isReference[t] ? count * tasks.replicas[t] : 0),
    0,
  );
  return {
    seed: checked("seed", seed, SEED.accepts(seed), SEED.words),
    time: checked("time", time, time > 0 && (time < Infinity || !isTimed), "above 0"),
    precision: precision ?? (isTimed ? 0 : (pragma("precision") ?? 1)),
    events: events ?? (isTimed ? Infinity : DEFAULT_EVENTS),
    replications,
    capacity: Math.min(100_000 + 8 * users, MOST_REQUESTS / Math.min(replications, 16)),
  };
}

/** Pragmas of lqsim that change what is simulated, with the values that mean what Strata does. */
const FIXED_PRAGMAS: Readonly<Record<string, RegExp>> = {
  "force-infinite": /^none$/i,
  "reschedule-on-async-send": /^(f|false|no|off)$/i,
  scheduling: /^(default|custom)$/i,
  "scheduling-model": /^(default|custom)$/i,
};

/** What the simulator does otherwise than the model asks. */
export function departures({ tasks, pragmas }: Network): Diagnostic[] {
  const warn = (code: string, message: string, kind: "task" | "pragma", name: string): Diagnostic => ({
    severity: "warning",
    code,
    message,
    element: { kind, name },
  });
  const preempting = tasks.name.filter((_, task) => tasks.scheduling[task] === "pri");
  const ignored = Object.keys(FIXED_PRAGMAS).filter(
    (name) => name in pragmas && !FIXED_PRAGMAS[name].test(pragmas[name]),
  );
  return [
    ...preempting.map((name) => {
      const message = `The simulator takes the requests of task "${name}" in order of priority, but does not interrupt one that has started.`;
      return warn("no-task-preemption", message, "task", name);
    }),
    ...ignored.map((name) =>
      warn("ignored-pragma", `The simulator does not follow the pragma "${name}".`, "pragma", name),
    ),
  ];
}
