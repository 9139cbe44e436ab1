import { walk } from "../formats/walk";
import { elementSource } from "../lqx/sources";
import { addParameter, updateElement } from "../model/edit";
import { describeElement, type ElementRef, elementKey } from "../model/element";
import { isReference, type Model } from "../model/model";
import { FIELDS, type NumericField, type Range } from "../model/ranges";

/** What an experiment can vary, and what it can watch. */

export interface Factor {
  /** The parameter's name, or else a key of the number's place. */
  readonly key: string;
  readonly label: string;
  /** Its value in the model; NaN for a parameter that has no default. */
  readonly value: number;
  readonly isWhole: boolean;
  readonly least: number;
  readonly most: number;
  /** The number, or the first number that holds the parameter. */
  readonly place?: { readonly element: ElementRef; readonly field: NumericField };
}

export interface Measure {
  readonly label: string;
  /** An LQX expression. */
  readonly source: string;
  /** For a time or a rate, in a model that names its unit of time. */
  readonly unit?: string;
}

/** The title of a measure's axis. */
export function titleOf({ label, unit }: Measure): string {
  return unit ? `${label} (${unit})` : label;
}

/** Fields that are worth varying even where the model leaves them at this default. */
const DEFAULTS: Readonly<Record<string, Partial<Record<NumericField, number>>>> = {
  processor: { multiplicity: 1, speed: 1 },
  task: { multiplicity: 1 },
};
const STRUCTURAL: ReadonlySet<string> = new Set(["replication", "quantum", "priority", "maxServiceTime"]);

function limitsOf({ accepts }: Range): Pick<Factor, "isWhole" | "least" | "most"> {
  const isWhole = !accepts(0.5);
  return { isWhole, least: accepts(0) ? 0 : isWhole ? 1 : Number.MIN_VALUE, most: accepts(2) ? Infinity : 1 };
}

function labelOf(model: Model, element: ElementRef, field: NumericField): string {
  const from = (ref: ElementRef): string => {
    if (ref.kind === "phase") return ref.phase === 1 ? ref.entry : `${ref.entry} phase ${ref.phase}`;
    if (ref.kind === "call") return `${from(ref.from)} → ${ref.to}`;
    return ref.kind === "forward" ? `${ref.from} → ${ref.to}` : "name" in ref ? ref.name : describeElement(ref);
  };
  const isUsers =
    element.kind === "task" && model.tasks.some((one) => one.name === element.name && isReference(one.scheduling));
  const multiplicity = element.kind === "processor" ? "cores" : isUsers ? "population" : "threads";
  return `${from(element)} ${field === "multiplicity" ? multiplicity : field === "mean" ? "calls" : FIELDS[field].label}`;
}

/** The model's parameters, and then each of its plain numbers. */
export function factorsOf(model: Model): Factor[] {
  const free = { isWhole: false, least: -Infinity, most: Infinity };
  const parameters = new Map<string, Factor>(
    model.parameters.map(({ name, value }) => [name, { key: name, label: name, value, ...free }]),
  );
  const numbers: Factor[] = [];
  walk(model, ({ kind, element: fields }, element) => {
    const isInfinite = "scheduling" in fields && fields.scheduling === "inf";
    for (const [name, value] of Object.entries({ ...DEFAULTS[kind], ...fields })) {
      if (!Object.hasOwn(FIELDS, name) || (isInfinite && name in DEFAULTS.processor)) continue;
      const field = name as NumericField;
      const about = { ...limitsOf(FIELDS[field].range), place: { element, field } };
      if (typeof value === "string" && /^\$[\p{L}\p{N}_]+$/u.test(value)) {
        const known = parameters.get(value) ?? { key: value, label: value, value: Number.NaN, ...free };
        if (!known.place || (about.isWhole && !known.isWhole)) parameters.set(value, { ...known, ...about });
      } else if (typeof value === "number" && Number.isFinite(value) && value >= 0 && !STRUCTURAL.has(field)) {
        numbers.push({
          key: `${elementKey(element)} ${field}`,
          label: labelOf(model, element, field),
          value,
          ...about,
        });
      }
    }
  });
  return [...parameters.values(), ...numbers];
}

/** The model with a parameter in place of each of these factors that is a plain number, and the parameters' names. */
export function withParameters(source: Model, factors: readonly Factor[]): { model: Model; names: string[] } {
  let model = source;
  const names = factors.map(({ key, label, value, place }) => {
    if (key[0] === "$" || !place) return key;
    const added = addParameter(model, `$${label.match(/[\p{L}\p{Nd}]+/gu)?.join("_")}`, value);
    model = updateElement(added.model, place.element, { [place.field]: added.ref.name });
    return added.ref.name;
  });
  return { model, names };
}

/** Those of the load come first: the response time, then the throughput, of each kind of user or open arrival. */
export function measuresOf(model: Model): Measure[] {
  const { timeUnit } = model;
  const of = (
    kind: "task" | "entry" | "processor" | "group" | "decision",
    name: string,
    attribute: string,
  ): Measure => ({
    label: `${name} ${attribute.replaceAll("_", " ")}`,
    source: `${elementSource({ kind, name })}.${attribute}`,
    unit: attribute.endsWith("time")
      ? timeUnit
      : timeUnit && attribute.endsWith("throughput")
        ? `/${timeUnit}`
        : undefined,
  });
  const ofEntry = (name: string): Measure[] => [
    of("entry", name, "response_time"),
    of("entry", name, "throughput"),
    {
      label: `${name} 95th percentile`,
      source: `percentile(${elementSource({ kind: "entry", name })}, 95)`,
      unit: timeUnit,
    },
  ];
  const entries = model.tasks.flatMap(({ entries, scheduling }) =>
    entries.map(({ name, arrivalRate }) => ({ name, isLoad: isReference(scheduling) || Boolean(arrivalRate) })),
  );
  const measures = [
    ...entries.filter(({ isLoad }) => isLoad).flatMap(({ name }) => ofEntry(name)),
    ...model.decisions.flatMap(({ name }) =>
      ["success_probability", "mean_retries", "success_throughput"].map((attribute) => of("decision", name, attribute)),
    ),
    ...model.processors
      .filter(({ scheduling }) => scheduling !== "inf")
      .map(({ name }) => of("processor", name, "utilization")),
    ...model.groups.map(({ name }) => of("group", name, "utilization")),
    ...model.tasks
      .filter(({ scheduling }) => !isReference(scheduling))
      .map(({ name }) => of("task", name, "utilization")),
    ...entries.filter(({ isLoad }) => !isLoad).flatMap(({ name }) => ofEntry(name)),
  ];
  // A task and its processor often share a name.
  const counts = new Map<string, number>();
  for (const { label } of measures) counts.set(label, (counts.get(label) ?? 0) + 1);
  return measures.map((one) =>
    counts.get(one.label) === 1 ? one : { ...one, label: `${one.label} (${one.source.split("(")[0]})` },
  );
}
