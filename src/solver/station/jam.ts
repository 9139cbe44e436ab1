import type { Station } from "../graph";
import type { Occupancy } from "./occupancy";

/**
 * A rare long service below a pool catches one of its threads after another. Once all are caught, whoever comes
 * waits for the same service to end. The pool's own chain misses this, since it takes its services as independent.
 */

export interface Jam {
  /** Mean time that a request waits in jams. */
  readonly wait: number;
  /** Mean rest of the jam that it waits in. */
  readonly length: number;
}

export const NO_JAM: Jam = { wait: 0, length: 0 };
/** Arrivals during one jam are followed until they are this unlikely. */
const UNLIKELY = 1e-9;

/** What the threads of a pool meet below it. One thread needs none of this: the variance of its service says it all. */
export function jamBelow({ services, servers, throughput }: Station): Jam {
  if (servers === 1) return NO_JAM;
  let wait = 0;
  let moment = 0;
  for (let index = 0; index < services.length; index++) {
    wait += services[index].flow * services[index].jam;
    moment += services[index].flow * services[index].jamMoment;
  }
  return wait > 0 ? { wait: wait / throughput, length: moment / wait } : NO_JAM;
}

/**
 * What that adds to the wait for the pool. A jam of exponential length R sees a further arrival with the odds λR.
 * The first m are caught below, and wait as long as the rest do here.
 */
export function jamAt(station: Station, occupancy: Occupancy): Jam {
  const { wait, length } = jamBelow(station);
  if (wait === 0) return NO_JAM;
  let caught = 1e-300;
  let queued = 0;
  for (let block = 0, chance = 1; chance > UNLIKELY * Math.min(1, caught); block++) {
    occupancy.reach(block);
    const odds = occupancy.births[block] * station.throughput * length;
    const passed = Math.exp(-occupancy.width[block] * Math.log1p(1 / odds));
    if (occupancy.first[block] < station.servers) caught += chance * odds * (1 - passed);
    else queued += chance * odds * (1 - passed);
    chance *= passed;
  }
  // A jam that is no longer than a service ends before most of those caught have come to it.
  const outlasting = length / (length + station.busy / station.throughput);
  return { wait: (wait * outlasting * queued) / caught, length };
}
