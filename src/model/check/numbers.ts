import type { Diagnostic } from "../diagnostic";
import { describeElement, type ElementRef } from "../element";
import { type Bindings, defaultBindings, ExpressionError, evaluate, parametersIn } from "../expression";
import type { HistogramRequest, Task, Value } from "../model";
import { FIELDS, type NumericField } from "../ranges";
import { parametersSetByProgram } from "./program";
import { forEachWork, type Relation, type Scope } from "./scope";
import { subject } from "./words";

const FIELDS_OF = {
  processor: ["multiplicity", "speed", "quantum", "replication"],
  group: ["share"],
  task: ["multiplicity", "thinkTime", "priority", "replication", "queueLength", "initially"],
  entry: ["arrivalRate", "priority"],
  work: ["demand", "cvSquared", "thinkTime", "maxServiceTime"],
  decision: ["abortDelay", "queueLimit", "timeout", "maxRetries", "sleep", "backoff", "jitter"],
} as const satisfies Record<string, readonly NumericField[]>;

const MOST_BINS = 100_000;

/** Checks one field. The element is made only for a fault, as most fields have none. */
type CheckField = (field: NumericField, value: Value | undefined, element: () => ElementRef) => void;

function checkFields<Field extends NumericField>(
  check: CheckField,
  source: Partial<Record<Field, Value>>,
  fields: readonly Field[],
  element: ElementRef,
): void {
  const found = (): ElementRef => element;
  for (const field of fields) check(field, source[field], found);
}

function fieldChecker(scope: Scope, known: Bindings, programmed: ReadonlyMap<string, unknown>): CheckField {
  const reported = new Set<string>();
  return (field, value, elementOf) => {
    const { label, range } = FIELDS[field];
    if (value === undefined || (typeof value === "number" && range.accepts(value))) return;
    const element = elementOf();
    const fault = (code: string, rest: string): void =>
      scope.error(code, element, `The ${label} of ${describeElement(element)} ${rest}`, field);
    const unknown = parametersIn(value).filter((name) => !Object.hasOwn(known, name));
    if (unknown.length > 0 && !Object.hasOwn(known, value)) {
      for (const name of unknown) {
        if (programmed.has(name) || reported.has(name)) continue;
        reported.add(name);
        const wayOut = scope.wayOut(name, [...Object.keys(known), ...programmed.keys()], "Give it a default value.");
        fault("unbound-value", `uses parameter ${name}, which has no value.${wayOut}`);
      }
      return;
    }
    try {
      const number = evaluate(value, known);
      const shown = typeof value === "string" ? `${value} = ${number}` : number;
      if (!range.accepts(number)) fault("out-of-range", `is ${shown}. It must be ${range.words}.`);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      // SPEX has operators of its own, and works such expressions out when it runs.
      if (!scope.model.spex) fault("bad-expression", `has no number: ${error.message}.`);
    }
  };
}

function checkHistogram(scope: Scope, request: HistogramRequest | undefined, element: ElementRef): void {
  if (!request) return;
  const { min, max, bins = 1 } = request;
  const fault = (rest: string): void =>
    scope.error("bad-histogram", element, `The histogram of ${describeElement(element)} ${rest}`, "histogram");
  if (!(min >= 0 && min <= max && max < Infinity)) {
    fault(`runs from ${min} to ${max}. It must start at 0 or more, and end at a finite time after that.`);
  }
  if (!Number.isInteger(bins) || bins < 0 || bins > MOST_BINS) {
    fault(`has ${bins} bins. Give it a whole number, up to ${MOST_BINS}.`);
  }
}

function checkTaskNumbers(scope: Scope, check: CheckField, task: Task): void {
  const element: ElementRef = { kind: "task", name: task.name };
  checkFields(check, task.scheduling === "inf" ? { ...task, multiplicity: 1 } : task, FIELDS_OF.task, element);
  checkHistogram(scope, task.histogram, element);
  for (const field of ["fanOut", "fanIn"] as const) {
    for (const fan of task[field] ?? []) check(field, fan.count, () => element);
  }
  for (const entry of task.entries) {
    const { name } = entry;
    checkFields(check, entry, FIELDS_OF.entry, { kind: "entry", name });
    for (const request of entry.histograms ?? []) checkHistogram(scope, request, { kind: "entry", name });
    for (const { to, probability } of entry.forwards) {
      check("probability", probability, () => ({ kind: "forward", from: name, to }));
    }
  }
  forEachWork(task, (work, from) => {
    checkFields(check, work, FIELDS_OF.work, from);
    checkHistogram(scope, work.histogram, from);
    for (const { kind, to, mean } of work.calls) check("mean", mean, () => ({ kind: "call", from, to, call: kind }));
  });
  task.precedences.forEach(({ quorum, to, histogram }, index) => {
    const link: ElementRef = { kind: "precedence", task: task.name, index };
    check("quorum", quorum, () => link);
    for (const { weight } of to) check("weight", weight, () => link);
    checkHistogram(scope, histogram, link);
  });
}

function checkParameters(scope: Scope): void {
  for (const { name, value, min = -Infinity, max = Infinity } of scope.model.parameters) {
    const element: ElementRef = { kind: "parameter", name };
    if (parametersIn(name)[0] !== name) {
      const message = `${subject(element)} cannot be used by that name. Write a $ and then letters, digits or underscores.`;
      scope.error("bad-parameter", element, message, "name");
    }
    if (Number.isNaN(value)) scope.error("bad-parameter", element, `${subject(element)} has no number.`, "value");
    if (min > max) {
      const message = `The slider of parameter ${name} runs from ${min} down to ${max}. Swap its ends.`;
      scope.warn("bad-parameter", element, message, "min");
    }
  }
}

/** The fault of a relation at these parameters. There is none while one of its numbers is unknown. */
export function relationFault({ values, fault, ...about }: Relation, known: Bindings): Diagnostic[] {
  try {
    const message = fault(values.map((value) => evaluate(value, known)));
    return message === undefined ? [] : [{ severity: "error", message, ...about }];
  } catch (error) {
    if (error instanceof ExpressionError) return [];
    throw error;
  }
}

/** Checks every number against its range, and then the relations that the other checks have left in the scope. */
export function checkNumbers(scope: Scope, bindings: Bindings): void {
  const { model } = scope;
  const programmed = parametersSetByProgram(model);
  const constants = [...programmed].filter((pair): pair is [string, number] => pair[1] !== undefined);
  const known = { ...Object.fromEntries(constants), ...defaultBindings(model), ...bindings };
  const check = fieldChecker(scope, known, programmed);
  checkParameters(scope);
  for (const processor of model.processors) {
    const source = processor.scheduling === "inf" ? { ...processor, multiplicity: 1 } : processor;
    checkFields(check, source, FIELDS_OF.processor, { kind: "processor", name: processor.name });
  }
  for (const group of model.groups) checkFields(check, group, FIELDS_OF.group, { kind: "group", name: group.name });
  for (const task of model.tasks) checkTaskNumbers(scope, check, task);
  for (const decision of model.decisions) {
    checkFields(check, decision, FIELDS_OF.decision, { kind: "decision", name: decision.name });
  }
  for (const relation of scope.relations) scope.diagnostics.push(...relationFault(relation, known));
}
