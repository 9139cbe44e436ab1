/** The methods that a layer can be given, by their value in pragmas, with their names for people. */
export const LAYER_METHODS = {
  auto: "Default",
  mva: "MVA",
  "exact-mva": "Exact MVA",
  linearizer: "Linearizer",
  schweitzer: "Bard-Schweitzer",
  convolution: "Convolution",
  comom: "CoMoM",
  laguerre: "Gauss-Laguerre",
  legendre: "Gauss-Legendre",
  chain: "Markov chain",
  fluid: "Fluid",
  qbd: "Quasi-birth-death",
  simulation: "Simulation",
} as const;

export type LayerMethod = keyof typeof LAYER_METHODS;

/** The ways to cut a model into layers. */
export const LAYERINGS = {
  batched: "Batched: by depth",
  loose: "Loose: one server each",
  mol: "Tasks by depth, then processors",
  hwsw: "All tasks, then processors",
  squashed: "Squashed: one layer",
} as const;

export type Layering = keyof typeof LAYERINGS;

/** The pragma that gives one layer, counted from 1, a method of its own. */
export function layerPragma(layer: number): string {
  return `method-layer-${layer}`;
}

export function layerOfPragma(name: string): number | undefined {
  const match = /^method-layer-(\d+)$/i.exec(name);
  return match ? Number(match[1]) : undefined;
}

/** The methods for a multi-tier model with a queue limit. */
export const QUEUE_LIMIT_METHODS = { "mva-gql": "MVA-GQL", "mva-aql": "MVA-AQL" } as const;

export type QueueLimitMethod = keyof typeof QUEUE_LIMIT_METHODS;

/** Every value of the `method` pragma. */
export const METHOD_NAMES: readonly string[] = [
  ...new Set(["auto", "layered", "exact", ...Object.keys(QUEUE_LIMIT_METHODS), ...Object.keys(LAYER_METHODS)]),
];
