import type { Count, Resource } from "../../model/analyses";
import type { Exploration } from "./explore";
import { stateTotals, threadsOf } from "./occupancy";
import { isQueued, Kind } from "./terms";

/** What is counted at a task or processor in each state. */
export function countsAt(
  { states, machine }: Exploration,
  kind: Resource["kind"],
  index: number,
  count: Count,
): Float64Array {
  const { plan, terms } = machine.path;
  if (kind === "task") {
    const queues = count === "requests";
    return stateTotals(
      states,
      terms.leaves,
      (leaf) => threadsOf(plan, leaf, index) + Number(queues && isQueued(leaf) && leaf.resource === index),
    );
  }
  const present = stateTotals(states, terms.leaves, (leaf) =>
    Number((leaf.kind === Kind.run || leaf.kind === Kind.ready) && leaf.resource === index),
  );
  return count === "requests"
    ? present
    : present.map((slices) => Math.min(slices, plan.network.processors.cores[index]));
}
