import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { boundsOf, centreOf } from "../../diagram/geometry";
import type { TextMark } from "../../diagram/marks";
import type { Scene } from "../../diagram/scene";
import { ModelError } from "../../model/diagnostic";
import { type ElementRef, elementKey } from "../../model/element";
import { apply, currentModel, notify } from "../store";
import { Floating } from "./Floating";
import { type FieldEdit, fieldEdit } from "./field-edits";
import { type CanvasState, useCanvas } from "./state";
import { editableTexts, nearest } from "./targets";

interface EditorProps {
  element: ElementRef;
  edit: FieldEdit;
  /** The texts of the element, and the one that is typed over. */
  texts: readonly TextMark[];
  mark: TextMark;
}

function Editor({ element, edit, texts, mark }: EditorProps): ReactNode {
  const [typed, setTyped] = useState(edit.text);
  const [refusal, setRefusal] = useState<string>();
  const closed = useRef(false);
  const isNote = mark.field === "text";

  const close = (field: HTMLElement, next?: CanvasState["editing"]): void => {
    closed.current = true;
    if (document.activeElement === field) field.closest<HTMLElement>(".canvas")?.focus();
    useCanvas.setState({ editing: next });
  };
  /** The element as it is called afterwards, or the reason why the text is refused. */
  const commit = (): ElementRef | string => {
    if (typed === edit.text) return element;
    try {
      const made = edit.make(currentModel(), typed);
      apply(() => made);
      return made.ref;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return error.message;
    }
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const ends = event.key === "Tab" || (event.key === "Enter" && !(isNote && event.shiftKey));
    if (event.nativeEvent.isComposing || !(ends || event.key === "Escape")) return;
    event.preventDefault();
    const outcome = ends ? commit() : element;
    const next = event.key === "Tab" && !isNote ? texts[texts.indexOf(mark) + (event.shiftKey ? -1 : 1)] : undefined;
    if (typeof outcome === "string") setRefusal(outcome);
    else close(event.currentTarget, next && { ref: outcome, field: next.field });
  };
  const Input = isNote ? "textarea" : "input";
  const box = isNote ? boundsOf(texts.map((text) => text.box)) : mark.box;
  return (
    <Floating at={centreOf(box)} className="inline-editor nopan nowheel">
      <Input
        autoFocus
        aria-label={`Edit ${edit.label}`}
        aria-invalid={refusal ? true : undefined}
        spellCheck={isNote}
        value={typed}
        style={
          isNote
            ? { width: 264, height: Math.max(64, box.height + 28) }
            : { width: `${Math.max(7, typed.length + 3)}ch` }
        }
        onFocus={(event) => event.target.select()}
        onChange={(event) => {
          setTyped(event.target.value);
          setRefusal(undefined);
        }}
        onKeyDown={onKeyDown}
        onBlur={(event) => {
          if (closed.current) return;
          const outcome = commit();
          if (typeof outcome === "string") notify({ id: "refused", tone: "warning", brief: true, message: outcome });
          close(event.currentTarget);
        }}
      />
      {refusal && <p role="alert">{refusal}</p>}
    </Floating>
  );
}

/** A field over the text that is being changed. Tab goes on to the element's next text. */
export function InlineEditor({
  scene,
  editing,
}: {
  scene: Scene;
  editing: NonNullable<CanvasState["editing"]>;
}): ReactNode {
  const texts = editableTexts(scene, editing.ref);
  const name = JSON.stringify(editing.field);
  const same = texts.filter(({ field }) => JSON.stringify(field) === name);
  const mark = (editing.near ? nearest(same, editing.near) : same[0]) ?? texts[0];
  const edit = mark?.field && fieldEdit(currentModel(), editing.ref, mark.field);
  const gone = !edit;
  useEffect(() => {
    if (gone) useCanvas.setState({ editing: undefined });
  }, [gone]);
  return (
    edit && (
      <Editor key={`${elementKey(editing.ref)}:${name}`} element={editing.ref} edit={edit} texts={texts} mark={mark} />
    )
  );
}
