import { blocksUpTo, type Mark, UNBOUNDED } from "../chain/blocks";
import { GammaSplit } from "./gamma";
import { offeredWait, type Quadrature } from "./offered-wait";

/** The states of a task's queue, and what becomes of an attempt that arrives in each. */

/** How one kind of request is turned away. */
export interface Rule {
  /** It is refused when the task holds this many requests. */
  readonly room: number;
  readonly timeout: number;
  /** Present when the timeout runs until the reply: the time from the start of service to the reply. */
  readonly response?: { readonly mean: number; readonly cvSquared: number };
  /** Its share of all attempts. */
  readonly share: number;
}

export interface Threads {
  readonly count: number;
  /** The most requests that can be here at once. */
  readonly capacity: number;
  /** The rate of departures with so many requests present. */
  departures(present: number): number;
  /** Mean time for which a request holds a thread. */
  readonly holding: number;
  /**
   * (1 + cv²) / 2 of the time between departures from a full task. The queue counts in exponential pieces of this
   * size, which gives the mean wait of Pollaczek and Khinchine.
   */
  readonly grain: number;
}

/** One state, or a block of them. */
export interface Rung {
  readonly present: number;
  readonly width: number;
  readonly departures: number;
  /** By rule. */
  readonly fates: readonly Fate[];
}

/** The three probabilities sum to 1. Each mean is over all attempts, with 0 for those that it does not concern. */
export class Fate {
  /** It gets no thread; it gets one but no reply in time; it succeeds. */
  refused = 0;
  late = 0;
  success = 0;
  /** Of those that get a thread: the wait and its square, and the time to the reply. */
  wait = 0;
  waitSquare = 0;
  response = 0;
  /** Of those that succeed under a timeout on the response: the wait and the time to the reply. */
  time = 0;
  /** Of the late: the time to the reply, and the part of it after the timeout. */
  wasted = 0;
  orphaned = 0;

  /** Adds another's figures, with a weight for its successes and one for its failures. */
  add(other: Fate, succeeding: number, failing: number = succeeding): void {
    const starting =
      other.late > 0 ? (succeeding * other.success + failing * other.late) / (other.success + other.late) : succeeding;
    this.refused += failing * other.refused;
    this.late += failing * other.late;
    this.success += succeeding * other.success;
    this.wait += starting * other.wait;
    this.waitSquare += starting * other.waitSquare;
    this.response += starting * other.response;
    this.time += succeeding * other.time;
    this.wasted += failing * other.wasted;
    this.orphaned += failing * other.orphaned;
  }
}

/** Beyond this many timeouts' worth of queue, all that arrive are taken to fail. It is reached only at such overload. */
const LONGEST_QUEUE = 8;
const NO_WAIT: Quadrature = { waits: [0], weights: [1] };

interface Arrival {
  /** The share that finds room. */
  readonly admitted: number;
  /** The wait is `unit` times that of the quadrature. */
  readonly offered: Quadrature;
  readonly unit: number;
  /** The wait, in units, after which it leaves. */
  readonly patience: number;
  /** Service in this state, over mean service. */
  readonly slowdown: number;
}

function fateOf({ timeout, response }: Rule, split: GammaSplit, arrival: Arrival): Fate {
  const { admitted, offered, unit, patience, slowdown } = arrival;
  const fate = new Fate();
  const service = (response?.mean ?? 0) * slowdown;
  fate.refused = 1 - admitted;
  for (let node = 0; node < offered.waits.length && admitted > 0; node++) {
    const weight = admitted * offered.weights[node];
    const wait = unit * offered.waits[node];
    if (offered.waits[node] > patience) {
      fate.refused += weight;
      continue;
    }
    fate.wait += weight * wait;
    fate.waitSquare += weight * wait * wait;
    if (!(service > 0)) {
      fate.success += weight;
      fate.time += weight * wait;
      continue;
    }
    const { below, above, meanBelow, meanAbove } = split.at((timeout - wait) / service);
    fate.success += weight * below;
    fate.late += weight * above;
    fate.response += weight * service;
    fate.time += weight * (below * wait + meanBelow * service);
    fate.wasted += weight * meanAbove * service;
    fate.orphaned += weight * Math.max(0, meanAbove * service - above * (timeout - wait));
  }
  return fate;
}

/** The two points that have the first two moments of a sum of exponential times. */
function erlangWait(stages: number): Quadrature {
  return { waits: [stages - Math.sqrt(stages), stages + Math.sqrt(stages)], weights: [0.5, 0.5] };
}

/** The share of a block's states that lie below `limit`. */
function shareBelow(limit: number, first: number, width: number): number {
  return Math.min(1, Math.max(0, (limit - first) / width));
}

/** At a task whose threads are never all busy, and do not slow each other. */
export function fateWhenIdle(rule: Rule): Fate {
  const split = new GammaSplit(rule.response?.cvSquared ?? 1);
  return fateOf(rule, split, { admitted: 1, offered: NO_WAIT, unit: 0, patience: 0, slowdown: 1 });
}

export function buildLadder(threads: Threads, rules: readonly Rule[]): Rung[] {
  const { capacity, holding, grain } = threads;
  const count = Math.min(threads.count, UNBOUNDED);
  const splits = rules.map(({ response }) => new GammaSplit(response?.cvSquared ?? 1));
  const slowdownAt = (busy: number): number => busy / (holding * threads.departures(busy));
  const most = Math.min(capacity, Math.ceil(Math.max(...rules.map(({ room }) => room))));
  const lastFree = Math.min(count - 1, most);
  const rungs: Rung[] = blocksUpTo(lastFree, [{ at: lastFree }], true).map(({ first, width, middle }) => {
    const free = { offered: NO_WAIT, unit: 0, patience: 0, slowdown: slowdownAt(middle + 1) };
    const fates = rules.map((rule, index) =>
      fateOf(rule, splits[index], { ...free, admitted: shareBelow(rule.room, first, width) }),
    );
    return { present: middle, width, departures: middle > 0 ? threads.departures(middle) : 0, fates };
  });
  if (most < count) return rungs;

  const unit = grain / threads.departures(count);
  const patiences = rules.map(({ timeout, share }) => ({ limit: timeout / unit, share }));
  const isPatient = patiences.every(({ limit }) => limit === Infinity);
  const places = rules.map(({ room }, index) =>
    Math.min((room - count) / grain, LONGEST_QUEUE * (patiences[index].limit + 5)),
  );
  const last = Math.min(Math.max(...places), (capacity - count) / grain, UNBOUNDED);
  const marks: Mark[] = [
    ...rules.map(({ room }) => ({ at: (Math.min(room, capacity) - count) / grain })),
    ...patiences.map(({ limit }) => ({ at: limit, spread: 3 * Math.sqrt(limit) })),
  ];
  // A buffer can have less room than there are threads, and still let the last thread be taken now and then.
  const blocks = blocksUpTo(Math.max(0, last || 0), marks, false);
  const { first: end, width: lastWidth } = blocks[blocks.length - 1];
  // The state that the last admitted request leads to.
  if (end < last) blocks.push({ first: end + lastWidth, width: 1, middle: end + lastWidth });
  for (const { first, width, middle } of blocks) {
    const offered = isPatient ? erlangWait(middle + 1) : offeredWait(middle, patiences);
    const fates = rules.map((rule, index) => {
      const admitted = shareBelow(places[index], first, width);
      const patience = patiences[index].limit;
      return fateOf(rule, splits[index], { admitted, offered, unit, patience, slowdown: slowdownAt(count) });
    });
    const present = count + middle * grain;
    rungs.push({ present, width, departures: threads.departures(present), fates });
  }
  return rungs;
}
