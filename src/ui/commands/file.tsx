import { Copy, FilePlus2, FolderOpen, History, Library as LibraryIcon, Save } from "lucide-react";
import { EMPTY_MODEL } from "../../model/model";
import { openModel } from "../documents/open";
import { currentModel, type EditorState, openDialog, resultsView } from "../store";
import type { Command } from "./command";

type Exports = typeof import("../documents/export");

const exporting = (run: (exports: Exports) => Promise<void>) => async (): Promise<void> =>
  run(await import("../documents/export"));

export const openCommand: Command = {
  name: "open",
  label: "Open a file…",
  shortcut: "Mod+O",
  whileTyping: true,
  menu: "File",
  section: "open",
  icon: FolderOpen,
  keywords: ["import"],
  run: async () => (await import("../documents/files")).chooseFile(),
};

export const libraryCommand: Command = {
  name: "library",
  label: "Your models…",
  menu: "File",
  section: "open",
  icon: LibraryIcon,
  keywords: ["recent", "documents", "delete"],
  async run() {
    const { Library } = await import("../documents/Library");
    openDialog(<Library />);
  },
};

const saving = { menu: "File", section: "save" } as const;
const exportOf = { menu: "File", section: "export-model", submenu: "Export" } as const;

const modelExports = (
  [
    ["lqnx", "LQNX"],
    ["lqn", "classic LQN text"],
    ["json", "JSON"],
  ] as const
).map(
  ([format, name]): Command => ({
    ...exportOf,
    name: `export-${format}`,
    label: `Export as ${name}`,
    run: exporting((files) => files.exportModel(format)),
  }),
);

export function hasCurrentResults(state: EditorState): boolean {
  const { results, stale } = resultsView(state);
  return results !== undefined && !stale;
}

export const resultExports = (
  [
    ["csv", "CSV"],
    ["table", "a text report"],
    ["lqxo", "LQXO"],
    ["json", "JSON"],
  ] as const
).map(
  ([format, name]): Command => ({
    ...exportOf,
    section: "export-results",
    name: `export-results-${format}`,
    label: `Export results as ${name}`,
    enabled: hasCurrentResults,
    run: exporting((files) => files.exportResults(format)),
  }),
);

export const fileCommands: readonly Command[] = [
  {
    name: "new",
    label: "New model",
    shortcut: "Alt+N",
    menu: "File",
    section: "open",
    icon: FilePlus2,
    keywords: ["empty", "blank"],
    run: () => openModel({ ...EMPTY_MODEL, timeUnit: "s" }),
  },
  openCommand,
  libraryCommand,
  {
    ...saving,
    name: "save",
    label: "Save to file",
    shortcut: "Mod+S",
    whileTyping: true,
    icon: Save,
    run: exporting((files) => files.save()),
  },
  {
    ...saving,
    name: "save-as",
    label: "Save as…",
    shortcut: "Mod+Shift+S",
    whileTyping: true,
    run: exporting((files) => files.saveAs()),
  },
  {
    ...saving,
    name: "copy-model",
    label: "Make a copy of the model",
    icon: Copy,
    run: () => openModel({ ...currentModel(), name: `${currentModel().name} (copy)` }),
  },
  {
    ...saving,
    name: "versions",
    label: "Earlier versions…",
    icon: History,
    keywords: ["history", "restore"],
    async run() {
      const { Versions } = await import("../documents/Library");
      openDialog(<Versions />);
    },
  },
  ...modelExports,
  {
    ...exportOf,
    name: "export-for-lqns",
    label: "Export for lqns",
    keywords: ["lqsim"],
    run: exporting((files) => files.exportForLqns()),
  },
  ...resultExports,
];
