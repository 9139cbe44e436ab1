import { create } from "zustand";
import type { Outcome } from "../../engine/outcome";
import { type Diagnostic, ModelError } from "../../model/diagnostic";
import type { Edit } from "../../model/edit";
import { type ElementRef, elementKey } from "../../model/element";
import { EMPTY_MODEL, type Model } from "../../model/model";
import type { Results } from "../../model/results";
import { notify } from "./notices";

/** Results with the model that they are about, by which their staleness is told. */
export interface ResultsOf {
  readonly model: Model;
  readonly results: Results;
  /** Says where they come from: "Simulation", "Stored in shop.lqxo". */
  readonly label: string;
}

export interface FileFaults {
  /** What only the reader saw. The model holds a stand-in for each, so they outlast edits. */
  readonly read: readonly Diagnostic[];
  /** Those of the checks, with their places in the file. */
  readonly checked: readonly Diagnostic[];
}

interface Step {
  readonly model: Model;
  readonly selection: readonly ElementRef[];
}

export interface EditorState extends Step {
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  /** The gesture that made the last edit, while it lasts. */
  readonly gesture?: string;
  /** Counts the models that have been opened, so that views know when to start afresh. */
  readonly opened: number;
  /** What was said about the file, and the model as it was read from it. */
  readonly reading?: FileFaults & { readonly model: Model };
  /** The last checks or solution. It has no results while `pending`, or if the model was refused. */
  readonly verdict?: Outcome & { readonly model: Model; readonly pending: boolean };
  /** The last results of the solver, however old. */
  readonly solution?: ResultsOf;
  /** Results that are shown in place of the solver's, until the model changes. */
  readonly shown?: ResultsOf;
  readonly baseline?: ResultsOf;
  /** The last request to bring elements into view. A new object for each request. */
  readonly revealed?: { readonly elements: readonly ElementRef[] };
}

const UNDO_STEPS = 500;

export const useEditor = create<EditorState>(() => ({
  model: EMPTY_MODEL,
  selection: [],
  past: [],
  future: [],
  opened: 0,
}));

export function currentModel(): Model {
  return useEditor.getState().model;
}

export function useModel(): Model {
  return useEditor((state) => state.model);
}

export interface EditOptions {
  /** Edits in a row with the same gesture are one undo step, until `endGesture`. */
  readonly gesture?: string;
  /** The selection after the edit. */
  readonly select?: readonly ElementRef[];
}

/** What `change` makes of the model; nothing if it refuses, and then the user is told why. */
function attempt<Changed>(change: (model: Model) => Changed): Changed | undefined {
  try {
    return change(currentModel());
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notify({ id: "refused", tone: "warning", brief: true, message: error.message });
    return undefined;
  }
}

/** Makes an edit that adds or renames an element, and selects the element. */
export function apply(change: (model: Model) => Edit): void {
  const made = attempt(change);
  if (made) edit(() => made.model, { select: [made.ref] });
}

/** Changes the model, as one undo step. */
export function edit(change: (model: Model) => Model, { gesture, select: next }: EditOptions = {}): void {
  const { model, selection, past, gesture: ongoing } = useEditor.getState();
  const changed = attempt(change);
  if (!changed) return;
  if (changed === model) {
    if (next) select(next);
    return;
  }
  const continues = gesture !== undefined && gesture === ongoing;
  useEditor.setState({
    model: changed,
    selection: next ?? selection,
    past: continues ? past : [...past.slice(1 - UNDO_STEPS), { model, selection }],
    future: [],
    gesture,
  });
}

export function endGesture(): void {
  useEditor.setState({ gesture: undefined });
}

export function undo(): void {
  const { model, selection, past, future } = useEditor.getState();
  const step = past.at(-1);
  if (!step) return;
  useEditor.setState({
    ...step,
    past: past.slice(0, -1),
    future: [...future, { model, selection }],
    gesture: undefined,
  });
}

export function redo(): void {
  const { model, selection, past, future } = useEditor.getState();
  const step = future.at(-1);
  if (!step) return;
  useEditor.setState({
    ...step,
    past: [...past, { model, selection }],
    future: future.slice(0, -1),
    gesture: undefined,
  });
}

export function select(selection: readonly ElementRef[]): void {
  const before = useEditor.getState().selection;
  const same =
    before.length === selection.length && before.every((ref, at) => elementKey(ref) === elementKey(selection[at]));
  if (!same) useEditor.setState({ selection });
}

/** Selects elements, and asks the diagram to bring them into view. */
export function reveal(...elements: ElementRef[]): void {
  useEditor.setState({ selection: elements, revealed: { elements } });
}

/** Puts another model in the editor, with no history and no results. Features call `openModel`, which also stores it. */
export function replaceModel(model: Model, faults?: FileFaults): void {
  const opened = useEditor.getState().opened + 1;
  useEditor.setState(
    { model, selection: [], past: [], future: [], opened, reading: faults && { ...faults, model } },
    true,
  );
}
