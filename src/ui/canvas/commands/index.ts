import { FileImage } from "lucide-react";
import type { Command } from "../../commands/command";
import { hasTasks } from "./conditions";
import { editCommands } from "./edit";
import { insertCommands } from "./insert";
import { viewCommands } from "./view";

export * from "./edit";
export * from "./view";

const figureCommands: readonly Command[] = (["svg", "png"] as const).map((format) => ({
  name: `export-${format}`,
  label: `Export diagram as ${format.toUpperCase()}…`,
  menu: "File",
  section: "export",
  submenu: "Export",
  icon: FileImage,
  keywords: ["figure", "image", "picture", "print"],
  enabled: hasTasks,
  run: async () => (await import("../FigureDialog")).openFigureDialog(format),
}));

export const canvasCommands: readonly Command[] = [
  ...insertCommands,
  ...editCommands,
  ...viewCommands,
  ...figureCommands,
];
