import { modelError } from "../model/diagnostic";
import { type Network, NONE } from "../model/network";
import { type Hold, type RequestGraph, Service, Station, Visit, Work } from "./graph";
import { type Plan, planEntry } from "./plan";

/**
 * How finely the requests of one entry are told apart: by their whole path, by the users or arrivals that
 * caused them, or not at all. Finer is more accurate, since what a request meets depends on what it holds.
 */
export type Unfolding = "path" | "origin" | "entry";

/** Entries with callers first. */
function callOrder(network: Network, plans: readonly Plan[]): number[] {
  const { entries, activities, calls, decisions } = network;
  const targets = plans.map((plan, entry) =>
    [...plan.activities.flatMap((activity) => activities.calls[activity]), ...entries.forwards[entry]].flatMap(
      (call) => {
        const abortTo = calls.decision[call] === NONE ? NONE : decisions.abortTo[calls.decision[call]];
        return abortTo === NONE ? [calls.to[call]] : [calls.to[call], abortTo];
      },
    ),
  );
  const callers = new Int32Array(entries.count);
  for (const list of targets) for (const target of list) callers[target]++;
  const order = [...callers.keys()].filter((entry) => callers[entry] === 0);
  for (const entry of order) for (const target of targets[entry]) if (--callers[target] === 0) order.push(target);
  const stuck = callers.findIndex((count) => count > 0);
  if (stuck < 0) return order;
  const name = entries.name[stuck];
  throw modelError(
    "unsupported-cycle",
    `Entry "${name}" is reached through a cycle of calls, which the layered solver cannot order. Simulate the model instead.`,
    { kind: "entry", name },
  );
}

function unfoldBy(
  network: Network,
  plans: readonly Plan[],
  order: readonly number[],
  unfolding: Unfolding,
  limit: number,
): RequestGraph | undefined {
  const { processors, tasks, entries, activities, calls, decisions } = network;
  const stations = [
    ...tasks.name.map((_, task) => new Station(task, "task", task, tasks.isReference[task])),
    ...processors.name.map((_, processor) => new Station(tasks.count + processor, "processor", processor, false)),
  ];
  const byContext = entries.name.map(() => new Map<number, Service>());
  const services: Service[] = [];
  const visits: Visit[] = [];
  let made = 0;
  const serviceOf = (entry: number, context: number, isAwaited: boolean): Service => {
    const key = 2 * (unfolding === "entry" ? 0 : context) + (isAwaited ? 0 : 1);
    let service = byContext[entry].get(key);
    if (!service) {
      service = new Service(entry, stations[entries.task[entry]], plans[entry], isAwaited);
      byContext[entry].set(key, service);
      made++;
    }
    return service;
  };

  for (const entry of order) {
    const task = entries.task[entry];
    if (tasks.isReference[task]) serviceOf(entry, task, true);
    if (entries.arrivalRate[entry] > 0) {
      const to = serviceOf(entry, task, false);
      visits.push(new Visit("arrival", to.station, undefined, undefined, "nothing", to));
    }
    // An entry that nothing calls still has the times that a request would meet.
    if (byContext[entry].size === 0) serviceOf(entry, task, true);
    for (const [key, from] of byContext[entry]) {
      if (made > limit) return undefined;
      from.id = services.push(from) - 1;
      from.station.services.push(from);
      const context = unfolding === "path" ? tasks.count + from.id : key >> 1;
      const visit = (kind: Visit["kind"], work: Work | undefined, hold: Hold, target: number, call: number): Visit => {
        const to = serviceOf(target, context, kind !== "async");
        to.station.depth = Math.max(to.station.depth, from.station.depth + 1);
        return visits[visits.push(new Visit(kind, to.station, from, work, hold, to, call)) - 1];
      };
      from.plan.activities.forEach((activity, index) => {
        const work = new Work(activity);
        const hold = from.plan.blocksCaller[index] ? "both" : "thread";
        from.works.push(work);
        // A thread needs a core to make a call, even if it has no demand.
        if (activities.demand[activity] > 0 || activities.calls[activity].length > 0) {
          work.compute = new Visit(
            "compute",
            stations[tasks.count + tasks.processor[task]],
            from,
            work,
            hold,
            undefined,
          );
          visits.push(work.compute);
        }
        for (const call of activities.calls[activity]) {
          const kind = calls.kind[call];
          work.calls.push(visit(kind, work, kind === "sync" ? hold : "nothing", calls.to[call], call));
          const abortTo = calls.decision[call] === NONE ? NONE : decisions.abortTo[calls.decision[call]];
          if (abortTo !== NONE) work.calls.push(visit("abort", work, hold, abortTo, call));
        }
      });
      for (const call of from.isAwaited ? entries.forwards[entry] : []) {
        from.forwards.push(visit("forward", undefined, "caller", calls.to[call], call));
      }
    }
  }
  deepen(network, stations, visits);
  return { network, stations, services, visits };
}

/** Puts each station below its callers, as far as tasks that call each other allow. */
function deepen({ tasks }: Network, stations: readonly Station[], visits: readonly Visit[]): void {
  const rounds = 8;
  for (let round = 0, changed = true; changed && round < rounds; round++) {
    changed = false;
    for (const { from, station } of visits) {
      const depth = (from?.station.depth ?? 0) + 1;
      if (station.depth >= depth || from?.station === station) continue;
      station.depth = depth;
      changed = true;
    }
  }
  tasks.processor.forEach((processor, task) => {
    const station = stations[tasks.count + processor];
    station.depth = Math.max(station.depth, stations[task].depth + 1);
  });
}

/** Services beyond which a finer unfolding costs more time than it gains accuracy. */
const SERVICE_LIMIT = 60;

/** The request graph, at the finest unfolding that stays small. It holds while `shapeOf(network)` stays the same. */
export function unfold(network: Network, finest: Unfolding = "path"): RequestGraph {
  const plans = network.entries.name.map((_, entry) => planEntry(network, entry));
  const order = callOrder(network, plans);
  const attempt = (unfolding: Unfolding, limit: number): RequestGraph | undefined =>
    network.entries.count > limit ? undefined : unfoldBy(network, plans, order, unfolding, limit);
  return (
    (finest === "path" ? attempt("path", SERVICE_LIMIT) : undefined) ??
    (finest !== "entry" ? attempt("origin", SERVICE_LIMIT) : undefined) ??
    (attempt("entry", Infinity) as RequestGraph)
  );
}

/** The quorums, and which of the other numbers that decide the graph's structure are zero. */
export function shapeOf({ activities, entries, links, tasks }: Network): string {
  let shape = `${links.quorum} `;
  for (const column of [activities.demand, entries.arrivalRate, tasks.queueLength]) {
    for (const value of column) shape += value > 0 ? "1" : "0";
  }
  return shape;
}
