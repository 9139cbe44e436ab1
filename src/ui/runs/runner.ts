import { transfer } from "comlink";
import type { ProgramApi } from "../../../workers/program";
import type { RunOptions, RunSummary } from "../../engine/run";
import type { Batch } from "../../experiments/batches";
import { useAttachments } from "../program/attachments";
import { messageOf, showPane } from "../store";
import { Lane } from "../worker";
import { addRun, keepRun, nextRunId } from "./keeping";
import { Run, type RunRequest } from "./run";
import { activeRun, useRuns } from "./store";

const MOST_WORKERS = 8;
/** Fewer analytic solutions than this end before another worker has started. */
const POINTS_FOR_A_WORKER = 250;
const REDRAW_MILLISECONDS = 250;

export function programLane(): Lane<ProgramApi> {
  return new Lane(() => new Worker(new URL("../../../workers/program.ts", import.meta.url), { type: "module" }));
}

/** The first is kept between runs, so that the next starts at once. */
const lanes: Lane<ProgramApi>[] = [];
let redraw: ReturnType<typeof setTimeout> | undefined;

function publish(): void {
  clearTimeout(redraw);
  redraw = undefined;
  useRuns.setState(({ version }) => ({ version: version + 1 }));
}

function workersFor(points: number, { model, simulate }: RunRequest): number {
  const cores = navigator.hardwareConcurrency || 2;
  const simulates = simulate || /\bsimulate\s*\(/.test(model.lqx ?? "");
  // One core is left to the page, unless that would leave only one.
  const most = Math.min(MOST_WORKERS, cores > 2 ? cores - 1 : cores);
  return Math.max(1, Math.min(most, simulates ? points : Math.floor(points / POINTS_FOR_A_WORKER)));
}

async function runShard(
  run: Run,
  shard: number,
  options: RunOptions,
  files: Record<string, string>,
): Promise<RunSummary | undefined> {
  const { port1, port2 } = new MessageChannel();
  const drained = new Promise<void>((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Batch | null>) => {
      if (!data || run.status !== "running") {
        port1.close();
        resolve();
        return;
      }
      run.absorb(data, shard);
      redraw ??= setTimeout(publish, REDRAW_MILLISECONDS);
    };
  });
  lanes[shard] ??= programLane();
  const summary = await lanes[shard].latest((api) =>
    api.run(run.request.model, files, options, transfer(port2, [port2])),
  );
  if (summary) await drained;
  if (run.status === "running") run.shardEnded(shard);
  return summary;
}

async function execute(run: Run): Promise<void> {
  const { model, simulate } = run.request;
  const files = useAttachments.getState().files;
  lanes[0] ??= programLane();
  run.total = await lanes[0].latest((api) => api.count(model, files, { simulate }));
  if (run.status !== "running") return;
  const count = workersFor(run.total ?? 1, run.request);
  run.workers = count;
  const shards = Array.from({ length: count }, async (_, shard) => {
    const summary = await runShard(
      run,
      shard,
      { simulate, shard: count > 1 ? { index: shard + 1, count } : undefined },
      files,
    );
    run.troubled += (summary?.unconverged ?? 0) + (summary?.unsolved ?? 0);
    return summary?.status;
  });
  finish(run, (await Promise.all(shards)).includes("failed") ? "failed" : "done");
}

function finish(run: Run, status: Run["status"]): void {
  if (run.status !== "running") return;
  run.end(status);
  for (const lane of lanes.splice(status === "stopped" ? 0 : 1)) lane.cancel();
  publish();
  keepRun(run);
}

/** Ends the run at once, whatever it is doing, and keeps what it has given. */
export function stopRun(): void {
  const run = activeRun();
  if (run) finish(run, "stopped");
}

/** Starts a run in place of any that is under way, and shows it. */
export function startRun(request: RunRequest): void {
  stopRun();
  const run = new Run(nextRunId(), request);
  if (useRuns.getState().selected?.request.title !== request.title)
    useRuns.setState({ view: undefined, table: undefined, charts: {} });
  addRun(run);
  showPane("bottom", "runs");
  execute(run).catch((error) => {
    if (run.status !== "running") return;
    run.diagnostics.push({ severity: "error", code: "run-crashed", message: `The run broke off: ${messageOf(error)}` });
    for (const lane of lanes) lane.cancel();
    finish(run, "failed");
  });
}
