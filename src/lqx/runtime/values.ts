import { LqxError } from "../errors";
import { formatNumber } from "./format";

/** `undefined` is a variable that has not been given a value. */
export type Value = number | string | boolean | null | undefined | LqxObject;

export abstract class LqxObject {
  /** What `print_symbol_table` calls its type. */
  readonly typeName: string = "object";
  /** What `type_id` gives; the numbers are those of lqns. */
  abstract readonly typeId: number;
  /** What it is, to stand in a sentence: "an array". */
  abstract readonly noun: string;

  abstract text(): string;

  get(attribute: string): Value {
    throw new LqxError("lqx-attribute", `There is no attribute "${attribute}" on ${this.noun}.`);
  }

  set(attribute: string, _value: Value): void {
    throw new LqxError("lqx-attribute", `The attribute "${attribute}" of ${this.noun} cannot be assigned.`);
  }

  equals(other: LqxObject): boolean {
    return this === other;
  }
}

class Newline extends LqxObject {
  override readonly typeName = "newline";
  readonly typeId = -7;
  readonly noun = "endl";

  text(): string {
    return "\n";
  }
}

export const ENDL: LqxObject = new Newline();

/** Says that a program's points cannot be computed apart. */
export function dependence(reason: string): LqxError {
  return new LqxError("lqx-dependent", `The points of this program are not independent: ${reason}.`);
}

/** Stands for a result of a solution that another shard computes, or for anything computed from one. */
export class Unknown extends LqxObject {
  readonly typeId = 0;
  readonly noun = "a result";

  /** `since` counts the earliest solution that it depends on. */
  constructor(readonly since: number) {
    super();
  }

  text(): string {
    return "?";
  }

  override get(): Value {
    return this;
  }
}

/** The Unknown of the earliest solution among these values and their items. */
export function unknownAmong(values: Iterable<Value>, seen?: Set<Value>): Unknown | undefined {
  let earliest: Unknown | undefined;
  for (let value of values) {
    if (value instanceof LqxArray && !seen?.has(value)) value = unknownAmong(value.values(), new Set(seen).add(value));
    if (value instanceof Unknown && !(earliest && earliest.since <= value.since)) earliest = value;
  }
  return earliest;
}

const MAX_ITEMS = 10_000_000;

/** Arrays are maps, kept in the order of their keys. */
export class LqxArray extends LqxObject {
  readonly typeId = 1;
  readonly noun = "an array";
  private items = new Map<Value, Value>();
  private lastKey: Value;
  private sorted = true;
  private printing = false;

  static of(values: Iterable<Value>): LqxArray {
    const array = new LqxArray();
    for (const value of values) array.append(value);
    return array;
  }

  get size(): number {
    return this.items.size;
  }

  /** Arrays that hold the same items are the same key. */
  private canonical(key: Value): Value {
    if (typeof key !== "object" || key === null) return key;
    if (key instanceof Unknown) throw dependence("a result is used as a key");
    if (!(key instanceof LqxArray)) return key;
    return [...this.items.keys()].find((held) => equal(held, key)) ?? key.copy();
  }

  private copy(): LqxArray {
    const copy = new LqxArray();
    for (const [key, value] of this.items) copy.put(key, value);
    return copy;
  }

  has(key: Value): boolean {
    return this.items.has(this.canonical(key));
  }

  /** As in lqns, reading a missing key adds it, with the value null. */
  at(key: Value): Value {
    const value = this.items.get(this.canonical(key));
    if (value !== undefined || this.has(key)) return value;
    this.put(key, null);
    return null;
  }

  put(given: Value, value: Value): void {
    const key = this.canonical(given);
    const { size } = this.items;
    if (this.items.set(key, value).size === size) return;
    if (size >= MAX_ITEMS) throw new LqxError("lqx-memory", `An array cannot hold more than ${MAX_ITEMS} items.`);
    if (size > 0 && order(this.lastKey, key) > 0) this.sorted = false;
    else this.lastKey = key;
  }

  append(value: Value): void {
    this.put(this.size, value);
  }

  clear(): void {
    this.items.clear();
  }

  entries(): [Value, Value][] {
    if (!this.sorted) this.items = new Map([...this.items].sort(([a], [b]) => order(a, b)));
    this.sorted = true;
    return [...this.items];
  }

  values(): Value[] {
    return this.entries().map(([, value]) => value);
  }

  text(): string {
    if (this.printing) return "...";
    this.printing = true;
    const items = this.values().map((value) => (typeof value === "string" ? `"${value}"` : toText(value)));
    this.printing = false;
    return items.join(", ");
  }

  override get(attribute: string): Value {
    return attribute === "size" ? this.size : super.get(attribute);
  }

  override equals(other: LqxObject): boolean {
    if (this === other) return true;
    if (!(other instanceof LqxArray) || other.size !== this.size) return false;
    return this.entries().every(([key, value]) => other.has(key) && equal(value, other.at(key)));
  }
}

const TYPE_NAMES = ["<<uninitialized>>", "boolean", "double", "string", "object", "", "", "", "null"];

/** The number of a value's type in lqns, which also orders keys of different types. */
export function typeNumber(value: Value): number {
  if (typeof value === "number") return 2;
  if (typeof value === "object") return value === null ? 8 : 4;
  return value === undefined ? 0 : typeof value === "boolean" ? 1 : 3;
}

export function typeName(value: Value): string {
  return value instanceof LqxObject ? value.typeName : TYPE_NAMES[typeNumber(value)];
}

/** Negative when `a` comes before `b`. */
export function order(a: Value, b: Value): number {
  const types = typeNumber(a) - typeNumber(b);
  if (types !== 0 || a === null || a === undefined || b === null || b === undefined) return types;
  if (typeof a === "object") return order(a.text(), toText(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

export function equal(a: Value, b: Value): boolean {
  return a instanceof LqxObject && b instanceof LqxObject ? a.equals(b) : a === b;
}

/** What `print` writes. */
export function toText(value: Value): string {
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "object") return value === null ? "(NULL)" : value.text();
  return value === undefined ? TYPE_NAMES[0] : String(value);
}

/** A value in words, for messages. */
export function describeValue(value: Value): string {
  if (value === undefined) return "a variable that has no value";
  if (value instanceof LqxObject) return value.noun;
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  return typeof value === "number" ? `the number ${formatNumber(value)}` : String(value);
}
