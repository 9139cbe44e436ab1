import { targetsOf } from "../edit/find";
import type { ElementRef } from "../element";
import type { Precedence, Task } from "../model";
import { findCycles } from "./cycles";
import type { Scope } from "./scope";
import { SUM_TOLERANCE, sum } from "./tasks";
import { circuit, listed, rounded, subject } from "./words";

/** The function that gives the activities to which control passes from an activity. */
export function successorsIn(task: Task): (activity: string) => readonly string[] {
  const successors = new Map<string, string[]>();
  for (const link of task.precedences) {
    const targets = targetsOf(link);
    for (const activity of link.from) successors.set(activity, targets);
  }
  return (activity) => successors.get(activity) ?? [];
}

function checkLink(scope: Scope, task: Task, link: Precedence, element: ElementRef): void {
  const { join, from, quorum, fork, to, end } = link;
  const shape = (rest: string): void => scope.error("bad-link", element, `${subject(element)} ${rest}`);
  if (from.length === 0) shape("starts from no activity. Give it one, or remove it.");
  if (join === "single" && from.length > 1) shape("starts from several activities. Make it an AND join or an OR join.");
  if (fork === "single" && to.length > 1) shape("leads to several activities. Make it an AND fork or an OR fork.");
  if (fork !== "loop" && end !== undefined)
    shape(`ends a loop at "${end}" but is no loop. Make it one, or remove the end.`);
  if (fork === "or" && to.length > 0) {
    const branches = `the OR fork after ${listed(from)} in task "${task.name}"`;
    scope.relations.push({
      values: to.map((branch) => branch.weight ?? 1),
      code: "branch-probabilities",
      element,
      field: "weight",
      fault: (weights) => {
        const wrong = weights.findIndex((weight) => weight > 1);
        if (wrong >= 0)
          return `Branch "${to[wrong].activity}" of ${branches} has probability ${weights[wrong]}. It must be from 0 to 1.`;
        if (Math.abs(sum(weights) - 1) <= SUM_TOLERANCE) return undefined;
        return `The probabilities of ${branches} sum to ${rounded(sum(weights))}. They must sum to 1.`;
      },
    });
  }
  if (join === "and" && quorum) {
    scope.relations.push({
      values: [quorum],
      code: "quorum-too-large",
      element,
      field: "quorum",
      fault: ([count]) =>
        count > from.length
          ? `The join of ${listed(from)} in task "${task.name}" waits for ${count} of its ${from.length} branches. Lower its quorum.`
          : undefined,
    });
  }
}

/** Checks that a task's links make a graph without cycles, in which each activity has one way in and at most one out. */
export function checkLinks(scope: Scope, task: Task): boolean {
  const before = scope.diagnostics.length;
  const activity = (name: string): ElementRef => ({ kind: "activity", task: task.name, name });
  const starts = new Map<string, string>();
  for (const { name, start } of task.entries) {
    if (start === undefined) continue;
    const other = starts.get(start);
    if (other !== undefined) {
      const message = `Entries "${other}" and "${name}" both start with activity "${start}". Give each a first activity of its own, and let an OR join bring them together.`;
      scope.error("shared-start", { kind: "entry", name }, message, "start");
    }
    starts.set(start, name);
  }
  const left = new Set<string>();
  const entered = new Set<string>();
  task.precedences.forEach((link, index) => {
    const element: ElementRef = { kind: "precedence", task: task.name, index };
    const fault = (code: string, name: string, rest: string): void =>
      scope.error(code, element, `${subject(activity(name))} ${rest}`);
    checkLink(scope, task, link, element);
    for (const name of link.from) {
      if (left.has(name))
        fault("two-ways-out", name, "has two links out of it. Use one link with an AND or an OR fork.");
      left.add(name);
    }
    for (const name of targetsOf(link)) {
      if (starts.has(name)) {
        fault(
          "link-to-start",
          name,
          `starts entry "${starts.get(name)}", so no link may lead to it. Give the entry a first activity of its own.`,
        );
      } else if (entered.has(name)) {
        fault("two-ways-in", name, "has two links into it. Use one link with an AND or an OR join.");
      }
      entered.add(name);
    }
  });
  const names = task.activities.map(({ name }) => name);
  for (const cycle of findCycles(names, successorsIn(task))) {
    const message = `The activities of task "${task.name}" form a cycle: ${circuit(cycle)}. To repeat work, use a loop.`;
    scope.error("activity-cycle", activity(cycle[0]), message);
  }
  return scope.diagnostics.length === before;
}
