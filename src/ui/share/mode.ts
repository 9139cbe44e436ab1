import { create } from "zustand";
import { useLayout } from "../store";

/** Both modes show the diagram without the tools. An embedded model is not stored, and a presentation has large type. */
export type Mode = "embed" | "present";

export const useMode = create<{ readonly mode?: Mode }>(() => ({}));

export function setMode(mode: Mode | undefined): void {
  useMode.setState({ mode });
  useLayout.setState({ bare: mode !== undefined });
  document.documentElement.dataset.mode = mode ?? "edit";
}

export function isEmbedded(): boolean {
  return useMode.getState().mode === "embed";
}

export function endPresentation(): void {
  if (useMode.getState().mode === "present") setMode(undefined);
}
