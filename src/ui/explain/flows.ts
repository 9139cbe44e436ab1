import { workName } from "../../insight/work-name";
import { callsOf, decisionOn, findElement, taskOf, workOf } from "../../model/edit";
import type { CallRef, ForwardRef, WorkRef } from "../../model/element";
import type { Task } from "../../model/model";
import type { WorkResult } from "../../model/results";
import { type Context, numberOf, type Term, times } from "./law";

/** Rates and times that laws are made of, from the inputs and from results other than the one to be explained. */

export type Arc = CallRef | ForwardRef;

export function workResult({ index }: Context, ref: WorkRef): WorkResult | undefined {
  if (ref.kind === "activity") return index.activity(ref.task, ref.name);
  return index.entry(ref.entry)?.phases.find(({ phase }) => phase === ref.phase);
}

export function workRate({ index }: Context, ref: WorkRef): number {
  return numberOf((ref.kind === "activity" ? index.activity(ref.task, ref.name) : index.entry(ref.entry))?.throughput);
}

/** The time on a core that one execution needs, at its processor's speed. */
export function demandOf({ model, number }: Context, ref: WorkRef): number {
  const processor = findElement(model, { kind: "processor", name: taskOf(model, ref)?.processor ?? "" });
  return number(findElement(model, ref)?.demand ?? 0) / number(processor?.speed ?? 1);
}

export function coresTerm(context: Context, ref: WorkRef): Term {
  return times(workName(ref), workRate(context, ref), demandOf(context, ref));
}

export function coresTerms(context: Context, task: Task): Term[] {
  return workOf(task).map(({ ref }) => coresTerm(context, ref));
}

/** The rate of the caller, times its calls. */
export function arcRate(context: Context, arc: Arc): Term {
  const { model, index, number } = context;
  if (arc.kind === "call")
    return times(workName(arc.from), workRate(context, arc.from), number(findElement(model, arc)?.mean ?? 0));
  const probability = number(findElement(model, arc)?.probability ?? 0);
  return times(arc.from, numberOf(index.entry(arc.from)?.throughput), probability);
}

export function arcsInto({ model }: Context, entry: string): Arc[] {
  return model.tasks.flatMap(callsOf).filter(({ to }) => to === entry);
}

export function firstPhaseTime(context: Context, entry: string): number {
  return numberOf(workResult(context, { kind: "phase", entry, phase: 1 })?.serviceTime);
}

/** What forwarding adds to the time until a reply. */
export function forwardTerms(context: Context, from: string): Term[] {
  const { model, index, number } = context;
  return (findElement(model, { kind: "entry", name: from })?.forwards ?? []).map(({ to, probability }) =>
    times(
      `forwarded to ${to}`,
      number(probability),
      replyTime(context, to, index.call({ kind: "forward", from, to })?.wait),
    ),
  );
}

function replyTime(context: Context, to: string, wait: { value: number } | undefined): number {
  const forwarded = forwardTerms(context, to).reduce((total, { value }) => total + value, 0);
  return (wait?.value ?? 0) + firstPhaseTime(context, to) + forwarded;
}

/** For how long one synchronous call holds its caller. */
export function callTime(context: Context, call: CallRef): number {
  const guard = context.index.decision(decisionOn(context.model, call)?.name ?? "");
  if (!guard) return replyTime(context, call.to, context.index.call(call)?.wait);
  const success = guard.successProbability.value;
  return success * (guard.successTime.value || 0) + (1 - success) * (guard.abortTime.value || 0);
}
