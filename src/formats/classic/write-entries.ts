import { type CallRef, type ElementRef, elementKey, type WorkRef } from "../../model/element";
import type { Call, Entry, Phase, Value, Work } from "../../model/model";
import { wordsOf } from "../draft";
import { type ClassicPrinter, spellHistogram } from "./printer";
import type { WorkField } from "./read-work";
import { spellValue } from "./spelling";
import { CALL_LETTERS, LOCK_LETTERS, WORK_LETTERS } from "./vocabulary";

const LOCKS = wordsOf(LOCK_LETTERS);
const CALLS = wordsOf(CALL_LETTERS);

export function callLetter({ kind }: Call): string {
  return CALLS.get(kind) as string;
}

/** The number that a line gives for a field, or nothing where the work leaves it at its default. */
export function workNumber(work: Work | undefined, field: WorkField): Value | undefined {
  if (field === "callOrder") return work?.callOrder === "deterministic" ? 1 : undefined;
  return work?.[field];
}

const refOf = ({ name }: Entry, { phase }: Phase): WorkRef => ({ kind: "phase", entry: name, phase });

const list = (values: readonly Value[]): string => `${values.map(spellValue).join(" ")} -1`;

/** One line for the calls to one entry in all phases. A second call to it in one phase starts another line. */
function writeCalls(out: ClassicPrinter, entry: Entry, name: string): void {
  const lines = new Map<string, { call: Call; phase: Phase }[]>();
  for (const phase of entry.phases) {
    const seen = new Map<string, number>();
    for (const call of phase.calls) {
      const target = `${call.kind} ${call.to}`;
      const repeat = (seen.get(target) ?? 0) + 1;
      seen.set(target, repeat);
      lines.set(`${repeat} ${target}`, [...(lines.get(`${repeat} ${target}`) ?? []), { call, phase }]);
    }
  }
  for (const members of lines.values()) {
    const means = Array<Value>(entry.phases.at(-1)?.phase ?? 1).fill(0);
    let observed = "";
    const [comment] = members.map(({ call, phase }, index) => {
      const ref: CallRef = { kind: "call", from: refOf(entry, phase), to: call.to, call: call.kind };
      means[phase.phase - 1] = call.mean;
      if (call.mean === 0) out.annotations.add("keep", [elementKey(ref)]);
      observed += out.observed(call, ref, phase.phase);
      return out.about(call, ref, index === 0);
    });
    const { call } = members[0];
    out.row([callLetter(call), name, `${out.names.of(call.to)} ${list(means)}${observed}`], comment);
  }
}

function writePhases(out: ClassicPrinter, entry: Entry, name: string, observed: string, comment?: string): void {
  const slots = Array.from({ length: entry.phases.at(-1)?.phase ?? 0 }, (_, index) =>
    entry.phases.find(({ phase }) => phase === index + 1),
  );
  let observations = observed;
  for (const phase of entry.phases) {
    const ref = refOf(entry, phase);
    const isBlank = phase.demand === 0 && !phase.thinkTime && phase.calls.length === 0;
    if (isBlank && slots.length > 1) out.annotations.add("keep", [elementKey(ref)]);
    out.annotations.set(ref, "name", phase.name);
    out.about(phase, ref, false);
    observations += out.observed(phase, ref, phase.phase);
  }
  for (const [letter, field] of WORK_LETTERS) {
    const values = slots.map((phase) => workNumber(phase, field));
    if (values.every((value) => value === undefined)) continue;
    const numbers = list(values.map((value) => value ?? (field === "cvSquared" ? 1 : 0)));
    if (field === "demand") out.row([letter, name, numbers + observations], comment);
    else out.row([letter, name, numbers]);
  }
  for (const { phase, histogram } of entry.phases)
    if (histogram) out.row(["H", name, `${phase} ${spellHistogram(histogram)}`]);
  writeCalls(out, entry, name);
}

export function writeEntry(out: ClassicPrinter, entry: Entry): void {
  const { phases, start, arrivalRate, priority, lock, histograms } = entry;
  const ref: ElementRef = { kind: "entry", name: entry.name };
  const name = out.names.of(entry.name);
  const hasPhases = phases.length > 0;
  const comment = out.about(entry, ref, hasPhases || start !== undefined);
  // lqns takes an entry's observations only after its demands or its arrival rate.
  const canObserve = hasPhases || arrivalRate !== undefined;
  const observed = canObserve ? out.observed(entry, ref) : "";
  if (!canObserve) out.annotations.set(ref, "observations", entry.observations);
  if (hasPhases) writePhases(out, entry, name, observed, comment);
  if (start !== undefined) out.row(["A", name, out.names.of(start)], hasPhases ? undefined : comment);
  if (arrivalRate !== undefined) out.row(["a", name, spellValue(arrivalRate) + (hasPhases ? "" : observed)]);
  if (priority !== undefined) out.row(["p", name, spellValue(priority)]);
  if (lock) out.row([LOCKS.get(lock) as string, name]);
  if (hasPhases || start === undefined) out.annotations.set(ref, "histograms", histograms);
  else for (const request of histograms ?? []) out.row(["H", name, `${request.phase} ${spellHistogram(request)}`]);
  for (const forward of entry.forwards) {
    const forwardRef: ElementRef = { kind: "forward", from: entry.name, to: forward.to };
    const rest = `${out.names.of(forward.to)} ${list([forward.probability])}${out.observed(forward, forwardRef)}`;
    out.row(["F", name, rest], out.about(forward, forwardRef));
  }
}
