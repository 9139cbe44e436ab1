import type { ElementKind } from "../bindings/attributes";
import { ModelElement } from "../bindings/element";
import { mismatch } from "../runtime/operators";
import { dependence, toText, Unknown, type Value } from "../runtime/values";
import type { Call } from "../syntax/tree";
import { type Builtin, demand, optionsOf } from "./builtin";

/** The first argument, which must be an element of one of these kinds. */
function owner(args: readonly Value[], call: Call, ...kinds: ElementKind[]): ModelElement {
  const [element] = args;
  if (element instanceof ModelElement && (kinds.length === 0 || kinds.includes(element.kind))) return element;
  const wanted = kinds.map((kind) => `${kind}(…)`).join(" or ");
  throw mismatch(call.args[0], element, wanted || "an element of the model");
}

function named(kind: "processor" | "group" | "task" | "entry" | "decision"): Builtin {
  return {
    signature: `${kind}(name: string): ${kind}`,
    help: `The ${kind} with this name. Its attributes are results of the latest solution.`,
    run: ([name], { elements }) => elements.named(kind, name as string),
  };
}

export const MODEL: readonly Builtin[] = [
  {
    signature: "solve(name?): boolean",
    help: "Solves the model at the present $parameters, starting from the last solution. True if it converged.",
    effect: "changes",
    run([name], { solutions }, { at }) {
      if (name instanceof Unknown) throw dependence("a result names the next solution");
      return solutions.next({ at, name: name === undefined ? undefined : toText(name) });
    },
  },
  {
    signature: "simulate(options?: array): boolean",
    help: 'Simulates the model at the present $parameters. The options are "precision" (percent), "time" and "seed".',
    effect: "changes",
    run: ([options], { solutions }, { at }) =>
      solutions.next({ at, simulation: optionsOf(options, { precision: "number", time: "number", seed: "number" }) }),
  },
  named("processor"),
  named("group"),
  named("task"),
  named("entry"),
  named("decision"),
  {
    signature: "phase(entry, number: number): phase",
    help: "Phase 1, 2 or 3 of an entry, or of a task that has one entry.",
    run: (args, { elements }, call) => elements.phase(owner(args, call, "entry", "task"), args[1] as number),
  },
  {
    signature: "activity(task, name: string): activity",
    help: "The activity of a task with this name.",
    run: (args, { elements }, call) => elements.activity(owner(args, call, "task"), args[1] as string),
  },
  {
    signature: "call(caller, entry: string): call",
    help: "The call from a phase or an activity to the named entry, or null. An entry stands for its first phase.",
    run: (args, { elements }, call) =>
      elements.call(owner(args, call, "phase", "activity", "entry"), args[1] as string),
  },
  {
    signature: "forward(entry, to: string): forward",
    help: "The forwarding from an entry to the named one, or null.",
    run: (args, { elements }, call) => elements.forward(owner(args, call, "entry"), args[1] as string),
  },
  {
    signature: "document(): document",
    help: "Facts about the latest solution, and the solver's settings.",
    run: (_, { elements }) => elements.document,
  },
  {
    signature: "pragma(name: string): pragma",
    help: "The model's pragma with this name, or null.",
    run: ([name], { elements }) => elements.pragma(name as string),
  },
  {
    signature: "conf_int(element, level: number): element",
    help: "The element, with the half-width of each result's confidence interval in its place; 0 after the solver.",
    run(args, _, call) {
      const level = args[1] as number;
      demand(level >= 50 && level < 100, "The level of conf_int() is a percentage from 50 to below 100, such as 95.");
      return owner(args, call).withConfidence(level);
    },
  },
  {
    signature: "percentile(entry, percent: number): number",
    help: "The response time that this share of an entry's requests stay within; for a phase or an activity, its own time.",
    run(args, { elements }, call) {
      const level = args[1] as number;
      demand(level > 0 && level < 100, "The second argument of percentile() is a percentage between 0 and 100.");
      return elements.soleEntry(owner(args, call, "entry", "task", "phase", "activity")).percentile(level);
    },
  },
];
