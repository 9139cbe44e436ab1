import { joinsUnderForks } from "../model/joins";
import type { Network } from "../model/network";
import { canDeadlock } from "./deadlock";
import { type Discipline, disciplineOf } from "./disciplines";
import { type Layout, layOut } from "./layout";

/** In a model with more entries than this, only those where load enters keep a distribution. */
const MOST_SPECTRA = 100;

/** What all replications of a Network have in common. */
export interface Blueprint {
  readonly network: Network;
  readonly layout: Layout;
  readonly disciplines: readonly Discipline[];
  readonly joinsUnder: readonly (readonly number[])[];
  /** Entries whose response times are kept as a distribution. */
  readonly distributed: readonly number[];
  readonly canDeadlock: boolean;
}

export function drawBlueprint(network: Network): Blueprint {
  const { entries, tasks, processors } = network;
  const takesLoad = (entry: number): boolean =>
    entries.arrivalRate[entry] > 0 || tasks.isReference[entries.task[entry]];
  return {
    network,
    layout: layOut(network),
    disciplines: processors.name.map((_, processor) => disciplineOf(network, processor)),
    joinsUnder: joinsUnderForks(network),
    canDeadlock: canDeadlock(network),
    distributed: entries.name.flatMap((_, entry) => (entries.count <= MOST_SPECTRA || takesLoad(entry) ? [entry] : [])),
  };
}
