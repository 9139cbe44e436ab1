import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Diagnostic } from "../../model/diagnostic";
import { editor, KeyCode, KeyMod, MarkerSeverity, token } from "./monaco";

export type Editor = editor.IStandaloneCodeEditor;

interface CodeEditorProps {
  /** Its accessible name. */
  label: string;
  /** The id of a language that has been registered with Monaco. */
  language: string;
  /** A value that differs from the last one replaces the text, and keeps the cursor. */
  value: string;
  readOnly?: boolean;
  /** Those with a place are underlined. */
  diagnostics?: readonly Diagnostic[];
  /** After each change that the user makes. */
  onChange?(text: string): void;
  onBlur?(): void;
  onMount?(editor: Editor): void;
}

const SEVERITIES = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning, note: MarkerSeverity.Info };

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fixedOverflowWidgets: true,
  folding: false,
  fontSize: 12,
  lineDecorationsWidth: 10,
  lineHeight: 19,
  lineNumbersMinChars: 4,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  padding: { top: 4, bottom: 8 },
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  tabSize: 2,
  wordBasedSuggestions: "off",
};

// The page runs the program on these keys, in the editor as anywhere else.
editor.addKeybindingRules([{ keybinding: KeyMod.CtrlCmd | KeyCode.Enter, command: "-editor.action.insertLineAfter" }]);

/** Replaces only what differs, so that the cursor and the scroll position stay. */
function replaceText(text: editor.ITextModel, value: string): void {
  const old = text.getValue();
  let start = 0;
  let tail = 0;
  const shorter = Math.min(old.length, value.length);
  while (start < shorter && old[start] === value[start]) start++;
  while (tail < shorter - start && old[old.length - 1 - tail] === value[value.length - 1 - tail]) tail++;
  const [from, to] = [text.getPositionAt(start), text.getPositionAt(old.length - tail)];
  const range = {
    startLineNumber: from.lineNumber,
    startColumn: from.column,
    endLineNumber: to.lineNumber,
    endColumn: to.column,
  };
  text.pushStackElement();
  text.pushEditOperations(null, [{ range, text: value.slice(start, value.length - tail) }], () => null);
  text.pushStackElement();
}

/** Monaco in the page's theme. It fills its parent. */
export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { label, language, value, readOnly = false, diagnostics } = props;
  const box = useRef<HTMLDivElement>(null);
  const replacing = useRef(false);
  const [view, setView] = useState<Editor>();
  const changed = useEffectEvent((text: string) => replacing.current || props.onChange?.(text));
  const blurred = useEffectEvent(() => props.onBlur?.());
  const create = useEffectEvent((element: HTMLElement): Editor => {
    const created = editor.create(element, {
      ...OPTIONS,
      value,
      language,
      readOnly,
      ariaLabel: label,
      fontFamily: token("font-mono"),
    });
    created.getModel()?.setEOL(editor.EndOfLineSequence.LF);
    created.onDidChangeModelContent(() => changed(created.getValue()));
    created.onDidBlurEditorText(() => blurred());
    created.onKeyDown((event) => {
      // Monaco would take this for the start of a chord.
      if (!event.equals(KeyMod.CtrlCmd | KeyCode.KeyK)) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.dispatchEvent(new KeyboardEvent("keydown", event.browserEvent));
    });
    props.onMount?.(created);
    return created;
  });

  useEffect(() => {
    if (!box.current) return;
    const created = create(box.current);
    setView(created);
    return () => created.dispose();
  }, []);
  useEffect(() => view?.updateOptions({ readOnly, ariaLabel: label }), [view, readOnly, label]);
  useEffect(() => {
    const text = view?.getModel();
    if (text) editor.setModelLanguage(text, language);
  }, [view, language]);
  useEffect(() => {
    const text = view?.getModel();
    const lines = value.replaceAll("\r\n", "\n");
    if (!text || text.getValue() === lines) return;
    replacing.current = true;
    replaceText(text, lines);
    replacing.current = false;
  }, [view, value]);
  useEffect(() => {
    const text = view?.getModel();
    const markers = (diagnostics ?? []).flatMap(({ severity, message, place }) => {
      if (!place) return [];
      const { line, column, endLine = line, endColumn = column + 1 } = place;
      return {
        severity: SEVERITIES[severity],
        message,
        startLineNumber: line,
        startColumn: column,
        endLineNumber: endLine,
        endColumn,
      };
    });
    if (text) editor.setModelMarkers(text, "strata", markers);
  }, [view, diagnostics]);

  return <div ref={box} style={{ flex: 1, height: "100%", minHeight: 0 }} />;
}
