import type { Generator } from "../chain/generator";
import type { Exploration } from "./explore";
import { eventOf, Happening } from "./path";
import type { Plan } from "./plan";

/** Whether a request to a task can lead to one at a lock or at a join across entries. */
function leadsToGate({ network: { tasks, entries, calls }, joinsEntries }: Plan, task: number): boolean {
  const reached = new Set([task]);
  for (const from of reached) {
    if (joinsEntries[from] || entries.lock[tasks.entries[from][0]]) return true;
    for (let call = 0; call < calls.count; call++)
      if (calls.fromTask[call] === from) reached.add(entries.task[calls.to[call]]);
  }
  return false;
}

/** The states in which `event` can happen next. */
function statesBefore({ machine, states, transitions }: Exploration, event: number): Set<number> {
  const isOnTrail: boolean[] = [];
  for (const trail of machine.path.trails)
    isOnTrail.push(trail.event === event || (trail.before !== undefined && isOnTrail[trail.before.id]));
  const found = new Set<number>();
  for (let state = 0; state < states.count; state++) {
    for (let t = transitions.starts[state]; t < transitions.starts[state + 1]; t++)
      if (isOnTrail[transitions.label[t]]) found.add(state);
  }
  return found;
}

/** Whether every state leads to one of `goals`. */
export function allLeadTo({ size, starts, source }: Generator, goals: Iterable<number>): boolean {
  const reached = new Set(goals);
  for (const state of reached) for (let t = starts[state]; t < starts[state + 1]; t++) reached.add(source[t]);
  return reached.size === size;
}

/**
 * The calls whose messages the cut-off must not drop. A lost signal takes a token out of the model for good, which
 * shows as states from which that drop can never happen again.
 */
export function vitalMessages(exploration: Exploration, generator: Generator): number[] {
  const { plan } = exploration.machine.path;
  const { calls, entries } = plan.network;
  return [...calls.kind.keys()].filter((call) => {
    if (calls.kind[call] !== "async" || !leadsToGate(plan, entries.task[calls.to[call]])) return false;
    const dropping = statesBefore(exploration, eventOf(Happening.truncated, call));
    return dropping.size > 0 && !allLeadTo(generator, dropping);
  });
}
