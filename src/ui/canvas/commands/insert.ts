import { Boxes, Cpu, Server, Split, SquarePlus, StickyNote, Users } from "lucide-react";
import { addDecision, addEntry } from "../../../model/edit";
import type { Command } from "../../commands/command";
import { create, insertGroup, insertNote, insertProcessor, insertTask, selectedTasks } from "../actions";
import { currentSelection } from "../state";

const insert = { menu: "Insert", section: "elements", button: "tools" } as const;

export const insertCommands: readonly Command[] = [
  {
    ...insert,
    name: "add-users",
    label: "Add users",
    shortcut: "U",
    icon: Users,
    keywords: ["reference task", "clients", "customers"],
    run: () => insertTask(true),
  },
  {
    ...insert,
    name: "add-task",
    label: "Add task",
    shortcut: "T",
    icon: Server,
    keywords: ["server"],
    run: () => insertTask(false),
  },
  {
    ...insert,
    name: "add-entry",
    label: "Add entry",
    shortcut: "E",
    icon: SquarePlus,
    enabled: ({ model, selection }) => selectedTasks(model, selection).length === 1,
    run: () => create((model) => addEntry(model, selectedTasks(model, currentSelection())[0].name)),
  },
  {
    ...insert,
    name: "add-processor",
    label: "Add processor",
    shortcut: "P",
    icon: Cpu,
    keywords: ["host"],
    run: () => insertProcessor(),
  },
  {
    ...insert,
    name: "add-group",
    label: "Add group",
    shortcut: "G",
    icon: Boxes,
    keywords: ["fair share", "cap", "container"],
    run: () => insertGroup(),
  },
  {
    ...insert,
    name: "add-decision",
    label: "Add decision",
    shortcut: "D",
    icon: Split,
    keywords: ["timeout", "retry", "abort", "queue limit"],
    enabled: ({ selection }) =>
      selection.length === 1 && (selection[0].kind === "call" || selection[0].kind === "entry"),
    run() {
      const [on] = currentSelection();
      if (on.kind === "call") create((model) => addDecision(model, on));
      else if (on.kind === "entry") create((model) => addDecision(model, { kind: "entry", name: on.name }));
    },
  },
  { ...insert, name: "add-note", label: "Add note", shortcut: "N", icon: StickyNote, run: () => insertNote() },
];
