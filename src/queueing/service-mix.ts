import type { Ahead, Found } from "./found";
import { type Station, sum } from "./network";

/** Multiservers whose chains have unequal demands: which requests hold the servers while an arrival waits. */

/** What an arrival finds of one chain, which has `customers` besides the arrival. */
interface Class {
  readonly customers: number;
  waiting: number;
  busy: number;
  /** Sum of the rates of completion of its busy servers. */
  rate: number;
}

/** Beyond this many mixes, so many servers or chains share the station that their populations hardly bound a mix. */
const MOST_MIXES = 200;

function classesOf({ flows }: Station, { customers }: Found, { busyOf, waitingOf }: Ahead): Class[] {
  const classes = new Map<number, Class>();
  flows.forEach(({ chain, service }, g) => {
    if (!(busyOf[g] > 0 && service > 0)) return;
    const own = classes.get(chain) ?? { customers: customers[chain], waiting: 0, busy: 0, rate: 0 };
    own.waiting += waitingOf[g];
    own.busy += busyOf[g];
    own.rate += busyOf[g] / service;
    classes.set(chain, own);
  });
  return [...classes.values()];
}

/** Conway's sums, over the multinomial mixes in service that the populations allow. */
function sumOverMixes(classes: readonly Class[], servers: number, allBusy: number): number {
  const total = sum(classes.map(({ busy }) => busy));
  // The weight of the mixes, and of their times to a departure: of those that hold each class, and last of all.
  const weights = new Float64Array(classes.length + 1);
  const times = new Float64Array(classes.length + 1);
  const holders = [classes.length];
  const fill = (k: number, free: number, weight: number, rate: number): void => {
    if (free === 0) {
      for (const holder of holders) {
        weights[holder] += weight;
        times[holder] += weight / rate;
      }
      return;
    }
    if (k === classes.length) return;
    fill(k + 1, free, weight, rate);
    const own = classes[k];
    holders.push(k);
    for (let n = 1, chance = weight; n <= Math.min(free, own.customers); n++) {
      chance *= ((free - n + 1) * own.busy) / (total * n);
      fill(k + 1, free - n, chance, rate + (n * own.rate) / own.busy);
    }
    holders.pop();
  };
  fill(0, servers, 1, 0);
  const gap = (k: number): number => (weights[k] > 0 ? times[k] / weights[k] : 0);
  return allBusy * gap(classes.length) + sum(classes.map(({ waiting }, k) => waiting * gap(k)));
}

/** The same without bounds, as the integral of (Σ share · exp(−t/service))^servers: a trapezoid sum in log t. */
function integralOverMixes(classes: readonly Class[], servers: number, allBusy: number): number {
  const step = 0.5;
  const total = sum(classes.map(({ busy }) => busy));
  const means = classes.map(({ busy, rate }) => busy / rate);
  const holdsOne = classes.map(({ busy }) => 1 - (1 - busy / total) ** servers);
  const last = 40 * Math.max(...means);
  let wait = 0;
  for (let t = (1e-6 * Math.min(...means)) / servers; t < last; t *= Math.exp(step)) {
    const alive = classes.map(({ busy }, k) => (busy / total) * Math.exp(-t / means[k]));
    const mix = sum(alive);
    let density = allBusy * mix ** servers;
    classes.forEach(({ waiting }, k) => {
      if (holdsOne[k] > 1e-12) density += (waiting * (mix ** servers - (mix - alive[k]) ** servers)) / holdsOne[k];
    });
    wait += density * t * step;
  }
  return wait;
}

/**
 * Conway: an arrival at full servers awaits the next departure, and one more for each request that waits. That one
 * takes the mean time to a departure, given that the mix in service holds a request of the same chain.
 */
export function conwayWait(station: Station, found: Found, ahead: Ahead, allBusy: number): number {
  const classes = classesOf(station, found, ahead);
  let mixes = 1;
  for (let k = 1; k < classes.length; k++) mixes *= (station.servers + k) / k;
  const isFew = mixes <= MOST_MIXES && station.servers <= MOST_MIXES;
  return (isFew ? sumOverMixes : integralOverMixes)(classes, station.servers, allBusy);
}

/**
 * Schmidt: each departure that an arrival awaits takes the mean service of all who are present, over the servers.
 * In the place of his probability of every state, each customer's odds of being present are raised by one factor, until
 * as many are present as when the servers are full.
 */
export function schmidtWait(station: Station, found: Found, ahead: Ahead, allBusy: number): number {
  const classes = classesOf(station, found, ahead);
  const waiting = ahead.present - ahead.busy;
  const crowd = station.servers + (allBusy > 0 ? waiting / allBusy : 0);
  const presentAt = (factor: number): number[] =>
    classes.map(({ customers, waiting: queued, busy }) => {
      const chance = Math.min(1, (queued + busy) / customers);
      return (customers * chance * factor) / (1 - chance + chance * factor);
    });
  let [low, high] = [1, 1e9];
  for (let halving = 0; halving < 40; halving++) {
    const middle = Math.sqrt(low * high);
    if (sum(presentAt(middle)) < crowd) low = middle;
    else high = middle;
  }
  const present = presentAt(low);
  const service = sum(classes.map(({ busy, rate }, k) => (present[k] * busy) / rate)) / sum(present);
  return ((waiting + allBusy) * service) / station.servers;
}
