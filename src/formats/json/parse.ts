import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { type AnnotationLine, endOfQuoted } from "../annotations/syntax";
import { addComment, tableOf } from "../draft";
import type { XmlDocument, XmlNode } from "../lqnx/parse-xml";
import { SPEX_SECTIONS } from "../lqnx/vocabulary";
import type { Source } from "../source";
import { translateTask } from "./translate-task";
import { itemsOf, nodeAt, spanOf, Translator } from "./translator";
import { GENERAL_KEYS, PROCESSOR_KEYS } from "./vocabulary";

const SECTIONS = tableOf<string>(SPEX_SECTIONS);
const DECISION_KEYS = tableOf({ fromentry: "fromEntry", toentry: "toEntry" });

/** The parser recurses, so the depth is checked before it runs. */
function checkDepth(source: Source): void {
  const { text } = source;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === "{" || sign === "[") source.checkDepth(++depth, { start: at, end: at + 1 });
    else if (sign === "}" || sign === "]") depth = Math.max(0, depth - 1);
    else if (sign === '"') {
      const end = endOfQuoted(text, at);
      at = end < 0 ? text.indexOf("\n", at) : end - 1;
      if (at < 0) return;
    }
  }
}

function parseValues(source: Source): ValueNode {
  checkDepth(source);
  const { text } = source;
  try {
    return parse(text, { mode: "jsonc", allowTrailingCommas: true }).body;
  } catch (error) {
    const { message, offset = 0 } = error as Error & { offset?: number };
    const start = Math.max(0, Math.min(offset, text.length - 1));
    const isComma = /\d,$/.test(text.slice(Math.max(0, start - 2), start)) && /\d/.test(text[start]);
    const word = /^(NaN|Infinity)/.exec(text.slice(start, start + 8))?.[0];
    if (word)
      source.refuse("json-syntax", `JSON has no ${word}. Write a number, or "inf" in quotes for no limit.`, {
        start,
        end: start + word.length,
      });
    const cause = isComma
      ? "A number has a decimal comma, which JSON takes for the end of a value. Write a point."
      : `The JSON is not well formed: ${message.replace(/\.? \(\d+:\d+\)$/, "").slice(0, 100)}. Look for a missing comma, quote or bracket just before this place.`;
    return source.refuse("json-syntax", cause, { start, end: start + 1 });
  }
}

function general(json: Translator, object: ValueNode): XmlNode {
  return json.element(object, "general", GENERAL_KEYS, (key, value, node) => {
    if (key === "comment" || key === "#") node.attributes.comment = json.lines(value, key);
    else if (key === "pragma") {
      for (const [param, setting] of itemsOf(value).flatMap((item) => json.members(item, key))) {
        node.children.push(nodeAt(setting, "pragma", { param, value: json.text(setting, param) ?? "" }));
      }
    } else return false;
    return true;
  });
}

function member(json: Translator, key: string, value: ValueNode, parent: XmlNode): boolean {
  if (key === "task") return json.each(value, parent, (task) => translateTask(json, task));
  return (
    key === "group" &&
    json.each(value, parent, (group) => json.element(group, key, undefined, (...rest) => member(json, ...rest)))
  );
}

function processor(json: Translator, object: ValueNode): XmlNode {
  const node = json.element(object, "processor", PROCESSOR_KEYS, (...rest) => member(json, ...rest));
  // Unlike in LQNX, this is lqns's default here.
  node.attributes.scheduling ??= "ps";
  return node;
}

function decision(json: Translator, object: ValueNode): XmlNode {
  return json.element(object, "decision", DECISION_KEYS, (key, value, node) => {
    return key === "path" && json.each(value, node, (path) => json.element(path, key, DECISION_KEYS));
  });
}

/** Reads the JSON of lqns as the tree of LQNX that means the same. */
export function parseJson(source: Source): XmlDocument {
  const body = parseValues(source);
  const json = new Translator(source);
  if (body.type !== "Object" || !json.members(body, "model").some(([key]) => /^(processor|general)$/i.test(key))) {
    source.refuse("not-a-model", 'This JSON is no layered queueing network: it has no "processor" list.', {
      start: 0,
      end: 1,
    });
  }
  let annotations: AnnotationLine[] = [];
  const root = json.element(body, "lqn-model", undefined, (key, value, node) => {
    const section = SECTIONS.get(key);
    if (key === "processor") return json.each(value, node, (item) => processor(json, item));
    if (key === "decision") return json.each(value, node, (item) => decision(json, item));
    if (section) node.children.push({ ...nodeAt(value, section), text: json.lines(value, key) });
    else if (key === "general") node.children.push({ ...general(json, value), name: "solver-params" });
    else if (key === "header") {
      const header = json.element(value, key);
      Object.assign(node.attributes, header.attributes);
      addComment(node, header.comment);
    } else if (key === "#" && /^strata \d+(\n|$)/.test(json.lines(value, key))) {
      annotations = itemsOf(value).map((item) => ({ text: json.text(item, key) ?? "", ...spanOf(item) }));
    } else return member(json, key, value, node);
    return true;
  });
  return { root, annotations };
}
