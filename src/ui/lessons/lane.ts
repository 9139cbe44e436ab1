import type { LessonApi } from "../../../workers/lessons";
import { Lane } from "../worker";

const start = (): Lane<LessonApi> =>
  new Lane(() => new Worker(new URL("../../../workers/lessons.ts", import.meta.url), { type: "module" }));

/** Reads and writes lessons, which always ends soon. */
export const readingLane = start();

/** Runs the engines, which a lesson or a student's program can keep busy for ever. So it may be cancelled. */
export const judgingLane = start();
