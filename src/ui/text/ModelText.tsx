import { CircleHelp } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button, IconButton, Segmented, ToneIcon } from "../controls";
import { CodeEditor, type Editor } from "../monaco/CodeEditor";
import { editor as monaco, Range } from "../monaco/monaco";
import { openDialog, reveal, useEditor } from "../store";
import { Legend } from "./Legend";
import { LANGUAGES } from "./languages";
import { elementAt, linesOf } from "./mentions";
import { useText } from "./store";
import { applyText, chooseFormat, discardText, finishTyping, followModel, typed } from "./sync";
import "./text.css";

const FORMATS = [
  { value: "lqn", label: "Classic" },
  { value: "lqnx", label: "LQNX" },
] as const;

/** The element under the cursor is selected, and the lines of the selection are marked. */
function useSharedSelection(editor: Editor | undefined): void {
  const selection = useEditor((state) => state.selection);
  const mentions = useText((state) => state.mentions);
  useEffect(() => {
    const listener = editor?.onDidChangeCursorPosition(({ reason, source, position }) => {
      const { mentions, status } = useText.getState();
      if (reason !== monaco.CursorChangeReason.Explicit || source === "api" || status !== "shown") return;
      const element = elementAt(mentions, position.lineNumber, position.column);
      if (element) reveal(element);
    });
    return () => listener?.dispose();
  }, [editor]);
  useEffect(() => {
    const options = { isWholeLine: true, className: "text-selected", marginClassName: "text-selected-margin" };
    const marks = editor?.createDecorationsCollection(
      linesOf(mentions, selection).map((line) => ({ range: new Range(line, 1, line, 1), options })),
    );
    return () => marks?.clear();
  }, [editor, mentions, selection]);
  useEffect(() => {
    const [first] = linesOf(useText.getState().mentions, selection);
    if (first && !editor?.hasTextFocus()) editor?.revealLineInCenterIfOutsideViewport(first);
  }, [editor, selection]);
}

/** Says why the diagram does not show the text. It stays while the user types on, so that the text does not jump. */
function Standing({ editor }: { editor: Editor | undefined }): ReactNode {
  const { status, diagnostics } = useText();
  const [settled, settle] = useState(status);
  if (status !== "typing" && status !== settled) settle(status);
  if (settled !== "faulty" && settled !== "diverged") return null;
  const fault = settled === "faulty" ? diagnostics.find(({ severity }) => severity === "error") : undefined;
  const place = fault?.place;
  const show = (): void => {
    if (!place) return;
    editor?.setPosition({ lineNumber: place.line, column: place.column });
    editor?.revealLineInCenterIfOutsideViewport(place.line);
    editor?.focus();
  };
  return (
    <div className={`text-standing ${settled}`} role="status">
      <ToneIcon tone={fault ? "error" : "warning"} />
      <div className="stack">
        <p>{fault ? fault.message : "This text is not in the model, which may have changed since you typed it."}</p>
        <div className="row">
          {fault ? (
            <Button onClick={show}>{`Go to line ${place?.line ?? 1}`}</Button>
          ) : (
            <Button onClick={applyText}>Use this text</Button>
          )}
          <Button variant="quiet" onClick={discardText}>
            Discard the text
          </Button>
        </div>
      </div>
    </div>
  );
}

/** The model as text, in step with the diagram both ways. */
export function ModelText(): ReactNode {
  const { format, text, diagnostics, status, opened } = useText();
  const [editor, setEditor] = useState<Editor>();
  useEffect(followModel, []);
  useSharedSelection(editor);
  return (
    <div className="pane" data-testid="model-text" data-state={text === undefined ? "loading" : status}>
      <div className="pane-bar">
        {/* Another format would replace text that the model does not hold yet. */}
        <fieldset className="text-formats" disabled={status !== "shown"}>
          <Segmented label="Format of the text" value={format} options={FORMATS} onChange={chooseFormat} />
        </fieldset>
        <span className="spacer" />
        {(status === "faulty" || status === "diverged") && <span className="muted">Not applied</span>}
        {format === "lqn" && (
          <IconButton icon={CircleHelp} label="How to read the classic text" onClick={() => openDialog(<Legend />)} />
        )}
      </div>
      {text !== undefined && (
        <CodeEditor
          key={opened}
          label="Model text"
          language={LANGUAGES[format]}
          value={text}
          diagnostics={diagnostics}
          onChange={typed}
          onBlur={finishTyping}
          onMount={(mounted) => {
            mounted.updateOptions({
              wordWrap: "on",
              wrappingIndent: "indent",
              // Names may be in any script.
              unicodeHighlight: { ambiguousCharacters: false, nonBasicASCII: false },
            });
            setEditor(mounted);
          }}
        />
      )}
      <Standing editor={editor} />
    </div>
  );
}
