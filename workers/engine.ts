import { expose } from "comlink";

/** A function whose module is loaded when it is first called, so that a worker starts quickly. */
function onDemand<Arguments extends unknown[], Answer>(
  load: () => Promise<(...values: Arguments) => Answer>,
): (...values: Arguments) => Promise<Awaited<Answer>> {
  return async (...values): Promise<Awaited<Answer>> => await (await load())(...values);
}

/** All that the page may ask of the engine. */
const api = {
  solve: onDemand(async () => (await import("../src/engine/solve")).solve),
  checkModel: onDemand(async () => (await import("../src/model/check")).checkModel),
  openFile: onDemand(async () => (await import("./open-file")).openFile),
  readText: onDemand(async () => (await import("../src/formats/text-view")).readText),
  showText: onDemand(async () => (await import("../src/formats/text-view")).showText),
  writeReport: onDemand(async () => (await import("../src/html-report")).writeReport),
  writeForLqns: onDemand(async () => (await import("../src/formats")).writeForLqns),
  writeModel: onDemand(async () => (await import("../src/formats")).writeModel),
  writeResults: onDemand(async () => (await import("../src/formats")).writeResults),
  readLesson: onDemand(async () => (await import("../src/lessons/read")).readLesson),
  fillFigures: onDemand(async () => (await import("../src/lessons/calculator")).fillFigures),
  judge: onDemand(async () => (await import("../src/lessons/judge")).judge),
  verifyLesson: onDemand(async () => (await import("../src/lessons/verify")).verifyLesson),
  writeHandIn: onDemand(async () => (await import("../src/lessons/hand-in")).writeHandIn),
};

export type EngineApi = typeof api;

expose(api);
