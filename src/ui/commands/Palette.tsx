import { Command as List } from "cmdk";
import { Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import { Dialog } from "../controls";
import { closeDialog, currentModel, reveal } from "../store";
import { COMMANDS } from ".";
import { isEnabled, runCommand } from "./command";
import { shortcutText } from "./keys";
import { rank } from "./rank";

const MOST_ELEMENTS = 30;

function namedElements({ tasks, processors, groups, decisions }: Model): (ElementRef & { name: string })[] {
  return [
    ...tasks.map(({ name }) => ({ kind: "task", name }) as const),
    ...tasks.flatMap((task) => task.entries.map(({ name }) => ({ kind: "entry", name }) as const)),
    ...processors.map(({ name }) => ({ kind: "processor", name }) as const),
    ...groups.map(({ name }) => ({ kind: "group", name }) as const),
    ...decisions.map(({ name }) => ({ kind: "decision", name }) as const),
    ...tasks.flatMap((task) =>
      task.activities.map(({ name }) => ({ kind: "activity", task: task.name, name }) as const),
    ),
  ];
}

/** Finds any command, or any element of the model, by typing. */
export function Palette(): ReactNode {
  const [query, setQuery] = useState("");
  const [named] = useState(() => namedElements(currentModel()));
  const enabled = COMMANDS.filter((command) => isEnabled(command));
  // A name that is typed in full means the element, not a command that has it among its keywords.
  const isName = named.some(({ name }) => name.toLowerCase() === query.trim().toLowerCase());
  const commands = rank(enabled, query, ({ label, submenu = "", keywords = [] }) =>
    isName ? [label] : [label, submenu, ...keywords],
  );
  const elements = query.trim() ? rank(named, query, ({ name }) => [name]) : [];
  const choose = (run: () => unknown): void => {
    closeDialog();
    // After the dialog has given the focus back.
    queueMicrotask(run);
  };
  return (
    <Dialog title="Commands" width={560} frameless>
      <List className="palette" label="Commands" shouldFilter={false} vimBindings={false} loop>
        <div className="palette-query">
          <Search aria-hidden />
          <List.Input value={query} onValueChange={setQuery} placeholder="Type a command, or the name of an element" />
        </div>
        <List.List className="palette-list" label="Matches">
          {commands.map((command) => (
            <List.Item
              key={command.name}
              className="menu-item"
              value={command.name}
              onSelect={() => choose(() => runCommand(command))}
            >
              {command.icon ? <command.icon aria-hidden /> : <span className="lucide" />}
              {command.label}
              <span className="muted">{command.submenu}</span>
              <kbd>{shortcutText(command)}</kbd>
            </List.Item>
          ))}
          {elements.slice(0, MOST_ELEMENTS).map((element) => (
            <List.Item
              key={elementKey(element)}
              className="menu-item"
              value={elementKey(element)}
              onSelect={() => choose(() => reveal(element))}
            >
              <Search aria-hidden />
              <span className="ellipsis">{element.name}</span>
              <kbd>{element.kind}</kbd>
            </List.Item>
          ))}
        </List.List>
        <List.Empty className="muted padded">Nothing matches.</List.Empty>
      </List>
    </Dialog>
  );
}
