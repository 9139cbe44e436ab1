import { sum } from "../../queueing/network";
import { hasOrphans } from "../decisions/guard";
import { customersOf, type RequestGraph, type Service, type Station } from "../graph";
import { holdsThread, strands } from "./requests";

/** Sub-chain dependencies (Li, chapter 4): an entry may have fewer customers than its task has threads. */

/** The most customers that can reach an entry, MC_s (equations 4.3 and 4.4), given the most that each caller has. */
export function arrivingAt({ incoming }: Service, most: ReadonlyMap<Service, number>): number {
  const byTask = new Map<Station, Map<Service, number>>();
  for (const visit of incoming) {
    const { from, fanIn, multiplier } = visit;
    if (from && multiplier === 0) continue;
    if (!from || !holdsThread(visit)) return Infinity;
    byTask.set(from.station, (byTask.get(from.station) ?? new Map<Service, number>()).set(from, fanIn));
  }
  return sum(
    [...byTask].map(([task, callers]) => {
      const threads = sum([...callers.keys()].map((caller) => most.get(caller) ?? Infinity));
      return Math.min(threads, customersOf(task)) * strands(task) * Math.max(...callers.values());
    }),
  );
}

/** The most customers that each entry has as a client, MC_c (equation 4.2). Its activities have as many (section 4.3.2). */
export function mostCustomers({ network, services }: RequestGraph): Map<Service, number> {
  const most = new Map<Service, number>();
  for (const service of services) {
    const { station, plan } = service;
    // A caller that has left can come again while its last request still holds a thread.
    const isUnbounded = station.isUsers || plan.outlastsReply || hasOrphans(network, station);
    most.set(service, Math.min(customersOf(station), isUnbounded ? Infinity : arrivingAt(service, most)));
  }
  return most;
}
