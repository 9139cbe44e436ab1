import type { ElementRef, WorkRef } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Entry, Precedence, Task, Work } from "../../model/model";
import { withInfScheduling } from "../unlimited";
import { type ElementPrinter, withNumbers } from "./element-printer";
import type { Attributes } from "./print-xml";
import { ENTRY_NUMBERS, FORK_NAMES, JOIN_NAMES, SEMAPHORE_ROLES, TASK_NUMBERS, WORK_NUMBERS } from "./vocabulary";

function writeWork(out: ElementPrinter, work: Work, from: WorkRef, attributes: Attributes): void {
  withNumbers(attributes, work, WORK_NUMBERS)["call-order"] = work.callOrder?.toUpperCase();
  // The schema wants the histogram before the results, so this element is put together by hand.
  out.comment(work.comment, from);
  out.element("activity", out.withForeign(attributes, work), () => {
    out.histogram(work.histogram, from);
    out.result(from);
    out.observations(work);
    for (const call of work.calls) {
      const { kind, to, mean } = call;
      const name = kind === "sync" ? "synch-call" : "asynch-call";
      out.of(call, { kind: "call", from, to, call: kind }, name, { dest: to, "calls-mean": mean });
    }
    for (const xml of work.foreign?.elements ?? []) out.line(xml);
  });
}

/** `isBound` says that the entry's first activity names it. If none can, the entry names the activity. */
function writeEntry(out: ElementPrinter, entry: Entry, isBound: boolean): void {
  const { name, lock, phases, start } = entry;
  const attributes = withNumbers({ name, type: start === undefined ? "PH1PH2" : "NONE" }, entry, ENTRY_NUMBERS);
  if (lock) attributes[SEMAPHORE_ROLES.has(lock) ? "semaphore" : "rwlock"] = lock;
  if (!isBound) attributes["start-activity"] = start;
  out.of(entry, { kind: "entry", name }, "entry", attributes, () => {
    for (const request of entry.histograms ?? [])
      out.histogram(request, { kind: "phase", entry: name, phase: request.phase });
    for (const forward of entry.forwards) {
      out.of(forward, { kind: "forward", from: name, to: forward.to }, "forwarding", {
        dest: forward.to,
        prob: forward.probability,
      });
    }
    if (phases.length === 0) return;
    out.element("entry-phase-activities", {}, () => {
      for (const work of phases) {
        const { phase } = work;
        writeWork(out, work, { kind: "phase", entry: name, phase }, { name: work.name ?? `${name}_ph${phase}`, phase });
      }
    });
  });
}

function writePrecedence(out: ElementPrinter, link: Precedence, ref: ElementRef): void {
  const { join, from, quorum, fork, to, end } = link;
  out.of(link, ref, "precedence", {}, () => {
    out.element(JOIN_NAMES.get(join) as string, { quorum: join === "and" ? quorum : undefined }, () => {
      if (join === "and") out.result(ref);
      out.histogram(link.histogram, ref);
      for (const name of from) out.element("activity", { name });
    });
    if (to.length === 0 && end === undefined) return;
    out.element(FORK_NAMES.get(fork) as string, { end: fork === "loop" ? end : undefined }, () => {
      for (const { activity: name, weight } of to) {
        out.element("activity", {
          name,
          prob: fork === "or" ? weight : undefined,
          count: fork === "loop" ? (weight ?? 1) : undefined,
        });
      }
    });
  });
}

function writeGraph(out: ElementPrinter, task: Task, bound: ReadonlyMap<string, Entry>): void {
  for (const activity of task.activities) {
    const { name } = activity;
    writeWork(
      out,
      activity,
      { kind: "activity", task: task.name, name },
      { name, "bound-to-entry": bound.get(name)?.name },
    );
  }
  task.precedences.forEach((link, index) => {
    writePrecedence(out, link, { kind: "precedence", task: task.name, index });
  });
  const replies = task.activities.flatMap(({ name, replies = [] }) => replies.map((entry) => ({ name, entry })));
  for (const [entry, activities] of groupBy(replies, (reply) => reply.entry)) {
    out.element("reply-entry", { name: entry }, () => {
      for (const { name } of activities) out.element("reply-activity", { name });
    });
  }
}

/** `references` names the processor or group of a task that cannot be nested in them. */
export function writeTask(out: ElementPrinter, original: Task, references: Attributes = {}): void {
  const task = withInfScheduling(original);
  const ref: ElementRef = { kind: "task", name: task.name };
  const activities = new Set(task.activities.map(({ name }) => name));
  const bound = new Map<string, Entry>();
  for (const entry of task.entries) {
    if (entry.start !== undefined && activities.has(entry.start) && !bound.has(entry.start))
      bound.set(entry.start, entry);
  }
  const attributes = withNumbers({ name: task.name, ...references, scheduling: task.scheduling }, task, TASK_NUMBERS);
  const foreign = task.foreign && { attributes: task.foreign.attributes };
  out.of(foreign ? { ...task, foreign } : task, ref, "task", attributes, () => {
    out.histogram(task.histogram, ref);
    for (const fan of task.fanOut ?? []) out.element("fan-out", { dest: fan.task, value: fan.count });
    for (const fan of task.fanIn ?? []) out.element("fan-in", { source: fan.task, value: fan.count });
    for (const entry of task.entries)
      writeEntry(out, entry, entry.start !== undefined && bound.get(entry.start) === entry);
    // The schema's <service> stands between the entries and the activities.
    for (const xml of task.foreign?.elements ?? []) out.line(xml);
    if (task.activities.length + task.precedences.length > 0)
      out.element("task-activities", {}, () => writeGraph(out, task, bound));
  });
}
