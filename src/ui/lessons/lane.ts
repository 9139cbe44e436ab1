import { engineLane } from "../worker";

/** Runs the engines, which a lesson or a student's program can keep busy for ever. So it may be cancelled. */
export const judgingLane = engineLane();
