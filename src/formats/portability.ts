import type { Diagnostic } from "../model/diagnostic";
import { parametersUsed, visitExpressions } from "../model/edit/values";
import type { ElementRef } from "../model/element";
import { parametersIn } from "../model/expression";
import type { Model } from "../model/model";
import type { ModelFormat } from "./file-names";
import { NOT_XML } from "./lqnx/print-xml";
import { parametersAsConstants } from "./spex-defaults";
import { walk } from "./walk";
import type { WriteOptions } from "./writing";

const NAMES: Readonly<Record<ModelFormat, string>> = {
  lqnx: "LQNX",
  lqn: "The classic text format",
  json: "The JSON of lqns",
};

function hasExpression(model: Model): boolean {
  let found = false;
  visitExpressions(model, (_owner, _field, value) => {
    found ||= parametersIn(value)[0] !== value;
  });
  return found;
}

function firstWithControlCharacter(model: Model): ElementRef | undefined {
  let found: ElementRef | undefined;
  walk(model, ({ element }, ref) => {
    if ("name" in element && (element.name ?? "").search(NOT_XML) >= 0) found ??= ref;
  });
  return found;
}

/** What a format cannot hold of a model, or holds so that only Strata reads it. */
export function portabilityNotes(model: Model, format: ModelFormat, { audience }: WriteOptions): Diagnostic[] {
  if (audience === "editor") return [];
  const notes: Diagnostic[] = [];
  const wayOut =
    audience === "lqns"
      ? "Let the program set a parameter of its own for it."
      : "Export for lqns (--for-lqns) to get a file that runs there.";
  const say = (severity: Diagnostic["severity"], code: string, message: string, element?: ElementRef): void => {
    notes.push({ severity, code, message, ...(element && { element }) });
  };
  const [decision] = model.decisions;
  if (decision) {
    const fate =
      format === "lqn"
        ? `${NAMES.lqn} has no decisions. They are kept in comments, so lqns would solve the model without them.`
        : "lqns cannot read decisions.";
    say(format === "lqn" ? "warning" : "note", "decisions-not-portable", `${fate} ${wayOut}`, {
      kind: "decision",
      name: decision.name,
    });
  }
  if (model.lqx !== undefined && format !== "lqnx") {
    say(
      "warning",
      "program-not-portable",
      `${NAMES[format]} has no LQX. The program is kept in comments, which Strata reads and lqns does not. Write LQNX to run it in lqns.`,
    );
  }
  const setsParameters = model.spex || (format === "lqnx" ? model.lqx !== undefined : parametersAsConstants(model));
  if (!setsParameters && parametersUsed(model).size > 0) {
    say(
      "note",
      "parameters-not-portable",
      `The values of the parameters are kept in comments, which lqns does not read. ${wayOut}`,
    );
  }
  if (format === "lqnx") {
    if (hasExpression(model)) {
      say(
        "note",
        "expressions-not-portable",
        `Neither lqns nor the schema takes arithmetic in an attribute of LQNX. ${wayOut}`,
      );
    }
    const preemptive = model.processors.find(({ scheduling }) => scheduling === "pri");
    if (preemptive && audience !== "lqns") {
      say(
        "note",
        "scheduling-not-portable",
        `Preemptive priority is written "pp", as the schema has it, but lqns 5 knows only "pri". ${wayOut}`,
        { kind: "processor", name: preemptive.name },
      );
    }
    const unwritable = firstWithControlCharacter(model);
    if (unwritable)
      say(
        "warning",
        "characters-replaced",
        "XML cannot hold control characters, so those in names are replaced.",
        unwritable,
      );
  }
  if (
    format === "json" &&
    model.tasks.some((task) => task.queueLength || task.scheduling === "semaphore" || task.scheduling === "rwlock")
  ) {
    say(
      "note",
      "locks-not-portable",
      "lqns 5 does not read locks or queue lengths from JSON, though Strata does. Write LQNX to run this model in lqsim.",
    );
  }
  if (
    format === "lqn" &&
    model.tasks.some((task) =>
      task.precedences.some(({ fork, to, end }) => fork === "loop" && to.length > 1 && end === undefined),
    )
  ) {
    say(
      "note",
      "loop-not-portable",
      "lqns 5 does not read a loop of several bodies with nothing after it from classic text. Write LQNX to run it there.",
    );
  }
  return notes;
}
