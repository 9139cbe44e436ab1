import type { ElementRef, WorkRef } from "../model/element";
import type * as M from "../model/model";

/** An element of a Model beside its reference; `kind` tells which. */
export type Visit =
  | { kind: "model"; element: M.Model }
  | { kind: "processor"; element: M.Processor }
  | { kind: "group"; element: M.Group }
  | { kind: "task"; element: M.Task }
  | { kind: "entry"; element: M.Entry }
  | { kind: "phase"; element: M.Phase }
  | { kind: "activity"; element: M.Activity }
  | { kind: "call"; element: M.Call }
  | { kind: "forward"; element: M.Forward }
  | { kind: "precedence"; element: M.Precedence }
  | { kind: "decision"; element: M.Decision };

/** Calls `visit` for the model and for every element in it. */
export function walk(model: M.Model, visit: (visited: Visit, ref: ElementRef) => void): void {
  const calls = (work: M.Work, from: WorkRef): void => {
    for (const element of work.calls) {
      visit({ kind: "call", element }, { kind: "call", from, to: element.to, call: element.kind });
    }
  };
  visit({ kind: "model", element: model }, { kind: "model" });
  for (const element of model.processors)
    visit({ kind: "processor", element }, { kind: "processor", name: element.name });
  for (const element of model.groups) visit({ kind: "group", element }, { kind: "group", name: element.name });
  for (const task of model.tasks) {
    visit({ kind: "task", element: task }, { kind: "task", name: task.name });
    for (const entry of task.entries) {
      visit({ kind: "entry", element: entry }, { kind: "entry", name: entry.name });
      for (const element of entry.phases) {
        const ref: WorkRef = { kind: "phase", entry: entry.name, phase: element.phase };
        visit({ kind: "phase", element }, ref);
        calls(element, ref);
      }
      for (const element of entry.forwards) {
        visit({ kind: "forward", element }, { kind: "forward", from: entry.name, to: element.to });
      }
    }
    for (const element of task.activities) {
      const ref: WorkRef = { kind: "activity", task: task.name, name: element.name };
      visit({ kind: "activity", element }, ref);
      calls(element, ref);
    }
    task.precedences.forEach((element, index) => {
      visit({ kind: "precedence", element }, { kind: "precedence", task: task.name, index });
    });
  }
  for (const element of model.decisions) visit({ kind: "decision", element }, { kind: "decision", name: element.name });
}
