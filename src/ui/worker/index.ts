import type { EngineApi } from "../../../workers/engine";
import { Lane } from "./lane";

export type { Job } from "./lane";
export { Lane };

/** A worker of its own with all of the engine's functions, for work that must not wait for, or cancel, other work. */
export function engineLane(): Lane<EngineApi> {
  return new Lane(() => new Worker(new URL("../../../workers/engine.ts", import.meta.url), { type: "module" }));
}

/** For reading and writing files. Use `run`, so that nobody's work is cancelled. */
export const fileLane: Lane<EngineApi> = engineLane();
