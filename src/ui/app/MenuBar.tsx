import { Check, ChevronRight } from "lucide-react";
import { Menubar } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { groupBy } from "../../model/group-by";
import { COMMANDS } from "../commands";
import { type Command, isEnabled, MENUS, runCommand } from "../commands/command";
import { shortcutText } from "../commands/keys";
import { useEditor } from "../store";

/** The command that was picked. It runs once the menu has closed, so that it may move the focus. */
let picked: Command | undefined;

function runPicked(event: Event): void {
  if (!picked) return;
  event.preventDefault();
  runCommand(picked);
  picked = undefined;
}

function Item({ command }: { command: Command }): ReactNode {
  const enabled = useEditor((state) => isEnabled(command, state));
  const checked = useEditor((state) => command.checked?.(state));
  const Icon = checked === undefined ? command.icon : checked && Check;
  const pick = (): void => {
    picked = command;
  };
  const content = (
    <>
      {Icon ? <Icon aria-hidden /> : <span className="lucide" />}
      {command.label}
      <kbd aria-hidden>{shortcutText(command)}</kbd>
    </>
  );
  const shared = { className: "menu-item", disabled: !enabled, onSelect: pick, children: content };
  return checked === undefined ? <Menubar.Item {...shared} /> : <Menubar.CheckboxItem checked={checked} {...shared} />;
}

function Submenu({ label, commands }: { label: string; commands: readonly Command[] }): ReactNode {
  return (
    <Menubar.Sub>
      <Menubar.SubTrigger className="menu-item">
        <span className="lucide" />
        <span className="spacer">{label}</span>
        <ChevronRight aria-hidden />
      </Menubar.SubTrigger>
      <Menubar.Portal>
        <Menubar.SubContent className="menu" sideOffset={4} alignOffset={-5} collisionPadding={8}>
          <Sections commands={commands.map((command) => ({ ...command, submenu: undefined }))} />
        </Menubar.SubContent>
      </Menubar.Portal>
    </Menubar.Sub>
  );
}

/** A submenu stands where its first command would. */
function Sections({ commands }: { commands: readonly Command[] }): ReactNode {
  const within = (submenu: string): Command[] => commands.filter((command) => command.submenu === submenu);
  const heads = commands.filter((command) => !command.submenu || within(command.submenu)[0] === command);
  return [...groupBy(heads, (command) => command.section ?? "")].map(([section, members], at) => (
    <Fragment key={section}>
      {at > 0 && <Menubar.Separator className="menu-separator" />}
      {members.map((command) =>
        command.submenu ? (
          <Submenu key={command.name} label={command.submenu} commands={within(command.submenu)} />
        ) : (
          <Item key={command.name} command={command} />
        ),
      )}
    </Fragment>
  ));
}

export function MenuBar(): ReactNode {
  return (
    <Menubar.Root className="menu-bar" aria-label="Menus">
      {MENUS.map((menu) => (
        <Menubar.Menu key={menu}>
          <Menubar.Trigger className="button quiet">{menu}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" sideOffset={4} collisionPadding={8} onCloseAutoFocus={runPicked}>
              <Sections commands={COMMANDS.filter((command) => command.menu === menu)} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}
