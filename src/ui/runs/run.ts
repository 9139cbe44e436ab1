import type { ChartView, Origin, ProgramDiagnostic, Row } from "../../engine/run";
import { type Batch, MAX_TABLE_ROWS } from "../../experiments/batches";
import type { Factor } from "../../experiments/quantities";
import { Columns } from "../../experiments/table";
import type { Model } from "../../model/model";
import { ConsoleText } from "./console-text";

export interface RunRequest {
  readonly title: string;
  /** The editor's model at the start. */
  readonly source: Model;
  /** What is run. For an experiment it has a program of its own, and parameters in place of some numbers. */
  readonly model: Model;
  /** The numbers that those parameters stand for, by the parameters' names. */
  readonly places?: ReadonlyMap<string, Factor["place"]>;
  readonly simulate?: boolean;
  /** The last line that it prints is its answer. */
  readonly concludes?: boolean;
}

/** So few rows arrive one by one from the workers in turn, which hides which loop is the inner one. */
const FEW_ROWS = 5000;

export class RunTable {
  rows: Row[] = [];
  columns = new Columns();
  /** As the program asked. */
  view?: ChartView;
  private readonly byShard: Row[][] = [];

  constructor(readonly title: string) {}

  add(row: Row, shard: number): void {
    if (this.isFull) return;
    this.rows.push(row);
    this.columns.add(row);
    this.byShard[shard] ??= [];
    this.byShard[shard].push(row);
  }

  get isFull(): boolean {
    return this.rows.length >= MAX_TABLE_ROWS;
  }

  /** Puts the rows in the program's order, from that of their arrival. */
  settle(): void {
    const shards = this.byShard.splice(0);
    this.rows = shards.flat();
    if (shards.length < 2 || this.rows.length > FEW_ROWS) return;
    this.columns = new Columns();
    for (const row of this.rows) this.columns.add(row);
  }
}

/** All that one run has given. It is changed in place, since it grows by thousands of rows a second. */
export class Run {
  status: "running" | "done" | "stopped" | "failed" = "running";
  /** By title; the printed one has none. */
  readonly tables = new Map<string, RunTable>();
  readonly console = new ConsoleText();
  readonly diagnostics: ProgramDiagnostic[] = [];
  /** What the program wrote, in pieces. */
  readonly files = new Map<string, string[]>();
  solved = 0;
  /** Solutions that did not converge or gave no results. Known when the run is done. */
  troubled = 0;
  /** Known beforehand for a sweep of independent points. */
  total?: number;
  workers = 1;
  seconds = 0;
  first?: Origin;
  private readonly started = performance.now();
  /** The text of later shards waits for that of earlier ones. */
  private readonly waiting: string[] = [];
  private readonly ended = new Set<number>();
  private printing = 0;

  constructor(
    readonly id: number,
    readonly request: RunRequest,
  ) {}

  get name(): string {
    return `Run ${this.id}`;
  }

  private table(title: string): RunTable {
    const table = this.tables.get(title) ?? new RunTable(title);
    this.tables.set(title, table);
    return table;
  }

  absorb({ text, rows, views, diagnostics, writes, solved }: Batch, shard: number): void {
    if (shard === this.printing) this.console.append(text);
    else this.waiting[shard] = (this.waiting[shard] ?? "") + text;
    for (const [title, view] of views) this.table(title).view ??= view;
    for (const row of rows) this.table(row.table).add(row, shard);
    if (shard === 0) this.first ??= rows.find((row) => row.origin)?.origin;
    for (const { name, text: piece, isNew } of writes) {
      if (isNew) this.files.set(name, []);
      this.files.get(name)?.push(piece);
    }
    this.diagnostics.push(
      ...diagnostics.filter(({ message }) => !this.diagnostics.some((said) => said.message === message)),
    );
    this.solved += solved;
  }

  shardEnded(shard: number): void {
    this.ended.add(shard);
    while (this.ended.has(this.printing)) this.console.append(this.waiting[++this.printing] ?? "");
  }

  end(status: Run["status"]): void {
    if (this.status !== "running") return;
    this.status = status;
    this.seconds = (performance.now() - this.started) / 1000;
    for (let shard = 0; shard < this.workers; shard++) this.shardEnded(shard);
    this.waiting.length = 0;
    for (const table of this.tables.values()) table.settle();
  }

  /** Plotted tables come before the printed one, and tables with no rows are left out. */
  tablesInOrder(): RunTable[] {
    const tables = [...this.tables.values()].filter((table) => table.rows.length > 0);
    return tables.sort((one, other) => Number(one.title === "") - Number(other.title === ""));
  }
}
