import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { createContext, createElement, Fragment, type ReactNode, use, useMemo } from "react";
import { anchorOf, decodeEntities, externalAddress, isEmbeddedImage } from "./text";
import "./markdown.css";

/**
 * Markdown as React elements. No text of the document ever becomes HTML: its tags are shown as they are written, its
 * links lead only to web addresses and to what `LinkActions` allows, and it loads nothing.
 */

/** What a click on a link of the page's own does; nothing for a link that it does not know. */
export const LinkActions = createContext<(href: string) => (() => unknown) | undefined>(() => undefined);

function Link({ href, children }: { href: string; children: ReactNode }): ReactNode {
  const action = use(LinkActions)(href);
  const address = externalAddress(href);
  if (action) {
    return (
      <button type="button" className="link" onClick={action}>
        {children}
      </button>
    );
  }
  return address ? (
    <a href={address} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  ) : (
    children
  );
}

const all = (nodes: readonly ReactNode[]): ReactNode => createElement(Fragment, null, ...nodes);

function table({ header, rows }: Tokens.Table): ReactNode {
  const row = (cells: readonly Tokens.TableCell[], tag: "th" | "td"): ReactNode => (
    <tr>
      {all(cells.map(({ tokens, align }) => createElement(tag, { style: { textAlign: align } }, render(tokens))))}
    </tr>
  );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table scrolls, also by the keys.
    <div className="prose-table" tabIndex={0}>
      <table>
        <thead>{row(header, "th")}</thead>
        <tbody>{all(rows.map((cells) => row(cells, "td")))}</tbody>
      </table>
    </div>
  );
}

/** A line does not break between a number and its unit of time. */
const withUnitsAttached = (text: string): string => text.replace(/(?<=\d) (?=\/?m?s\b)/g, "\u00a0");

const TAGS = { paragraph: "p", blockquote: "blockquote", list_item: "li", strong: "strong", em: "em", del: "del" };

function element(token: MarkedToken): ReactNode {
  switch (token.type) {
    case "paragraph":
    case "blockquote":
    case "list_item":
    case "strong":
    case "em":
    case "del":
      return createElement(TAGS[token.type], null, render(token.tokens));
    case "heading":
      // The page has the first level.
      return createElement(
        `h${Math.min(6, token.depth + 1)}`,
        { "data-anchor": anchorOf(token.text) },
        render(token.tokens),
      );
    case "list":
      return token.ordered ? <ol start={token.start || 1}>{render(token.items)}</ol> : <ul>{render(token.items)}</ul>;
    case "table":
      return table(token);
    case "code":
      // biome-ignore lint/a11y/noNoninteractiveTabindex: long lines scroll, also by the keys.
      return <pre tabIndex={0}>{token.text}</pre>;
    case "codespan":
      return <code>{token.text}</code>;
    case "link":
      return <Link href={token.href}>{render(token.tokens)}</Link>;
    case "image":
      if (isEmbeddedImage(token.href)) return <img src={token.href} alt={token.text} />;
      return <Link href={token.href}>{token.text}</Link>;
    case "hr":
    case "br":
      return createElement(token.type);
    case "html":
      return token.raw.replace(/<!--[\s\S]*?-->/g, "");
    case "text":
      return token.tokens ? render(token.tokens) : withUnitsAttached(decodeEntities(token.text));
    case "escape":
      return token.text;
    case "space":
    case "def":
      return null;
    default:
      return token.raw;
  }
}

function render(tokens: readonly Token[]): ReactNode {
  return all((tokens as MarkedToken[]).map(element));
}

/** With `inline`, a phrase that stands inside another element. */
export function Markdown({ text, inline }: { text: string; inline?: boolean }): ReactNode {
  const content = useMemo(() => render(inline ? Lexer.lexInline(text) : Lexer.lex(text)), [text, inline]);
  return inline ? <span className="prose">{content}</span> : <div className="prose">{content}</div>;
}
