import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import type { Figure, ResultIndex, Results } from "../../model/results";
import { type Measure, measuresOf } from "../results/figures";

/** A figure is confirmed when all of the simulated interval lies within this share of it. */
export const TOLERANCE = 0.05;
/** Probabilities and utilizations are judged in points: within 2. */
const SCALE_OF_SHARES = 0.4;
/** Of many figures, some leave their 95% interval by chance. Few leave it by half as much again. */
const BEYOND_CHANCE = 1.5;

export type Verdict = "confirmed" | "disputed" | "unsure";

export interface Comparison {
  readonly element: ElementRef;
  readonly measure: Measure;
  readonly solved: Figure;
  readonly simulated: Figure;
  readonly verdict: Verdict;
  /** The difference, as a multiple of the tolerance. */
  readonly gravity: number;
}

/** The solver's and the simulator's results for one model. */
export interface Rivals {
  readonly model: Model;
  readonly solved: ResultIndex;
  readonly simulated: ResultIndex;
}

/** A wait matters beside the service that follows it, however small it is itself. */
function serviceBeside(index: ResultIndex, element: ElementRef): number {
  if (element.kind === "activity") return index.activity(element.task, element.name)?.serviceTime.value ?? 0;
  if (element.kind === "phase") return index.entry(element.entry)?.serviceTime.value ?? 0;
  const entry = "to" in element ? element.to : element.kind === "entry" ? element.name : "";
  return index.entry(entry)?.phases[0]?.serviceTime.value ?? 0;
}

/** Nothing where either engine has no such figure. Variances and bounds are not judged. */
export function compare(rivals: Rivals, element: ElementRef, measure: Measure): Comparison | undefined {
  const solved = measure.of(rivals.solved, element, rivals.model);
  const simulated = measure.of(rivals.simulated, element, rivals.model);
  if (measure.detail || !solved || simulated?.interval === undefined) return undefined;
  const isShare = measure.unit === "share" || measure.unit === "load";
  const floor = measure.unit === "time" ? serviceBeside(rivals.simulated, element) : 0;
  const allowed = TOLERANCE * (isShare ? SCALE_OF_SHARES : Math.max(simulated.value, floor));
  const difference = Math.abs(solved.value - simulated.value);
  // What never happened in a short run may only be rare.
  const wasSeen = simulated.value > 0 || isShare;
  const isDisputed = wasSeen && difference > BEYOND_CHANCE * simulated.interval;
  const verdict = difference + simulated.interval <= allowed ? "confirmed" : isDisputed ? "disputed" : "unsure";
  return { element, measure, solved, simulated, verdict, gravity: difference / allowed || 0 };
}

export function compareElement(rivals: Rivals, element: ElementRef): Comparison[] {
  return measuresOf(element.kind).flatMap((measure) => compare(rivals, element, measure) ?? []);
}

const HEADLINES = ["Throughput", "Response time", "Utilization", "Success", "Use", "Lost"];

export const isHeadline = ({ measure }: Comparison): boolean => HEADLINES.includes(measure.label);

/** The figures that people act on, the most disputed first. */
export function compareHeadlines(rivals: Rivals, results: Results): Comparison[] {
  const named = (kind: "entry" | "processor" | "group" | "decision", rows: readonly { name: string }[]): ElementRef[] =>
    rows.map(({ name }) => ({ kind, name }));
  const elements = [
    ...named("entry", results.entries),
    ...named("processor", results.processors),
    ...named("group", results.groups),
    ...named("decision", results.decisions),
  ];
  const rank = ({ verdict, gravity }: Comparison): number => (verdict === "disputed" ? gravity : 0);
  return elements
    .flatMap((element) => compareElement(rivals, element))
    .filter(isHeadline)
    .sort((one, other) => rank(other) - rank(one) || 0);
}
