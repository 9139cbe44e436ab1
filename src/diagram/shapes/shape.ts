import type { Value } from "../../model/model";
import type { Box, Point } from "../geometry";
import type { Part, Word } from "../marks";

/** The drawing of one thing that can be moved, in coordinates from its stored top-left corner. */
export interface Shape {
  /** Holds all of its marks. It begins above 0 where open arrivals come in. */
  readonly box: Box;
  /** The first is the element itself. */
  readonly parts: readonly Part[];
  /** By `elementKey`: the way from a caller to the bottom of the box. */
  readonly exits: ReadonlyMap<string, readonly Point[]>;
  /** By `elementKey`: the stretch of a top edge where arcs may arrive. */
  readonly entrances: ReadonlyMap<string, Entrance>;
}

export interface Entrance {
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

export const NO_PORTS = { exits: new Map(), entrances: new Map() } as const;

/** What all shapes need to know about the diagram. */
export interface Look {
  /** Keeps room for results. */
  readonly results: boolean;
  readonly timeUnit?: string;
  /** What a value stands for at present; NaN if nothing. */
  numberOf(value: Value): number;
}

/** How far the parallelograms lean for each pixel of height. */
export const SLOPE = 0.2;
/** The height of a line of text. */
export const LINE = 14;
/** The step between the copies of a stacked shape. */
export const STACK = 4;

const LONGEST_TEXT = 80;

/** A name on one line. Only an absurdly long one is cut. */
export function nameText(name: string): string {
  const characters = [...name.replace(/\s+/g, " ")];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT).join("")}…` : characters.join("");
}

export function numberText(value: number, digits = 6): string {
  if (value === Infinity) return "∞";
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** An input as the user gave it. A parameter or an expression is followed by its present value: `$users = 40`. */
export function inputText(value: Value, look: Look): string {
  if (typeof value === "number") return numberText(value);
  const number = look.numberOf(value);
  return Number.isNaN(number) ? nameText(value) : `${nameText(value)} = ${numberText(number)}`;
}

export function withUnit(text: string, { timeUnit }: Look): string {
  return timeUnit ? `${text} ${nameText(timeUnit)}` : text;
}

interface Server {
  readonly scheduling: string;
  readonly multiplicity?: Value;
  readonly replication?: Value;
}

export function isStacked({ scheduling, multiplicity = 1 }: Server): boolean {
  return scheduling === "inf" || multiplicity !== 1;
}

/** A multiplicity in braces and a replication in angle brackets, where they are not 1. */
export function copiesWords(server: Server, look: Look): Word[] {
  const { scheduling, multiplicity = 1, replication = 1 } = server;
  const words: Word[] = [];
  if (isStacked(server)) {
    words.push({
      font: "name",
      text: `{${inputText(scheduling === "inf" ? Infinity : multiplicity, look)}}`,
      field: "multiplicity",
    });
  }
  if (replication !== 1) words.push({ font: "name", text: `<${inputText(replication, look)}>`, field: "replication" });
  return words;
}
