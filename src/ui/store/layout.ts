import { create } from "zustand";
import { readPreference, writePreference } from "./preferences";

export type Area = "left" | "side" | "bottom";

export interface LayoutState {
  /** The pane that each area shows, or showed when it was last open. */
  readonly panes: Readonly<Record<Area, string>>;
  readonly open: Readonly<Record<Area | "inspector", boolean>>;
  /** Only the diagram and the overlays: for embedding and presenting. */
  readonly bare: boolean;
}

const FIRST_LAYOUT: LayoutState = {
  panes: { left: "outline", side: "", bottom: "results" },
  open: { left: true, side: false, bottom: true, inspector: true },
  bare: false,
};

export const useLayout = create<LayoutState>(() => ({ ...FIRST_LAYOUT, ...readPreference("layout", {}) }));

useLayout.subscribe(({ panes, open, bare }) => {
  if (!bare) writePreference("layout", { panes, open });
});

export function setOpen(part: keyof LayoutState["open"], open: boolean): void {
  useLayout.setState((state) => ({ open: { ...state.open, [part]: open } }));
}

export function showPane(area: Area, id: string): void {
  useLayout.setState(({ panes, open }) => ({ panes: { ...panes, [area]: id }, open: { ...open, [area]: true } }));
}
