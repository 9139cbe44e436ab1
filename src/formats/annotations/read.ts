import { didYouMean } from "../../model/check/suggest";
import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Decision, Diagram, Model, Parameter, Point, Processor } from "../../model/model";
import { parseValue } from "../../model/number";
import { append, type Draft, tableOf } from "../draft";
import { DECISION_NUMBERS } from "../lqnx/vocabulary";
import type { Source } from "../source";
import { readValue } from "../values";
import { walk } from "../walk";
import { DECISION_TYPES, DECISION_WORDS, TIMEOUT_ENDS } from "./decision";
import { SETTABLE } from "./fields";
import { ANNOTATION_VERSION, type Annotation, type AnnotationLine, parseAnnotation } from "./syntax";

/** Says what is wrong with an annotation, as the end of a sentence. */
class Malformed extends Error {}

function number(word: string | undefined): number {
  const { value } = parseValue(word ?? "");
  if (typeof value !== "number" || !Number.isFinite(value)) throw new Malformed("it lacks a number");
  return value;
}

function text(word: string | undefined): string {
  if (word === undefined) throw new Malformed("it lacks a word");
  return word;
}

function oneOf<Word>(table: ReadonlyMap<string, Word>, word: string | undefined, what: string): Word {
  const found = table.get(word?.toLowerCase() ?? "");
  if (found === undefined) throw new Malformed(`its ${what} must be one of ${[...table.keys()].join(", ")}`);
  return found;
}

function checkOptions({ options }: Annotation, known: readonly string[]): void {
  for (const name of options.keys()) {
    if (!known.includes(name)) throw new Malformed(`it has no option "${name}". Its options are ${known.join(", ")}`);
  }
}

const PROCESSOR_VIEWS = tableOf({ nodes: "nodes", badges: "badges", hidden: "hidden" } as const);

const SECTIONS = tableOf({ parameters: "parameters", results: "results", convergence: "convergence" });

class Annotator {
  readonly diagram: Draft<Diagram> & { positions: Record<string, Point> } = { positions: {} };
  readonly orders: { tasks?: readonly string[]; groups?: readonly string[] } = {};
  readonly decisions: Decision[];
  readonly parameters: Map<string, Parameter>;
  private readonly processors: Map<string, Draft<Processor>>;
  private holders: Map<string, { kind: string; element: object }> | undefined;

  constructor(
    readonly source: Source,
    readonly model: Draft<Model>,
  ) {
    this.decisions = [...model.decisions];
    this.parameters = new Map(model.parameters.map((parameter) => [parameter.name, parameter]));
    this.processors = new Map(model.processors.map((processor) => [processor.name, processor]));
    model.diagram = this.diagram;
    model.decisions = this.decisions;
  }

  parameter(line: Annotation): void {
    checkOptions(line, ["min", "max", "step"]);
    const name = text(line.words[0]);
    const value = line.words.length > 1 ? number(line.words[1]) : this.parameters.get(name)?.value;
    // A range whose parameter has been deleted from the text means nothing.
    if (value === undefined) return;
    const range = Object.fromEntries([...line.options].map(([option, word]) => [option, number(word)]));
    this.parameters.set(name, { name, value, ...range });
    this.source.mark({ kind: "parameter", name }, line);
  }

  decision(line: Annotation): void {
    checkOptions(line, Object.keys({ ...DECISION_WORDS, ...DECISION_NUMBERS }));
    const { options } = line;
    const name = text(line.words[0]);
    const ref: ElementRef = { kind: "decision", name };
    const resource = options.get("resource");
    if (resource === undefined) throw new Malformed("it lacks resource=ENTRY, the entry that it guards");
    const decision: Draft<Decision> = { name, type: oneOf(DECISION_TYPES, options.get("type"), "type"), resource };
    if (options.has("timeout-on")) decision.timeoutOn = oneOf(TIMEOUT_ENDS, options.get("timeout-on"), "timeout-on");
    for (const option of ["from", "abort-to", "retry-to", "decision-entry"] as const) {
      if (options.has(option)) decision[DECISION_WORDS[option]] = options.get(option);
    }
    for (const [option, field] of Object.entries(DECISION_NUMBERS)) {
      const word = options.get(option);
      if (word !== undefined) decision[field] = readValue(this.source, word, line, option, ref, field);
    }
    this.decisions.push(decision);
    this.source.mark(ref, line);
  }

  standIn({ words }: Annotation): void {
    const processor = this.processors.get(text(words[0]));
    // A quantum that has been changed since is the user's own.
    if (processor?.quantum === number(words[1])) delete processor.quantum;
  }

  set({ words, rest }: Annotation): void {
    const [key, field] = [text(words[0]), text(words[1])];
    if (!this.holders) {
      const holders = new Map([["settings", { kind: "settings", element: this.model.settings as object }]]);
      walk(this.model, (visited, ref) => holders.set(elementKey(ref), visited));
      this.holders = holders;
    }
    const holder = this.holders.get(key);
    if (!holder) throw new Malformed(`the model has no ${key}`);
    const settable = SETTABLE.get(field);
    let value: unknown = words[2];
    try {
      if (rest !== undefined) value = JSON.parse(rest);
    } catch {
      throw new Malformed("its value is not JSON");
    }
    if (!settable?.accepts(value) || settable.kinds?.includes(holder.kind) === false) {
      throw new Malformed(`${key} can have no such ${field}`);
    }
    Reflect.set(holder.element, field, value);
  }
}

/** Elements that the order does not name come last. */
function ordered<Element extends { name: string }>(elements: readonly Element[], names: readonly string[]): Element[] {
  const byName = groupBy(elements, ({ name }) => name);
  const listed = new Set(names);
  return [
    ...[...listed].flatMap((name) => byName.get(name) ?? []),
    ...elements.filter(({ name }) => !listed.has(name)),
  ];
}

type Apply = (annotator: Annotator, line: Annotation) => unknown;

/** What each keyword does. Those that do nothing here are taken up by the readers that need them. */
const KEYWORDS = tableOf<Apply>({
  name: ({ model }, { words }) => (model.name = text(words[0])),
  description: ({ model }, { words }) => (model.description = text(words[0])),
  "time-unit": ({ model }, { words }) => (model.timeUnit = text(words[0])),
  parameter: (annotator, line) => annotator.parameter(line),
  decision: (annotator, line) => annotator.decision(line),
  pragma: ({ model }, { words }) => append(model, "pragmas", { name: text(words[0]), value: text(words[1]) }),
  lqx: ({ model }, { words, rest }) =>
    (model.lqx = `${model.lqx === undefined ? "" : `${model.lqx}\n`}${rest ?? words[0] ?? ""}`),
  spex: ({ model }, { words }) =>
    (model.spex = { ...model.spex, [oneOf(SECTIONS, words[0], "section")]: text(words[1]) }),
  "stand-in-quantum": (annotator, line) => annotator.standIn(line),
  tasks: ({ orders }, { words }) => (orders.tasks = words),
  groups: ({ orders }, { words }) => (orders.groups = words),
  processors: ({ diagram }, { words }) => (diagram.processors = oneOf(PROCESSOR_VIEWS, words[0], "word")),
  folded: ({ diagram }, { words }) => (diagram.folded = words),
  note: ({ diagram }, { words: [id, x, y, note] }) =>
    append(diagram, "notes", { id: text(id), x: number(x), y: number(y), text: text(note) }),
  position: ({ diagram }, { words: [key, x, y] }) => {
    if (!key?.includes(":")) throw new Malformed("it names no element");
    diagram.positions[key] = { x: number(x), y: number(y) };
  },
  set: (annotator, line) => annotator.set(line),
  strata: () => undefined,
  alias: () => undefined,
  keep: () => undefined,
  result: () => undefined,
});

export function isAnnotationKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}

/** Losing one of these would change the results. */
const ESSENTIAL: ReadonlySet<string> = new Set(["decision", "parameter", "pragma", "lqx", "spex"]);

function complain(source: Source, line: AnnotationLine | Annotation, keyword: string, cause: string): void {
  const message = `Strata's "${keyword.slice(0, 40)}" annotation cannot be read: ${cause}. Mend or delete the line.`;
  source.report(ESSENTIAL.has(keyword) ? "error" : "warning", "bad-annotation", message, line);
}

/** The annotations that this version knows. Those of a later one are passed over with a warning. */
export function parseAnnotations(source: Source, lines: readonly AnnotationLine[]): Annotation[] {
  let isLater = false;
  return lines.flatMap((line) => {
    const parsed = parseAnnotation(line);
    if (!parsed) {
      complain(source, line, line.text.split(/\s/, 1)[0], 'a quote or "=" is out of place');
      return [];
    }
    const { keyword, words } = parsed;
    if (keyword === "strata" && Number(words[0]) > ANNOTATION_VERSION) {
      isLater = true;
      const message =
        "A later version of Strata wrote this file. What this version does not know is left out; update Strata to keep it.";
      source.warnOnce("later", "later-version", () => message, line);
    }
    if (KEYWORDS.has(keyword)) return [parsed];
    if (!isLater) {
      const advice = didYouMean(keyword, KEYWORDS.keys()) || " Mend or delete the line.";
      source.report("error", "bad-annotation", `Strata has no annotation "${keyword.slice(0, 40)}".${advice}`, line);
    }
    return [];
  });
}

/** Completes a model that a reader has just built, whose elements are still its own to change. */
export function applyAnnotations(source: Source, model: Draft<Model>, annotations: readonly Annotation[]): void {
  if (annotations.length === 0) return;
  const annotator = new Annotator(source, model);
  const isSet = ({ keyword }: Annotation): boolean => keyword === "set";
  // Fields are set last, when every element is there.
  for (const line of [...annotations.filter((line) => !isSet(line)), ...annotations.filter(isSet)]) {
    try {
      KEYWORDS.get(line.keyword)?.(annotator, line);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      complain(source, line, line.keyword, error.message);
    }
  }
  model.parameters = [...annotator.parameters.values()];
  const { tasks, groups } = annotator.orders;
  if (tasks) model.tasks = ordered(model.tasks, tasks);
  if (groups) model.groups = ordered(model.groups, groups);
}
