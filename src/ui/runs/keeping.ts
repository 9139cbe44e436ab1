import { forget, keep } from "../documents/kept";
import { useSession } from "../documents/session";
import type { Run } from "./run";
import { activeRun, useRuns } from "./store";
import { isStorable, revivedRun, type StoredRun, storedRun } from "./stored-run";

/** The list of runs, and its copy in the browser's storage. A run belongs to the document that it was started in. */

const KEPT_RUNS = 20;

const homes = new WeakMap<Run, { readonly document?: string; readonly time: number }>();
let lastId = 0;

/** The next number, or `wanted` if no run of this page has had it. */
export function nextRunId(wanted = 0): number {
  lastId = Math.max(lastId + 1, wanted);
  return lastId;
}

/** Puts runs at the head of the list. The oldest then leave it. */
function list(added: readonly Run[], selected: Run): void {
  useRuns.setState(({ runs, compared }) => {
    const kept = [...new Set([selected, ...added, ...runs])].slice(0, KEPT_RUNS).sort((a, b) => b.id - a.id);
    return { runs: kept, selected, compared: compared.filter((other) => kept.includes(other)) };
  });
}

export function addRun(run: Run): void {
  homes.set(run, { document: useSession.getState().id, time: Date.now() });
  list([], run);
}

export function keepRun(run: Run): void {
  const home = homes.get(run);
  if (home && isStorable(run))
    keep(home.document, { kind: "run", run: storedRun(run) }, { time: home.time, most: KEPT_RUNS });
}

export function discardRun(run: Run): void {
  const home = homes.get(run);
  if (home) forget(home.document, "run", home.time);
  useRuns.setState(({ runs, compared }) => {
    const kept = runs.filter((other) => other !== run);
    return { runs: kept, selected: kept[0], compared: compared.filter((other) => other !== run) };
  });
}

/** Lists the stored runs of a document, which come with the oldest first, and shows its last. */
export function bringBackRuns(document: string, stored: readonly { time: number; run: StoredRun }[]): void {
  const listed = useRuns.getState().runs.filter((run) => homes.get(run)?.document === document);
  const own = stored.map(({ time, run: content }) => {
    const run = listed.find((other) => homes.get(other)?.time === time) ?? revivedRun(content, nextRunId(content.id));
    homes.set(run, { document, time });
    return run;
  });
  const runs = [...own, ...listed].sort((a, b) => b.id - a.id);
  list(runs, activeRun() ?? runs[0]);
}
