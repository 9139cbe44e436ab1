import type { SimulatorApi } from "../../../workers/simulator";
import { Lane } from "../worker";

/** A simulator on a worker of its own. */
export function simulatorLane(): Lane<SimulatorApi> {
  return new Lane(() => new Worker(new URL("../../../workers/simulator.ts", import.meta.url), { type: "module" }));
}
