import { expose } from "comlink";
import { independentPoints, type RunOptions, type RunSummary, revisit, runProgram } from "../src/engine/run";
import { type Batch, batchingHost } from "../src/experiments/batches";
import { MemoryFiles } from "../src/lqx/memory-files";
import type { Model } from "../src/model/model";

type Attachments = Readonly<Record<string, string>>;

/** Counting must not keep the first point waiting. */
const COUNTING_MILLISECONDS = 400;

const api = {
  revisit,
  count: (model: Model, attachments: Attachments, options: RunOptions): number | undefined =>
    independentPoints(model, new MemoryFiles(attachments), options, COUNTING_MILLISECONDS),
  /** Batches go through a port of their own, which `null` closes. */
  run(model: Model, attachments: Attachments, options: RunOptions, port: MessagePort): RunSummary {
    const host = batchingHost(attachments, (batch: Batch) => port.postMessage(batch));
    try {
      return runProgram(model, host, options);
    } finally {
      host.flush();
      port.postMessage(null);
    }
  },
};

export type ProgramApi = typeof api;

expose(api);
