import { modelError } from "../../model/diagnostic";
import { sum } from "../../queueing/network";
import type { Exploration } from "./explore";
import { meanLeaves } from "./occupancy";
import { Happening } from "./path";
import type { SolvedChain } from "./solved-chain";
import { isQueued, Kind, type Leaf } from "./terms";

/** Chains that have no figures to give, because time or some requests stand still. */

export function refuseDeadlock({ machine, states, transitions }: Exploration): void {
  const { marking, network } = machine.path;
  for (let state = 0; state < states.count; state++) {
    if (transitions.starts[state] < transitions.starts[state + 1]) continue;
    marking.load(states.words, states.starts[state], states.starts[state + 1]);
    const run = marking.find(isQueued);
    const name = run < 0 ? undefined : network.tasks.name[marking.leaf(run).resource];
    const where = name === undefined ? "" : `, with a request waiting for ever at task "${name}"`;
    const message = `The model can deadlock: it reaches a state in which nothing moves${where}. Check the order of its locks and joins.`;
    throw modelError("deadlock", message, name === undefined ? undefined : { kind: "task", name });
  }
}

/** States that last an instant have weight only if some of them repeat without end. */
export function refuseTimeless({ machine, states }: Exploration, probability: Float64Array): void {
  const { terms, network } = machine.path;
  const mean = meanLeaves(states, probability, terms.leaves);
  const frame = terms.leaves.find(({ kind, id }) => kind === Kind.now && mean[id] > 0.01)?.frame;
  if (!frame) return;
  const name = network.tasks.name[network.entries.task[frame.entry]];
  const message = `No time passes in a cycle through task "${name}". Give it a demand or a think time.`;
  throw modelError("no-time-passes", message, { kind: "task", name });
}

/** Users who never end a cycle are starved if what they wait for serves others, and otherwise deadlocked. */
export function refuseStalled({ plan, exploration, probability, frequency }: SolvedChain): void {
  const { tasks, entries, processors } = plan.network;
  const cycles = tasks.entries.map((own) => sum(own.map((entry) => frequency(Happening.serviceBegins, entry))));
  const stands = (task: number): boolean => cycles[task] <= 1e-13 * sum(cycles);
  const stalled = tasks.name.findIndex((_, task) => tasks.isReference[task] && tasks.threads[task] > 0 && stands(task));
  if (stalled < 0) return;
  const { leaves } = exploration.machine.path.terms;
  const mean = meanLeaves(exploration.states, probability, leaves);
  const isPassedOver = (leaf: Leaf): boolean =>
    leaf.kind === Kind.ready
      ? leaf.frame !== undefined && stands(entries.task[leaf.frame.entry])
      : isQueued(leaf) && !stands(leaf.resource) && leaf.holds.some((entry) => entries.task[entry] === stalled);
  const passed = leaves.find((leaf) => mean[leaf.id] > 1e-6 && isPassedOver(leaf));
  const name = tasks.name[stalled];
  const never = `In the long run the users of "${name}" never end a cycle`;
  if (!passed)
    throw modelError("deadlock", `${never}: they deadlock. Check the order of locks and joins.`, {
      kind: "task",
      name,
    });
  const place = isQueued(passed)
    ? `task "${tasks.name[passed.resource]}"`
    : `processor "${processors.name[passed.resource]}"`;
  const message = `${never}: they are starved at ${place}, where others always go first. Lighten that load, or change the priorities.`;
  throw modelError("starved", message, { kind: "task", name });
}
