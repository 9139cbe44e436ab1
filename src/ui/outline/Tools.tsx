import type { ReactNode } from "react";
import { COMMANDS } from "../commands";
import { type Command, isEnabled, runCommand } from "../commands/command";
import { shortcutText } from "../commands/keys";
import { Button, Tooltip } from "../controls";
import { useEditor } from "../store";

function Tool({ command }: { command: Command }): ReactNode {
  const enabled = useEditor((state) => isEnabled(command, state));
  const text = (
    <>
      {command.label} <kbd>{shortcutText(command)}</kbd>
    </>
  );
  return (
    <Tooltip text={text}>
      <Button
        variant="quiet"
        icon={command.icon}
        aria-label={command.label}
        disabled={!enabled}
        onClick={() => runCommand(command)}
      >
        {command.label.replace(/^Add (.)/, (_, first: string) => first.toUpperCase())}
      </Button>
    </Tooltip>
  );
}

/** The commands that add elements, with words, since a newcomer does not know the notation yet. */
export function Tools(): ReactNode {
  return (
    <div className="tools" role="toolbar" aria-label="Tools">
      <h3 className="muted">Add</h3>
      {COMMANDS.filter((command) => command.button === "tools").map((command) => (
        <Tool key={command.name} command={command} />
      ))}
    </div>
  );
}
