import type { EditorState } from "../../store";

export const hasSelection = ({ selection }: EditorState): boolean => selection.some(({ kind }) => kind !== "model");
export const hasTasks = ({ model }: EditorState): boolean => model.tasks.length > 0;
