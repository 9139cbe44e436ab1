import { closestName, didYouMean } from "../../model/check/suggest";
import { describeElement, type ElementRef } from "../../model/element";
import type { Foreign, HistogramRequest, Observation, Value } from "../../model/model";
import { addComment, append, defined } from "../draft";
import type { Source } from "../source";
import { readConstant, readValue, setValue } from "../values";
import type { XmlNode } from "./parse-xml";
import { ELEMENT_NAMES } from "./vocabulary";

/** The attributes that an element may have. */
export interface Shape {
  /** Attributes that hold a Value, with their fields in the Model. */
  readonly numbers: ReadonlyMap<string, string>;
  /** Attributes that the element's own reader takes. */
  readonly words: ReadonlySet<string>;
}

export function shape(numbers: Readonly<Record<string, string>>, words: string): Shape {
  return { numbers: new Map(Object.entries(numbers)), words: new Set(words.split(" ")) };
}

interface ElementDraft {
  comment?: string;
  observations?: readonly Observation[];
  foreign?: Foreign;
}

/** Takes a child element, or says that it does not belong there. */
export type ChildReader = (child: XmlNode) => boolean;

/** Parts of LQNX that change no result, and so are kept without a word. */
const INERT =
  /^(xmlns(:.*)?|xsi:.*|activity-graph|xml-debug|lqn(core)?-schema-version|run-control|plot-control|service)$/;

/** Reads what all elements of LQNX have in common, and gathers the stored results on the way. */
export class TreeReader {
  readonly stored: { readonly element: ElementRef; readonly node: XmlNode }[] = [];

  constructor(readonly source: Source) {}

  /** Fills `draft` with the numbers, comments, observations and foreign parts of `node`. */
  element(
    node: XmlNode,
    ref: ElementRef,
    { numbers, words }: Shape,
    draft: ElementDraft,
    readChild?: ChildReader,
  ): void {
    const { attributes } = node;
    this.source.mark(ref, node);
    addComment(draft, node.comment);
    for (const name in attributes) {
      const field = numbers.get(name);
      if (field) setValue(draft, field, readValue(this.source, attributes[name], node, name, ref, field));
      else if (words.has(name)) continue;
      else if (name === "comment") addComment(draft, attributes[name] || undefined);
      else this.keepAttribute(node, name, ref, draft, [...numbers.keys(), ...words]);
    }
    this.children(node, ref, draft, readChild);
  }

  /** Reads the children of an element, or of a wrapper around parts of one. */
  children(node: XmlNode, ref: ElementRef, draft: ElementDraft, readChild?: ChildReader): void {
    for (const child of node.children) {
      if (readChild?.(child)) continue;
      if (child.name === "result-observe") this.observe(child, draft);
      else if (child.name.startsWith("result-")) this.stored.push({ element: ref, node: child });
      else this.keepElement(child, node, ref, draft);
    }
  }

  /** Warns of the attributes of a wrapper that the Model has no element for, and so cannot keep. */
  wrapper(node: XmlNode, ref: ElementRef, known: readonly string[] = []): void {
    for (const name in node.attributes) {
      if (known.includes(name)) continue;
      const message = (): string =>
        `LQNX has no attribute "${name}" on this <${node.name}>, so it is left out.${didYouMean(name, known)}`;
      this.source.warnOnce(`${node.name} ${name} dropped`, "unknown-attribute", message, node, { element: ref });
    }
  }

  required(node: XmlNode, attribute: string, within: ElementRef): string | undefined {
    const text = node.attributes[attribute];
    if (text !== undefined) return text;
    const message = `A <${node.name}> in ${describeElement(within)} has no "${attribute}". Add ${attribute}="…".`;
    this.source.report("error", "missing-attribute", message, node, { element: within });
    return undefined;
  }

  /** An element without a name gets one from its line, so that the model still opens. */
  name(node: XmlNode, within: ElementRef): string {
    return this.required(node, "name", within) ?? `${node.name}_${this.source.place(node).line}`;
  }

  value(node: XmlNode, attribute: string, ref: ElementRef, field: string): Value | undefined {
    const text = node.attributes[attribute];
    return text === undefined ? undefined : readValue(this.source, text, node, attribute, ref, field);
  }

  keyword<Word>(node: XmlNode, attribute: string, table: ReadonlyMap<string, Word>, ref: ElementRef): Word | undefined {
    const text = node.attributes[attribute];
    if (text === undefined) return undefined;
    const word = table.get(text) ?? table.get(text.trim().toLowerCase());
    if (word !== undefined) return word;
    const advice = didYouMean(text, table.keys()) || ` Write one of ${[...table.keys()].join(", ")}.`;
    const message = `The ${attribute} of ${describeElement(ref)} is "${text}", which LQNX does not know.${advice}`;
    this.source.report("error", "bad-keyword", message, node, { element: ref });
    return undefined;
  }

  /** The request that a `service-time-distribution` makes. Its bins, if it has any, are results of `resultOf`. */
  histogram(node: XmlNode, ref: ElementRef, resultOf: ElementRef = ref): HistogramRequest | undefined {
    if (node.children.length > 0) this.stored.push({ element: resultOf, node });
    const constant = (attribute: string, text: string | undefined): number | undefined =>
      text === undefined ? undefined : readConstant(this.source, text, node, `histogram's ${attribute}`, ref);
    const [min, max] = ["min", "max"].map((attribute) => constant(attribute, this.required(node, attribute, ref)));
    const bins = constant("number-bins", node.attributes["number-bins"]);
    return min === undefined || max === undefined ? undefined : defined({ min, max, bins });
  }

  private observe(node: XmlNode, draft: ElementDraft): void {
    const { phase, ...variables } = node.attributes;
    // The schema has two levels, 95 and 99.
    const intervals = node.children.filter(({ name }) => /^result-conf-\d+$/.test(name)).slice(0, 2);
    for (const [name, variable] of Object.entries(variables)) {
      const interval = intervals.find(({ attributes }) => name in attributes);
      const confidence = interval && { level: Number(interval.name.slice(12)), variable: interval.attributes[name] };
      const result = /^[123]$/.test(phase) && !name.startsWith("phase") ? `phase${phase}-${name}` : name;
      append(draft, "observations", defined({ result, variable, confidence }));
    }
  }

  private keepAttribute(node: XmlNode, name: string, ref: ElementRef, draft: ElementDraft, known: string[]): void {
    const attributes = (draft.foreign?.attributes ?? {}) as Record<string, string>;
    draft.foreign = { ...draft.foreign, attributes };
    attributes[name] = node.attributes[name];
    if (INERT.test(name)) return;
    const message = (): string =>
      `Strata does not use the attribute "${name}" of ${describeElement(ref)}. It is kept, and changes no result.${didYouMean(name, known)}`;
    this.source.warnOnce(`${node.name} ${name}`, "unknown-attribute", message, node, { element: ref });
  }

  /** Keeps the text of an element that the Model cannot hold, so that it is written back. */
  keep(node: XmlNode, draft: ElementDraft): void {
    const xml = this.source.text.slice(node.start, node.close);
    if (!xml.startsWith("<")) return;
    draft.foreign ??= {};
    append(draft.foreign, "elements", xml);
  }

  private keepElement(node: XmlNode, parent: XmlNode, ref: ElementRef, draft: ElementDraft): void {
    const { name } = node;
    const subject = { element: ref };
    this.keep(node, draft);
    if (INERT.test(name)) return;
    const meant = closestName(name, ELEMENT_NAMES);
    if (name === "slot") {
      const message =
        "The model has a <slot>, which Strata does not expand. Assemble its submodels into one file first.";
      this.source.report("error", "unsupported-slot", message, node, subject);
    } else if (meant === name) {
      const message = `A <${name}> cannot stand inside <${parent.name}>, as it does in ${describeElement(ref)}. Move or delete it.`;
      this.source.report("error", "misplaced-element", message, node, subject);
    } else if (meant) {
      this.source.report(
        "error",
        "unknown-element",
        `LQNX has no element <${name}>. Did you mean <${meant}>?`,
        node,
        subject,
      );
    } else {
      const message = (): string =>
        `Strata does not use the element <${name}> in ${describeElement(ref)}. It is kept, and changes no result.`;
      this.source.warnOnce(`<${name}>`, "unknown-element", message, node, subject);
    }
  }
}
