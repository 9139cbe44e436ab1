import { numbersOf } from "../../insight/resources";
import type { ElementRef } from "../../model/element";
import type { Model, Value } from "../../model/model";
import type { ResultIndex } from "../../model/results";
import { formatNumber } from "../controls/format";

/** A law, worked out in one model's numbers. */
export interface Law {
  readonly name: string;
  /** The equation in words. */
  readonly statement: string;
  /** Its right side in numbers, or the terms of its sum. */
  readonly working: string | readonly Term[];
  readonly value: number;
  /** It does not give the figure, but tells what follows from it. */
  readonly isConsequence?: boolean;
}

export interface Term {
  readonly label: string;
  readonly working?: string;
  readonly value: number;
}

export interface Context {
  readonly model: Model;
  readonly index: ResultIndex;
  number(value: Value): number;
}

export type RefOf<Kind extends ElementRef["kind"]> = ElementRef & { readonly kind: Kind };

/** What one kind of result means, and the laws that may account for it, the most telling first. */
export interface Meaning<Ref extends ElementRef = ElementRef> {
  readonly definition: string;
  laws(context: Context, ref: Ref, value: number): readonly Law[];
}

/** By the label of the measure. */
export type Meanings<Ref extends ElementRef> = Readonly<Record<string, Meaning<Ref>>>;

export function contextOf(model: Model, index: ResultIndex): Context {
  return { model, index, number: numbersOf(model) };
}

/** A figure that is missing spoils any law that needs it, which is then not shown. */
export const numberOf = (figure: { value: number } | undefined): number => figure?.value ?? Number.NaN;

/** A template whose numbers are written for people. */
export function show(parts: TemplateStringsArray, ...numbers: number[]): string {
  return String.raw({ raw: parts }, ...numbers.map((number) => formatNumber(number)));
}

export function times(label: string, one: number, other: number): Term {
  return { label, working: show`${one} × ${other}`, value: one * other };
}

export function sum(name: string, statement: string, terms: readonly Term[]): Law {
  const value = terms.reduce((total, term) => total + term.value, 0);
  return { name, statement, working: terms.filter((term) => term.value !== 0), value };
}

export function product(name: string, statement: string, one: number, other: number): Law {
  return { name, statement, working: show`${one} × ${other}`, value: one * other };
}

export function ratio(name: string, statement: string, one: number, other: number): Law {
  return { name, statement, working: show`${one} / ${other}`, value: one / other };
}

export function consequence(law: Law): Law {
  return { ...law, isConsequence: true };
}

export const LITTLE = "Little's law";

/** The meaning of the variance of a time. */
export function varianceOf<Ref extends ElementRef>(what: string): Meaning<Ref> {
  return {
    definition: `The variance of ${what}: the mean square of its distance from its mean.`,
    laws: (_context, _ref, value) => [
      consequence({
        name: "Spread",
        statement: "standard deviation = √variance",
        working: show`√${value}`,
        value: Math.sqrt(value),
      }),
    ],
  };
}
