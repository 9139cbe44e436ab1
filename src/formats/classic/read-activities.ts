import { type CallRef, type ElementRef, elementKey, type WorkRef } from "../../model/element";
import type { Activity, Branch, Call, Precedence, Task } from "../../model/model";
import { append, type Draft } from "../draft";
import type { Commented, Cursor } from "./cursor";
import type { Token } from "./lexer";
import { readHistogram, setWorkField, warnIfRepeated } from "./read-work";
import { CALL_LETTERS, WORK_LETTERS } from "./vocabulary";

const HINT = "Its lines start with s (demand), y (calls), z (asynchronous calls), Z, c, f, M or H.";

/** Reads the lines of a task's activity section: its activities, and after a colon their connections. */
export class GraphReader {
  private readonly activities = new Map<string, Draft<Activity>>();
  private readonly given = new Map<string, Set<string>>();

  constructor(
    private readonly cursor: Cursor,
    private readonly task: Draft<Task>,
  ) {}

  definition(first: Token): Commented {
    const { cursor } = this;
    const [field, kind] = [WORK_LETTERS.get(first.text), CALL_LETTERS.get(first.text)];
    if (!field && !kind && first.text !== "H")
      cursor.fail('a line of the activity section, ":" before its connections, or -1', HINT);
    cursor.next();
    const name = cursor.name("an activity");
    const from: WorkRef = { kind: "activity", task: this.task.name, name };
    const activity = this.activities.get(name) ?? { name, demand: 0, calls: [] };
    const given = this.given.get(name) ?? new Set();
    const isNew = !this.activities.has(name);
    if (isNew) append(this.task, "activities", activity);
    this.activities.set(name, activity);
    this.given.set(name, given);
    let subject: { element: Draft<Activity> | Draft<Call>; ref: ElementRef } = { element: activity, ref: from };
    if (kind) {
      const to = cursor.name("the entry that is called");
      const ref: CallRef = { kind: "call", from, to, call: kind };
      const call = { kind, to, mean: cursor.value("number of calls", ref, "mean") };
      append(activity, "calls", call);
      subject = { element: call, ref };
    } else {
      if (field) setWorkField(cursor, activity, from, field, cursor.valueToken("a number"));
      else activity.histogram = readHistogram(cursor, from);
      warnIfRepeated(cursor, given, first, from);
    }
    for (const { observation } of cursor.observations()) append(subject.element, "observations", observation);
    if (isNew && kind) cursor.source.mark(from, cursor.since(first));
    cursor.source.mark(subject.ref, cursor.since(first), kind || isNew || field === "demand" ? undefined : "line");
    return subject.element;
  }

  connection(first: Token): Commented {
    const { cursor, task } = this;
    const ref: ElementRef = { kind: "precedence", task: task.name, index: task.precedences.length };
    const link: Draft<Precedence> = { join: "single", from: [], fork: "single", to: [] };
    if (first.text !== "->") this.readJoin(link, ref);
    const hasFork = cursor.accept("->");
    if (hasFork) this.readFork(link, ref);
    const span = cursor.since(first);
    if (!cursor.accept(";") && cursor.token.kind !== "end") {
      cursor.fail(hasFork ? '";" after the connection, or -1 at the end of the section' : '"->", ";" or -1');
    }
    // An activity that stands alone only says that it replies.
    const alone = this.activities.get(link.from[0]);
    if (!hasFork && link.join === "single" && alone && !cursor.kept.has(elementKey(ref))) {
      cursor.source.mark({ kind: "activity", task: task.name, name: alone.name }, span, "replies");
      return alone;
    }
    append(task, "precedences", link);
    cursor.source.mark(ref, span);
    return link;
  }

  private readJoin(link: Draft<Precedence>, ref: ElementRef): void {
    const { cursor } = this;
    append(link, "from", this.readReplying());
    const sign = cursor.token.text;
    if (sign !== "&" && sign !== "+") return;
    link.join = sign === "&" ? "and" : "or";
    while (cursor.accept(sign)) append(link, "from", this.readReplying());
    if (link.join !== "and" || !cursor.accept("(")) return;
    const quorum = cursor.value("quorum", ref, "quorum");
    if (quorum !== 0) link.quorum = quorum;
    if (!cursor.accept(")")) cursor.fail('")" after the quorum');
  }

  /** An activity, with the entries that it answers in square brackets. */
  private readReplying(): string {
    const { cursor } = this;
    const { token } = cursor;
    const name = cursor.name("an activity");
    if (!cursor.accept("[")) return name;
    const activity = cursor.declared("activity", this.activities, name, token, 'Give it an "s" line above the colon.');
    do {
      const entry = cursor.name("the entry that is answered");
      if (activity) append(activity, "replies", entry);
    } while (cursor.accept(","));
    if (!cursor.accept("]")) cursor.fail('"]" after the entries that are answered');
    cursor.source.mark({ kind: "activity", task: this.task.name, name }, cursor.since(token), "replies");
    return name;
  }

  private readFork(link: Draft<Precedence>, ref: ElementRef): void {
    const { cursor } = this;
    const branch = (weight?: Branch["weight"]): void => {
      const activity = cursor.name("the activity that follows");
      append(link, "to", weight === undefined ? { activity } : { activity, weight });
    };
    const atCount = (): boolean => cursor.atValue && cursor.peek().text === "*";
    if (cursor.token.text === "(") {
      link.fork = "or";
      do {
        if (!cursor.accept("(")) cursor.fail("the branch's probability in parentheses");
        const weight = cursor.value("branch probability", ref, "weight");
        if (!cursor.accept(")")) cursor.fail('")" after the probability');
        branch(weight);
      } while (cursor.accept("+"));
    } else if (atCount()) {
      link.fork = "loop";
      do {
        if (atCount()) {
          const weight = cursor.value("loop count", ref, "weight");
          cursor.next();
          branch(weight);
        } else if (link.end === undefined) link.end = cursor.name("the activity after the loop");
        else cursor.fail('a count and "*"', "Only one activity follows a loop.");
      } while (cursor.accept(","));
    } else {
      do branch();
      while (cursor.accept("&"));
      if (link.to.length > 1) link.fork = "and";
    }
  }
}
