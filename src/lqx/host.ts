import type {
  Analysis,
  Passage,
  Resource,
  StateProbabilities,
  StateRequest,
  Transient,
  TransientRequest,
} from "../model/analyses";
import type { Diagnostic } from "../model/diagnostic";
import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import type { ProgramDiagnostic } from "./errors";

/** What a program reaches outside itself. The command line and the page each provide their own. */

export interface OutputFile {
  write(text: string): void;
  close(): void;
}

/** Each method throws an LqxError that says why a file cannot be used. */
export interface Files {
  read(path: string): string;
  open(path: string, mode: "write" | "append"): OutputFile;
  /** Waits for more of standard input; undefined at its end. */
  readInput(): string | undefined;
}

export type EngineName = "solver" | "simulator";

/** What a solution was computed from, which is enough to compute it again. */
export interface Origin {
  readonly engine: EngineName;
  /** The parameters that the model uses. */
  readonly bindings: Bindings;
  readonly simulation?: SimulationRequest;
}

interface Solution extends Origin {
  /** The argument of `solve`, or else the solution's number. */
  readonly name: string;
  readonly model: Model;
  readonly results: Results;
}

export type Cell = number | string;

/** One line of a table that a program prints or plots. */
export interface Row {
  /** The title given to `plot`; empty for the table of what was printed. */
  readonly table: string;
  readonly cells: Readonly<Record<string, Cell>>;
  /** Half-widths of the cells that have one. */
  readonly intervals?: Readonly<Record<string, number>>;
  readonly origin?: Origin;
  /** Its solution did not converge. */
  readonly doubtful?: boolean;
}

export type ChartKind = "line" | "scatter" | "bar" | "heat";

/** How to draw a table, by the names of its columns. */
export interface ChartView {
  readonly kind: ChartKind;
  readonly x: string;
  /** A heat map colours by the first. */
  readonly y: readonly string[];
  /** One curve for each value of this column; the rows of a heat map. */
  readonly series?: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
}

export interface TableSink {
  row(row: Row): void;
  /** Comes before the first row of a plotted table. */
  view(table: string, view: ChartView): void;
}

export interface Host {
  readonly files: Files;
  print(text: string): void;
  /** Warnings and errors, as they arise. */
  report(diagnostic: ProgramDiagnostic): void;
  /** Without it, no tables are gathered. */
  readonly tables?: TableSink;
  solved?(solution: Solution): void;
  /** Called before each solution and often in loops: the time to pass on what has gathered. */
  pulse?(): void;
}

export interface SimulationRequest {
  readonly seed?: number;
  /** In percent. */
  readonly precision?: number;
  readonly time?: number;
}

export interface Answer {
  readonly results?: Results;
  readonly diagnostics: readonly Diagnostic[];
}

/** The model changes between calls only when the program assigns a setting of the solver. */
export interface Engines {
  solve(model: Model, bindings: Bindings): Answer;
  /** Makes the solver forget every solution but its first. */
  restart(): void;
  simulate(model: Model, bindings: Bindings, request: SimulationRequest): Answer;
  /** Of a response time or another passage, without simulation. `level` is in percent. */
  percentile(
    model: Model,
    bindings: Bindings,
    passage: Passage,
    level: number,
  ): { time?: number; diagnostics: readonly Diagnostic[] };
  stateProbabilities(model: Model, resources: readonly Resource[], options: StateRequest): Analysis<StateProbabilities>;
  transient(model: Model, options: TransientRequest): Analysis<Transient>;
}
