import type { ElementRef } from "../../model/element";
import { DEFAULT_BINS, type Foreign, type HistogramRequest, type Observation, type Value } from "../../model/model";
import type { Figure } from "../../model/results";
import type { AnnotationWriter, Holder } from "../annotations/write";
import { wordsOf } from "../draft";
import { roundResult, valueText } from "../numbers";
import type { ResultAttributes } from "../results/attributes";
import { RESULT_KEYS } from "./vocabulary";

/** Members that are undefined are left out of the text. */
export type JsonObject = Record<string, unknown>;

interface Element {
  readonly comment?: string;
  readonly observations?: readonly Observation[];
  readonly foreign?: Foreign;
}

const RESULT_NAMES = wordsOf(RESULT_KEYS);
const PER_PHASE = /^(?:phase([123])-)?(.*)$/s;

/** JSON has no infinite number. */
export function jsonValue(value: Value | undefined): Value | undefined {
  return typeof value === "number" && !Number.isFinite(value) ? valueText(value) : value;
}

export function listOrNothing<Item>(items: readonly Item[] | undefined): readonly Item[] | undefined {
  return items?.length ? items : undefined;
}

/** The numbers of an element by a table of LQNX's vocabulary, under the names that `keys` gives them in JSON. */
export function numbers<Field extends string>(
  element: Partial<Record<Field, Value>>,
  table: Readonly<Record<string, Field>>,
  keys?: ReadonlyMap<string, string>,
): JsonObject {
  const names = keys && wordsOf(keys);
  return Object.fromEntries(
    Object.entries(table).map(([name, field]) => [names?.get(name) ?? name, jsonValue(element[field])]),
  );
}

function jsonFigure({ value, interval }: Figure): unknown {
  const mean = jsonValue(roundResult(value));
  return interval === undefined ? mean : { mean, "conf-95": jsonValue(roundResult(interval)) };
}

/** Writes what all objects of lqns's JSON have in common: comments, observations and results. */
export class ObjectWriter {
  constructor(
    readonly annotations: AnnotationWriter,
    private readonly results?: ResultAttributes,
  ) {}

  /** The object of an element: its own members, what all have, and then its lists. */
  of(element: Element, ref: ElementRef, own: JsonObject, lists?: JsonObject): JsonObject {
    this.annotations.set(ref, "foreign", element.foreign);
    // lqns 5.32 fails on a comment in a task or a precedence.
    const takesComment = ref.kind !== "task" && ref.kind !== "precedence";
    if (!takesComment) this.annotations.set(ref, "comment", element.comment);
    return {
      ...own,
      comment: takesComment ? element.comment : undefined,
      observe: this.observations(element, ref),
      results: this.figures(ref),
      ...lists,
    };
  }

  /** One object holds the observations of one phase, each result once. Others go to the annotations. */
  observations({ observations }: Element, holder: Holder): JsonObject | undefined {
    if (!observations?.length) return undefined;
    const parts = observations.map(({ result }) => PER_PHASE.exec(result) as RegExpExecArray);
    const phase = parts[0][1];
    const members = observations.map(({ variable, confidence }, index) => [
      RESULT_NAMES.get(parts[index][2]) ?? parts[index][2],
      confidence ? { mean: variable, "conf-95": confidence.variable } : variable,
    ]);
    const fits =
      new Set(members.map(([name]) => name)).size === members.length &&
      parts.every((part) => part[1] === phase) &&
      observations.every(({ confidence }) => (confidence?.level ?? 95) === 95);
    if (fits) return { phase: phase && Number(phase), ...Object.fromEntries(members) };
    this.annotations.set(holder, "observations", observations);
    return undefined;
  }

  histogram(request: HistogramRequest | undefined, ref: ElementRef): JsonObject | undefined {
    if (!request) return undefined;
    const bin = this.results?.histogramOf(ref)?.map(({ begin, end, probability: { value, interval } }) => ({
      begin: jsonValue(roundResult(begin)),
      end: Number.isFinite(end) ? roundResult(end) : 0,
      prob: roundResult(value),
      "conf-95": interval && roundResult(interval),
    }));
    // The JSON of lqns wants the schema's default spelt out.
    return { bins: request.bins ?? DEFAULT_BINS, min: request.min, max: request.max, bin };
  }

  private figures(ref: ElementRef): JsonObject | undefined {
    const object: Record<string, unknown> = {};
    for (const [attribute, figure] of Object.entries(this.results?.of(ref) ?? {})) {
      if (!figure || Number.isNaN(figure.value)) continue;
      const [, phase, name] = PER_PHASE.exec(attribute) as RegExpExecArray;
      const key = phase && name === "utilization" ? "phase-utilization" : (RESULT_NAMES.get(name) ?? name);
      if (phase)
        object[key] = Object.assign((object[key] as unknown[]) ?? [], { [Number(phase) - 1]: jsonFigure(figure) });
      else object[key] = jsonFigure(figure);
    }
    return Object.keys(object).length > 0 ? object : undefined;
  }
}
