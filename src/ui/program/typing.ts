import { create } from "zustand";
import type { Place } from "../../model/diagnostic";
import type { Model } from "../../model/model";
import { edit, showPane, useEditor } from "../store";

/** Each change of the model is solved and stored, so what is typed reaches it only in pauses. */
const PAUSE_MILLISECONDS = 400;

let pending: { commit(): void; timer: ReturnType<typeof setTimeout> } | undefined;

/** Puts what has been typed into the model now. */
export function commitTyping(): void {
  const last = pending;
  pending = undefined;
  clearTimeout(last?.timer);
  last?.commit();
}

export function typed(change: (model: Model) => Model): void {
  clearTimeout(pending?.timer);
  const { opened } = useEditor.getState();
  const commit = (): void => {
    if (useEditor.getState().opened === opened) edit(change, { gesture: "program" });
  };
  pending = { commit, timer: setTimeout(commitTyping, PAUSE_MILLISECONDS) };
}

/** The place that the editor is asked to show, until it has done so. */
export const useWantedPlace = create<{ place?: Place }>(() => ({}));

export function showInProgram(place: Place): void {
  useWantedPlace.setState({ place });
  showPane("side", "program");
}
