import type { ReactNode } from "react";
import { Dialog } from "../controls";
import { COMMANDS } from ".";
import { MENUS } from "./command";
import { shortcutText } from "./keys";

export function Shortcuts(): ReactNode {
  const keyed = COMMANDS.filter((command) => command.shortcut);
  return (
    <Dialog title="Keyboard shortcuts" width={860}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it. */}
      <div className="shortcuts" tabIndex={0}>
        {MENUS.map((menu) => {
          const commands = keyed.filter((command) => (command.menu ?? "View") === menu);
          if (commands.length === 0) return null;
          return (
            <section key={menu}>
              <h3>{menu}</h3>
              {commands.map((command) => (
                <p key={command.name} className="row">
                  <span className="spacer">{command.label}</span>
                  <kbd>{shortcutText(command)}</kbd>
                </p>
              ))}
            </section>
          );
        })}
      </div>
    </Dialog>
  );
}
