import type { Remote } from "comlink";
import type { AnalysesApi } from "../../../workers/analyses";
import { type Job, Lane } from "../worker";

export type Question<Answer> = (api: Remote<AnalysesApi>) => Promise<Answer>;

/** A worker for one kind of analysis. It starts when it is first used. */
export function analysisLane(): Lane<AnalysesApi> {
  return new Lane(() => new Worker(new URL("../../../workers/analyses.ts", import.meta.url), { type: "module" }));
}

export function withProgress<Answer>(
  ask: Question<Answer>,
  onProgress: (text: string) => void,
): Job<AnalysesApi, Answer> {
  return async (api, relay) => {
    await api.listen(relay(onProgress));
    return ask(api);
  };
}
