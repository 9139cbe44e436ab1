import { Assistant, type Completion } from "../../lqx/editor/assist";
import type { ReadFile } from "../../lqx/syntax/parse";
import { type Dialect, KEYWORDS, type Token, tokenize } from "../../model/program/tokens";
import { currentModel, reveal } from "../store";
import { editor, type IPosition, type IRange, languages, Range, Uri } from "./monaco";

/** Teaches Monaco LQX and SPEX. All that it knows of them comes from Strata's own lexer and parser. */

const WORDS: ReadonlySet<string> = new Set([...KEYWORDS, "true", "false", "null", "NULL", "infinity"]);
const ELEMENT_SCHEME = "strata-element";

const { CompletionItemKind } = languages;
const KINDS: Readonly<Record<Completion["kind"], languages.CompletionItemKind>> = {
  function: CompletionItemKind.Function,
  attribute: CompletionItemKind.Property,
  variable: CompletionItemKind.Variable,
  element: CompletionItemKind.Class,
  keyword: CompletionItemKind.Keyword,
  snippet: CompletionItemKind.Snippet,
};

/** All that one line needs to know of those before it. */
class LineState implements languages.IState {
  constructor(readonly inComment: boolean) {}

  clone(): LineState {
    return this;
  }

  equals(other: LineState): boolean {
    return other.inComment === this.inComment;
  }
}

function colourOf({ kind, text }: Token): string {
  if (kind === "name") return WORDS.has(text) ? "keyword" : /^[$@]/.test(text) ? "variable" : "";
  if (kind === "unclosed") return text[0] === '"' ? "string" : "comment";
  return { include: "keyword", symbol: "delimiter", stray: "invalid" }[kind as string] ?? kind;
}

function register(dialect: Dialect): void {
  languages.register({ id: dialect });
  languages.setTokensProvider(dialect, {
    getInitialState: () => new LineState(false),
    tokenize(line, { inComment }: LineState) {
      const opening = inComment ? "/* " : "";
      const tokens = tokenize(opening + line, dialect).slice(0, -1);
      const last = tokens.at(-1);
      return {
        tokens: tokens.map((token) => ({
          startIndex: Math.max(0, token.start - opening.length),
          scopes: colourOf(token),
        })),
        endState: new LineState(last?.kind === "unclosed" && last.text[0] === "/"),
      };
    },
  });
  const brackets: [string, string][] = [
    ["{", "}"],
    ["[", "]"],
    ["(", ")"],
  ];
  languages.setLanguageConfiguration(dialect, {
    brackets,
    comments: dialect === "lqx" ? { lineComment: "//", blockComment: ["/*", "*/"] } : { lineComment: "#" },
    autoClosingPairs: [...brackets, ['"', '"']].map(([open, close]) => ({ open, close, notIn: ["string", "comment"] })),
    wordPattern: /[$@]\w*|\w+/,
  });
}

/** `readFile` gives the text of included files. */
export function registerLanguages(readFile: ReadFile): void {
  register("lqx");
  register("spex");
  const assistant = (text: editor.ITextModel, position: IPosition): Assistant =>
    new Assistant(text.getValue(), text.getOffsetAt(position), currentModel(), readFile);
  const rangeOf = ({ line, column, text }: Token): IRange => new Range(line, column, line, column + text.length);

  languages.registerCompletionItemProvider("lqx", {
    triggerCharacters: [".", '"', "$", "@"],
    provideCompletionItems(text, position) {
      const at = assistant(text, position);
      const here = Range.fromPositions(position);
      const range = !at.word
        ? here
        : at.word.kind === "unclosed"
          ? here.setStartPosition(at.word.line, at.word.column)
          : rangeOf(at.word);
      const suggestions = at.completions().map(({ label, kind, detail, help, template }, order) => ({
        label: { label, description: kind === "function" ? undefined : detail },
        kind: KINDS[kind],
        detail,
        documentation: help,
        range,
        sortText: String(order).padStart(6, "0"),
        insertText: template ?? label,
        insertTextRules: template ? languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined,
      }));
      return { suggestions };
    },
  });
  languages.registerHoverProvider("lqx", {
    provideHover(text, position) {
      const at = assistant(text, position);
      const help = at.help();
      if (!help || !at.word) return undefined;
      const plain = help.text?.replace(/[\\`*_[\]<>]/g, "\\$&") ?? "";
      return { range: rangeOf(at.word), contents: [{ value: `\`\`\`lqx\n${help.title}\n\`\`\`` }, { value: plain }] };
    },
  });
  languages.registerSignatureHelpProvider("lqx", {
    signatureHelpTriggerCharacters: ["(", ","],
    provideSignatureHelp(text, position) {
      const found = assistant(text, position).signature();
      if (!found) return undefined;
      const signature = {
        label: found.title,
        documentation: found.text,
        parameters: found.parameters.map((label) => ({ label })),
      };
      return { value: { signatures: [signature], activeSignature: 0, activeParameter: found.active }, dispose() {} };
    },
  });
  languages.registerDefinitionProvider("lqx", {
    provideDefinition(text, position) {
      const at = assistant(text, position);
      const [span, element] = [at.definition(), at.element()];
      if (span) return { uri: text.uri, range: new Range(span.line, span.column, span.endLine, span.endColumn) };
      if (!element) return undefined;
      // The definition of a task is on the diagram. Monaco wants a text to preview, so it gets a line.
      const uri = Uri.from({ scheme: ELEMENT_SCHEME, path: "/", query: JSON.stringify(element) });
      if (!editor.getModel(uri)) editor.createModel(`Show this ${element.kind} on the diagram`, "plaintext", uri);
      return { uri, range: new Range(1, 1, 1, 1) };
    },
  });
  editor.registerEditorOpener({
    openCodeEditor(_, { scheme, query }) {
      if (scheme === ELEMENT_SCHEME) reveal(JSON.parse(query));
      return scheme === ELEMENT_SCHEME;
    },
  });
}
