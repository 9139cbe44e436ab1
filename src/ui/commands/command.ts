import type { LucideIcon } from "lucide-react";
import { type EditorState, messageOf, notify, useEditor } from "../store";

export const MENUS = ["File", "Edit", "Insert", "View", "Analyse", "Help"] as const;

/** One thing that the user can do. Menus, the palette and the keys are all drawn from the list of these. */
export interface Command {
  /** Unique, in kebab case. */
  readonly name: string;
  /** In sentence case; ends with … when it asks for more. */
  readonly label: string;
  /** Such as "Mod+Shift+Z", "Delete" or "T". Mod is ⌘ on a Mac and Ctrl elsewhere. The first of several is shown. */
  readonly shortcut?: string | readonly string[];
  /** The shortcut also works while typing in a field. */
  readonly whileTyping?: boolean;
  /** The browser's own event (copy, paste) runs it; the shortcut is only shown. */
  readonly nativeShortcut?: boolean;
  /** Without a menu, it is only in the palette. */
  readonly menu?: (typeof MENUS)[number];
  /** Commands of a section stand together, between separators. */
  readonly section?: string;
  /** The label of the submenu that holds it, such as "Export". */
  readonly submenu?: string;
  /** Also a button: among the tools over the outline, or at the right of the top bar. */
  readonly button?: "tools" | "top";
  readonly icon?: LucideIcon;
  /** More words that find it in the palette. */
  readonly keywords?: readonly string[];
  enabled?(state: EditorState): boolean;
  checked?(state: EditorState): boolean;
  /** Anything heavy is loaded here, with `import()`. */
  run(): unknown;
}

export function isEnabled(command: Command, state: EditorState = useEditor.getState()): boolean {
  return command.enabled?.(state) ?? true;
}

/** Runs a command if it is enabled, and reports its failure. */
export async function runCommand(command: Command): Promise<void> {
  if (!isEnabled(command)) return;
  try {
    await command.run();
  } catch (error) {
    notify({ tone: "error", message: `“${command.label}” failed: ${messageOf(error)}` });
  }
}
