import type { StateTable } from "../chain/state-table";
import { leafId } from "./marking";
import { type Plan, successMark } from "./plan";
import { BETWEEN, isQueued, Kind, type Leaf, MARK, REPLIED, STRAND } from "./terms";

/** The mean count of each leaf under these state probabilities. */
export function meanLeaves(states: StateTable, probability: Float64Array, leaves: readonly Leaf[]): Float64Array {
  const { words, starts } = states;
  const mean = new Float64Array(leaves.length);
  for (let state = 0; state < probability.length; state++) {
    for (let i = starts[state]; i < starts[state + 1]; i += 2)
      mean[leafId(words[i])] += probability[state] * words[i + 1];
  }
  return mean;
}

/** The sum, in each state, of a weight for each leaf. */
export function stateTotals(states: StateTable, leaves: readonly Leaf[], weight: (leaf: Leaf) => number): Float64Array {
  const { words, starts } = states;
  const weights = Float64Array.from(leaves, weight);
  const totals = new Float64Array(states.count);
  for (let state = 0; state < states.count; state++) {
    for (let i = starts[state]; i < starts[state + 1]; i += 2)
      totals[state] += weights[leafId(words[i])] * words[i + 1];
  }
  return totals;
}

/** Threads of a task that a leaf keeps at work or blocked. A lock that is merely held keeps none. */
export function threadsOf({ network }: Plan, leaf: Leaf, task: number): number {
  return leaf.kind === Kind.token ? 0 : leaf.holds.filter((entry) => network.entries.task[entry] === task).length;
}

/** Mean numbers of requests in each place. */
export interface Occupancy {
  /** By activity: executions under way, and those of them that are at the processor. */
  readonly executing: Float64Array;
  readonly atProcessor: Float64Array;
  /** The last, by entry and then by activity. */
  readonly atProcessorFor: readonly Map<number, number>[];
  /** By mark: callers that are blocked for that reason. */
  readonly marked: Float64Array;
  /** By entry: threads before and after the reply, requests left at a join, and locks held. */
  readonly beforeReply: Float64Array;
  readonly afterReply: Float64Array;
  readonly pending: Float64Array;
  readonly locked: Float64Array;
  /** By port. */
  readonly queued: Float64Array;
  /** By link: joins that wait. */
  readonly joining: Float64Array;
}

export function occupancyOf(
  { network, portEntry, countsAs }: Plan,
  leaves: readonly Leaf[],
  mean: Float64Array,
): Occupancy {
  const { activities, entries, links } = network;
  const byEntry = (): Float64Array => new Float64Array(entries.count);
  const occupancy: Occupancy = {
    executing: new Float64Array(activities.count),
    atProcessor: new Float64Array(activities.count),
    atProcessorFor: entries.name.map(() => new Map()),
    marked: new Float64Array(successMark(network, network.decisions.count)),
    beforeReply: byEntry(),
    afterReply: byEntry(),
    pending: byEntry(),
    locked: byEntry(),
    queued: new Float64Array(portEntry.length),
    joining: new Float64Array(links.count),
  };
  mean.forEach((count, id) => {
    const { kind, frame: top, detail } = leaves[id];
    if (isQueued(leaves[id])) occupancy.queued[detail >> 1] += count;
    if (kind === Kind.joining) occupancy.joining[detail] += count;
    if (kind === Kind.token) occupancy.locked[detail] += count;
    if (top && !(top.flags & BETWEEN) && (kind === Kind.run || kind === Kind.ready)) {
      const [activity, own] = [countsAs[top.activity], occupancy.atProcessorFor[top.entry]];
      occupancy.atProcessor[activity] += count;
      own.set(activity, (own.get(activity) ?? 0) + count);
    }
    for (let frame = top; frame; frame = frame.caller) {
      if (frame.flags & MARK) occupancy.marked[frame.step] += count;
      const passive = frame === top && (kind === Kind.thread || kind === Kind.pending);
      if (!passive && !(frame.flags & BETWEEN)) occupancy.executing[countsAs[frame.activity]] += count;
      if (passive && kind === Kind.pending) occupancy.pending[frame.entry] += count;
      else if (frame.flags & REPLIED) occupancy.afterReply[frame.entry] += count;
      else if (!(frame.flags & STRAND)) occupancy.beforeReply[frame.entry] += count;
    }
  });
  return occupancy;
}
