import type { Analysis, Passage } from "../../model/analyses";
import { type Diagnostic, isWorthSaying } from "../../model/diagnostic";
import { parametersUsed } from "../../model/edit/values";
import { elementKey } from "../../model/element";
import { type Bindings, ExpressionError, evaluate } from "../../model/expression";
import type { Model } from "../../model/model";
import { type Distribution, type Figure, indexResults, type ResultIndex, type Results } from "../../model/results";
import { LqxError } from "../errors";
import type { Answer, EngineName, Engines, Origin, Row, SimulationRequest } from "../host";
import { formatNumber } from "../runtime/format";
import type { Global, Runtime } from "../runtime/runtime";
import { dependence, describeValue, Unknown } from "../runtime/values";
import type { Span } from "../syntax/tree";
import { studentFactor } from "./student";

/** The solutions that one shard computes, counted from 1. What is printed before the first counts as number 0. */
export interface Share {
  readonly first: number;
  readonly last: number;
}

export interface SolutionsOptions {
  readonly engines: Engines;
  /** Values that parameters start with, over their defaults. */
  readonly bindings?: Bindings;
  /** What `solve()` uses. */
  readonly engine?: EngineName;
  readonly simulation?: SimulationRequest;
  readonly share?: Share;
  /** No solution starts from the last. */
  readonly cold?: boolean;
  /** Expressions of the model that the program computes, by their whole text. */
  readonly expressions?: readonly string[];
}

export interface Solved extends Origin {
  readonly results: Results;
  readonly index: ResultIndex;
  readonly milliseconds: number;
}

type SettingField = "convergence" | "iterationLimit" | "underrelaxation" | "printInterval";

/**
 * The last digit of a warm solution depends on those before it. So that a shard can repeat it without repeating the
 * whole run, solutions form chains of 64, and later of up to 512, and each chain starts from the run's first solution.
 */
function chainStart(count: number): number {
  const length = Math.min(512, Math.max(64, 2 ** (30 - Math.clz32(count - 1))));
  return count - ((count - 1) % length);
}

/** Faults of the program, unlike a point at which the model has no solution. */
const PROGRAM_FAULTS: ReadonlySet<string> = new Set(["unbound-value", "out-of-range"]);

/** The percentile that the engine gave, or else one between two points of the distribution function. */
function percentileOf({ percentiles, cdf }: Distribution, level: number): Figure | undefined {
  const given = percentiles.find((percentile) => percentile.level === level);
  const above = cdf.findIndex((point) => point.probability >= level / 100);
  if (given || above < 0) return given?.time;
  const [low, high] = [cdf[above - 1] ?? { time: 0, probability: 0 }, cdf[above]];
  return {
    value: low.time + ((high.time - low.time) * (level / 100 - low.probability)) / (high.probability - low.probability),
  };
}

/** Runs the engines for a program, and holds the latest solution. */
export class Solutions {
  readonly share?: Share;
  /** Calls of `solve` and `simulate` so far. */
  count = 0;
  unconverged = 0;
  failed = 0;
  /** Undefined before the first solution, and NaN after one that failed. */
  private latest?: Solved | Unknown | number;
  private earlier?: Solved | Unknown | number;
  private hasSolved = false;
  private readonly parameters: readonly (readonly [string, Global])[];
  private readonly intervals = new Map<unknown, number>();

  constructor(
    private model: Model,
    private readonly runtime: Runtime,
    private readonly options: SolutionsOptions,
  ) {
    this.share = options.share;
    const names = [...parametersUsed(model), ...(options.expressions ?? [])];
    this.parameters = names.map((name) => [name, runtime.global(name)]);
  }

  owns(count: number): boolean {
    return !this.share || (count >= this.share.first && count <= this.share.last);
  }

  /** Whether there is a model, and a value for each of its parameters. */
  get isReady(): boolean {
    return this.model.tasks.length > 0 && this.parameters.every(([, { value }]) => value !== undefined);
  }

  private bindings(): Bindings {
    const bindings: Record<string, number> = {};
    for (const [name, { value }] of this.parameters) {
      if (typeof value === "number") bindings[name] = value;
      else if (value instanceof Unknown) throw dependence(`${name} is computed from an earlier result`);
      else if (this.options.expressions?.some((expression) => expression.includes(name))) continue;
      else if (value === undefined) {
        throw new LqxError(
          "lqx-unset",
          `${name} has no value. Assign it before the model is solved, or give it a default.`,
        );
      } else
        throw new LqxError("lqx-type", `The model needs a number for ${name}, which holds ${describeValue(value)}.`);
    }
    return bindings;
  }

  private point(bindings: Bindings): string {
    const values = Object.entries(bindings).map(([name, value]) => `${name} = ${formatNumber(value)}`);
    const shown = values.length > 6 ? [...values.slice(0, 6), "…"] : values;
    return `solution ${this.count}${shown.length > 0 ? ` (${shown.join(", ")})` : ""}`;
  }

  private relay(diagnostics: readonly Diagnostic[], bindings: Bindings, at?: Span): void {
    for (const { severity, code, message, element } of diagnostics.filter(isWorthSaying)) {
      const key = `${code} ${element ? elementKey(element) : ""}`;
      const text = `At ${this.point(bindings)}: ${message}`;
      if (severity === "note") this.runtime.reportOnce(key, { severity, code, message, element });
      else this.runtime.reportOnce(key, { severity: "warning", code, message: text, element, place: at });
    }
  }

  private compute(engine: EngineName, bindings: Bindings, simulation?: SimulationRequest): Answer {
    const { engines } = this.options;
    this.hasSolved ||= engine === "solver";
    if (engine === "solver") return engines.solve(this.model, bindings);
    return engines.simulate(this.model, bindings, simulation ?? {});
  }

  /** Whether a shard must solve this point in silence, to reach its own as a whole run does. The first fixes the method. */
  private leadsUp({ first, last }: Share): boolean {
    if (first > last || this.count >= first) return false;
    return !this.hasSolved || (!this.options.cold && this.count >= chainStart(first));
  }

  /** Computes the next solution, or passes over it if it is another shard's. True if it converged. */
  next({ at, name, simulation: asked }: { at?: Span; name?: string; simulation?: SimulationRequest }): boolean {
    const { host, rows } = this.runtime;
    rows?.beforeSolution();
    host.pulse?.();
    const engine = asked ? "simulator" : (this.options.engine ?? "solver");
    const simulation = engine === "simulator" ? { ...this.options.simulation, ...asked } : undefined;
    const bindings = this.bindings();
    const count = ++this.count;
    this.earlier = this.latest;
    if (this.intervals.size > 0) this.intervals.clear();
    if (!this.options.cold && chainStart(count) === count) this.options.engines.restart();
    if (this.share && !this.owns(count)) {
      if (engine === "solver" && this.leadsUp(this.share)) this.compute(engine, bindings);
      this.latest = new Unknown(count);
      return true;
    }
    const started = performance.now();
    const { results, diagnostics } = this.compute(engine, bindings, simulation);
    if (!results) {
      const fault = diagnostics.find(({ severity, code }) => severity === "error" && PROGRAM_FAULTS.has(code));
      if (fault) throw new LqxError(fault.code, `At ${this.point(bindings)}: ${fault.message}`);
    }
    this.relay(diagnostics, bindings, at);
    if (!results) {
      this.failed++;
      this.latest = Number.NaN;
      return false;
    }
    this.latest = {
      engine,
      bindings,
      simulation,
      results,
      index: indexResults(results),
      milliseconds: performance.now() - started,
    };
    host.solved?.({ engine, bindings, results, model: this.model, name: name ?? String(count).padStart(3, "0") });
    if (!results.converged) this.unconverged++;
    return results.converged;
  }

  /** Before the first solution, results are those at the parameters' defaults, or 0 as in lqns if there are none. */
  private atDefaults(): Solved | number {
    const { parameters } = this.model;
    const bindings = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
    if (parameters.length === 0 || this.parameters.some(([name]) => !Object.hasOwn(bindings, name))) return 0;
    const { results } = this.compute("solver", bindings);
    return results ? { engine: "solver", bindings, results, index: indexResults(results), milliseconds: 0 } : 0;
  }

  /** The latest solution, or else what stands for every result. */
  current(): Solved | Unknown | number {
    this.latest ??= this.atDefaults();
    return this.latest;
  }

  /** What a row of a table says of the solution with this count, which is the latest or the one before. */
  about(count: number): Pick<Row, "origin" | "doubtful"> {
    const solved = count === this.count ? this.latest : this.earlier;
    if (count === 0 || typeof solved !== "object" || solved instanceof Unknown) return {};
    const origin = { engine: solved.engine, bindings: solved.bindings, simulation: solved.simulation };
    return solved.results.converged ? { origin } : { origin, doubtful: true };
  }

  /** The value of a figure. Its interval is remembered, so that a chart of the value gets a band unasked. */
  read({ value, interval }: Figure): number {
    if (interval !== undefined && value !== 0) this.intervals.set(value, interval);
    return value;
  }

  intervalOf(value: unknown): number | undefined {
    return this.intervals.get(value);
  }

  halfWidth({ interval = 0 }: Figure, level: number): number {
    const solved = this.current();
    if (level === 95 || interval === 0 || typeof solved === "number" || solved instanceof Unknown) return interval;
    const degrees = Math.max(1, (solved.results.simulation?.replications ?? 2) - 1);
    return (interval * studentFactor(level, degrees)) / studentFactor(95, degrees);
  }

  /** Stands for a figure that the engine did not compute. A zero would pass for an answer. */
  missing(what: string): number {
    const message = `This solution has no ${what}, so the program reads nan.`;
    this.runtime.reportOnce(what, { severity: "warning", code: "lqx-no-result", message });
    return Number.NaN;
  }

  percentile({ index, bindings, engine }: Solved, passage: Passage, level: number): Figure | undefined {
    if (engine === "simulator") {
      const distribution = passage.kind === "response" ? index.entry(passage.entry)?.responseDistribution : undefined;
      return distribution && percentileOf(distribution, level);
    }
    const { time, diagnostics } = this.options.engines.percentile(this.model, bindings, passage, level);
    this.relay(diagnostics, bindings);
    return time === undefined ? undefined : { value: time };
  }

  /** What `read` makes of a further analysis at the parameters of the latest solution; nan if there is no answer. */
  analyse<Found, Read>(
    ask: (engines: Engines, model: Model, bindings: Bindings) => Analysis<Found>,
    read: (answer: Found) => Read,
  ): Read | Unknown | number {
    const solved = this.current();
    if (typeof solved === "number" || solved instanceof Unknown) return solved;
    const { answer, diagnostics } = ask(this.options.engines, this.model, solved.bindings);
    this.relay(diagnostics, solved.bindings);
    return answer === undefined ? Number.NaN : read(answer);
  }

  setting(field: SettingField): number | undefined {
    const value = this.model.settings[field];
    try {
      return typeof value === "string" ? evaluate(value, this.bindings()) : value;
    } catch (error) {
      if (error instanceof ExpressionError) return undefined;
      throw error;
    }
  }

  changeSetting(field: SettingField, value: number): void {
    const { model } = this;
    if (model.settings[field] !== value) this.model = { ...model, settings: { ...model.settings, [field]: value } };
  }
}
