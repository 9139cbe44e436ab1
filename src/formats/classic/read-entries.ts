import { type CallRef, type ElementRef, elementKey, type WorkRef } from "../../model/element";
import type { Call, Entry, Forward, Phase, PhaseNumber, Task } from "../../model/model";
import type { CallFan } from "../call-fans";
import { append, type Draft } from "../draft";
import { setStart } from "../lqnx/read-graph";
import { setValue } from "../values";
import { type Commented, type Cursor, type PhaseObservation, withPhase } from "./cursor";
import type { Token } from "./lexer";
import { readHistogram, setWorkField, type WorkField, warnIfRepeated } from "./read-work";
import { CALL_LETTERS, LOCK_LETTERS, WORK_LETTERS } from "./vocabulary";

const PHASES: readonly PhaseNumber[] = [1, 2, 3];

/** An entry while its lines are read. Which of its phases exist is known only after the last. */
export class EntryDraft {
  readonly entry: Draft<Entry>;
  readonly ref: ElementRef;
  readonly phases: readonly Draft<Phase>[] = PHASES.map((phase) => ({ phase, demand: 0, calls: [] }));
  readonly observations: PhaseObservation[] = [];
  readonly given = new Set<string>();
  readonly fans: CallFan[] = [];
  hasPhaseLines = false;

  constructor(
    name: string,
    readonly task: Task,
  ) {
    this.entry = { name, phases: [], forwards: [] };
    this.ref = { kind: "entry", name };
  }

  phaseRef(index: number): WorkRef {
    return { kind: "phase", entry: this.entry.name, phase: PHASES[index] };
  }

  finish(kept: ReadonlySet<string>): void {
    const { entry } = this;
    const phases = this.phases.filter(
      ({ demand, thinkTime, calls }, index) =>
        demand !== 0 ||
        thinkTime !== undefined ||
        calls.length > 0 ||
        (kept.size > 0 && kept.has(elementKey(this.phaseRef(index)))),
    );
    if (phases.length === 0 && this.hasPhaseLines) phases.push(this.phases[0]);
    entry.phases = phases;
    if (entry.start !== undefined && phases.length === 0) {
      for (const { phase, histogram, maxServiceTime: limit } of this.phases) {
        // lqns, too, keeps the limit of a graph's phase as a histogram with no bins.
        const request = histogram ?? (typeof limit === "number" && { min: limit, max: limit, bins: 0 });
        if (request) append(entry, "histograms", { ...request, phase });
      }
    }
    for (const observed of this.observations) {
      const phase = phases.find(({ phase }) => phase === observed.phase);
      if (phase) append(phase, "observations", observed.observation);
      else append(entry, "observations", withPhase(observed));
    }
  }
}

function perPhase(cursor: Cursor, what: string): Token[] {
  const tokens = [cursor.valueToken(what)];
  while (cursor.atValue && tokens.length < PHASES.length) tokens.push(cursor.next());
  if (cursor.atValue) cursor.fail("-1", "An entry has at most three phases.");
  cursor.endOfList("the numbers of the phases");
  return tokens;
}

function readPhaseLine(cursor: Cursor, draft: EntryDraft, first: Token, field: WorkField): void {
  perPhase(cursor, "a number for phase 1").forEach((token, index) => {
    setWorkField(cursor, draft.phases[index], draft.phaseRef(index), field, token);
  });
  draft.hasPhaseLines ||= field !== "maxServiceTime";
  warnIfRepeated(cursor, draft.given, first, draft.ref);
}

/** A zero stands for no call in that phase. */
function readCallLine(cursor: Cursor, draft: EntryDraft, first: Token, kind: Call["kind"]): Commented {
  const to = cursor.name("the entry that is called");
  const tokens = perPhase(cursor, "the number of calls in phase 1");
  const observations = cursor.observations();
  const calls = tokens.map((token, index): Draft<Call> | undefined => {
    const ref: CallRef = { kind: "call", from: draft.phaseRef(index), to, call: kind };
    const call = { kind, to, mean: cursor.valueOf(token, "number of calls", ref, "mean") };
    const isObserved = observations.some(({ phase }) => phase === index + 1);
    if (call.mean === 0 && !isObserved && !cursor.kept.has(elementKey(ref))) return undefined;
    cursor.source.mark(ref, cursor.since(first));
    cursor.source.mark(ref, token, "mean");
    append(draft.phases[index], "calls", call);
    return call;
  });
  const leading = calls.find((call) => call !== undefined);
  for (const { observation, phase } of observations) {
    const call = phase === undefined ? leading : calls[phase - 1];
    if (call) append(call, "observations", observation);
    else {
      const message = `${observation.variable} observes a call to "${to}" that this line does not make. Observe a phase that has the call.`;
      cursor.source.report("error", "bad-observation", message, cursor.since(first), { element: draft.ref });
    }
  }
  draft.hasPhaseLines = true;
  return leading ?? draft.entry;
}

function readForward(cursor: Cursor, { entry }: EntryDraft, first: Token): Commented {
  const to = cursor.name("the entry that is forwarded to");
  const ref: ElementRef = { kind: "forward", from: entry.name, to };
  const forward: Draft<Forward> = { to, probability: cursor.value("probability", ref, "probability") };
  cursor.endOfList("the probability");
  for (const { observation } of cursor.observations()) append(forward, "observations", observation);
  cursor.source.mark(ref, cursor.since(first));
  append(entry, "forwards", forward);
  return forward;
}

/** Old files give fan-in and fan-out for each pair of entries. */
function readFan(cursor: Cursor, draft: EntryDraft, first: Token, field: "fanIn" | "fanOut"): void {
  const to = cursor.name("the entry that is called");
  const count = cursor.valueOf(cursor.valueToken("the number of replicas"), "number of replicas", draft.ref, field);
  cursor.endOfList("the number of replicas");
  draft.fans.push({ to, [field]: count, span: cursor.since(first) });
}

const OTHER_LETTERS = "AFHapio";
const HINT =
  "Its lines start with s (demand), y (calls), z (asynchronous calls), F (forwarding), a (arrivals), A (first activity), Z, c, f, p, M, H or the letter of a lock.";

/** Reads a line of the entry section. Returns the element that its comments are about. */
export function readEntryLine(
  cursor: Cursor,
  first: Token,
  drafts: ReadonlyMap<string, EntryDraft>,
  nobody: Task,
): Commented {
  const letter = first.text;
  const [field, kind, lock] = [WORK_LETTERS.get(letter), CALL_LETTERS.get(letter), LOCK_LETTERS.get(letter)];
  if (!field && !kind && !lock && !(letter.length === 1 && OTHER_LETTERS.includes(letter))) {
    cursor.fail("a line of the entry section, or -1 at its end", HINT);
  }
  cursor.next();
  const nameToken = cursor.token;
  const name = cursor.name("an entry");
  const draft =
    cursor.declared("entry", drafts, name, nameToken, "List it in the line of its task.") ??
    new EntryDraft(name, nobody);
  const { entry, ref } = draft;
  if (kind) return readCallLine(cursor, draft, first, kind);
  if (letter === "F") return readForward(cursor, draft, first);
  if (field) readPhaseLine(cursor, draft, first, field);
  else if (lock) entry.lock = lock;
  else if (letter === "A")
    setStart(cursor.source, entry, cursor.name("the entry's first activity"), cursor.since(first));
  else if (letter === "i" || letter === "o") readFan(cursor, draft, first, letter === "i" ? "fanIn" : "fanOut");
  else if (letter === "H") {
    if (!/^[123]$/.test(cursor.token.text)) cursor.fail("the histogram's phase: 1, 2 or 3");
    draft.phases[Number(cursor.next().text) - 1].histogram = readHistogram(cursor, ref);
  } else {
    if (letter === "a") entry.arrivalRate = cursor.value("arrival rate", ref, "arrivalRate");
    else setValue(entry, "priority", cursor.value("priority", ref, "priority"));
    warnIfRepeated(cursor, draft.given, first, ref);
  }
  for (const observed of cursor.observations()) draft.observations.push(observed);
  cursor.source.mark(ref, cursor.since(first), letter === "s" || letter === "A" ? undefined : "line");
  return entry;
}
