import { valueText } from "../numbers";

export type Attributes = Record<string, string | number | undefined>;

/** Characters that XML 1.0 cannot hold in any form. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const PLAIN = /^[\w .$+:/-]*$/;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that stays text in an attribute or an element, of XML or HTML. */
export function escapeXml(text: string): string {
  if (PLAIN.test(text)) return text;
  return text
    .replace(NOT_XML, "\ufffd")
    .replace(/[&<>"\t\n\r]/g, (sign) => ENTITIES[sign] ?? `&#${sign.charCodeAt(0)};`);
}

/** Whether a text comes back unchanged from an XML comment. */
export function fitsXmlComment(text: string): boolean {
  return text !== "" && text === text.trim() && !/--|\r|^strata \d/.test(text) && text.search(NOT_XML) < 0;
}

/** Writes indented XML, an element to a line. */
export class XmlPrinter {
  private written = "";
  private indent = "";
  /** The last start tag still lacks its ">", since its element may turn out empty. */
  private unfinished = false;

  get text(): string {
    return this.written;
  }

  /** Adds markup that is well formed already. */
  line(markup: string): void {
    this.written += `${this.unfinished ? ">\n" : ""}${this.indent}${markup}\n`;
    this.unfinished = false;
  }

  element(name: string, attributes: Attributes = {}, children?: () => void): void {
    const { indent } = this;
    let tag = `${this.unfinished ? ">\n" : ""}${indent}<${name}`;
    for (const key in attributes) {
      const value = attributes[key];
      if (value !== undefined) tag += ` ${key}="${typeof value === "string" ? escapeXml(value) : valueText(value)}"`;
    }
    this.written += tag;
    this.unfinished = true;
    this.indent = `${indent}  `;
    children?.();
    this.indent = indent;
    this.written += this.unfinished ? "/>\n" : `${indent}</${name}>\n`;
    this.unfinished = false;
  }

  /** An element whose text is kept as it is, such as a program. */
  verbatim(name: string, text: string): void {
    const data = text.replace(NOT_XML, "\ufffd").replaceAll("]]>", "]]]]><![CDATA[>");
    this.line(`<${name}><![CDATA[${data}]]></${name}>`);
  }
}
