import type { ChartView, Origin, ProgramDiagnostic, Row } from "../../engine/run";
import type { Factor } from "../../experiments/quantities";
import type { Model } from "../../model/model";
import { Run } from "./run";

/** A run that has ended, as it rests in the browser. Every later release must read it. */
export interface StoredRun {
  readonly id: number;
  readonly title: string;
  readonly source: Model;
  /** Absent where the source itself was run. */
  readonly model?: Model;
  readonly places: readonly (readonly [string, Factor["place"]])[];
  readonly simulate?: boolean;
  readonly concludes?: boolean;
  readonly status: Run["status"];
  readonly seconds: number;
  readonly solved: number;
  readonly troubled: number;
  readonly total?: number;
  readonly first?: Origin;
  readonly text: string;
  readonly rows: readonly Row[];
  readonly views: readonly [table: string, view: ChartView][];
  readonly diagnostics: readonly ProgramDiagnostic[];
  readonly files: readonly { readonly name: string; readonly text: string }[];
}

/** More than this would hold up the page while it is stored and read. */
const MOST_STORED = { rows: 5000, characters: 2_000_000 };

export function isStorable({ tables, console, files }: Run): boolean {
  const texts = [console.pieces(), ...files.values()].flat();
  return (
    [...tables.values()].reduce((sum, { rows }) => sum + rows.length, 0) <= MOST_STORED.rows &&
    texts.reduce((sum, { length }) => sum + length, 0) <= MOST_STORED.characters
  );
}

export function storedRun(run: Run): StoredRun {
  const { id, status, seconds, solved, troubled, total, first, diagnostics } = run;
  const { title, source, model, places = new Map(), simulate, concludes } = run.request;
  const tables = [...run.tables.values()];
  return {
    ...{ id, title, source, simulate, concludes, status, seconds, solved, troubled, total, first, diagnostics },
    model: model === source ? undefined : model,
    places: [...places].filter(([, place]) => place),
    text: run.console.pieces().join(""),
    rows: tables.flatMap(({ rows }) => rows),
    views: tables.flatMap(({ title, view }): [string, ChartView][] => (view ? [[title, view]] : [])),
    files: [...run.files].map(([name, pieces]) => ({ name, text: pieces.join("") })),
  };
}

/** The run again, under the number `id`. */
export function revivedRun(stored: StoredRun, id: number): Run {
  const { title, source, model = source, places, simulate, concludes, seconds, troubled, total, first } = stored;
  const run = new Run(id, { title, source, model, places: new Map(places), simulate, concludes });
  const { text, rows, views, diagnostics, files, solved } = stored;
  const writes = files.map((file) => ({ ...file, isNew: true }));
  run.absorb({ text, rows: [...rows], views: [...views], diagnostics: [...diagnostics], writes, solved }, 0);
  run.end(stored.status);
  return Object.assign(run, { seconds, troubled, total, first });
}
