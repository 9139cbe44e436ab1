import type { ValueNode } from "@humanwhocodes/momoa";
import { isXmlName } from "../annotations/fields";
import { addComment } from "../draft";
import type { XmlNode } from "../lqnx/parse-xml";
import type { Source, Span } from "../source";
import { HISTOGRAM_KEYS, RESULT_KEYS } from "./vocabulary";

export type Member = readonly [key: string, value: ValueNode];

/** Takes a member of an object, or leaves it to be an attribute. */
export type MemberReader = (key: string, value: ValueNode, node: XmlNode) => boolean;

export function spanOf({ loc }: ValueNode): Span {
  return { start: loc.start.offset, end: loc.end.offset };
}

/** lqns takes one item wherever it takes a list. */
export function itemsOf(value: ValueNode): ValueNode[] {
  return value.type === "Array" ? value.elements.map((element) => element.value) : [value];
}

/** An element of LQNX at the place of a JSON value. An object's place is its start, up to the end of its first member. */
export function nodeAt(value: ValueNode, name: string, attributes: Record<string, string> = {}): XmlNode {
  const { start, end } = spanOf(value);
  const first = value.type === "Object" ? value.members[0]?.value : undefined;
  const headEnd = first && (first.type === "Object" || first.type === "Array" ? start + 1 : spanOf(first).end);
  return {
    name,
    attributes: Object.assign(Object.create(null), attributes),
    children: [],
    start,
    end: headEnd ?? end,
    close: end,
  };
}

const NO_KEYS: ReadonlyMap<string, string> = new Map();

/** Turns the values of lqns's JSON into the elements of LQNX that mean the same. */
export class Translator {
  constructor(readonly source: Source) {}

  private mismatch(value: ValueNode, key: string, wanted: string): void {
    this.source.report("error", "bad-json", `"${key}" must be ${wanted}.`, spanOf(value));
  }

  members(value: ValueNode, key: string): Member[] {
    if (value.type === "Object") {
      return value.members.map(({ name, value }) => [name.type === "String" ? name.value : name.name, value]);
    }
    if (value.type !== "Null") this.mismatch(value, key, "an object in { }");
    return [];
  }

  /** A number as it was written, so that one out of range can be named. */
  text(value: ValueNode, key: string): string | undefined {
    if (value.type === "String") return value.value;
    if (value.type === "Object" || value.type === "Array") this.mismatch(value, key, "a number or a string");
    else if (value.type !== "Null") return this.source.text.slice(value.loc.start.offset, value.loc.end.offset);
    return undefined;
  }

  lines(value: ValueNode, key: string): string {
    return itemsOf(value)
      .flatMap((item) => this.text(item, key) ?? [])
      .join("\n");
  }

  /** An element with the members of `object` as attributes, under the names of `keys`, but for those that `read` takes. */
  element(object: ValueNode, name: string, keys = NO_KEYS, read?: MemberReader): XmlNode {
    const node = nodeAt(object, name);
    for (const [written, value] of this.members(object, name)) {
      const key = written.toLowerCase();
      if (value.type === "Null" || read?.(key, value, node)) continue;
      if (key === "#" || key === "comment") addComment(node, this.lines(value, key) || undefined);
      else if (key === "results") node.children.push(this.results(value, `result-${name}`));
      else if (key === "observe")
        for (const item of itemsOf(value)) node.children.push(this.results(item, "result-observe"));
      else if (key === "histogram") node.children.push(this.histogram(value));
      else if (value.type === "Object" || value.type === "Array" || !isXmlName(key)) {
        const message = (): string =>
          `The JSON of lqns has no "${written.slice(0, 40)}" of this form in a ${name}, so it is left out.`;
        this.source.warnOnce(`${name} ${key}`, "unknown-attribute", message, spanOf(value));
      } else node.attributes[keys.get(key) ?? key] = this.text(value, key) ?? "";
    }
    return node;
  }

  /** Adds an element to `parent` for each object of a list. Returns true, as a MemberReader that has taken it. */
  each(list: ValueNode, parent: XmlNode, translate: (object: ValueNode) => XmlNode): true {
    for (const object of itemsOf(list)) if (object.type !== "Null") parent.children.push(translate(object));
    return true;
  }

  histogram(object: ValueNode): XmlNode {
    const node = this.element(object, "service-time-distribution", HISTOGRAM_KEYS, (key, value, parent) => {
      return key === "bin" && this.each(value, parent, (bin) => this.element(bin, "histogram-bin"));
    });
    // lqns ends the overflow bin at 0.
    delete node.children.at(-1)?.attributes.end;
    return node;
  }

  /** Results or observations: each a figure, `{ mean, conf-95 }`, or a list of those by phase. */
  private results(object: ValueNode, name: string): XmlNode {
    const node = nodeAt(object, name);
    const intervals = nodeAt(object, "result-conf-95");
    const add = (attribute: string, figure: ValueNode): void => {
      const parts: Member[] = figure.type === "Object" ? this.members(figure, attribute) : [["mean", figure]];
      for (const [part, value] of parts) {
        const target = part === "mean" ? node : part === "conf-95" ? intervals : undefined;
        if (target && value.type !== "Array" && value.type !== "Null")
          target.attributes[attribute] = this.text(value, attribute) ?? "";
      }
    };
    for (const [key, value] of this.members(object, name)) {
      const attribute = RESULT_KEYS.get(key) ?? key;
      if (!isXmlName(attribute)) continue;
      if (value.type !== "Array") add(attribute, value);
      else {
        itemsOf(value)
          .slice(0, 3)
          .forEach((item, index) => {
            add(`phase${index + 1}-${attribute.replace(/^phase-/, "")}`, item);
          });
      }
    }
    node.children.push(intervals);
    return node;
  }
}
