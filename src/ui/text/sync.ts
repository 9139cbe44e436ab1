import type { TextFormat } from "../../formats/text-view";
import type { Model } from "../../model/model";

import { currentModel, edit, endGesture, messageOf, notify, useEditor } from "../store";
import { shareEqualParts } from "../store/equal-parts";
import { writePreference } from "../store/preferences";
import { fileLane } from "../worker";
import { carryOver } from "./carry-over";
import { keepDraft, keptDraft } from "./drafts";
import { useText } from "./store";

/** Keeps the text and the model in step. Text is only ever replaced while the model holds all that it says. */

const PAUSE_MILLISECONDS = 300;

/** Counts the changes of the text and the model, so that an answer about an earlier one is dropped. */
let turn = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let isWriting = false;

function complain(error: unknown): void {
  notify({
    id: "text",
    tone: "error",
    message: `The text and the diagram could not be kept in step: ${messageOf(error)}`,
  });
}

/** Whether two models have the same text. */
function readAlike(one: Model | undefined, other: Model): boolean {
  const parts = Object.keys({ ...one, ...other }) as (keyof Model)[];
  return one !== undefined && parts.every((part) => part === "diagram" || one[part] === other[part]);
}

/** Writes the model's text. While a slider moves, only the model that is there when the worker is free gets written. */
async function write(): Promise<void> {
  const mine = ++turn;
  if (isWriting) return;
  const model = currentModel();
  isWriting = true;
  const shown = await fileLane
    .run((api) => api.showText(model, useText.getState().format))
    .finally(() => {
      isWriting = false;
    });
  if (mine === turn) useText.setState({ ...shown, status: "shown", agreed: model, base: model });
  else if (useText.getState().status === "shown") await write();
}

/** Reads the text, and puts it into the model unless that has changed meanwhile and the user does not insist. */
async function read(insists = false): Promise<void> {
  clearTimeout(timer);
  const mine = ++turn;
  const { text = "" } = useText.getState();
  const { model: typed, format, diagnostics, mentions } = await fileLane.run((api) => api.readText(text));
  const { agreed, base = currentModel(), opened } = useText.getState();
  if (mine !== turn || opened !== useEditor.getState().opened) return;
  const current = currentModel();
  if (!typed || !(insists || readAlike(agreed, current))) {
    useText.setState({ diagnostics, mentions, status: typed ? "diverged" : "faulty" });
    return;
  }
  // What has been moved on the diagram since the typing began stays where it is.
  const source = current === agreed ? base : current;
  const model = shareEqualParts(current, carryOver(source, typed, format === "lqn"));
  useText.setState({
    diagnostics,
    mentions,
    status: "shown",
    agreed: model,
    base: source,
    ...(format !== "json" && { format }),
  });
  keepDraft();
  edit(() => model, { gesture: "text" });
}

/** Takes up a model that has been opened, with the text that was left unfinished in it, if there is one. */
async function begin(): Promise<void> {
  clearTimeout(timer);
  const draft = keptDraft();
  const fresh = {
    opened: useEditor.getState().opened,
    agreed: undefined,
    base: undefined,
    diagnostics: [],
    mentions: [],
  };
  useText.setState(
    draft
      ? { ...fresh, format: draft.format, text: draft.text, status: "typing" }
      : { ...fresh, text: undefined, status: "shown" },
  );
  await (draft ? read() : write());
}

function follow(): void {
  const { model, opened } = useEditor.getState();
  const text = useText.getState();
  if (opened !== text.opened) begin().catch(complain);
  else if (text.status === "shown" && (isWriting || !readAlike(text.agreed, model))) write().catch(complain);
}

/** Follows the model until the function that it returns is called. */
export function followModel(): () => void {
  follow();
  const unsubscribe = useEditor.subscribe(
    (state, before) => (state.model !== before.model || state.opened !== before.opened) && follow(),
  );
  return () => {
    unsubscribe();
    finishTyping();
  };
}

export function typed(text: string): void {
  turn++;
  useText.setState({ text, status: "typing" });
  keepDraft({ format: useText.getState().format, text });
  clearTimeout(timer);
  timer = setTimeout(() => read().catch(complain), PAUSE_MILLISECONDS);
}

/** Reads what is typed at once. What is typed after it is another step to undo. */
export function finishTyping(): void {
  const reading = useText.getState().status === "typing" ? read() : Promise.resolve();
  reading.then(() => useEditor.getState().gesture === "text" && endGesture()).catch(complain);
}

export function applyText(): void {
  read(true).then(endGesture).catch(complain);
}

export function discardText(): void {
  clearTimeout(timer);
  keepDraft();
  useText.setState({ status: "shown" });
  write().catch(complain);
}

export function chooseFormat(format: TextFormat): void {
  writePreference("text-format", format);
  useText.setState({ format, text: undefined });
  write().catch(complain);
}
