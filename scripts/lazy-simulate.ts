import type * as Engine from "../src/engine/simulate";

/** Stands for the simulator in the bundle of `strata solve`, which needs it only for a layer that is to be simulated. */
export const simulate: typeof Engine.simulate = (model, options) =>
  (require("./simulator.js") as typeof Engine).simulate(model, options);
