import { languages } from "../monaco/monaco";
import "monaco-editor/languages/definitions/xml/register";
import type { TextFormat } from "../../formats/text-view";

/** Monaco's name for the language of each format. */
export const LANGUAGES: Readonly<Record<TextFormat, string>> = { lqn: "lqn", lqnx: "xml" };

languages.register({ id: LANGUAGES.lqn });
languages.setLanguageConfiguration(LANGUAGES.lqn, {
  comments: { lineComment: "#" },
  wordPattern: /[$%]?[\p{L}\p{N}_]+/u,
});
languages.setMonarchTokensProvider(LANGUAGES.lqn, {
  tokenizer: {
    root: [
      // Annotations look like comments to lqns, but they are part of the model.
      [/^\s*#(@ [\w\x2d]+|pragma)/, "keyword"],
      [/#.*/, "comment"],
      [/^\s*[A-Za-z](?=\s|$)/, "keyword"],
      [/"(?:[^"\\]|\\.)*"?/, "string"],
      [/-1(?![\d.])|->/, "delimiter"],
      [/\$[\w\u00c0-\uffff]+/, "variable"],
      [/%[a-z]+\d?/, "keyword"],
      [/[A-Za-z_\u00c0-\uffff][\w\u00c0-\uffff]*/, ""],
      [/(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/, "number"],
    ],
  },
});
