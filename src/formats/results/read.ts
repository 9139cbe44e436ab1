import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Entry, Model, Task } from "../../model/model";
import type * as R from "../../model/results";
import type { Annotation } from "../annotations/syntax";
import { defined } from "../draft";
import type { XmlNode } from "../lqnx/parse-xml";
import type { TreeReader } from "../lqnx/tree-reader";
import { walk } from "../walk";
import * as names from "./attributes";

type Figures = names.Figures;
type Rows = {
  [Table in
    | "processors"
    | "groups"
    | "tasks"
    | "entries"
    | "activities"
    | "calls"
    | "joins"
    | "decisions"]: R.Results[Table][number][];
};

/** A figure that the file lacks shows as unknown, never as zero. */
const UNKNOWN: R.Figure = { value: Number.NaN };

function number(text: string | undefined): number {
  return /^\s*\+?inf/i.test(text ?? "") ? Infinity : Number.parseFloat(text ?? "");
}

function figure(value: string, interval: string | undefined): R.Figure {
  return interval === undefined ? { value: number(value) } : { value: number(value), interval: number(interval) };
}

/** The fields of `table` that the file gives, and those of `required` in any case. */
function fieldsOf<Field extends string, Needed extends Field>(
  figures: Figures,
  table: Readonly<Record<string, Field>>,
  required: readonly Needed[],
  prefix = "",
): Partial<Record<Field, R.Figure>> & Record<Needed, R.Figure> {
  const fields: Partial<Record<Field, R.Figure>> = {};
  for (const field of required) fields[field] = UNKNOWN;
  for (const name in table) if (figures[prefix + name]) fields[table[name]] = figures[prefix + name];
  return fields as Partial<Record<Field, R.Figure>> & Record<Needed, R.Figure>;
}

const USE = ["throughput", "utilization", "processorUtilization"] as const;
const WORK = ["serviceTime", "utilization", "processorWait"] as const;

class StoredResults {
  private readonly nodes: Map<string, { node: XmlNode }[]>;
  private readonly annotations: Map<string, Annotation[]>;

  constructor(stored: TreeReader["stored"], annotations: readonly Annotation[]) {
    this.nodes = groupBy(stored, ({ element }) => elementKey(element));
    const results = annotations.filter(({ keyword }) => keyword === "result");
    this.annotations = groupBy(results, ({ words }) => words[0]);
  }

  figures(ref: ElementRef): Figures | undefined {
    const key = elementKey(ref);
    const node = this.nodes.get(key)?.findLast(({ node }) => node.name.startsWith("result-"))?.node;
    if (!node) return undefined;
    const intervals = node.children.find(({ name }) => name === "result-conf-95")?.attributes;
    const figures: Figures = Object.create(null);
    for (const name in node.attributes) figures[name] = figure(node.attributes[name], intervals?.[name]);
    for (const { words } of this.annotations.get(key) ?? []) figures[words[1]] = figure(words[2], words[3]);
    return figures;
  }

  histogram(ref: ElementRef): { histogram?: R.Histogram } {
    const node = this.nodes.get(elementKey(ref))?.find(({ node }) => node.name === "service-time-distribution")?.node;
    const histogram = node?.children.map(({ attributes }) => ({
      begin: number(attributes.begin ?? "0"),
      end: number(attributes.end ?? "inf"),
      probability: figure(attributes.prob, attributes["conf-95"]),
    }));
    return defined({ histogram });
  }

  task(name: string, figures: Figures): R.TaskResult {
    const locks = Object.entries(names.LOCK_FIGURES)
      .filter(([, table]) => Object.keys(table).some((attribute) => figures[attribute]))
      .map(([lock, table]) => [lock, fieldsOf(figures, table, ["holding", "utilization"])]);
    return {
      name,
      ...fieldsOf(figures, names.TASK_FIGURES, USE),
      ...Object.fromEntries(locks),
      ...this.histogram({ kind: "task", name }),
    };
  }

  entry(task: Task, { name }: Entry): R.EntryResult[] {
    const figures = this.figures({ kind: "entry", name });
    if (!figures) return [];
    const phases = ([1, 2, 3] as const).flatMap((phase): R.PhaseResult[] => {
      const ref: ElementRef = { kind: "phase", entry: name, phase };
      const own = this.figures(ref);
      const prefix = own ? "" : `phase${phase}-`;
      if (!own && !figures[`${prefix}service-time`]) return [];
      return [{ phase, ...fieldsOf(own ?? figures, names.PHASE_FIGURES, WORK, prefix), ...this.histogram(ref) }];
    });
    const stay = figures["open-wait-time"];
    const first = phases.find(({ phase }) => phase === 1)?.serviceTime.value ?? 0;
    return [
      defined({
        name,
        task: task.name,
        ...fieldsOf(figures, names.ENTRY_FIGURES, USE),
        serviceTime: phases.length > 0 ? phases.map(({ serviceTime }) => serviceTime).reduce(names.sumOf) : UNKNOWN,
        phases,
        throughputBound: figures["throughput-bound"]?.value,
        openWait: stay && { ...stay, value: Math.max(0, stay.value - first) },
      }),
    ];
  }

  add(rows: Rows, ref: ElementRef): void {
    const figures = ref.kind === "model" ? undefined : this.figures(ref);
    if (!figures) return;
    const utilization = figures.utilization ?? UNKNOWN;
    if (ref.kind === "processor") rows.processors.push({ name: ref.name, utilization });
    else if (ref.kind === "group")
      rows.groups.push(defined({ name: ref.name, utilization, share: figures.share?.value }));
    else if (ref.kind === "task") rows.tasks.push(this.task(ref.name, figures));
    else if (ref.kind === "activity") {
      const fields = fieldsOf(figures, names.ACTIVITY_FIGURES, [...WORK, ...USE]);
      rows.activities.push({ task: ref.task, name: ref.name, ...fields, ...this.histogram(ref) });
    } else if (ref.kind === "call" || ref.kind === "forward") {
      rows.calls.push({ call: ref, ...fieldsOf(figures, names.CALL_FIGURES, ["wait"]) });
    } else if (ref.kind === "precedence") {
      const fields = fieldsOf(figures, names.JOIN_FIGURES, ["delay"]);
      rows.joins.push({ task: ref.task, precedence: ref.index, ...fields, ...this.histogram(ref) });
    } else if (ref.kind === "decision") {
      rows.decisions.push({
        name: ref.name,
        ...fieldsOf(figures, names.DECISION_FIGURES, Object.values(names.DECISION_FIGURES)),
      });
    }
  }
}

/** The results that a file stores beside its model, if it has any. */
export function readStoredResults(
  model: Model,
  stored: TreeReader["stored"],
  annotations: readonly Annotation[],
): R.Results | undefined {
  if (stored.length === 0) return undefined;
  const file = new StoredResults(stored, annotations);
  const rows: Rows = {
    processors: [],
    groups: [],
    tasks: [],
    entries: [],
    activities: [],
    calls: [],
    joins: [],
    decisions: [],
  };
  walk(model, (_visited, ref) => file.add(rows, ref));
  rows.entries = model.tasks.flatMap((task) => task.entries.flatMap((entry) => file.entry(task, entry)));
  if (rows.tasks.length + rows.entries.length === 0) return undefined;
  const general = stored.find(({ node }) => node.name === "result-general")?.node.attributes ?? {};
  const optional = (text: string | undefined): number | undefined =>
    Number.isFinite(number(text)) ? number(text) : undefined;
  const method = general["solver-info"] || "an unnamed solver";
  const message =
    "lqsim 5.32 writes intervals that are too wide by the square root of its number of blocks. They are shown as stored.";
  return defined({
    engine: "stored",
    method,
    converged: !/^(no|false|0)$/i.test(general.valid ?? ""),
    iterations: optional(general.iterations),
    residual: optional(general["conv-val"]),
    ...rows,
    diagnostics: /^lqsim5? 5\.32/.test(method) ? [{ severity: "note", code: "wide-intervals", message }] : [],
  });
}
