import type { Model, Parameter } from "../../model/model";
import { FIELDS, type NumericField, PROBABILITY, type Range } from "../../model/ranges";

export interface SliderRange {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** For each parameter, the ranges of the fields that hold it alone. */
export function rangesOfParameters(model: Model): Map<string, Range[]> {
  const found = new Map<string, Range[]>();
  const visit = (node: object): void => {
    for (const [key, value] of Object.entries(node)) {
      const field = key === "count" ? "fanOut" : key;
      if (typeof value === "object" && value) visit(value);
      else if (typeof value === "string" && Object.hasOwn(FIELDS, field))
        found.set(value, [...(found.get(value) ?? []), FIELDS[field as NumericField].range]);
    }
  };
  visit([model.processors, model.groups, model.tasks, model.decisions]);
  return found;
}

/** The range that a parameter states or else, to suit its uses, a round one of several times its value. */
export function sliderRange({ value, min, max, step }: Parameter, uses: readonly Range[]): SliderRange {
  const accepted = (number: number): boolean => uses.every((range) => range.accepts(number));
  const whole = !accepted(0.5);
  const reach = 3 * (Math.abs(value) || 1);
  const decade = 10 ** Math.floor(Math.log10(reach));
  const round = Number((([1, 2, 5].find((factor) => factor * decade >= reach) ?? 10) * decade).toPrecision(1));
  const high = max ?? (uses.includes(PROBABILITY) ? 1 : Math.max(round, whole ? 10 : 0));
  const stride =
    step ?? (whole ? 1 : Number((10 ** Math.floor(Math.log10(Math.abs(high - (min ?? 0)) / 100 || 1))).toPrecision(1)));
  const low = min ?? (value < 0 ? -round : accepted(0) ? 0 : stride);
  return { min: Math.min(low, value), max: Math.max(high, value), step: stride };
}
