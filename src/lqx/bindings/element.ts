import { didYouMean } from "../../model/check/suggest";
import { describeElement, type ElementRef, type WorkRef } from "../../model/element";
import type { Figure } from "../../model/results";
import { LqxError } from "../errors";
import { LqxArray, LqxObject, type Value } from "../runtime/values";
import { ATTRIBUTES, type Attribute, type ElementKind, type Rows } from "./attributes";
import type { Solutions, Solved } from "./solutions";

export type ResultRef = ElementRef & { readonly kind: ElementKind };

const TYPE_IDS: Readonly<Record<ElementKind, number>> = {
  processor: 11,
  group: 12,
  task: 13,
  entry: 14,
  phase: 15,
  activity: 16,
  call: 17,
  forward: 18,
  decision: 30,
};

export function noSuchAttribute(owner: string, attribute: string, known: readonly string[]): string {
  const wayOut =
    didYouMean(attribute, known) || ` It has ${known.slice(0, 8).join(", ")}${known.length > 8 ? " and more" : ""}.`;
  return `There is no attribute "${attribute}" on ${owner}.${wayOut}`;
}

function rowOf(ref: ResultRef, { index, results }: Solved): Rows[ElementKind] | undefined {
  switch (ref.kind) {
    case "task": {
      const row = index.task(ref.name);
      return row && { ...row, entries: () => results.entries.filter((entry) => entry.task === ref.name) };
    }
    case "phase":
      return index.entry(ref.entry)?.phases.find((row) => row.phase === ref.phase);
    case "activity":
      return index.activity(ref.task, ref.name);
    case "call":
    case "forward":
      return index.call(ref);
    default:
      return index[ref.kind](ref.name);
  }
}

/** An element of the model. It holds no figures, so it always gives those of the latest solution. */
export class ModelElement extends LqxObject {
  readonly kind: ElementKind;
  readonly typeId: number;
  readonly noun: string;
  /** What has been looked up from it: phases by number, and activities and calls by name. */
  readonly parts = new Map<number | string, ModelElement | null>();

  constructor(
    readonly ref: ResultRef,
    private readonly solutions: Solutions,
    /** With a level, it gives half-widths rather than means. */
    private readonly confidence?: number,
  ) {
    super();
    this.kind = ref.kind;
    this.typeId = TYPE_IDS[ref.kind];
    this.noun = describeElement(ref);
  }

  withConfidence(level: number): ModelElement {
    return new ModelElement(this.ref, this.solutions, level);
  }

  text(): string {
    const { ref } = this;
    if (this.confidence) return "ConfidenceInterval()";
    if (ref.kind === "forward") return `call(${ref.from}->${ref.to})`;
    if (ref.kind !== "call") return `${ref.kind}(${ref.kind === "phase" ? "n" : ref.name})`;
    return `call(${ref.from.kind === "phase" ? `${ref.from.entry}_${ref.from.phase}` : ref.from.name}->${ref.to})`;
  }

  private number(figure: Figure | undefined, what: string): number {
    if (!figure) return this.solutions.missing(`${what} of ${this.noun}`);
    return this.confidence ? this.solutions.halfWidth(figure, this.confidence) : this.solutions.read(figure);
  }

  override get(attribute: string): Value {
    const attributes = ATTRIBUTES[this.kind];
    if (!Object.hasOwn(attributes, attribute)) {
      throw new LqxError("lqx-attribute", noSuchAttribute(this.noun, attribute, Object.keys(attributes)));
    }
    const solved = this.solutions.current();
    if (typeof solved === "number") return attribute.startsWith("has_") ? false : solved;
    if (solved instanceof LqxObject) return solved;
    const row = rowOf(this.ref, solved);
    const reading = row && (attributes[attribute] as Attribute<typeof row>)[1](row);
    if (typeof reading === "boolean") return reading;
    if (!reading || "value" in reading) return this.number(reading, attribute);
    const array = new LqxArray();
    for (const [key, value] of reading) array.put(key, value);
    return array;
  }

  /** For an entry, a phase or an activity. */
  percentile(level: number): Value {
    const solved = this.solutions.current();
    if (typeof solved === "number" || solved instanceof LqxObject) return solved as Value;
    const { ref } = this;
    const passage = ref.kind === "entry" ? ({ kind: "response", entry: ref.name } as const) : (ref as WorkRef);
    return this.number(this.solutions.percentile(solved, passage, level), `percentile ${level}`);
  }
}
