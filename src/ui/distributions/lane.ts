import { proxy, type Remote } from "comlink";
import type { AnalysesApi } from "../../../workers/analyses";
import { Lane } from "../worker";

export type Job<Answer> = (api: Remote<AnalysesApi>) => Promise<Answer>;

/** A worker for one kind of analysis. It starts when it is first used. */
export function analysisLane(): Lane<AnalysesApi> {
  return new Lane(() => new Worker(new URL("../../../workers/analyses.ts", import.meta.url), { type: "module" }));
}

export function withProgress<Answer>(job: Job<Answer>, onProgress: (text: string) => void): Job<Answer> {
  return async (api) => {
    // Progress comes by a channel of its own, so the last of it can arrive after the answer.
    let isRunning = true;
    await api.listen(proxy((text: string) => void (isRunning && onProgress(text))));
    try {
      return await job(api);
    } finally {
      isRunning = false;
    }
  };
}
