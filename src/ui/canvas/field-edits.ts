import type { Field } from "../../diagram/marks";
import { byPhase } from "../../diagram/shapes/entry";
import { valueText } from "../../formats/numbers";
import { modelError } from "../../model/diagnostic";
import {
  connect,
  declareParameters,
  deleteElements,
  type Edit,
  findElement,
  renameElement,
  updateElement,
} from "../../model/edit";
import type { CallRef, ElementRef } from "../../model/element";
import type { Model, PhaseNumber, Value } from "../../model/model";
import { parseValue } from "../../model/number";
import { FIELDS, type NumericField } from "../../model/ranges";

/** The texts of the diagram as things to type over. */

export interface FieldEdit {
  readonly label: string;
  readonly text: string;
  /** Throws a ModelError that says what is wrong with the typed text. */
  make(model: Model, typed: string): Edit;
}

const PHASES: readonly PhaseNumber[] = [1, 2, 3];

function wrong(message: string): never {
  throw modelError("bad-value", message);
}

/** The brackets of the notation may be typed too. */
function bare(typed: string): string {
  return typed.trim().replace(/^\[(.*)\]$|^\{(.*)\}$|^<(.*)>$|^\(([^()]*)\)$/, "$1$2$3$4");
}

function typedValue(typed: string, field: NumericField): Value {
  const share =
    field === "share" || field === "probability" || field === "weight" ? /^(.*)%$/.exec(typed.trim()) : null;
  const { value, error } = parseValue(share?.[1] ?? typed);
  if (value === undefined) wrong(error);
  const number = share && typeof value === "number" ? Number((value / 100).toPrecision(15)) : value;
  const { label, range } = FIELDS[field];
  if (typeof number === "number" && !range.accepts(number)) wrong(`The ${label} must be ${range.words}.`);
  return number;
}

/** A value for each phase. A comma between two digits alone is a decimal comma, and one in parentheses is a function's. */
function phaseValues(typed: string, field: NumericField): Value[] {
  const text = bare(typed);
  const pieces = /^\d+,\d+$/.test(text) ? [text] : text.split(/[,;](?![^(]*\))/);
  if (pieces.length > PHASES.length) wrong("An entry has at most three phases.");
  return pieces.map((piece) => typedValue(piece, field));
}

function numberEdit(
  field: NumericField,
  before: Value | undefined,
  ref: ElementRef,
  set: (model: Model, value: Value) => Model,
): FieldEdit {
  return {
    label: FIELDS[field].label,
    text: before === undefined ? "" : valueText(before),
    make: (model, typed) => {
      const value = typedValue(bare(typed), field);
      return { model: declareParameters(set(model, value), value, before), ref };
    },
  };
}

function demandsEdit(model: Model, entry: string): FieldEdit {
  const ref = { kind: "entry", name: entry } as const;
  const phases = findElement(model, ref)?.phases ?? [];
  const make = (current: Model, typed: string): Edit => {
    const values = phaseValues(typed, "demand");
    const changed = PHASES.reduce((sofar, phase) => {
      const [own, old, demand] = [
        { kind: "phase", entry, phase } as const,
        phases.find((one) => one.phase === phase),
        values.at(phase - 1),
      ];
      if (demand === undefined && old?.calls.length === 0 && !old.thinkTime) return deleteElements(sofar, [own]);
      return !old && !demand
        ? sofar
        : declareParameters(updateElement(sofar, own, { demand: demand ?? 0 }), demand ?? 0, old?.demand);
    }, current);
    return { model: changed, ref };
  };
  return {
    label: "demand of each phase",
    text: byPhase(phases.map(({ phase, demand }) => ({ phase, text: valueText(demand) }))),
    make,
  };
}

function phaseCallsEdit(model: Model, ref: CallRef, entry: string): FieldEdit {
  const calls = PHASES.map((phase) => {
    const call: CallRef = { ...ref, from: { kind: "phase", entry, phase } };
    return { phase, call, mean: findElement(model, call)?.mean };
  });
  const make = (current: Model, typed: string): Edit => {
    const values = phaseValues(typed, "mean");
    // Zeros alone leave the call where it is, so that it can be switched off and on again.
    const wanted = calls.filter(({ phase }) => values[phase - 1]);
    const kept = wanted.length > 0 ? wanted : calls.filter(({ mean }) => mean !== undefined);
    const set = kept.reduce((sofar, { phase, call, mean }) => {
      const value = values[phase - 1] ?? 0;
      const present = mean === undefined ? connect(sofar, call.from, call.to, call.call).model : sofar;
      return declareParameters(updateElement(present, call, { mean: value }), value, mean);
    }, current);
    return {
      model: deleteElements(
        set,
        calls.filter((one) => !kept.includes(one)).map(({ call }) => call),
      ),
      ref: kept[0].call,
    };
  };
  const text = byPhase(
    calls.flatMap(({ phase, mean }) => (mean === undefined ? [] : [{ phase, text: valueText(mean) }])),
  );
  return { label: "number of calls in each phase", text, make };
}

export function fieldEdit(model: Model, ref: ElementRef, field: Field): FieldEdit | undefined {
  const element = findElement(model, ref);
  if (!element) return undefined;
  if (typeof field === "object") {
    if (ref.kind !== "precedence") return undefined;
    const branches = findElement(model, ref)?.to ?? [];
    return numberEdit("weight", branches[field.branch]?.weight, ref, (current, weight) => {
      // The other of two probabilities is what is left.
      const pair = findElement(model, ref)?.fork === "or" && branches.length === 2;
      if (pair && typeof weight === "number" && weight > 1) wrong("A probability must be from 0 to 1.");
      const rest =
        typeof weight === "number"
          ? Number((1 - weight).toPrecision(12))
          : `1 - ${/^\$\w+$/.test(weight) ? weight : `(${weight})`}`;
      return updateElement(current, ref, {
        to: branches.map((branch, at) =>
          at === field.branch ? { ...branch, weight } : pair ? { ...branch, weight: rest } : branch,
        ),
      });
    });
  }
  if (field === "name") {
    return "name" in ref
      ? { label: "name", text: ref.name, make: (current, typed) => renameElement(current, ref, typed.trim()) }
      : undefined;
  }
  if (field === "text") {
    const make = (current: Model, text: string): Edit => ({
      model: text.trim() ? updateElement(current, ref, { text }) : deleteElements(current, [ref]),
      ref,
    });
    return { label: "note", text: "text" in element ? element.text : "", make };
  }
  if (field === "demands") return ref.kind === "entry" ? demandsEdit(model, ref.name) : undefined;
  if (field === "amount" && ref.kind === "call" && ref.from.kind === "phase")
    return phaseCallsEdit(model, ref, ref.from.entry);
  const name = field === "amount" ? (ref.kind === "call" ? "mean" : "probability") : field;
  // Unlimited threads or cores may be written as a scheduling, which a number must then replace.
  const unlimited = name === "multiplicity" && "scheduling" in element && element.scheduling === "inf";
  return numberEdit(name, unlimited ? Infinity : Reflect.get(element, name), ref, (current, value) =>
    updateElement(current, ref, { [name]: value, ...(unlimited && { scheduling: "fcfs" }) }),
  );
}
