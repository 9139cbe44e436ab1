import type { ProgramDiagnostic } from "../lqx/errors";
import type { ChartView, Host, Row } from "../lqx/host";
import { MemoryFiles } from "../lqx/memory-files";

/** What a run has given since the last batch. */
export interface Batch {
  text: string;
  readonly rows: Row[];
  readonly views: [table: string, view: ChartView][];
  readonly diagnostics: ProgramDiagnostic[];
  readonly writes: { readonly name: string; text: string; readonly isNew: boolean }[];
  solved: number;
}

const BATCH_MILLISECONDS = 100;
/** The page takes in a batch of this size within a frame. */
const BATCH_ROWS = 2000;
const BATCH_TEXT = 1_000_000;
export const MAX_TABLE_ROWS = 100_000;
const MAX_TABLES = 100;
const MAX_DIAGNOSTICS = 200;

const empty = (): Batch => ({ text: "", rows: [], views: [], diagnostics: [], writes: [], solved: 0 });

/** A host for a worker, which passes a run on to the page a few times a second. Call `flush` when the run has ended. */
export function batchingHost(
  attachments: Readonly<Record<string, string>>,
  send: (batch: Batch) => void,
): Host & { flush(): void } {
  let batch = empty();
  let sent = -Infinity;
  let hasNews = false;
  let diagnostics = 0;
  const rowCounts = new Map<string, number>();
  const flush = (): void => {
    if (!hasNews) return;
    send(batch);
    [batch, sent, hasNews] = [empty(), performance.now(), false];
  };
  /** The batch, to add to. */
  const open = (): Batch => {
    if (batch.rows.length >= BATCH_ROWS || batch.text.length >= BATCH_TEXT) flush();
    hasNews = true;
    return batch;
  };
  const admits = (table: string): boolean => rowCounts.has(table) || rowCounts.size < MAX_TABLES;
  const write = (name: string, text: string, isNew: boolean): void => {
    const { writes } = open();
    const last = writes.at(-1);
    if (last?.name === name && !isNew) last.text += text;
    else writes.push({ name, text, isNew });
  };
  return {
    flush,
    files: new MemoryFiles(attachments, write),
    print(text) {
      open().text += text;
    },
    report(diagnostic) {
      if (diagnostics++ < MAX_DIAGNOSTICS || diagnostic.severity === "error") open().diagnostics.push(diagnostic);
    },
    solved: () => void open().solved++,
    pulse() {
      if (performance.now() - sent >= BATCH_MILLISECONDS) flush();
    },
    tables: {
      view: (table, view) => admits(table) && open().views.push([table, view]),
      row(row) {
        const count = rowCounts.get(row.table) ?? 0;
        if (!admits(row.table) || count >= MAX_TABLE_ROWS) return;
        rowCounts.set(row.table, count + 1);
        open().rows.push(row);
      },
    },
  };
}
