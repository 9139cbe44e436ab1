import type { ElementRef } from "../element";
import { type Entry, isReference, type LockRole, type Processor, type Task, type TaskScheduling } from "../model";
import { forEachWork, type Scope } from "./scope";
import { listed, rounded, subject } from "./words";

/** Probabilities written with a few digits, such as three of 0.333, still sum to 1. */
export const SUM_TOLERANCE = 1.5e-3;

const LOCK_ROLES: Partial<Record<TaskScheduling, readonly LockRole[]>> = {
  semaphore: ["wait", "signal"],
  rwlock: ["r-lock", "r-unlock", "w-lock", "w-unlock"],
};

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function checkUnlimited(
  scope: Scope,
  { name, scheduling, multiplicity }: Task | Processor,
  kind: "task" | "processor",
): void {
  if (scheduling !== "inf" || [undefined, 0, 1, Infinity].includes(multiplicity as number)) return;
  const element: ElementRef = { kind, name };
  const message = `${subject(element)} is an infinite server, so its multiplicity of ${multiplicity} has no effect. To set a limit, change its scheduling.`;
  scope.warn("infinite-multiplicity", element, message, "multiplicity");
}

function checkUsers(scope: Scope, task: Task): void {
  const element: ElementRef = { kind: "task", name: task.name };
  scope.relations.push({
    values: [task.multiplicity ?? 1],
    code: "infinite-users",
    element,
    field: "multiplicity",
    fault: ([users]) =>
      users === Infinity
        ? `Reference task "${task.name}" has infinitely many users. Give it a number, or use an open arrival rate on the entry that it calls.`
        : undefined,
  });
  for (const { name, forwards, arrivalRate } of task.entries) {
    const who = `Entry "${name}" belongs to reference task "${task.name}"`;
    if (arrivalRate) {
      const message = `${who}, so it cannot have open arrivals. Put them on an entry of a server.`;
      scope.error("reference-arrivals", { kind: "entry", name }, message, "arrivalRate");
    }
    for (const { to } of forwards) {
      const message = `${who}, so it has no request to forward. Call "${to}" instead.`;
      scope.error("reference-forwards", { kind: "forward", from: name, to }, message);
    }
  }
}

function checkLock(scope: Scope, task: Task): void {
  const element: ElementRef = { kind: "task", name: task.name };
  const roles = LOCK_ROLES[task.scheduling];
  if (!roles) {
    for (const { name, lock } of task.entries) {
      if (!lock) continue;
      const needed = LOCK_ROLES.semaphore?.includes(lock) ? "semaphore" : "rwlock";
      const message = `Entry "${name}" is marked "${lock}", but task "${task.name}" is no ${needed}. Set the task's scheduling to ${needed}, or remove the mark.`;
      scope.error("lock-roles", { kind: "entry", name }, message, "lock");
    }
    return;
  }
  const needs = `A ${task.scheduling} task has exactly ${roles.length}, marked ${listed(roles)}.`;
  const count = task.entries.length;
  const missing = roles.filter((role) => !task.entries.some((entry) => entry.lock === role));
  if (count !== roles.length) {
    scope.error(
      "lock-entries",
      element,
      `${subject(element)} has ${count} ${count === 1 ? "entry" : "entries"}. ${needs}`,
    );
  } else if (missing.length > 0) {
    scope.error("lock-roles", element, `${subject(element)} lacks ${listed(missing)} among its entries. ${needs}`);
  }
}

function checkEntry(scope: Scope, { name, phases, start, forwards }: Entry): void {
  const element: ElementRef = { kind: "entry", name };
  if (start !== undefined && phases.length > 0) {
    const message = `Entry "${name}" has both phases and an activity graph that starts at "${start}". Keep one of them.`;
    scope.error("mixed-entry", element, message);
  } else if (start === undefined && phases.length === 0 && forwards.length === 0) {
    const message = `Entry "${name}" has no demand, no calls and no first activity. Give it a demand, which may be 0.`;
    scope.error("empty-entry", element, message);
  }
  if (phases.some(({ phase }, index) => !(phase > (phases[index - 1]?.phase ?? 0) && phase <= 3))) {
    const message = `Entry "${name}" has phases ${phases.map(({ phase }) => phase).join(", ")}. It may have phases 1, 2 and 3, once each.`;
    scope.error("bad-phases", element, message);
  }
  if (forwards.length < 2) return;
  scope.relations.push({
    values: forwards.map((forward) => forward.probability),
    code: "forwarding-sum",
    element,
    fault: (probabilities) =>
      sum(probabilities) > 1 + SUM_TOLERANCE
        ? `The forwarding probabilities of entry "${name}" sum to ${rounded(sum(probabilities))}. A request is forwarded at most once, so they must sum to 1 or less.`
        : undefined,
  });
}

function checkFixedCalls(scope: Scope, task: Task): void {
  forEachWork(task, ({ callOrder, calls }, from) => {
    if (callOrder !== "deterministic") return;
    for (const { kind, to, mean } of calls) {
      scope.relations.push({
        values: [mean],
        code: "fractional-calls",
        element: { kind: "call", from, to, call: kind },
        field: "mean",
        fault: ([count]) =>
          Math.abs(count - Math.round(count)) > 1e-9
            ? `${subject(from)} makes exactly ${rounded(count)} calls to "${to}", as its call order is deterministic. Use a whole number, or the stochastic order.`
            : undefined,
      });
    }
  });
}

function checkGroup(scope: Scope, task: Task): void {
  const element: ElementRef = { kind: "task", name: task.name };
  const processor = scope.processors.get(task.processor);
  const group = task.group === undefined ? undefined : scope.groups.get(task.group);
  if (processor?.scheduling === "cfs" && task.group === undefined) {
    const message = `${subject(element)} runs on fair-share processor "${processor.name}" but is in no group. Put it in one of the processor's groups.`;
    scope.error("no-group", element, message, "group");
  } else if (processor && group && group.processor !== processor.name && scope.processors.has(group.processor)) {
    const message = `${subject(element)} runs on "${processor.name}", but its group "${group.name}" shares "${group.processor}". Move the task, or choose another group.`;
    scope.error("wrong-group", element, message, "group");
  }
}

function checkHosts(scope: Scope): void {
  const { processors, groups, tasks } = scope.model;
  const usedProcessors = new Set(tasks.map((task) => task.processor));
  const usedGroups = new Set(tasks.map((task) => task.group));
  for (const processor of processors) {
    checkUnlimited(scope, processor, "processor");
    const element: ElementRef = { kind: "processor", name: processor.name };
    if (usedProcessors.has(processor.name)) continue;
    scope.warn("unused", element, `${subject(element)} runs no task. Move a task to it, or remove it.`);
  }
  for (const { name, processor, share } of groups) {
    const element: ElementRef = { kind: "group", name };
    const scheduling = scope.processors.get(processor)?.scheduling;
    if (!usedGroups.has(name)) {
      scope.warn("unused", element, `${subject(element)} has no task. Move a task into it, or remove it.`);
    } else if (scheduling && scheduling !== "cfs") {
      const message = `${subject(element)} has no effect, since processor "${processor}" does not schedule by fair share. Set its scheduling to cfs.`;
      scope.warn("group-ignored", element, message);
    } else {
      const message = `${subject(element)} has a share of 0, so its tasks may never run. Give it a share above 0.`;
      const fault = ([fraction]: readonly number[]): string | undefined => (fraction === 0 ? message : undefined);
      scope.relations.push({ values: [share], code: "no-share", element, field: "share", fault });
    }
  }
}

/** A slot stands for a submodel in another file. Without it, the results would be those of another model. */
function checkSlots(scope: Scope): void {
  const { model } = scope;
  if (![model, ...model.processors].some(({ foreign }) => foreign?.elements?.some((text) => /^<slot\b/.test(text))))
    return;
  const message = "The model has a <slot>, which Strata does not expand. Assemble its submodels into one file first.";
  scope.error("unsupported-slot", { kind: "model" }, message);
}

/** Checks each processor, group, task and entry by itself. */
export function checkTasks(scope: Scope): void {
  checkHosts(scope);
  checkSlots(scope);
  for (const task of scope.model.tasks) {
    const element: ElementRef = { kind: "task", name: task.name };
    if (task.entries.length === 0) {
      scope.error("no-entries", element, `${subject(element)} has no entries. Add one, or remove the task.`);
    } else checkLock(scope, task);
    if (isReference(task.scheduling)) checkUsers(scope, task);
    else if (task.thinkTime) {
      const message = `${subject(element)} has a think time, which only reference tasks have. Make it a reference task, or put the think time on a phase.`;
      const fault = ([time]: readonly number[]): string | undefined => (time > 0 ? message : undefined);
      scope.relations.push({ values: [task.thinkTime], code: "server-think-time", element, field: "thinkTime", fault });
    }
    checkUnlimited(scope, task, "task");
    checkGroup(scope, task);
    checkFixedCalls(scope, task);
    for (const entry of task.entries) checkEntry(scope, entry);
  }
}
