import type { Point } from "../../diagram/geometry";
import { foldedTasks } from "../../diagram/plan";
import {
  type ActivityRef,
  type Arc,
  addActivity,
  addBranch,
  addDecision,
  addEntry,
  addFork,
  addProcessor,
  type DecisionPreset,
  decisionOn,
  entriesRunning,
  findElement,
  leaveGroup,
  moveTask,
  phasesToActivities,
  reconnect,
  setLinkKind,
  setReply,
  updateElement,
} from "../../model/edit";
import type { ElementRef } from "../../model/element";
import { isReference, type Model, type Task } from "../../model/model";
import { type Command, isEnabled, runCommand } from "../commands/command";
import { shortcutText } from "../commands/keys";
import { edit, select } from "../store";
import {
  create,
  editInPlace,
  fold,
  insertGroup,
  insertNote,
  insertProcessor,
  insertTask,
  selectedTasks,
  withFolds,
} from "./actions";
import * as commands from "./commands";
import { currentScene, useCanvas } from "./state";
import { editableTexts } from "./targets";

/** The context menu of the background and of each kind of element. */

export interface Item {
  readonly label: string;
  readonly keys?: string;
  readonly checked?: boolean;
  readonly items?: readonly Item[];
  run?(): unknown;
}

function itemsOf(...list: readonly Command[]): Item[] {
  return list
    .filter((command) => isEnabled(command))
    .map((command) => ({ label: command.label, keys: shortcutText(command), run: () => runCommand(command) }));
}

const DECISIONS: Readonly<Record<DecisionPreset, string>> = {
  timeout: "Timeout",
  abort: "Abort if busy",
  limit: "Queue limit",
  retry: "Retry",
  persist: "Retry for ever",
};

function decisionItem(on: Parameters<typeof addDecision>[1]): Item {
  const presets = Object.keys(DECISIONS) as DecisionPreset[];
  return {
    label: "Add decision",
    items: presets.map((preset) => ({
      label: DECISIONS[preset],
      run: () => create((model) => addDecision(model, on, preset)),
    })),
  };
}

function arcItems(model: Model, ref: Arc): Item[] {
  const kinds = { sync: "Synchronous", async: "Asynchronous", forward: "Forwarding" } as const;
  const own = ref.kind === "call" ? ref.call : "forward";
  const guard = ref.kind === "call" ? decisionOn(model, ref) : undefined;
  return [
    ...(ref.kind === "call" && own === "sync" && !guard ? [decisionItem(ref)] : []),
    ...(guard ? [{ label: "Select its decision", run: () => select([{ kind: "decision", name: guard.name }]) }] : []),
    ...(["sync", "async", "forward"] as const).map((kind) => ({
      label: kinds[kind],
      checked: kind === own,
      run: () => create((current) => reconnect(current, ref, { kind })),
    })),
  ];
}

function entryItems(model: Model, name: string, task: Task): Item[] {
  const ref = { kind: "entry", name } as const;
  const entry = findElement(model, ref);
  const convert = (): void => create((current) => phasesToActivities(withFolds(current, [task.name], false), name));
  const server = !isReference(task.scheduling);
  return [
    ...(entry?.start === undefined ? [{ label: "Convert phases to activities", run: convert }] : []),
    ...(server && !entry?.arrivalRate
      ? [{ label: "Add open arrivals", run: () => edit((current) => updateElement(current, ref, { arrivalRate: 1 })) }]
      : []),
    ...(server ? [decisionItem(ref)] : []),
  ];
}

function activityItems(model: Model, ref: ActivityRef, task: Task): Item[] {
  const forks = { and: "Add parallel branches (&)", or: "Add a choice (+)", loop: "Add a loop" } as const;
  const replies = findElement(model, ref)?.replies ?? [];
  const entries = isReference(task.scheduling) ? [] : [...new Set([...entriesRunning(model, ref), ...replies])];
  return [
    { label: "Add the next activity", run: () => create((current) => addActivity(current, ref.task, ref.name)) },
    ...(["and", "or", "loop"] as const).map((kind) => ({
      label: forks[kind],
      run: () => create((current) => addFork(current, ref, kind)),
    })),
    ...entries.map((entry) => ({
      label: `Replies to ${entry}`,
      checked: replies.includes(entry),
      run: () => edit((current) => setReply(current, ref, !replies.includes(entry), entry)),
    })),
  ];
}

function linkItems(model: Model, ref: Extract<ElementRef, { kind: "precedence" }>): Item[] {
  const link = findElement(model, ref);
  if (!link) return [];
  const set = (kinds: Parameters<typeof setLinkKind>[2]) => (): void =>
    edit((current) => setLinkKind(current, ref, kinds));
  const setQuorum = (): void => {
    edit((current) => updateElement(current, ref, { quorum: link.quorum ? undefined : link.from.length - 1 }));
    if (!link.quorum) useCanvas.setState({ editing: { ref, field: "quorum" } });
  };
  const forks = { and: "Fork in parallel (&)", or: "Fork by choice (+)", loop: "Loop" } as const;
  const joins = { and: "Join all branches (&)", or: "Join any branch (+)" } as const;
  return [
    { label: "Add a branch", run: () => create((current) => addBranch(current, ref)) },
    ...(link.fork === "single" ? [] : (["and", "or", "loop"] as const)).map((fork) => ({
      label: forks[fork],
      checked: link.fork === fork,
      run: set({ fork }),
    })),
    ...(link.join === "single" ? [] : (["and", "or"] as const)).map((join) => ({
      label: joins[join],
      checked: link.join === join,
      run: set({ join }),
    })),
    ...(link.join === "and"
      ? [{ label: "Wait only for a quorum", checked: Boolean(link.quorum), run: setQuorum }]
      : []),
  ];
}

function taskItems(model: Model, tasks: readonly Task[]): Item[] {
  const each = (move: (model: Model, task: string) => Model) => (): void =>
    edit((current) => tasks.reduce((sofar, { name }) => move(sofar, name), current));
  const onNewProcessor = (): void =>
    edit((current) => {
      const added = addProcessor(current);
      return tasks.reduce((sofar, { name }) => moveTask(sofar, name, { processor: added.ref.name }), added.model);
    });
  const hosts = model.processors.map(({ name }) => ({
    label: name,
    checked: tasks.every(({ processor }) => processor === name),
    run: each((current, task) => moveTask(current, task, { processor: name })),
  }));
  const groups = model.groups.map(({ name }) => ({
    label: name,
    checked: tasks.every(({ group }) => group === name),
    run: each((current, task) => moveTask(current, task, { group: name })),
  }));
  const [{ name, activities }] = tasks;
  const folded = foldedTasks(model).includes(name);
  return [
    ...(tasks.length === 1
      ? [{ label: "Add entry", keys: "E", run: () => create((current) => addEntry(current, name)) }]
      : []),
    ...(tasks.length === 1 && activities.length > 0
      ? [
          ...(folded ? [] : [{ label: "Add activity", run: () => create((current) => addActivity(current, name)) }]),
          { label: folded ? "Unfold activities" : "Fold activities", keys: "F", run: () => fold([name], !folded) },
        ]
      : []),
    { label: "Run on", items: [{ label: "A new processor", run: onNewProcessor }, ...hosts] },
    {
      label: "Group",
      items: [
        { label: "A new group", keys: "G", run: () => insertGroup() },
        ...groups,
        ...(tasks.some(({ group }) => group) ? [{ label: "None", run: each(leaveGroup) }] : []),
      ],
    },
  ];
}

function ownItems(model: Model, selection: readonly ElementRef[]): Item[] {
  const [ref] = selection;
  const tasks = selectedTasks(model, selection);
  if (selection.length > 1)
    return [
      ...(tasks.length > 0 ? taskItems(model, tasks) : []),
      { label: "Align", items: itemsOf(...commands.alignCommands) },
    ];
  if (ref.kind === "call" || ref.kind === "forward") return arcItems(model, ref);
  if (ref.kind === "processor") return [{ label: "Add group", keys: "G", run: () => insertGroup() }];
  if (ref.kind === "group") {
    const cap = Boolean(findElement(model, ref as ElementRef & { kind: "group" })?.cap);
    return [
      {
        label: "Its share is a cap",
        checked: cap,
        run: () => edit((current) => updateElement(current, ref, { cap: !cap || undefined })),
      },
    ];
  }
  if (tasks.length === 0) return [];
  if (ref.kind === "entry")
    return [
      ...entryItems(model, ref.name, tasks[0]),
      { label: "Add another entry", keys: "E", run: () => create((current) => addEntry(current, tasks[0].name)) },
    ];
  if (ref.kind === "activity") return activityItems(model, ref, tasks[0]);
  return ref.kind === "precedence" ? linkItems(model, ref) : taskItems(model, tasks);
}

/** The menu's sections for the selection, or for the background at `at` when nothing is selected. */
export function menuSections(model: Model, selection: readonly ElementRef[], at: Point): Item[][] {
  if (selection.length === 0) {
    return [
      [
        { label: "Add users", keys: "U", run: () => insertTask(true, at) },
        { label: "Add task", keys: "T", run: () => insertTask(false, at) },
        { label: "Add processor", keys: "P", run: () => insertProcessor(at) },
        { label: "Add group", keys: "G", run: () => insertGroup(at) },
        { label: "Add note", keys: "N", run: () => insertNote(at) },
      ],
      [
        { ...itemsOf(commands.pasteCommand)[0], run: async () => (await import("./clipboard")).paste(at) },
        ...itemsOf(commands.selectAllCommand),
      ],
      itemsOf(commands.layOutCommand, commands.foldCommand, commands.fitCommand),
    ];
  }
  const [{ kind }] = selection;
  const field = selection.length === 1 ? editableTexts(currentScene(), selection[0])[0]?.field : undefined;
  const copyable = selection.length > 1 || !["call", "forward", "precedence", "decision"].includes(kind);
  const traceable = !useCanvas.getState().tracing && (kind === "entry" || kind === "task");
  return [
    ownItems(model, selection),
    [
      ...(field ? [{ label: field === "name" ? "Rename" : "Edit", keys: "Enter", run: editInPlace }] : []),
      ...(traceable ? itemsOf(commands.traceCommand) : []),
    ],
    itemsOf(
      ...(copyable ? [commands.cutCommand, commands.copyCommand, commands.duplicateCommand] : []),
      commands.deleteCommand,
    ),
  ].filter((section) => section.length > 0);
}
