import { linearizer, linearizerCost, schweitzer } from "./approximate-mva";
import { exactMva, exactMvaCost } from "./exact-mva";
import type { Method, QueueingNetwork } from "./network";
import { stable } from "./requirements";

/** The most accurate form of MVA that is quick on a network of this size. */
export function mvaFor(network: QueueingNetwork): Method {
  if (exactMvaCost(network) <= 30_000 && !exactMva.whyNot(network)) return exactMva;
  return linearizerCost(network) <= 5_000 ? linearizer : schweitzer;
}

export const mva: Method = {
  takesCorrections: true,
  whyNot: stable,
  solve: (network, options) => mvaFor(network).solve(network, options),
};
