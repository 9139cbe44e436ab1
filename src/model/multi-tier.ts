import { modelError } from "./diagnostic";
import { type Call, type Decision, EMPTY_MODEL, type Model, type Task } from "./model";
import { COPIES, COUNT, NON_NEGATIVE, POSITIVE, type Range } from "./ranges";

/** The multi-tier web system of Bogárdi-Mészöly, Rövid and Levendovszky, with the queue limits of ASP.NET. */

export interface Tier {
  readonly name: string;
  /** Of one visit. */
  readonly serviceTime: number;
  /** In one request. */
  readonly visits: number;
}

export interface AspNetSettings {
  /** The global limit, on requests that wait or run. */
  readonly requestQueueLimit: number;
  /** The application's limit, on requests that wait for a thread. */
  readonly appRequestQueueLimit: number;
  /** Each is multiplied by `cpus`. */
  readonly maxWorkerThreads: number;
  readonly maxIOThreads: number;
  /** Threads that stay free. For requests from the local host, give minLocalRequestFreeThreads here. */
  readonly minFreeThreads: number;
  /** 1 when absent. */
  readonly cpus?: number;
}

export interface MultiTierSystem extends AspNetSettings {
  /** From the one that gets the requests down. */
  readonly tiers: readonly Tier[];
  readonly sessions: number;
  readonly thinkTime: number;
  /** What a dropped request costs its session. 0 when absent. */
  readonly dropDelay?: number;
}

export const MULTI_TIER_RANGES = {
  sessions: COPIES,
  thinkTime: NON_NEGATIVE,
  dropDelay: NON_NEGATIVE,
  requestQueueLimit: COPIES,
  appRequestQueueLimit: COUNT,
  maxWorkerThreads: COUNT,
  maxIOThreads: COUNT,
  minFreeThreads: COUNT,
  cpus: COPIES,
} as const satisfies Record<Exclude<keyof MultiTierSystem, "tiers">, Range>;

const [SESSIONS, LISTENER, POOL, DELAYS] = ["Sessions", "Listener", "ThreadPool", "delays"];

/** WT: the most requests that run at once. */
export function workingThreads({ maxWorkerThreads, maxIOThreads, minFreeThreads, cpus = 1 }: AspNetSettings): number {
  return (maxWorkerThreads + maxIOThreads) * cpus - minFreeThreads;
}

function demand(what: string, value: number, range: Range): void {
  if (!range.accepts(value)) throw modelError("out-of-range", `${what} is ${value}. It must be ${range.words}.`);
}

function checkSystem(system: Required<MultiTierSystem>): void {
  for (const [name, range] of Object.entries(MULTI_TIER_RANGES)) {
    demand(name, system[name as keyof typeof MULTI_TIER_RANGES], range);
  }
  demand(
    "The number of working threads, maxWorkerThreads and maxIOThreads less minFreeThreads,",
    workingThreads(system),
    COPIES,
  );
  demand("The number of tiers", system.tiers.length, COPIES);
  const names = new Set([SESSIONS, LISTENER, POOL, ""]);
  for (const { name, serviceTime, visits } of system.tiers) {
    if (names.has(name.trim()))
      throw modelError("duplicate-name", `A tier cannot be called "${name}". Give it a name of its own.`);
    names.add(name.trim());
    demand(`The service time of tier "${name}"`, serviceTime, POSITIVE);
    demand(`The number of visits to tier "${name}"`, visits, POSITIVE);
  }
}

function entryOf(task: string): string {
  return `${task}_request`;
}

function stage(
  name: string,
  time: number,
  next: { name: string; mean: number } | undefined,
  rest: Partial<Task>,
): Task {
  const calls: Call[] = next ? [{ kind: "sync", to: entryOf(next.name), mean: next.mean }] : [];
  const order = next && Number.isInteger(next.mean) ? ({ callOrder: "deterministic" } as const) : {};
  const entry = { name: entryOf(name), phases: [{ phase: 1, demand: time, calls, ...order } as const], forwards: [] };
  return { name, processor: DELAYS, scheduling: "fcfs", entries: [entry], activities: [], precedences: [], ...rest };
}

/**
 * Sessions call a listener that holds every admitted request, up to the global limit. It calls the thread pool,
 * whose queue has the application's limit, and that calls the tiers. Throws a ModelError for a number out of range.
 */
export function multiTierModel({ dropDelay = 0, cpus = 1, ...given }: MultiTierSystem): Model {
  const system = { ...given, dropDelay, cpus };
  checkSystem(system);
  const { tiers } = system;
  const tierTasks = tiers.map(({ name, serviceTime, visits }, index) => {
    const below = tiers[index + 1];
    const next = below && { name: below.name, mean: below.visits / visits };
    return stage(name, serviceTime, next, { scheduling: "inf", processor: `${name}_cpu` });
  });
  const limit = (name: string, task: string, queueLimit: number): Decision => ({
    name,
    type: "abort",
    resource: entryOf(task),
    queueLimit,
    abortDelay: dropDelay,
  });
  return {
    ...EMPTY_MODEL,
    name: "multi-tier",
    parameters: [{ name: "$sessions", value: system.sessions }],
    processors: [
      { name: DELAYS, scheduling: "inf" },
      ...tierTasks.map(({ processor }) => ({ name: processor, scheduling: "fcfs" as const })),
    ],
    tasks: [
      stage(
        SESSIONS,
        0,
        { name: LISTENER, mean: 1 },
        { scheduling: "ref", multiplicity: "$sessions", thinkTime: system.thinkTime },
      ),
      stage(LISTENER, 0, { name: POOL, mean: 1 }, { multiplicity: system.requestQueueLimit }),
      stage(POOL, 0, { name: tiers[0].name, mean: tiers[0].visits }, { multiplicity: workingThreads(system) }),
      ...tierTasks,
    ],
    decisions: [limit("global_limit", LISTENER, 0), limit("application_limit", POOL, system.appRequestQueueLimit)],
  };
}
