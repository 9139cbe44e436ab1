import type { Model, Value } from "../../model/model";
import { inlineJson } from "../annotations/syntax";
import { valueText } from "../numbers";
import { walk } from "../walk";

/** To lqns a single letter is a keyword, and a whole number loses its leading zeros. */
const LQNS_NAME = /^(?:[A-Za-z_]\w+|[1-9]\d{0,8}|0)$/;
const WORD = /^[\p{L}_][\p{L}\p{N}\p{M}_]*$/u;

/** A Value in a line of classic text, where a bare -1 would end the list. */
export function spellValue(value: Value): string {
  if (typeof value === "string") return /^\$[\p{L}\p{N}_]+$/u.test(value) ? value : `{${value.replace(/[{}#]/g, " ")}}`;
  if (value === -1) return "-1.0";
  return Number.isFinite(value) || value === Infinity ? valueText(value) : `{${value}}`;
}

/** How the names of a model are written: as they are where lqns can read them, otherwise by an alias or in quotes. */
export class Spelling {
  /** By name. */
  readonly aliases = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly symbols = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly usesAliases: boolean,
  ) {}

  of(name: string): string {
    // A name that the model only refers to may meet an alias: whichever comes second gives way.
    if (LQNS_NAME.test(name) && !this.symbols.has(name)) {
      this.taken.add(name);
      return name;
    }
    if (this.usesAliases) return this.aliases.get(name) ?? this.addAlias(name);
    return WORD.test(name) && name !== "c" && name !== "t" ? name : inlineJson(name);
  }

  private addAlias(name: string): string {
    if (this.aliases.size === 0) walk(this.model, (_visited, ref) => "name" in ref && this.taken.add(ref.name));
    const plain = name.normalize("NFD").replace(/\p{M}/gu, "").replace(/\W+/g, "_");
    const stem = /^[A-Za-z_]\w+$/.test(plain) ? plain : `_${plain || "_"}`;
    let alias = stem;
    for (let count = this.aliases.size + 1; this.taken.has(alias); count++) alias = `${stem}_${count}`;
    this.taken.add(alias);
    this.symbols.add(alias);
    this.aliases.set(name, alias);
    return alias;
  }
}
