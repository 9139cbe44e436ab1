import { valueText } from "../../formats/numbers";
import { workName } from "../../insight/work-name";
import {
  type Arc,
  type ArcKind,
  addEntry,
  addTask,
  type Caller,
  callsOf,
  connect,
  findElement,
  moveEntry,
  type Named,
  reconnect,
  renameElement,
  taskOfEntry,
  updateElement,
  workOf,
} from "../../model/edit";
import type { Model, PhaseNumber, Value } from "../../model/model";
import { FIELDS } from "../../model/ranges";
import { enterValue, type Slot, slotOf, type ValueRule } from "../inspector/slot";
import { refuseCell, type Sheet, type SheetColumn } from "./sheet";

type EntryRef = Named<"entry">;

function read(model: Model, slot: Slot<Value>): string {
  const value = slot.get(model);
  return value === undefined ? "" : valueText(value);
}

function write(model: Model, slot: Slot<Value>, text: string, rule: ValueRule): Model {
  const entered = enterValue(model, [slot], text, rule);
  return typeof entered === "string" ? refuseCell(entered) : entered;
}

function demandColumn(label: string, phase: PhaseNumber): SheetColumn<EntryRef> {
  const slot = ({ name }: EntryRef): Slot<Value> => slotOf({ kind: "phase", entry: name, phase }, "demand");
  return {
    label,
    unit: "time",
    get: (model, ref) => read(model, slot(ref)),
    set(model, ref, text) {
      // A column of zeros from a spreadsheet should not give every entry a second phase.
      if (slot(ref).get(model) === undefined && Number(text) === 0) return { model, ref };
      return { model: write(model, slot(ref), text || "0", { range: FIELDS.demand.range }), ref };
    },
  };
}

function withTask(model: Model, name: string): Model {
  if (findElement(model, { kind: "task", name })) return model;
  const added = addTask(model, { name });
  return updateElement(added.model, added.ref, { entries: [] });
}

export const ENTRY_SHEET: Sheet<EntryRef> = {
  label: "Entries",
  rows: (model) => model.tasks.flatMap((task) => task.entries.map(({ name }): EntryRef => ({ kind: "entry", name }))),
  columns: [
    { label: "Entry", get: (_, ref) => ref.name, set: renameElement },
    {
      label: "Task",
      get: (model, ref) => taskOfEntry(model, ref.name)?.name ?? "",
      set: (model, ref, task) => ({
        model: moveEntry(withTask(model, task || refuseCell("An entry needs a task.")), ref.name, task),
        ref,
      }),
    },
    demandColumn("Demand", 1),
    demandColumn("Phase 2", 2),
    demandColumn("Phase 3", 3),
    {
      label: "Arrivals",
      unit: "rate",
      get: (model, ref) => read(model, slotOf(ref, "arrivalRate")),
      set: (model, ref, text) => ({
        model: write(model, slotOf(ref, "arrivalRate"), text, { range: FIELDS.arrivalRate.range, otherwise: 0 }),
        ref,
      }),
    },
  ],
  upsert(model, cells) {
    const ref: EntryRef = { kind: "entry", name: cells.get("Entry") || refuseCell("The entry has no name.") };
    if (findElement(model, ref)) return { model, ref };
    const task = cells.get("Task") || ref.name;
    const added = addEntry(withTask(model, task), task, ref.name);
    // A demand that the row does not give is none, not that of a drawn entry.
    return { model: updateElement(added.model, { kind: "phase", entry: ref.name, phase: 1 }, { demand: 0 }), ref };
  },
};

function callerNamed(model: Model, name: string, phase: string): Caller {
  const entry = findElement(model, { kind: "entry", name });
  if (!entry) {
    const work = model.tasks.flatMap(workOf).find(({ ref }) => workName(ref) === name);
    return work?.ref ?? refuseCell(`The model has no entry "${name}".`);
  }
  if (phase === "") return { kind: "entry", name };
  return /^[123]$/.test(phase)
    ? { kind: "phase", entry: name, phase: Number(phase) as PhaseNumber }
    : refuseCell(`"${phase}" is not a phase. Write 1, 2 or 3.`);
}

function kindNamed(text: string): ArcKind {
  const kind = (["sync", "async", "forward"] as const).find((name) => (text || "sync").toLowerCase().startsWith(name));
  return kind ?? refuseCell(`"${text}" is not a kind of call. Write sync, async or forward.`);
}

const fromOf = ({ from }: Arc): string =>
  typeof from === "string" ? from : from.kind === "phase" ? from.entry : workName(from);
const phaseOf = (arc: Arc): string => (arc.kind === "call" && arc.from.kind === "phase" ? String(arc.from.phase) : "");
const amountOf = (arc: Arc): "mean" | "probability" => (arc.kind === "call" ? "mean" : "probability");

export const CALL_SHEET: Sheet<Arc> = {
  label: "Calls",
  rows: (model) => model.tasks.flatMap(callsOf),
  columns: [
    {
      label: "From",
      get: (_, arc) => fromOf(arc),
      set: (model, arc, name) => reconnect(model, arc, { from: callerNamed(model, name, phaseOf(arc)) }),
    },
    { label: "To", get: (_, arc) => arc.to, set: (model, arc, to) => reconnect(model, arc, { to }) },
    {
      label: "Calls",
      get: (model, arc) => read(model, slotOf(arc, amountOf(arc))),
      set: (model, arc, text) => ({
        model: write(model, slotOf(arc, amountOf(arc)), text, { range: FIELDS[amountOf(arc)].range }),
        ref: arc,
      }),
    },
    {
      label: "Kind",
      get: (_, arc) => (arc.kind === "call" ? arc.call : "forward"),
      set: (model, arc, text) => reconnect(model, arc, { kind: kindNamed(text) }),
    },
    {
      label: "Phase",
      get: (_, arc) => phaseOf(arc),
      set: (model, arc, phase) => reconnect(model, arc, { from: callerNamed(model, fromOf(arc), phase) }),
    },
  ],
  upsert(model, cells) {
    const from = callerNamed(model, cells.get("From") ?? "", cells.get("Phase") ?? "");
    return connect(
      model,
      from,
      cells.get("To") || refuseCell("A call needs a caller and the entry that it calls."),
      kindNamed(cells.get("Kind") ?? ""),
    );
  },
};
