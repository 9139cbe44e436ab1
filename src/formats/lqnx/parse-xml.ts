import { SaxesParser } from "saxes";
import type { AnnotationLine } from "../annotations/syntax";
import { addComment } from "../draft";
import type { Source, Span } from "../source";
import { ATTRIBUTE_NAMES, COMMENTED, ELEMENT_NAMES, FORKS, JOINS } from "./vocabulary";

/** An element of LQNX. Its span is its start tag. The JSON reader builds the same tree. */
export interface XmlNode extends Span {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: XmlNode[];
  /** The offset after its end tag. */
  close: number;
  text?: string;
  comment?: string;
}

export interface XmlDocument {
  readonly root: XmlNode;
  readonly annotations: readonly AnnotationLine[];
}

const spellings = (names: readonly string[]): Map<string, string> =>
  new Map(names.flatMap((name) => [[name.toLowerCase(), name] as const, [name, name] as const]));
const ELEMENTS = spellings(ELEMENT_NAMES);
const ATTRIBUTES = spellings(ATTRIBUTE_NAMES);

/** Names that LQNX knows are read in any letter case, as lqns reads them. */
function respell(attributes: Record<string, string>): Record<string, string> {
  for (const name in attributes) {
    const known = ATTRIBUTES.get(name) ?? ATTRIBUTES.get(name.toLowerCase());
    if (known === undefined || known in attributes) continue;
    attributes[known] = attributes[name];
    delete attributes[name];
  }
  return attributes;
}

/** The parser's complaint as a cause and a way out. */
function explain(complaint: string, open: XmlNode | undefined, source: Source): string {
  const opened = open && `<${open.name}> of line ${source.place(open).line}`;
  if (opened && complaint.startsWith("unclosed tag")) {
    return `The file ends before ${opened} is closed. It may have been cut short.`;
  }
  if (opened && /close tag|closing tag/.test(complaint)) {
    return `This end tag does not match ${opened}. Close that element first, or end its tag with "/>".`;
  }
  if (/entity/.test(complaint))
    return 'An "&" starts an entity that XML does not know. Write "&amp;" for the sign itself.';
  if (/outside of root/.test(complaint))
    return "There is text before <lqn-model> or after its end. Delete it, or put it in a <!-- comment -->.";
  if (/^disallowed character\.?$/.test(complaint))
    return 'XML allows no control characters, and no "<" inside a value. Delete this character, or write "&lt;".';
  if (/unquoted attribute/.test(complaint))
    return 'An attribute\'s value must stand in straight quotes, as in name="a".';
  if (/malformed comment/.test(complaint)) return 'An XML comment cannot hold "--". Put a space between the dashes.';
  return `The XML is not well formed: ${complaint.replace(/\.$/, "")}. Look for a missing quote, "<" or ">" just before this place.`;
}

/** Reads well-formed XML into a tree, or refuses at the first fault. No entity is ever defined or loaded. */
export function parseXml(source: Source): XmlDocument {
  const { text } = source;
  const parser = new SaxesParser({ position: false, xmlns: false });
  // Blank lines before the declaration are common, and not XML.
  const skipped = text.search(/\S/);
  const offset = (): number => Math.min(parser.position + skipped, text.length);
  const annotations: AnnotationLine[] = [];
  const open: XmlNode[] = [];
  let root: XmlNode | undefined;
  let last: XmlNode | undefined;
  let closed: XmlNode | undefined;
  const pending: { comment?: string } = {};
  /** Depth of the outermost open element that LQNX does not know. Its comments stay in its own text. */
  let foreignDepth = Infinity;

  const holdsComment = (node: XmlNode, parent?: XmlNode): boolean =>
    COMMENTED.has(node.name) && !(parent && (JOINS.has(parent.name) || FORKS.has(parent.name)));
  /** Gives the waiting comments to the innermost open element that can hold them. */
  const settle = (): void => {
    const owner = open.findLast((node, depth) => holdsComment(node, open[depth - 1]));
    if (owner) addComment(owner, pending.comment);
    pending.comment = undefined;
  };
  const addText = (more: string): void => {
    const node = open[open.length - 1];
    if (node && (node.children.length === 0 || more.trim())) node.text = (node.text ?? "") + more;
  };

  parser.on("error", ({ message }) => {
    const complaint = message.replace(/^\d+:\d+: /, "");
    const at = offset();
    const isEndTag = /close tag|closing tag/.test(complaint);
    // The parser has closed the unmatched element by the time it complains.
    const culprit = isEndTag && closed?.close === at ? closed : open.at(-1);
    const start = isEndTag ? text.lastIndexOf("<", at - 1) : Math.max(0, at - 1);
    source.refuse("xml-syntax", explain(complaint, culprit, source), { start, end: at });
  });
  parser.on("doctype", (doctype) => {
    if (!doctype.includes("<!ENTITY")) return;
    const start = text.indexOf("<!ENTITY");
    const message = "The file defines XML entities, which Strata never expands or loads. Write their values in place.";
    source.refuse("xml-entity", message, { start, end: start + "<!ENTITY".length });
  });
  parser.on("opentag", (tag) => {
    const end = offset();
    const known = ELEMENTS.get(tag.name) ?? ELEMENTS.get(tag.name.toLowerCase());
    const start = text.lastIndexOf("<", end - 1);
    const attributes = known ? respell(tag.attributes) : tag.attributes;
    const node: XmlNode = { name: known ?? tag.name, attributes, children: [], start, end, close: end };
    const parent = open[open.length - 1];
    if (pending.comment !== undefined) {
      if (holdsComment(node, parent)) node.comment = pending.comment;
      else settle();
      pending.comment = undefined;
    }
    if (known === "task") source.countTask(node);
    if (!known) foreignDepth = Math.min(foreignDepth, open.length);
    parent?.children.push(node);
    source.checkDepth(open.push(node), node);
    root ??= node;
    last = holdsComment(node, parent) ? node : undefined;
  });
  parser.on("closetag", () => {
    if (pending.comment !== undefined) settle();
    closed = open.pop();
    if (closed) closed.close = offset();
    if (open.length <= foreignDepth) foreignDepth = Infinity;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("comment", (comment) => {
    if (foreignDepth < Infinity) return;
    let start = text.lastIndexOf("<!--", offset() - comment.length - 4);
    if (/^\s*strata \d+\s*(\n|$)/.test(comment)) {
      start += "<!--".length;
      for (const line of comment.split("\n")) {
        if (line.trim())
          annotations.push({ text: line.trim(), start: start + line.search(/\S/), end: start + line.length });
        start += line.length + 1;
      }
    } else if (comment.trim()) {
      const trails = last !== undefined && start - last.end < 200 && /^[ \t]*$/.test(text.slice(last.end, start));
      addComment(trails && last ? last : pending, comment.trim());
    }
  });
  parser.write(text.slice(skipped)).close();
  if (!root) return source.refuse("xml-syntax", "The file has no XML element.", { start: 0, end: 0 });
  addComment(root, pending.comment);
  return { root, annotations };
}
