import { boundsOf, centreOf, moved, ORIGIN, type Point } from "../../diagram/geometry";
import { clearing, pinned } from "../../diagram/placing";
import { buildScene } from "../../diagram/scene";
import { readModel, writeModel } from "../../formats";
import { copyElements, pasteElements } from "../../model/edit";
import { currentModel, edit, notify } from "../store";
import { deleteSelection } from "./actions";
import { currentScene, currentSelection, mounted } from "./state";

/** The clipboard holds LQNX, so that elements go between tabs, and any model's text can be pasted as a diagram. */

/** For browsers that do not let a menu read the clipboard. */
let lastCopied = "";

function selectionText(): string | undefined {
  const part = copyElements(pinned(currentScene(), currentModel()), currentSelection());
  if (part.tasks.length + part.processors.length === 0 && !part.diagram.notes) return undefined;
  lastCopied = writeModel(part, "lqnx").text;
  return lastCopied;
}

function pasteText(text: string, at: Point | undefined): void {
  const part = readModel(text).model;
  if (!part || (part.tasks.length + part.processors.length === 0 && !part.diagram.notes)) {
    notify({ id: "paste", message: "The clipboard holds no model elements." });
    return;
  }
  const scene = currentScene();
  const own = buildScene(part, { results: scene.plan.look.results });
  const box = boundsOf(
    (own.nodes.some(({ ref }) => ref.kind === "task")
      ? own.nodes.filter(({ ref, follows }) => ref.kind !== "processor" || follows)
      : own.nodes
    ).map((node) => node.box),
  );
  const wish = at ? { x: Math.round(at.x - centreOf(box).x), y: Math.round(at.y - centreOf(box).y) } : ORIGIN;
  const pasted = pasteElements(
    pinned(scene, currentModel()),
    pinned(own, part),
    moved(wish, clearing(scene, moved(box, wish))),
  );
  edit(() => pasted.model, { select: pasted.refs });
  mounted.view?.show(pasted.refs);
}

export async function copy(cut: boolean): Promise<void> {
  const text = selectionText();
  if (text === undefined) return;
  if (cut) deleteSelection();
  await navigator.clipboard?.writeText(text).catch(() => undefined);
}

export async function paste(at?: Point): Promise<void> {
  pasteText((await navigator.clipboard?.readText().catch(() => "")) || lastCopied, at);
}

/** Whether the event is meant for a field, a dialog or selected text rather than for the diagram. */
function isForText(event: ClipboardEvent): boolean {
  const inField = document.activeElement?.closest(
    "input, textarea, table, [contenteditable=true], .monaco-editor, [role=dialog]",
  );
  return (
    event.defaultPrevented || Boolean(inField) || (event.type !== "paste" && getSelection()?.isCollapsed === false)
  );
}

/** Answers the browser's own copy, cut and paste, until `signal` aborts. */
export function bindClipboard(signal: AbortSignal): void {
  const onCopy = (event: ClipboardEvent): void => {
    const text = isForText(event) ? undefined : selectionText();
    if (text === undefined) return;
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
    if (event.type === "cut") deleteSelection();
  };
  const onPaste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData("text/plain");
    if (!text || isForText(event)) return;
    event.preventDefault();
    pasteText(text, mounted.view?.pointer());
  };
  document.addEventListener("copy", onCopy, { signal });
  document.addEventListener("cut", onCopy, { signal });
  document.addEventListener("paste", onPaste, { signal });
}
