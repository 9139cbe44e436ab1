import type { ReactNode } from "react";
import { Button, IconButton } from "../controls";
import { useEditor } from "../store";
import { type Command, isEnabled, runCommand } from "./command";
import { shortcutText } from "./keys";

/** A button that runs a command: its icon alone, unless it is given words or has no icon. */
export function CommandButton({ command, children }: { command: Command; children?: ReactNode }): ReactNode {
  const disabled = useEditor((state) => !isEnabled(command, state));
  const pressed = useEditor((state) => command.checked?.(state));
  const shared = { disabled, "aria-pressed": pressed, onClick: () => runCommand(command) };
  if (command.icon && !children) {
    return <IconButton icon={command.icon} label={command.label} keys={shortcutText(command)} {...shared} />;
  }
  return (
    <Button variant="quiet" icon={command.icon} {...shared}>
      {children ?? command.label}
    </Button>
  );
}
