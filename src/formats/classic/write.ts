import type { ElementRef } from "../../model/element";
import type { Group, Model, Processor, Spex, Task, Value } from "../../model/model";
import { AnnotationWriter, VERSION_LINE } from "../annotations/write";
import { wordsOf } from "../draft";
import { parametersAsConstants, spexDefaults } from "../spex-defaults";
import { standInQuanta } from "../stand-ins";
import { withInfScheduling } from "../unlimited";
import type { WriteOptions } from "../writing";
import { ClassicPrinter } from "./printer";
import { fitsClassic } from "./read-spex";
import { Spelling, spellValue } from "./spelling";
import { PROCESSOR_LETTERS, PROCESSOR_OPTIONS, TASK_LETTERS, TASK_OPTIONS } from "./vocabulary";
import { writeActivities } from "./write-activities";
import { writeEntry } from "./write-entries";

const PROCESSOR_FLAGS = wordsOf(PROCESSOR_LETTERS);
const TASK_FLAGS = wordsOf(TASK_LETTERS);
const PRAGMA_WORD = /^[^\s=,#\p{C}]*$/u;

function options<Field extends string>(
  server: Partial<Record<Field, Value>>,
  letters: ReadonlyMap<string, Field>,
): string {
  let text = "";
  for (const [letter, field] of letters) {
    const value = server[field];
    if (value !== undefined) text += letter === "m" && value === Infinity ? " i" : ` ${letter} ${spellValue(value)}`;
  }
  return text;
}

function writeGeneral(out: ClassicPrinter, { settings }: Model): void {
  const { comment = "", convergence, iterationLimit, printInterval, underrelaxation } = settings;
  const oneLine = comment.replace(/[\\\p{C}\u2028\u2029]/gu, " ");
  if (oneLine !== comment) out.annotations.set("settings", "comment", comment);
  out.annotations.set("settings", "foreign", settings.foreign);
  const values = [convergence, iterationLimit, printInterval, underrelaxation];
  const numbers = values.some((value) => value !== undefined)
    ? values.map((value) => ` ${spellValue(value ?? 0)}`).join("")
    : "";
  out.line(`G "${oneLine.replaceAll('"', '\\"')}"${numbers} -1${out.observed(settings, "settings")}`);
}

function writeProcessor(out: ClassicPrinter, processor: Processor): void {
  const { name, scheduling, quantum } = processor;
  const ref: ElementRef = { kind: "processor", name };
  const rest = `${quantum === undefined ? "" : ` ${spellValue(quantum)}`}${options(processor, PROCESSOR_OPTIONS)}`;
  out.row(
    ["p", out.names.of(name), PROCESSOR_FLAGS.get(scheduling) + rest + out.observed(processor, ref)],
    out.about(processor, ref),
  );
}

function writeGroup(out: ClassicPrinter, group: Group): void {
  const ref: ElementRef = { kind: "group", name: group.name };
  const rest = `${spellValue(group.share)}${group.cap ? " c" : ""} ${out.names.of(group.processor)}${out.observed(group, ref)}`;
  out.row(["g", out.names.of(group.name), rest], out.about(group, ref));
}

function writeTask(out: ClassicPrinter, task: Task): void {
  const { names } = out;
  const { name, priority, group } = task;
  const ref: ElementRef = { kind: "task", name };
  const rest = [
    names.of(task.processor),
    priority === undefined ? "" : ` ${spellValue(priority)}`,
    options(task, TASK_OPTIONS),
    group === undefined ? "" : ` g ${names.of(group)}`,
    out.observed(task, ref),
  ];
  const entries = [...task.entries.map((entry) => names.of(entry.name)), "-1"].join(" ");
  out.annotations.set(ref, "histogram", task.histogram);
  out.row(
    ["t", names.of(name), TASK_FLAGS.get(task.scheduling) as string, entries, rest.join("")],
    out.about(task, ref),
  );
}

function writeFans(out: ClassicPrinter, { name, fanOut = [], fanIn = [] }: Task): void {
  const { names } = out;
  for (const { task, count } of fanOut) out.row(["O", names.of(name), `${names.of(task)} ${spellValue(count)}`]);
  for (const { task, count } of fanIn) out.row(["I", names.of(task), `${names.of(name)} ${spellValue(count)}`]);
}

function section(out: ClassicPrinter, header: string, rows: () => void): void {
  out.gap();
  out.line(header);
  rows();
  out.line("-1");
}

function writeStructure(
  out: ClassicPrinter,
  { processors, groups, tasks }: Model,
  quanta: ReadonlyMap<string, number>,
): void {
  section(out, `P ${processors.length}`, () => {
    for (const processor of processors) {
      writeProcessor(
        out,
        withInfScheduling({ ...processor, quantum: quanta.get(processor.name) ?? processor.quantum }),
      );
    }
  });
  if (groups.length > 0) {
    section(out, `U ${groups.length}`, () => {
      for (const group of groups) writeGroup(out, group);
    });
  }
  section(out, `T ${tasks.length}`, () => {
    for (const task of tasks) writeTask(out, withInfScheduling(task));
    for (const task of tasks) writeFans(out, task);
  });
  section(out, `E ${tasks.reduce((count, { entries }) => count + entries.length, 0)}`, () => {
    tasks.forEach(({ entries }, index) => {
      if (index > 0 && entries.length > 0) out.row([]);
      for (const entry of entries) writeEntry(out, entry);
    });
  });
  for (const task of tasks) writeActivities(out, task);
}

/** The sections of SPEX that can be written as they are. One with a syntax fault is kept in an annotation. */
function writableSpex({ spex = {} }: Model, annotations: AnnotationWriter): Spex {
  const sections = Object.entries(spex) as [keyof Spex, string | undefined][];
  return Object.fromEntries(
    sections.filter(([section, statements]) => {
      if (!statements || fitsClassic(section, statements)) return true;
      annotations.add("spex", [section, statements]);
      return false;
    }),
  );
}

/** A model in the classic text format of lqns. What that has no place for follows it in "#@" lines. */
export function writeClassic(model: Model, { audience }: WriteOptions = {}): string {
  const annotations = new AnnotationWriter(model);
  const out = new ClassicPrinter(annotations, new Spelling(model, audience !== "editor"));
  const constants = parametersAsConstants(model);
  const quanta = audience === "editor" ? new Map<string, number>() : standInQuanta(model);
  annotations.add("name", [model.name]);
  if (model.description !== undefined) annotations.add("description", [model.description]);
  const spex = writableSpex(model, annotations);
  annotations.quantities(constants ? model.parameters : spexDefaults({ ...model, spex }));
  annotations.decisions();

  out.comment(out.about(model, { kind: "model" }));
  out.gap();
  for (const { name, value } of model.pragmas) {
    if (name && PRAGMA_WORD.test(name + value)) out.line(`#pragma ${name}${value && `=${value}`}`);
    else annotations.add("pragma", [name, value]);
  }
  out.gap();
  const parameters = constants ?? spex.parameters;
  if (parameters) out.line(parameters);
  out.gap();
  writeGeneral(out, model);
  writeStructure(out, model, quanta);
  for (const [letter, statements] of [
    ["R", spex.results],
    ["C", spex.convergence],
  ]) {
    if (statements) section(out, `${letter} 0`, () => out.line(statements.replace(/^/gm, "  ")));
  }

  annotations.program();
  annotations.standIns(quanta);
  for (const [name, alias] of out.names.aliases) annotations.add("alias", [alias, name]);
  annotations.diagram();
  out.gap();
  for (const line of [VERSION_LINE, ...annotations.lines]) out.line(`#@ ${line}`);
  return out.text;
}
