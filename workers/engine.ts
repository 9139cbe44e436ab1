import { expose } from "comlink";

/** A function whose module is loaded when it is first called, so that a worker starts quickly. */
function onDemand<Arguments extends unknown[], Answer>(
  load: () => Promise<(...values: Arguments) => Answer>,
): (...values: Arguments) => Promise<Awaited<Answer>> {
  return async (...values): Promise<Awaited<Answer>> => await (await load())(...values);
}

/** All that the page may ask of the engine. */
const api = {
  bindModel: onDemand(async () => (await import("../src/model/bind")).bindModel),
};

export type EngineApi = typeof api;

expose(api);
