import { type ElementRef, elementKey } from "../../model/element";
import type { Decision, Model, Parameter, Value } from "../../model/model";
import { DECISION_NUMBERS } from "../lqnx/vocabulary";
import { DECISION_WORDS } from "./decision";
import { ANNOTATION_VERSION, annotation, inlineJson } from "./syntax";

/** An element, or the solver's settings, which have no reference of their own. */
export type Holder = ElementRef | "settings";

export const VERSION_LINE: string = `strata ${ANNOTATION_VERSION}`;

function decisionAnnotation(decision: Decision): string {
  const options: Record<string, Value | undefined> = {};
  for (const [option, field] of Object.entries({ ...DECISION_WORDS, ...DECISION_NUMBERS }))
    options[option] = decision[field];
  return annotation("decision", [decision.name], options);
}

/** Gathers the annotations of a model while a writer goes through it. */
export class AnnotationWriter {
  readonly lines: string[] = [];

  constructor(private readonly model: Model) {}

  add(keyword: string, words: readonly Value[], options?: Readonly<Record<string, Value | undefined>>): void {
    this.lines.push(annotation(keyword, words, options));
  }

  /** Keeps a field that the format has no place for. */
  set(holder: Holder, field: string, value: unknown): void {
    if (value === undefined) return;
    const line = annotation("set", [holder === "settings" ? holder : elementKey(holder), field]);
    this.lines.push(`${line} ${inlineJson(value)}`);
  }

  /** The time unit and the parameters, but for the values that the file's own SPEX gives. */
  quantities(stated: readonly Parameter[]): void {
    const { timeUnit, parameters } = this.model;
    if (timeUnit !== undefined) this.add("time-unit", [timeUnit]);
    const values = new Map(stated.map(({ name, value }) => [name, value]));
    for (const { name, value, min, max, step } of parameters) {
      const isStated = values.get(name) === value;
      if (!isStated || (min ?? max ?? step) !== undefined)
        this.add("parameter", isStated ? [name] : [name, value], { min, max, step });
    }
  }

  decisions(): void {
    for (const decision of this.model.decisions) {
      this.lines.push(decisionAnnotation(decision));
      for (const field of ["comment", "pathNames", "observations", "foreign"] as const) {
        this.set({ kind: "decision", name: decision.name }, field, decision[field]);
      }
    }
  }

  standIns(quanta: ReadonlyMap<string, number>): void {
    for (const pair of quanta) this.add("stand-in-quantum", pair);
  }

  /** The order of the tasks or groups, where nesting them in their processors has changed it. */
  order(kind: "tasks" | "groups", written: readonly { readonly name: string }[]): void {
    const elements = this.model[kind];
    if (elements.every((element, index) => element.name === written[index].name)) return;
    this.add(
      kind,
      elements.map(({ name }) => name),
    );
  }

  /** The LQX program, a line at a time. Lines that plain text would not bring back are quoted. */
  program(): void {
    for (const line of this.model.lqx?.split("\n") ?? []) {
      const isPlain = line === line.trimEnd() && !/[\p{C}\u2028\u2029]/u.test(line.replaceAll("\t", ""));
      this.lines.push(isPlain ? `lqx | ${line}`.trimEnd() : `lqx ${inlineJson(line)}`);
    }
  }

  diagram(): void {
    const { positions, notes = [], folded, processors } = this.model.diagram;
    if (processors) this.add("processors", [processors]);
    if (folded) this.add("folded", folded);
    for (const { id, x, y, text } of notes) this.add("note", [id, x, y, text]);
    for (const [key, { x, y }] of Object.entries(positions)) this.add("position", [key, x, y]);
  }
}
