import { type ElementRef, elementKey } from "../../model/element";
import type { Foreign, HistogramRequest, Observation, Value } from "../../model/model";
import type { AnnotationWriter, Holder } from "../annotations/write";
import { roundResult } from "../numbers";
import { BEYOND_SCHEMA, type ResultAttributes } from "../results/attributes";
import { type Attributes, fitsXmlComment, XmlPrinter } from "./print-xml";

interface Element {
  readonly comment?: string;
  readonly observations?: readonly Observation[];
  readonly foreign?: Foreign;
}

const RESULT_ELEMENTS: Partial<Record<ElementRef["kind"], string>> = {
  phase: "result-activity",
  forward: "result-call",
  precedence: "result-join-delay",
};

/** The schema spells infinity in capitals. */
export function resultNumber(value: number): number | string {
  return Number.isFinite(value) ? roundResult(value) : value > 0 ? "INF" : value < 0 ? "-INF" : "NaN";
}

/** Adds the numbers of an element to its attributes, by a table of the vocabulary. */
export function withNumbers<Field extends string>(
  attributes: Attributes,
  element: Partial<Record<Field, Value>>,
  table: Readonly<Record<string, Field>>,
): Attributes {
  for (const name in table) attributes[name] = element[table[name]];
  return attributes;
}

/** Prints what all elements of LQNX have in common: comments, foreign parts, observations and results. */
export class ElementPrinter extends XmlPrinter {
  constructor(
    readonly annotations: AnnotationWriter,
    private readonly results?: ResultAttributes,
  ) {
    super();
  }

  /** Prints an element of the Model as `name`, with its results and then `children` inside it. */
  of(element: Element, ref: ElementRef, name: string, attributes: Attributes, children?: () => void): void {
    this.comment(element.comment, ref);
    this.element(name, this.withForeign(attributes, element), () => {
      if (ref.kind !== "precedence") this.result(ref);
      this.observations(element);
      children?.();
      for (const xml of element.foreign?.elements ?? []) this.line(xml);
    });
  }

  comment(comment: string | undefined, holder: Holder): void {
    if (comment === undefined) return;
    if (fitsXmlComment(comment)) this.line(`<!-- ${comment} -->`);
    else this.annotations.set(holder, "comment", comment);
  }

  withForeign(attributes: Attributes, { foreign }: Element): Attributes {
    for (const name in foreign?.attributes) attributes[name] ??= foreign.attributes[name];
    return attributes;
  }

  observations({ observations = [] }: Element): void {
    for (const { result, variable, confidence } of observations) {
      this.element("result-observe", { [result]: variable }, () => {
        if (confidence) this.element(`result-conf-${confidence.level}`, { [result]: confidence.variable });
      });
    }
  }

  result(ref: ElementRef): void {
    if (!this.results) return;
    const figures = this.results.of(ref);
    let values: Attributes | undefined;
    let intervals: Attributes | undefined;
    for (const name in figures) {
      const figure = figures[name];
      if (!figure || Number.isNaN(figure.value)) continue;
      const value = resultNumber(figure.value);
      const interval = figure.interval === undefined ? undefined : resultNumber(figure.interval);
      if (BEYOND_SCHEMA.test(name)) {
        this.annotations.add("result", [elementKey(ref), name, value, interval ?? []].flat());
        continue;
      }
      values ??= {};
      values[name] = value;
      if (interval === undefined) continue;
      intervals ??= {};
      intervals[name] = interval;
    }
    if (!values) return;
    this.element(RESULT_ELEMENTS[ref.kind] ?? `result-${ref.kind}`, values, () => {
      if (intervals) this.element("result-conf-95", intervals);
    });
  }

  histogram(request: (HistogramRequest & { phase?: number }) | undefined, ref: ElementRef): void {
    if (!request) return;
    const { min, max, bins, phase } = request;
    this.element("service-time-distribution", { min, max, "number-bins": bins, phase }, () => {
      const histogram = this.results?.histogramOf(ref) ?? [];
      histogram.forEach(({ begin, end, probability: { value, interval } }, index) => {
        const name = index === 0 ? "underflow-bin" : index === histogram.length - 1 ? "overflow-bin" : "histogram-bin";
        this.element(name, {
          begin: resultNumber(begin),
          end: resultNumber(end),
          prob: resultNumber(value),
          "conf-95": interval === undefined ? undefined : resultNumber(interval),
        });
      });
    });
  }
}
