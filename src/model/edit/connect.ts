import { type CallRef, elementKey, type ForwardRef, type WorkRef } from "../element";
import { type Call, type Forward, isReference, type Model, type Value } from "../model";
import type { Named } from "./add";
import { change, type Edit } from "./draft";
import { draftOf, entriesRunning, findElement, taskOf, taskOfEntry } from "./find";
import { missing, refuse } from "./refuse";
import { removeCall } from "./remove";
import { draftPhase } from "./update";

export type Arc = CallRef | ForwardRef;
export type ArcKind = "sync" | "async" | "forward";

/** What makes a call. An entry stands for its first phase, or for the first activity of its graph. */
export type Caller = WorkRef | Named<"entry">;

function workFor(model: Model, from: Caller): WorkRef {
  if (from.kind !== "entry") return from;
  const { start } = findElement(model, from) ?? missing(from);
  const task = taskOfEntry(model, from.name)?.name ?? "";
  return start === undefined ? { kind: "phase", entry: from.name, phase: 1 } : { kind: "activity", task, name: start };
}

/** Why `from` cannot call the entry `to`, as a sentence; nothing if it can. */
function connectionProblem(model: Model, from: Caller, to: string, kind: ArcKind = "sync"): string | undefined {
  const [caller, server] = [taskOf(model, from), taskOfEntry(model, to)];
  if (!server) return `The model has no entry "${to}".`;
  if (isReference(server.scheduling)) return `Task "${server.name}" stands for users, who make calls and accept none.`;
  if (caller === server) return `Task "${server.name}" cannot call itself.`;
  if (kind === "forward" && caller && isReference(caller.scheduling)) {
    return `Task "${caller.name}" stands for users, who have no request to forward.`;
  }
  return undefined;
}

function arcOf(model: Model, from: Caller, to: string, kind: ArcKind): Arc {
  if (kind !== "forward") return { kind: "call", from: workFor(model, from), to, call: kind };
  const entry = from.kind === "entry" ? from.name : entriesRunning(model, from).at(0);
  return { kind: "forward", from: entry ?? refuse("Only an entry can forward a request.", from), to };
}

function insert(model: Model, ref: Arc, amount: Value, rest: Omit<Call | Forward, "to"> = {}): Model {
  return change(model, (draft) => {
    if (ref.kind === "forward") {
      const { forwards } = draftOf(draft, { kind: "entry", name: ref.from });
      forwards.push({ ...rest, to: ref.to, probability: amount } as (typeof forwards)[number]);
      return;
    }
    const { from } = ref;
    const { calls } = from.kind === "phase" ? draftPhase(draft, from.entry, from.phase) : draftOf(draft, from);
    calls.push({ ...rest, kind: ref.call, to: ref.to, mean: amount } as (typeof calls)[number]);
  });
}

/** The probability that an entry does not forward yet. */
function unforwarded(model: Model, entry: string): number {
  const forwards = findElement(model, { kind: "entry", name: entry })?.forwards ?? [];
  const used = forwards.reduce((sum, { probability }) => sum + (typeof probability === "number" ? probability : 1), 0);
  return Math.max(0, Number((1 - used).toPrecision(12)));
}

/** Adds a call, by default one synchronous call for each request. A call that is there already stays as it is. */
export function connect(model: Model, from: Caller, to: string, kind: ArcKind = "sync", amount?: Value): Edit<Arc> {
  const problem = connectionProblem(model, from, to, kind);
  if (problem) refuse(problem, from);
  const ref = arcOf(model, from, to, kind);
  if (findElement(model, ref)) return { model, ref };
  return { model: insert(model, ref, amount ?? (ref.kind === "forward" ? unforwarded(model, ref.from) : 1)), ref };
}

export interface Reconnection {
  readonly from?: Caller;
  readonly to?: string;
  readonly kind?: ArcKind;
}

/** Gives a call another caller, target or kind. Its number, its comment and a decision made for it go along. */
export function reconnect(model: Model, arc: Arc, target: Reconnection): Edit<Arc> {
  const old = findElement(model, arc) ?? missing(arc);
  const source: Caller = arc.kind === "call" ? arc.from : { kind: "entry", name: arc.from };
  const { from = source, to = arc.to, kind = arc.kind === "call" ? arc.call : "forward" } = target;
  const ref = arcOf(model, from, to, kind);
  if (elementKey(ref) === elementKey(arc)) return { model, ref };
  const problem = connectionProblem(model, from, to, kind);
  if (problem) refuse(problem, arc);
  if (findElement(model, ref)) refuse(`There is already such a call to "${to}".`, ref);

  const { kind: _kind, to: _to, mean, probability, ...rest }: Partial<Call & Forward> = old;
  const amount = mean ?? probability ?? 1;
  const capped = ref.kind === "forward" && typeof amount === "number";
  const moved = change(insert(model, ref, capped ? Math.min(amount, 1) : amount, rest), (draft) => {
    if (arc.kind === "call" && ref.kind === "call" && arc.call === "sync" && ref.call === "sync") {
      const callers = entriesRunning(model, arc.from);
      const caller = entriesRunning(model, ref.from).at(0);
      const guard = draft.decisions.find((own) => own.resource === arc.to && callers.some((name) => name === own.from));
      if (guard && caller !== undefined) Object.assign(guard, { resource: to, from: caller });
    }
    removeCall(draft, arc);
  });
  return { model: moved, ref };
}
