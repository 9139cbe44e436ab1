import { create } from "zustand";
import { axisAround, type Experiment, type Span } from "../../experiments/experiment";
import { type Factor, factorsOf, type Measure, measuresOf } from "../../experiments/quantities";
import { isReference, type Model } from "../../model/model";
import { currentSolution, indexOf, useEditor } from "../store";

export type Kind = Experiment["kind"];

/** The builder's last settings of each kind, until another model is opened. */
export const useDrafts = create<{ kind: Kind; drafts: Partial<Record<Kind, Experiment>> }>(() => ({
  kind: "traversal",
  drafts: {},
}));

useEditor.subscribe((state, before) => {
  if (state.opened !== before.opened) useDrafts.setState({ drafts: {} });
});

export function setDraft(experiment: Experiment): void {
  useDrafts.setState(({ drafts }) => ({ kind: experiment.kind, drafts: { ...drafts, [experiment.kind]: experiment } }));
}

const short = (value: number): number => Number(value.toPrecision(2));

/** Two levels, from the factor's value up. */
export function twoLevels(factor: Factor): Span {
  const low = factor.value > 0 ? Math.min(factor.value, factor.most / 2) : factor.isWhole ? factor.least : 0;
  return { factor, low, high: Math.min(factor.most, 2 * low || 1) };
}

export function searchSpan(factor: Factor): Span {
  const value = factor.value > 0 ? factor.value : 1;
  const low = factor.isWhole ? factor.least : short(value / 100);
  return { factor, low, high: Math.min(factor.most, factor.isWhole ? Math.max(64, 20 * value) : short(20 * value)) };
}

/** The numbers that set the load: populations, and then arrival rates. */
export function loadFactors(model: Model, factors: readonly Factor[]): Factor[] {
  const users = new Set(model.tasks.filter(({ scheduling }) => isReference(scheduling)).map(({ name }) => name));
  const isLoad = ({ place }: Factor): boolean =>
    place?.field === "arrivalRate" ||
    (place?.field === "multiplicity" && place.element.kind === "task" && users.has(place.element.name));
  return factors.filter(isLoad);
}

/** Threads and cores. */
export function capacityFactors(model: Model, factors: readonly Factor[]): Factor[] {
  const load = new Set(loadFactors(model, factors));
  const all = factors.filter((factor) => factor.place?.field === "multiplicity" && !load.has(factor));
  // Cores cost more than threads, so a search cuts them first.
  return all.sort(
    (one, other) => Number(other.place?.element.kind === "processor") - Number(one.place?.element.kind === "processor"),
  );
}

/** The response time and the throughput of the first kinds of user. */
export function firstMeasures(measures: readonly Measure[]): Measure[] {
  return measures.slice(0, 2);
}

/** Twice the present response time is a goal that can be met, and missed. */
function firstGoal(model: Model): number {
  const results = currentSolution(useEditor.getState());
  const entry = model.tasks.find(({ scheduling }) => isReference(scheduling))?.entries[0];
  return short(2 * ((results && entry && indexOf(results).entry(entry.name)?.responseTime?.value) || 0.5));
}

/** An experiment of this kind that makes sense for the model, if the model has anything to vary and to watch. */
export function firstExperiment(kind: Kind, model: Model): Experiment | undefined {
  const [factors, measures] = [factorsOf(model), measuresOf(model)];
  const [measure] = measures;
  const load = loadFactors(model, factors)[0] ?? factors[0];
  if (!load || !measure) return undefined;
  switch (kind) {
    case "traversal":
      return { kind, axes: [axisAround(load)], measures: firstMeasures(measures), engine: "solver" };
    case "factorial": {
      const capacities = capacityFactors(model, factors).slice(-3);
      return {
        kind,
        spans: (capacities.length > 0 ? capacities : [load]).map(twoLevels),
        measure,
        levels: 2,
        halvings: 0,
      };
    }
    case "iteration": {
      const factor =
        factors.find(({ place, value }) => place?.field === "thinkTime" && value > 0) ??
        factors.find(({ isWhole }) => !isWhole) ??
        load;
      return { kind, factor, measure, formula: `${factor.value || 1} * (1 + result)`, weight: 0.5 };
    }
    case "sensitivity":
      return {
        kind,
        factors: factors.filter(({ value, place }) => value > 0 && place?.field === "demand").slice(0, 30),
        measures: [measure],
      };
    case "search":
      return { kind, aim: "most", spans: [searchSpan(load)], measure, relation: "<=", goal: firstGoal(model) };
  }
}

/** A draft for the model as it now stands: with the present values, and without what has been deleted or renamed. */
export function refreshed(
  draft: Experiment,
  factors: readonly Factor[],
  measures: readonly Measure[],
): Experiment | undefined {
  const present = (old: Factor): Factor[] => factors.filter(({ key }) => key === old.key);
  const watched = (old: Measure): Measure[] => measures.filter(({ source }) => source === old.source);
  const spans = <Kept extends Span>(old: readonly Kept[]): Kept[] =>
    old.flatMap((span) => present(span.factor).map((factor) => ({ ...span, factor })));
  if (draft.kind === "traversal")
    return { ...draft, axes: spans(draft.axes), measures: draft.measures.flatMap(watched) };
  if (draft.kind === "sensitivity")
    return { ...draft, factors: draft.factors.flatMap(present), measures: draft.measures.flatMap(watched) };
  const [measure = measures[0]] = watched(draft.measure);
  if (draft.kind !== "iteration") return measure && { ...draft, spans: spans(draft.spans), measure };
  const [factor] = present(draft.factor);
  return measure && factor && { ...draft, factor, measure };
}
