import { expose, wrap } from "comlink";
import type { Outcome } from "../src/engine/outcome";
import { type RemoteRunner, Runner, type SimulationOptions, simulateOn } from "../src/engine/simulate";
import { beginTrace, type Trace, type TraceChunk } from "../src/engine/trace";
import type { Model } from "../src/model/model";
import type { Results } from "../src/model/results";

/** Milliseconds between two reports, since each one redraws the diagram and the tables. */
const REPORT_INTERVAL = 300;

/** Gets the estimates so far, and answers whether to go on. */
export type OnEstimate = (fraction: number, results: Results) => boolean | Promise<boolean>;

let trace: Trace | undefined;

const api = {
  /** Runs on this worker and on `threads` - 1 that it starts. They end with it. */
  async simulate(model: Model, options: SimulationOptions, threads: number, onEstimate?: OnEstimate): Promise<Outcome> {
    const workers = Array.from(
      { length: threads - 1 },
      () => new Worker(new URL("./replications.ts", import.meta.url), { type: "module" }),
    );
    const runners: RemoteRunner[] = [...workers.map((worker) => wrap<Runner>(worker)), new Runner()];
    const crash = new Promise<never>((_, reject) => {
      for (const worker of workers) worker.onerror = (event) => reject(new Error(event.message || "A worker failed."));
    });
    let reportedAt = -Infinity;
    try {
      const run = simulateOn(runners, model, options, async ({ fraction, results, stop }) => {
        if (!onEstimate || performance.now() - reportedAt < REPORT_INTERVAL) return;
        const estimate = results();
        if (!estimate) return;
        if (!(await onEstimate(fraction, estimate))) stop();
        reportedAt = performance.now();
      });
      return await Promise.race([run, crash]);
    } finally {
      for (const worker of workers) worker.terminate();
    }
  },

  beginTrace(model: Model, seed: number): Omit<Trace, "next"> {
    trace = beginTrace(model, { seed });
    return { legend: trace.legend, diagnostics: trace.diagnostics };
  },

  continueTrace(steps: number): TraceChunk {
    return trace?.next(steps) ?? { events: [], diagnostics: [] };
  },
};

export type SimulatorApi = typeof api;

expose(api);
