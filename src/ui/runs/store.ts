import { create } from "zustand";
import type { ChartView } from "../../engine/run";
import type { Point } from "../../experiments/measured";
import type { Run } from "./run";

export type RunView = "chart" | "table" | "console";

/** By the names of the chart's axes. */
export type Measurements = Readonly<
  Record<string, { readonly text: string; readonly points: readonly Point[] } | undefined>
>;

interface RunsState {
  /** The newest first. */
  readonly runs: readonly Run[];
  readonly selected?: Run;
  /** Changes when a run has grown. */
  readonly version: number;
  /** Each of these holds what the user chose; without a choice, the run decides. */
  readonly view?: RunView;
  readonly table?: string;
  readonly charts: Readonly<Record<string, ChartView>>;
  /** Runs that are drawn behind the selected one. */
  readonly compared: readonly Run[];
  readonly measured: Measurements;
}

export const useRuns = create<RunsState>(() => ({ runs: [], version: 0, charts: {}, compared: [], measured: {} }));

export function activeRun({ runs }: RunsState = useRuns.getState()): Run | undefined {
  return runs.find((run) => run.status === "running");
}
