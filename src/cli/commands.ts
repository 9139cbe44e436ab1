import type { Subcommand } from "./command-line";
import { SOLVE } from "./solve-main";

/** In the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  SOLVE,
  { name: "simulate", summary: "simulate models, with confidence intervals", load: () => import("./simulate") },
  {
    name: "distribution",
    summary: "percentiles of response times, without simulation",
    load: () => import("./distribution"),
  },
  { name: "states", summary: "probabilities of busy threads and queue lengths", load: () => import("./states") },
  {
    name: "transient",
    summary: "follow a model from an empty start or a step in load",
    load: () => import("./transient"),
  },
  { name: "run", summary: "run a model's LQX program or SPEX experiment", load: () => import("./run") },
  { name: "check", summary: "list the faults of models", load: () => import("./check") },
  { name: "convert", summary: "write a model in another format, or as a diagram", load: () => import("./convert") },
];
