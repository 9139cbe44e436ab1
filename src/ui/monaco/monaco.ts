/** Monaco with only the parts that Strata uses. It is large, so import this only from code that loads on demand. */
import { editor } from "monaco-editor/editor";
import "monaco-editor/editor/browser/coreCommands";
import "monaco-editor/editor/contrib/gotoSymbol/browser/goToCommands";
import "monaco-editor/editor/contrib/suggest/browser/suggestController";
import "monaco-editor/features/bracketMatching/register";
import "monaco-editor/features/clipboard/register";
import "monaco-editor/features/codicon/register";
import "monaco-editor/features/comment/register";
import "monaco-editor/features/contextmenu/register";
import "monaco-editor/features/find/register";
import "monaco-editor/features/gotoError/register";
import "monaco-editor/features/gotoSymbol/register";
import "monaco-editor/features/hover/register";
import "monaco-editor/features/linesOperations/register";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/parameterHints/register";
import "monaco-editor/features/snippet/register";
import "monaco-editor/features/toggleTabFocusMode/register";
import "monaco-editor/features/wordOperations/register";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import { useTheme } from "../theme/theme";

export * from "monaco-editor/editor";

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

/** A design token as six hex digits, which the build may have shortened to three. */
export function token(name: string): string {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return value.replace(/^#(\w)(\w)(\w)$/, "#$1$1$2$2$3$3");
}

/** The kinds of token that a language may give, with their colours. */
const TOKEN_COLOURS = {
  "": "text",
  comment: "muted",
  keyword: "accent",
  tag: "accent",
  metatag: "muted",
  delimiter: "muted",
  string: "success",
  "attribute.value": "success",
  number: "warning",
  variable: "danger",
  "attribute.name": "text",
  invalid: "danger",
};

const EDITOR_COLOURS = {
  "editor.background": "surface",
  "editor.foreground": "text",
  "editorLineNumber.foreground": "muted",
  "editorLineNumber.activeForeground": "text",
  "editor.lineHighlightBackground": "sunken",
  "editor.selectionBackground": "accent-soft",
  "editorIndentGuide.background1": "border",
  "editorWidget.background": "raised",
  "editorWidget.border": "border-strong",
  "editorSuggestWidget.selectedBackground": "accent-soft",
  "editorSuggestWidget.selectedForeground": "text",
  "editorSuggestWidget.selectedIconForeground": "text",
  "editorSuggestWidget.highlightForeground": "accent",
  "editorSuggestWidget.focusHighlightForeground": "accent",
  "editorError.foreground": "danger",
  "editorWarning.foreground": "warning",
  focusBorder: "accent",
  ...Object.fromEntries([1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, "muted"])),
};

function applyTheme(): void {
  editor.defineTheme("strata", {
    base: useTheme.getState().theme === "dark" ? "vs-dark" : "vs",
    inherit: false,
    rules: Object.entries(TOKEN_COLOURS).map(([kind, colour]) => ({ token: kind, foreground: token(colour) })),
    colors: Object.fromEntries(Object.entries(EDITOR_COLOURS).map(([part, colour]) => [part, token(colour)])),
  });
  editor.setTheme("strata");
}

applyTheme();
useTheme.subscribe(applyTheme);
