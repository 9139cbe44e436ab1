import { type Command, isEnabled, runCommand } from "./command";

const IS_MAC = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? "");

const KEY_NAMES: Record<string, string> = {
  ...(IS_MAC ? { Mod: "⌘", Shift: "⇧", Alt: "⌥" } : { Mod: "Ctrl" }),
  Escape: "Esc",
  Delete: "Del",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
};

type Keystroke = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

function shortcutsOf({ shortcut = [] }: Command): readonly string[] {
  return [shortcut].flat();
}

const partsOf = (shortcut: string): string[] => shortcut.split(/\+(?!$)/);

export function shortcutText(command: Command): string | undefined {
  const [shortcut] = shortcutsOf(command);
  if (!shortcut) return undefined;
  return partsOf(shortcut)
    .map((part) => KEY_NAMES[part] ?? part)
    .join(IS_MAC ? "" : "+");
}

export function matches(shortcut: string, stroke: Keystroke): boolean {
  const parts = partsOf(shortcut);
  const key = parts.pop() ?? "";
  // Whether a sign needs Shift, Option or AltGr (which reads as Ctrl and Alt) depends on the keyboard.
  const isSign = /^[^a-z\d]$/i.test(key);
  if (isSign && parts.length === 0 && stroke.altKey) return stroke.key === key;
  if (parts.includes("Mod") !== (stroke.ctrlKey || stroke.metaKey)) return false;
  if (parts.includes("Alt") !== stroke.altKey) return false;
  if (parts.includes("Shift") ? !stroke.shiftKey : stroke.shiftKey && !isSign) return false;
  if ((stroke.key === " " ? "space" : stroke.key.toLowerCase()) === key.toLowerCase()) return true;
  // Shift, Alt and other scripts change the character of a key, but not its place.
  if (/^\d$/.test(key)) return stroke.code === `Digit${key}`;
  return !/^[ -~]$/.test(stroke.key) && stroke.code === `Key${key.toUpperCase()}`;
}

/** Whether the key belongs to the field that has the focus. A field with nothing typed in it has no undo of its own. */
function isTyping(event: KeyboardEvent): boolean {
  const target = event.target as HTMLElement;
  if (target.closest(".monaco-editor, textarea, [contenteditable=true]")) return true;
  if (target.matches("input[type=checkbox], input[type=range], select")) return !(event.ctrlKey || event.metaKey);
  if (!target.matches("input")) return false;
  const isHistory = ["Mod+Z", "Mod+Shift+Z", "Mod+Y"].some((shortcut) => matches(shortcut, event));
  return !(isHistory && target.matches(".input > input:not([data-typing])"));
}

/** Keys that work the control with the focus, such as Enter on a button or an arrow in a list of tabs. */
function worksControl({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const isControl = (target as HTMLElement).matches(
    "button, a, summary, [role=separator], [role=tabpanel], [role=treeitem]",
  );
  return isControl && !ctrlKey && !metaKey && !altKey && /^(Enter| |Arrow.*)$/.test(key);
}

export function focusRegion(region: Element | null | undefined): void {
  if (!(region instanceof HTMLElement)) return;
  region.tabIndex = -1;
  region.focus();
}

/** Runs commands by their shortcuts, until the returned function is called. */
export function bindKeys(commands: readonly Command[]): () => void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.isComposing || !event.key || !(event.target instanceof Element)) return;
    if (event.target.closest("[role=dialog], [role=menu]") || worksControl(event)) return;
    const typing = isTyping(event);
    if (typing && event.key === "Escape" && !event.target.closest(".monaco-editor")) {
      // Out of the field, so that letters are shortcuts again.
      focusRegion(event.target.closest("[data-region]"));
      return;
    }
    const command = commands.find(
      (one) =>
        !one.nativeShortcut &&
        (one.whileTyping || !typing) &&
        shortcutsOf(one).some((shortcut) => matches(shortcut, event)) &&
        isEnabled(one),
    );
    if (!command) return;
    event.preventDefault();
    // What is half typed is committed first, so that a save or an export holds it.
    if (event.target instanceof HTMLInputElement && event.target.matches("[data-typing]")) event.target.blur();
    runCommand(command);
  };
  addEventListener("keydown", onKeyDown);
  return () => removeEventListener("keydown", onKeyDown);
}
