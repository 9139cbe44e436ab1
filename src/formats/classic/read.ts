import type { ElementRef } from "../../model/element";
import type { Group, Model, Observation, Processor, SolverSettings, Spex, Task } from "../../model/model";
import { FIELDS } from "../../model/ranges";
import type { Annotation } from "../annotations/syntax";
import { type CallFan, liftCallFans } from "../call-fans";
import { append, type Draft, defined } from "../draft";
import { type Source, Unreadable } from "../source";
import { withInfScheduling } from "../unlimited";
import { setValue } from "../values";
import { type Commented, Cursor, withPhase } from "./cursor";
import type { Token } from "./lexer";
import { GraphReader } from "./read-activities";
import { EntryDraft, readEntryLine } from "./read-entries";
import { readSpexParameters, readSpexSection } from "./read-spex";
import { PROCESSOR_LETTERS, PROCESSOR_OPTIONS, TASK_LETTERS, TASK_OPTIONS } from "./vocabulary";

const MODEL_REF: ElementRef = { kind: "model" };

/** The fields of the "G" line, by how many numbers it has. */
const GENERAL_FIELDS = [
  [],
  ["convergence"],
  ["convergence", "iterationLimit"],
  ["convergence", "iterationLimit", "underrelaxation"],
  ["convergence", "iterationLimit", "printInterval", "underrelaxation"],
] as const;

const newTask = (name: string): Draft<Task> => ({
  name,
  processor: "",
  scheduling: "fcfs",
  entries: [],
  activities: [],
  precedences: [],
});

class ClassicReader {
  private readonly settings: Draft<SolverSettings> = {};
  private readonly processors: Draft<Processor>[] = [];
  private readonly groups: Group[] = [];
  private readonly tasks: Draft<Task>[] = [];
  private readonly tasksByName = new Map<string, Draft<Task>>();
  private readonly entries = new Map<string, EntryDraft>();
  private readonly graphs = new Map<Task, GraphReader>();
  /** Lines of fans wait until every task is declared. */
  private readonly fanLines: (() => void)[] = [];

  constructor(private readonly cursor: Cursor) {}

  read(name: string): Draft<Model> {
    const { cursor } = this;
    const spex: Draft<Spex> = { parameters: readSpexParameters(cursor) };
    cursor.source.mark(MODEL_REF, cursor.token);
    if (!/^[GP]$/.test(cursor.token.text)) {
      cursor.complain(
        '"G" or "P" at the start of a model',
        "Strata reads LQNX, and the classic text and JSON formats of lqns.",
      );
      throw new Unreadable();
    }
    if (cursor.token.text === "G") cursor.declaration((first) => this.general(first));
    this.section("P", "processor", /^[UTE]$/, (first) => this.processor(first));
    if (cursor.token.text === "U") this.section("U", "group", /^[TE]$/, (first) => this.group(first));
    this.section("T", "task", /^E$/, (first) => (first.text === "t" ? this.task(first) : this.fan(first)));
    for (const addFan of this.fanLines) addFan();
    const nobody = newTask("");
    this.section("E", "entry", undefined, (first) => readEntryLine(cursor, first, this.entries, nobody));
    while (cursor.token.text === "A") this.activities();
    for (const [letter, section] of [
      ["R", "results"],
      ["C", "convergence"],
    ] as const) {
      if (cursor.token.text !== letter) continue;
      this.header();
      spex[section] = readSpexSection(cursor);
    }
    if (cursor.token.kind !== "eof") {
      cursor.complain(
        '"A" before the activities of a task, "R" or "C" for SPEX, or the end of the file',
        "Look for a -1 too many above.",
      );
    }
    if (cursor.hasSyntaxFaults) throw new Unreadable();
    cursor.giveComments(cursor.file, true);
    return this.finish(name, defined(spex));
  }

  private finish(name: string, spex: Spex): Draft<Model> {
    const { cursor, settings, groups, tasks } = this;
    const fans = new Map<Task, CallFan[]>();
    for (const draft of this.entries.values()) {
      draft.finish(cursor.kept);
      if (draft.fans.length > 0 && !fans.has(draft.task)) fans.set(draft.task, []);
      for (const fan of draft.fans) fans.get(draft.task)?.push(fan);
    }
    liftCallFans(cursor.source, tasks, fans);
    return defined({
      name,
      comment: cursor.file.comment,
      processors: this.processors.map(withInfScheduling),
      groups,
      tasks: tasks.map(withInfScheduling),
      decisions: [],
      parameters: [],
      pragmas: cursor.pragmas,
      settings,
      spex: Object.keys(spex).length > 0 ? spex : undefined,
      diagram: { positions: {} },
    });
  }

  /** A section's letter and its count, which nothing depends on. */
  private header(): void {
    const { cursor } = this;
    cursor.next();
    if (cursor.token.kind === "number") {
      const count = cursor.next();
      if (!/^\d{1,15}$/.test(count.text)) {
        const message = `The count of this section, ${count.text.slice(0, 40)}, is out of range. Write the number of its lines, or 0.`;
        cursor.source.report("error", "bad-number", message, count);
      }
    }
    cursor.giveComments(cursor.file);
  }

  /** `following` matches the letters of later sections, which show that this one's -1 is missing. */
  private section(
    letter: string,
    what: string,
    following: RegExp | undefined,
    line: (first: Token) => Commented | undefined,
  ): void {
    const { cursor } = this;
    if (cursor.token.text !== letter) {
      cursor.complain(`"${letter}" at the start of the ${what} section`);
      while (cursor.token.kind !== "eof" && !(cursor.token.leads && cursor.token.text === letter)) cursor.next();
      if (cursor.token.kind === "eof") throw new Unreadable();
    }
    this.header();
    while (cursor.token.kind !== "end") {
      if (following?.test(cursor.token.text)) {
        cursor.complain(`-1 at the end of the ${what} section`);
        return;
      }
      cursor.declaration(line);
    }
    cursor.next();
    cursor.giveComments(cursor.file);
  }

  private observe(element: { observations?: readonly Observation[] }): void {
    for (const observed of this.cursor.observations()) append(element, "observations", withPhase(observed));
  }

  private general(first: Token): undefined {
    const { cursor, settings } = this;
    cursor.next();
    const comment = cursor.token.kind === "text" ? cursor.next().text.slice(1, -1).replaceAll('\\"', '"') : "";
    if (comment) settings.comment = comment;
    const tokens: Token[] = [];
    while (cursor.atValue && tokens.length < GENERAL_FIELDS.length - 1) tokens.push(cursor.next());
    cursor.endOfList('the "comment" and the settings of the solver');
    GENERAL_FIELDS[tokens.length].forEach((field, index) => {
      // As in lqns, a zero leaves the setting to the solver.
      const value = cursor.valueOf(tokens[index], "setting", MODEL_REF, field);
      if (value !== 0) settings[field] = value;
    });
    this.observe(settings);
    cursor.source.mark(MODEL_REF, cursor.since(first));
  }

  /** Takes an option of a processor or a task, if one follows. */
  private option<Field extends keyof typeof FIELDS>(
    options: ReadonlyMap<string, Field>,
    server: Partial<Record<Field | "multiplicity", unknown>>,
    ref: ElementRef,
  ): boolean {
    const { cursor } = this;
    if (cursor.accept("i")) {
      server.multiplicity = Infinity;
      return true;
    }
    const field = options.get(cursor.token.text);
    if (!field) return false;
    cursor.next();
    setValue(server, field, cursor.value(FIELDS[field].label, ref, field));
    return true;
  }

  private processor(first: Token): Commented {
    const { cursor } = this;
    if (first.text === "d")
      cursor.fail(
        '"p"',
        "Neither Strata nor lqns 5 has delays between processors. Model the delay as a task with unlimited threads.",
      );
    if (!cursor.accept("p"))
      cursor.fail('"p" and a processor, or -1 at the end of the section', "A processor's options are m, r, R and i.");
    const ref = { kind: "processor", name: cursor.name("a processor") } as const;
    const processor: Draft<Processor> = {
      name: ref.name,
      scheduling: cursor.letter(PROCESSOR_LETTERS, "the processor's scheduling"),
    };
    if (cursor.atValue) setValue(processor, "quantum", cursor.value("quantum", ref, "quantum"));
    while (this.option(PROCESSOR_OPTIONS, processor, ref));
    this.observe(processor);
    cursor.source.mark(ref, cursor.since(first));
    this.processors.push(processor);
    return processor;
  }

  private group(first: Token): Commented {
    const { cursor } = this;
    if (!cursor.accept("g")) cursor.fail('"g" and a group, or -1 at the end of the section');
    const ref = { kind: "group", name: cursor.name("a group") } as const;
    const share = cursor.value("share", ref, "share");
    const cap = cursor.accept("c") || undefined;
    const group: Draft<Group> = defined({
      name: ref.name,
      share,
      cap,
      processor: cursor.name("the group's processor"),
    });
    this.observe(group);
    cursor.source.mark(ref, cursor.since(first));
    this.groups.push(group);
    return group;
  }

  private task(first: Token): Commented {
    const { cursor } = this;
    cursor.source.countTask(cursor.next());
    const task = newTask(cursor.name("a task"));
    const ref: ElementRef = { kind: "task", name: task.name };
    task.scheduling = cursor.letter(TASK_LETTERS, "the task's scheduling");
    // A lone "t" that leads a line is the next task, after a list that lacks its -1.
    while (cursor.atName && !(cursor.token.leads && cursor.token.text === "t")) {
      const { token } = cursor;
      const name = cursor.name("an entry");
      const draft = this.entries.get(name) ?? new EntryDraft(name, task);
      this.entries.set(name, draft);
      append(task, "entries", draft.entry);
      cursor.source.mark(draft.ref, token, "name");
    }
    cursor.endOfList("the task's entries");
    task.processor = cursor.name("the task's processor");
    for (let more = true; more; ) {
      if (cursor.atValue) setValue(task, "priority", cursor.value("priority", ref, "priority"));
      else if (cursor.accept("g")) task.group = cursor.name("the task's group");
      else more = this.option(TASK_OPTIONS, task, ref);
    }

    this.observe(task);
    cursor.source.mark(ref, cursor.since(first));
    this.tasks.push(task);
    if (!this.tasksByName.has(task.name)) this.tasksByName.set(task.name, task);
    return task;
  }

  /** `O caller server count` is the caller's fan-out, and `I caller server count` the server's fan-in. */
  private fan(first: Token): undefined {
    const { cursor } = this;
    if (!cursor.accept("I") && !cursor.accept("O")) {
      cursor.fail(
        '"t" and a task, "I" or "O" and a fan, or -1 at the end of the section',
        "A task's options are m, z, r, q, g, T, i and a priority.",
      );
    }
    const pair = [cursor.name("the calling task"), cursor.name("the called task")];
    const [field, [own, other]] =
      first.text === "O" ? (["fanOut", pair] as const) : (["fanIn", pair.reverse()] as const);
    const count = cursor.value(FIELDS[field].label, { kind: "task", name: own }, field);
    const span = cursor.since(first);
    this.fanLines.push(() => {
      const task = cursor.declared("task", this.tasksByName, own, span, "Declare it in this section.");
      if (task) append(task, field, { task: other, count });
    });
  }

  private activities(): void {
    const { cursor } = this;
    let task = newTask("");
    cursor.declaration(() => {
      cursor.next();
      const { token } = cursor;
      const name = cursor.name("the task that has the activities");
      task = cursor.declared("task", this.tasksByName, name, token, "Declare it in the task section.") ?? newTask(name);
      cursor.source.mark({ kind: "task", name }, token, "activities");
      return undefined;
    });
    const graph = this.graphs.get(task) ?? new GraphReader(cursor, task);
    this.graphs.set(task, graph);
    const isOver = (): boolean => cursor.token.kind === "end";
    while (!isOver() && !cursor.accept(":")) cursor.declaration((first) => graph.definition(first));
    while (!isOver()) cursor.declaration((first) => graph.connection(first));
    cursor.next();
    cursor.giveComments(cursor.file);
  }
}

/** The Model in a classic text, and the annotations that are still to be applied to it. */
export function readClassic(source: Source, name: string): { model: Draft<Model>; annotations: readonly Annotation[] } {
  const cursor = new Cursor(source);
  return { model: new ClassicReader(cursor).read(name), annotations: cursor.annotations };
}
