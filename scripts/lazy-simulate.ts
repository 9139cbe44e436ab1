import type { simulate as Simulate } from "../src/engine/simulate";

/** Stands for the simulator in the bundle of `strata solve`, which needs it only for a layer that is to be simulated. */
export const simulate: typeof Simulate = (model, options) => require("./simulator.js").simulate(model, options);
