import { create } from "zustand";
import { readPreference, writePreference } from "./preferences";

export type Area = "left" | "side" | "bottom";

export interface LayoutState {
  /** The pane that each area shows, or showed when it was last open. */
  readonly panes: Readonly<Record<Area, string>>;
  readonly open: Readonly<Record<Area | "inspector", boolean>>;
  /** Only the diagram and the overlays: for embedding and presenting. */
  readonly bare: boolean;
  /** The bottom panel takes most of the height, for charts and long tables. */
  readonly tall: boolean;
  /** The left panel has made room for the side panel, and comes back when that closes. */
  readonly leftYielded: boolean;
}

const FIRST_LAYOUT: LayoutState = {
  panes: { left: "outline", side: "", bottom: "results" },
  open: { left: true, side: false, bottom: true, inspector: true },
  bare: false,
  tall: false,
  leftYielded: false,
};

export const useLayout = create<LayoutState>(() => ({ ...FIRST_LAYOUT, ...readPreference("layout", {}) }));

useLayout.subscribe(({ panes, open, bare, leftYielded }) => {
  if (!bare) writePreference("layout", { panes, open, leftYielded });
});

/** The width in pixels from which all four panels leave room for the diagram. */
const ROOM_FOR_ALL = 1300;

export function setOpen(part: keyof LayoutState["open"], open: boolean): void {
  const { open: before, leftYielded } = useLayout.getState();
  if (before[part] === open) return;
  const yields = part === "side" && open && before.left && innerWidth < ROOM_FOR_ALL;
  const left = part === "side" ? !yields && (before.left || leftYielded) : before.left;
  useLayout.setState({
    open: { ...before, left, [part]: open },
    leftYielded: part === "side" || part === "left" ? yields : leftYielded,
  });
}

export function showPane(area: Area, id: string): void {
  useLayout.setState(({ panes }) => ({ panes: { ...panes, [area]: id } }));
  setOpen(area, true);
}
