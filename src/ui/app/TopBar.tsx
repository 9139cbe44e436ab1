import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { COMMANDS } from "../commands";
import { CommandButton } from "../commands/CommandButton";
import { runCommand } from "../commands/command";
import { libraryCommand, openCommand } from "../commands/file";
import { redoCommand, undoCommand } from "../commands/history";
import { paletteCommand, panelCommands } from "../commands/view";
import { useSession } from "../documents/session";
import { CheckStatus } from "../simulation/CheckStatus";
import { useEditor } from "../store";
import logo from "../theme/logo.svg";
import { MenuBar } from "./MenuBar";
import { Status } from "./Status";

export function TopBar(): ReactNode {
  const name = useEditor((state) => state.model.name);
  const unsaved = useSession((session) => session.failed);
  return (
    <header className="top-bar" data-region>
      <div className="row">
        <img src={logo} alt="Strata" width={20} height={20} />
        <MenuBar />
      </div>
      <div className="row">
        <h1 className="row">
          <button type="button" className="model-title" title="Your models" onClick={() => runCommand(libraryCommand)}>
            <span className="ellipsis">{name || "untitled"}</span>
            <ChevronDown className="muted" aria-hidden />
          </button>
        </h1>
        {unsaved && <span className="badge tone-error">Not saved</span>}
        <title>{`${name || "untitled"} – Strata`}</title>
      </div>
      <div className="top-bar-end">
        <Status />
        <CheckStatus />
        <span className="divider" />
        {[
          undoCommand,
          redoCommand,
          openCommand,
          paletteCommand,
          ...COMMANDS.filter((command) => command.button === "top"),
        ].map((command) => (
          <CommandButton key={command.name} command={command} />
        ))}
        <span className="panel-toggles">
          <span className="divider" />
          {panelCommands.map((command) => (
            <CommandButton key={command.name} command={command} />
          ))}
        </span>
      </div>
    </header>
  );
}
