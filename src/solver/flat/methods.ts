import type { LayerMethod } from "../../model/methods";
import { linearizer, schweitzer } from "../../queueing/approximate-mva";
import { comom } from "../../queueing/comom";
import { convolution } from "../../queueing/convolution";
import { exactMva } from "../../queueing/exact-mva";
import { fluid } from "../../queueing/fluid";
import { mva } from "../../queueing/mva";
import type { Method } from "../../queueing/network";
import { qbd } from "../../queueing/qbd";
import { laguerre, legendre } from "../../queueing/quadrature";
import { chain, type Simulate, simulationBy } from "./as-model";

export type FlatMethod = Exclude<LayerMethod, "auto">;

export type Methods = Readonly<Record<FlatMethod, Method>>;

const ANALYTIC = {
  mva,
  "exact-mva": exactMva,
  linearizer,
  schweitzer,
  convolution,
  comom,
  laguerre,
  legendre,
  chain,
  fluid,
  qbd,
};

export function methodsWith(simulate: Simulate): Methods {
  return { ...ANALYTIC, simulation: simulationBy(simulate) };
}

/** These know demands alone, and so take every queue for processor sharing. */
export const PRODUCT_FORM_METHODS: readonly FlatMethod[] = ["convolution", "comom", "laguerre", "legendre"];

/** Costly or noisy methods run again only when a layer's numbers have moved by this share; MVA follows them between. */
export const RERUN_AFTER: Partial<Record<FlatMethod, number>> = { chain: 1e-3, simulation: 0.03 };
