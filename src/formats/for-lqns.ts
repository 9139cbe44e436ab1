import { bindModel } from "../model/bind";
import { parametersSetByProgram } from "../model/check/program";
import { modelError } from "../model/diagnostic";
import { substitute, visitExpressions } from "../model/edit/values";
import { elementKey, type WorkRef } from "../model/element";
import { ExpressionError, evaluate, parametersIn } from "../model/expression";
import type { Call, Decision, Model, Work } from "../model/model";
import { NONE } from "../model/network";
import { indexResults, type ResultIndex, type Results } from "../model/results";
import type { Draft } from "./draft";
import { roundResult } from "./numbers";
import { walk } from "./walk";

/** What one guarded call comes to. */
interface Substitute {
  readonly decision: Decision;
  readonly success: number;
  /** Mean time that the caller spends on failed attempts, sleeps and the abort delay. */
  readonly lost: number;
}

function substituteOf(decision: Decision, index: ResultIndex | undefined): Substitute {
  const result = index?.decision(decision.name);
  if (!index || !result) {
    const message = `Decision "${decision.name}" has no results yet. Solve the model, and then export it for lqns.`;
    throw modelError("unsolved-decision", message, { kind: "decision", name: decision.name });
  }
  const response = (name: string | undefined): number => {
    const entry = name === undefined ? undefined : index.entry(name);
    return (entry?.responseTime ?? entry?.phases[0]?.serviceTime)?.value ?? 0;
  };
  const success = result.successProbability.value;
  // A path that is never taken has no time.
  const beyond = (share: number, time: number, entry: string | undefined): number =>
    share > 0 ? share * (time - response(entry)) || 0 : 0;
  const lost =
    beyond(success, result.successTime.value, decision.resource) +
    beyond(1 - success, result.abortTime.value, decision.abortTo);
  return { decision, success, lost: Math.max(0, lost) };
}

function replaceCalls(work: Draft<Work>, from: WorkRef, substitutes: ReadonlyMap<string, Substitute>): void {
  const calls: Draft<Call>[] = work.calls.map((call) => ({ ...call }));
  for (const [position, { kind, to, mean }] of work.calls.entries()) {
    const found = substitutes.get(elementKey({ kind: "call", from, to, call: kind }));
    if (!found) continue;
    const { decision, success, lost } = found;
    const aborts = Number(mean) * (1 - success);
    calls[position].mean = roundResult(Number(calls[position].mean) - aborts);
    if (decision.abortTo !== undefined && aborts > 0) {
      const existing = calls.find((call) => call.kind === "sync" && call.to === decision.abortTo);
      if (existing) existing.mean = roundResult(Number(existing.mean) + aborts);
      else calls.push({ kind: "sync", to: decision.abortTo, mean: roundResult(aborts) });
    }
    if (lost > 0) work.thinkTime = roundResult(Number(work.thinkTime ?? 0) + Number(mean) * lost);
    // The numbers of calls are no longer whole.
    delete work.callOrder;
  }
  work.calls = calls;
}

function replaceDecisions(model: Draft<Model>, results: Results | undefined): void {
  const index = results && indexResults(results);
  const substitutes = model.decisions.map((decision) => substituteOf(decision, index));
  const { calls } = bindModel(model);
  const guarded = new Map<string, Substitute>();
  calls.decision.forEach((decision, call) => {
    if (decision !== NONE) guarded.set(elementKey(calls.ref[call]), substitutes[decision]);
  });
  walk(model, ({ kind, element }, ref) => {
    if (kind === "phase" || kind === "activity") replaceCalls(element, ref as WorkRef, guarded);
  });
  model.decisions = [];
}

/** Puts numbers for parameters and arithmetic, but for the parameters that the model's program sets. */
function bindParameters(model: Draft<Model>): void {
  const programmed = parametersSetByProgram(model);
  for (const { name, value } of model.parameters) if (!programmed.has(name)) substitute(model, name, value);
  model.parameters = model.parameters.filter(({ name }) => programmed.has(name));
  const statements: string[] = [];
  visitExpressions(model, (owner, field, text) => {
    const names = parametersIn(text);
    if (names.length > 0 && names.every((name) => programmed.has(name))) {
      // In LQNX lqns takes a variable but no arithmetic, which SPEX can do beforehand.
      if (!model.spex || names[0] === text) return;
      Reflect.set(owner, field, `$strata_${statements.length + 1}`);
      statements.push(`$strata_${statements.length + 1} = ${text}`);
      return;
    }
    try {
      Reflect.set(owner, field, evaluate(text, {}));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw modelError(
        "unbound-value",
        `The model cannot be exported for lqns, since ${error.message}. Give it a default value.`,
      );
    }
  });
  if (statements.length > 0)
    model.spex = { ...model.spex, parameters: [model.spex?.parameters ?? [], statements].flat().join("\n") };
}

/**
 * A model that lqns runs. Parameters take their defaults, and what other tools added is left out. Each guarded
 * call is split between the resource and the abort entry at the decision's solved probability, and the time
 * lost to failures becomes think time of the caller. As those numbers hold at one point only, a model with
 * decisions loses its program. Throws a ModelError if a decision has no results or a parameter no value.
 */
export function forLqns(original: Model, results?: Results): Model {
  const model: Draft<Model> = structuredClone(original);
  const hasDecisions = model.decisions.length > 0;
  const strip = (element: object): void => {
    Reflect.deleteProperty(element, "foreign");
    if (hasDecisions) Reflect.deleteProperty(element, "observations");
  };
  strip(model.settings);
  walk(model, ({ element }) => strip(element));
  if (hasDecisions) {
    delete model.lqx;
    delete model.spex;
  }
  bindParameters(model);
  if (hasDecisions) replaceDecisions(model, results);
  return model;
}
