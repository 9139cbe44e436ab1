import type { ReactNode } from "react";
import { COMMANDS } from "../commands";
import { CommandButton } from "../commands/CommandButton";
import { redoCommand, undoCommand } from "../commands/history";
import { paletteCommand, panelCommands } from "../commands/view";
import { useEditor } from "../store";
import logo from "../theme/logo.svg";
import { MenuBar } from "./MenuBar";
import { Status } from "./Status";

export function TopBar(): ReactNode {
  const name = useEditor((state) => state.model.name);
  return (
    <header className="top-bar" data-region>
      <div className="row">
        <img src={logo} alt="Strata" width={20} height={20} />
        <MenuBar />
      </div>
      <div className="row">
        <h1 className="ellipsis">{name || "untitled"}</h1>
        <title>{`${name || "untitled"} – Strata`}</title>
      </div>
      <div className="top-bar-end">
        <Status />
        <span className="divider" />
        {[undoCommand, redoCommand, paletteCommand, ...COMMANDS.filter((command) => command.button === "top")].map(
          (command) => (
            <CommandButton key={command.name} command={command} />
          ),
        )}
        <span className="divider" />
        {panelCommands.map((command) => (
          <CommandButton key={command.name} command={command} />
        ))}
      </div>
    </header>
  );
}
