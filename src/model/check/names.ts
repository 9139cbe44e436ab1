import type { ElementRef } from "../element";
import type { Task } from "../model";
import { byName, forEachWork, type Scope } from "./scope";
import { subject } from "./words";

type Names = ReadonlyMap<string, unknown>;

function checkUnique(scope: Scope, items: readonly { name: string }[], refOf: (name: string) => ElementRef): void {
  const seen = new Set<string>();
  for (const { name } of items) {
    if (name.trim() === "") {
      const element = refOf(name);
      scope.error("empty-name", element, `One ${element.kind} has no name. Give it one.`, "name");
    } else if (seen.has(name)) {
      const element = refOf(name);
      scope.error("duplicate-name", element, `${subject(element)} is defined twice. Rename or remove one.`, "name");
    }
    seen.add(name);
  }
}

/** Reports that `who` `verb` a `name` that is missing from `names`. */
function undefinedName(
  scope: Scope,
  { element, who = element, field }: { element: ElementRef; who?: ElementRef; field: string },
  verb: string,
  name: string,
  names: Names,
): void {
  const wayOut = scope.wayOut(name, names.keys(), "Define it, or correct the name.");
  scope.error("undefined-name", element, `${subject(who)} ${verb} "${name}", which does not exist.${wayOut}`, field);
}

function checkCallTargets(scope: Scope, task: Task): void {
  const { entries } = scope;
  forEachWork(task, ({ calls }, from) => {
    for (const { to, kind } of calls) {
      if (entries.has(to)) continue;
      const element: ElementRef = { kind: "call", from, to, call: kind };
      const who: ElementRef = from.kind === "phase" ? { kind: "entry", name: from.entry } : from;
      const called = scope.tasks.get(to)?.entries[0];
      if (called) {
        const message = `${subject(who)} calls "${to}", which is a task. Call one of its entries, such as "${called.name}".`;
        scope.error("undefined-name", element, message, "to");
      } else undefinedName(scope, { element, who, field: "to" }, "calls", to, entries);
    }
  });
  for (const { name, forwards } of task.entries) {
    for (const { to } of forwards) {
      if (entries.has(to)) continue;
      const element: ElementRef = { kind: "forward", from: name, to };
      undefinedName(scope, { element, who: { kind: "entry", name }, field: "to" }, "forwards to", to, entries);
    }
  }
}

/** Returns whether every name in the graph stands for exactly one thing. */
function checkGraphNames(scope: Scope, task: Task): boolean {
  const before = scope.diagnostics.length;
  const activities = byName(task.activities);
  checkUnique(scope, task.activities, (name) => ({ kind: "activity", task: task.name, name }));
  for (const { name, start } of task.entries) {
    if (start === undefined || activities.has(start)) continue;
    const element: ElementRef = { kind: "entry", name };
    undefinedName(scope, { element, field: "start" }, "starts with activity", start, activities);
  }
  task.precedences.forEach(({ from, to, end }, index) => {
    const element: ElementRef = { kind: "precedence", task: task.name, index };
    const ends = { from, to: to.map((branch) => branch.activity), end: end === undefined ? [] : [end] };
    for (const [field, names] of Object.entries(ends)) {
      for (const name of names) {
        if (!activities.has(name)) undefinedName(scope, { element, field }, "names activity", name, activities);
      }
    }
  });
  const sound = scope.diagnostics.length === before;
  for (const { name, replies = [] } of task.activities) {
    for (const entry of replies) {
      if (scope.entries.has(entry)) continue;
      const element: ElementRef = { kind: "activity", task: task.name, name };
      undefinedName(scope, { element, field: "replies" }, "replies to entry", entry, byName(task.entries));
    }
  }
  return sound;
}

/** Checks that names are unique and that each reference has a target. Returns the tasks whose graphs can be walked. */
export function checkNames(scope: Scope): Task[] {
  const { model } = scope;
  const named = {
    processor: model.processors,
    group: model.groups,
    task: model.tasks,
    entry: model.tasks.flatMap((task) => task.entries),
    decision: model.decisions,
    parameter: model.parameters,
  };
  for (const kind of Object.keys(named) as (keyof typeof named)[]) {
    checkUnique(scope, named[kind], (name) => ({ kind, name }));
  }
  const refers = (element: ElementRef, field: string, verb: string, name: string | undefined, names: Names): void => {
    if (name !== undefined && !names.has(name)) undefinedName(scope, { element, field }, verb, name, names);
  };
  for (const { name, processor } of model.groups) {
    refers({ kind: "group", name }, "processor", "shares processor", processor, scope.processors);
  }
  for (const { name, resource, from, abortTo } of model.decisions) {
    const element: ElementRef = { kind: "decision", name };
    refers(element, "resource", "guards entry", resource, scope.entries);
    refers(element, "from", "guards the calls from entry", from, scope.entries);
    refers(element, "abortTo", "aborts to entry", abortTo, scope.entries);
  }
  for (const task of model.tasks) {
    const element: ElementRef = { kind: "task", name: task.name };
    refers(element, "processor", "runs on processor", task.processor, scope.processors);
    refers(element, "group", "belongs to group", task.group, scope.groups);
    for (const fan of task.fanOut ?? []) refers(element, "fanOut", "fans out to task", fan.task, scope.tasks);
    for (const fan of task.fanIn ?? []) refers(element, "fanIn", "has a fan-in from task", fan.task, scope.tasks);
    checkCallTargets(scope, task);
  }
  return model.tasks.filter((task) => checkGraphNames(scope, task));
}
