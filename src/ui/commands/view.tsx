import { Keyboard, PanelBottom, PanelLeft, PanelRight, Search } from "lucide-react";
import { flushSync } from "react-dom";
import { PANES } from "../panes";
import { type LayoutState, openDialog, setOpen, showPane, useLayout } from "../store";
import { chooseTheme, useTheme } from "../theme/theme";
import type { Command } from "./command";
import { focusRegion } from "./keys";
import { Palette } from "./Palette";

export const paletteCommand: Command = {
  name: "palette",
  label: "Find a command or element…",
  shortcut: ["Mod+K", "Mod+Shift+P"],
  whileTyping: true,
  menu: "Help",
  section: "find",
  icon: Search,
  // Loaded with the page and shown at once, so that no key typed after the shortcut is taken for another command.
  run: () => flushSync(() => openDialog(<Palette />)),
};

const shortcutsCommand: Command = {
  name: "shortcuts",
  label: "Keyboard shortcuts",
  shortcut: "?",
  menu: "Help",
  section: "find",
  icon: Keyboard,
  async run() {
    const { Shortcuts } = await import("./Shortcuts");
    openDialog(<Shortcuts />);
  },
};

function toggle(part: keyof LayoutState["open"], rest: Pick<Command, "label" | "shortcut" | "icon">): Command {
  const run = (): void => setOpen(part, !useLayout.getState().open[part]);
  return { name: `toggle-${part}`, menu: "View", section: "panels", submenu: "Panels", run, ...rest };
}

export const panelCommands: readonly Command[] = [
  toggle("left", { label: "Show or hide the left panel", shortcut: "[", icon: PanelLeft }),
  toggle("bottom", { label: "Show or hide the bottom panel", shortcut: "\\", icon: PanelBottom }),
  toggle("inspector", { label: "Show or hide the inspector", shortcut: "]", icon: PanelRight }),
];

function stepRegion(step: number): void {
  const regions = [...document.querySelectorAll<HTMLElement>("[data-region]")];
  const at = regions.findIndex((region) => region.contains(document.activeElement));
  focusRegion(regions.at((Math.max(at, step < 0 ? 0 : -1) + step) % regions.length));
}

const regionCommands: readonly Command[] = [
  { name: "next-region", label: "Go to the next panel", shortcut: "F6", whileTyping: true, run: () => stepRegion(1) },
  {
    name: "previous-region",
    label: "Go to the previous panel",
    shortcut: "Shift+F6",
    whileTyping: true,
    run: () => stepRegion(-1),
  },
];

const paneCommands = PANES.map(
  ({ id, label, area }): Command => ({
    name: `show-${id}`,
    label: `Show ${label}`,
    menu: "View",
    section: area === "side" ? "beside" : "panels",
    submenu: area === "side" ? undefined : "Panels",
    run: () => showPane(area, id),
  }),
).sort((one, other) => Number(!other.submenu) - Number(!one.submenu));

const themeCommands = (["light", "dark", "system"] as const).map(
  (choice): Command => ({
    name: `theme-${choice}`,
    label: { light: "Light theme", dark: "Dark theme", system: "Theme of the system" }[choice],
    menu: "View",
    section: "panels",
    submenu: "Theme",
    checked: () => useTheme.getState().choice === choice,
    run: () => chooseTheme(choice),
  }),
);

export const viewCommands: readonly Command[] = [
  paletteCommand,
  shortcutsCommand,
  ...paneCommands,
  ...panelCommands,
  ...themeCommands,
  ...regionCommands,
];
