import { type CallRef, type ElementRef, elementKey, type WorkRef } from "../../model/element";
import type { Activity, Precedence, Task } from "../../model/model";
import { type ClassicPrinter, spellHistogram } from "./printer";
import { spellValue } from "./spelling";
import { WORK_LETTERS } from "./vocabulary";
import { callLetter, workNumber } from "./write-entries";

function writeActivity(out: ClassicPrinter, task: Task, activity: Activity): void {
  const from: WorkRef = { kind: "activity", task: task.name, name: activity.name };
  const name = out.names.of(activity.name);
  for (const [letter, field] of WORK_LETTERS) {
    const value = workNumber(activity, field);
    if (value === undefined) continue;
    if (field === "demand")
      out.row([letter, name, spellValue(value) + out.observed(activity, from)], out.about(activity, from));
    else out.row([letter, name, spellValue(value)]);
  }
  if (activity.histogram) out.row(["H", name, spellHistogram(activity.histogram)]);
  for (const call of activity.calls) {
    const ref: CallRef = { kind: "call", from, to: call.to, call: call.kind };
    const rest = `${out.names.of(call.to)} ${spellValue(call.mean)}${out.observed(call, ref)}`;
    out.row([callLetter(call), name, rest], out.about(call, ref));
  }
}

function spellFork({ names }: ClassicPrinter, { fork, to, end }: Precedence): string {
  if (fork === "or")
    return to.map(({ activity, weight = 1 }) => `(${spellValue(weight)})${names.of(activity)}`).join(" + ");
  if (fork !== "loop") return to.map(({ activity }) => names.of(activity)).join(" & ");
  const parts = to.map(({ activity, weight = 1 }) => `${spellValue(weight)} * ${names.of(activity)}`);
  // The grammar of lqns 5.32 has the activity after a loop in second place, however many bodies there are.
  if (end !== undefined) parts.splice(1, 0, names.of(end));
  return parts.join(", ");
}

/** The connections of a task. Each activity's replies stand where it is first joined, or else on a line of their own. */
function connections(out: ClassicPrinter, task: Task): { text: string; comment?: string }[] {
  const unsaid = new Map(
    task.activities.flatMap(({ name, replies }) => (replies?.length ? [[name, replies] as const] : [])),
  );
  const replying = (name: string): string => {
    const replies = unsaid.get(name);
    unsaid.delete(name);
    return out.names.of(name) + (replies ? `[${replies.map((entry) => out.names.of(entry)).join(", ")}]` : "");
  };
  const links = task.precedences.flatMap((link, index) => {
    const ref: ElementRef = { kind: "precedence", task: task.name, index };
    const quorum = link.join === "and" && link.from.length > 1 && link.quorum ? ` (${spellValue(link.quorum)})` : "";
    const join = link.from.map(replying).join(link.join === "and" ? " & " : " + ") + quorum;
    const fork = spellFork(out, link);
    if (!join && !fork) return [];
    if (!fork && link.from.length === 1) out.annotations.add("keep", [elementKey(ref)]);
    out.annotations.set(ref, "histogram", link.histogram);
    out.annotations.set(ref, "observations", link.observations);
    return [{ text: fork ? `${join} -> ${fork}`.trimStart() : join, comment: out.about(link, ref) }];
  });
  return [...links, ...[...unsaid.keys()].map((name) => ({ text: replying(name) }))];
}

export function writeActivities(out: ClassicPrinter, task: Task): void {
  if (task.activities.length + task.precedences.length === 0) return;
  out.gap();
  out.line(`A ${out.names.of(task.name)}`);
  for (const activity of task.activities) writeActivity(out, task, activity);
  const lines = connections(out, task);
  if (lines.length > 0) out.line(":");
  lines.forEach(({ text, comment }, index) => {
    out.row([index < lines.length - 1 ? `${text};` : text], comment);
  });
  out.line("-1");
}
