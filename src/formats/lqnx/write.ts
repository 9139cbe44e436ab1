import type { Decision, Model, Processor } from "../../model/model";
import type { Results } from "../../model/results";
import { AnnotationWriter, VERSION_LINE } from "../annotations/write";
import { groupsOfNests, type Nest, nest, tasksOfNests } from "../nesting";
import { ResultAttributes } from "../results/attributes";
import { summarize } from "../results/summary";
import { spexDefaults } from "../spex-defaults";
import { standInQuanta } from "../stand-ins";
import { withInfScheduling } from "../unlimited";
import type { WriteOptions } from "../writing";
import { decisionAttributes, decisionPaths } from "./decision-parts";
import { ElementPrinter, resultNumber, withNumbers } from "./element-printer";
import { PROCESSOR_NUMBERS, SETTINGS_NUMBERS, SPEX_SECTIONS } from "./vocabulary";
import { writeTask } from "./write-task";

const SCHEMA = { "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance", "xsi:noNamespaceSchemaLocation": "lqn.xsd" };
/** The schema puts these before the solver's settings. */
const LEADING = /^<(run|plot)-control\b/;

function writeSettings(out: ElementPrinter, { settings, pragmas }: Model, results?: Results): void {
  // lqns insists on the comment, though the schema does not.
  const attributes = withNumbers({ comment: settings.comment ?? "" }, settings, SETTINGS_NUMBERS);
  out.element("solver-params", out.withForeign(attributes, settings), () => {
    if (results) {
      const { solver, convergence, iterations } = summarize(results);
      const valid = results.converged ? "YES" : "NO";
      out.element("result-general", {
        "solver-info": solver,
        valid,
        "conv-val": resultNumber(convergence),
        iterations,
        "platform-info": "",
      });
    }
    for (const { name, value } of pragmas) out.element("pragma", { param: name, value });
    out.observations(settings);
    for (const xml of settings.foreign?.elements ?? []) out.line(xml);
  });
}

function writeMembers(out: ElementPrinter, { processor, groups, tasks }: Nest): void {
  for (const { group, tasks: members } of groups) {
    const { name, share, cap } = group;
    const attributes = {
      name,
      processor: processor ? undefined : group.processor,
      share,
      cap: cap ? "true" : undefined,
    };
    out.of(group, { kind: "group", name }, "group", attributes, () => {
      for (const task of members) writeTask(out, task);
    });
  }
  for (const task of tasks)
    writeTask(out, task, { processor: processor ? undefined : task.processor, group: task.group });
}

function writeProcessor(out: ElementPrinter, processor: Processor, members: Nest, { audience }: WriteOptions): void {
  const { name, scheduling } = processor;
  // The schema knows preemptive priority only as "pp", and lqns 5 only as "pri".
  const attributes = { name, scheduling: scheduling === "pri" && audience !== "lqns" ? "pp" : scheduling };
  withNumbers(attributes, processor, PROCESSOR_NUMBERS);
  out.of(processor, { kind: "processor", name }, "processor", attributes, () => writeMembers(out, members));
}

function writeDecision(out: ElementPrinter, decision: Decision): void {
  out.of(decision, { kind: "decision", name: decision.name }, "decision", decisionAttributes(decision), () => {
    for (const path of decisionPaths(decision)) out.element("path", path);
  });
}

/** A model as LQNX or, with its results, as a .lqxo. */
export function writeLqnx(model: Model, options: WriteOptions = {}, results?: Results): string {
  const annotations = new AnnotationWriter(model);
  const out = new ElementPrinter(annotations, results && new ResultAttributes(model, results));
  const { name, description, spex = {}, lqx, foreign } = model;
  const nests = nest(model);
  const quanta = options.audience === "editor" ? new Map<string, number>() : standInQuanta(model);
  annotations.quantities(spexDefaults(model));
  annotations.standIns(quanta);
  annotations.order("tasks", tasksOfNests(nests));
  annotations.order("groups", groupsOfNests(nests));
  const writeSection = (section: keyof typeof SPEX_SECTIONS): void => {
    if (spex[section] !== undefined) out.verbatim(SPEX_SECTIONS[section], `\n${spex[section]}\n`);
  };
  out.line('<?xml version="1.0" encoding="UTF-8"?>');
  out.comment(model.comment, { kind: "model" });
  out.element("lqn-model", out.withForeign({ name, description, ...SCHEMA }, model), () => {
    for (const xml of foreign?.elements ?? []) if (LEADING.test(xml)) out.line(xml);
    writeSection("parameters");
    writeSettings(out, model, results);
    for (const members of nests) {
      const { processor } = members;
      if (!processor) writeMembers(out, members);
      else {
        const quantum = quanta.get(processor.name);
        writeProcessor(out, withInfScheduling(quantum ? { ...processor, quantum } : processor), members, options);
      }
    }
    for (const decision of model.decisions) writeDecision(out, decision);
    for (const xml of foreign?.elements ?? []) if (!LEADING.test(xml)) out.line(xml);
    if (lqx !== undefined) out.verbatim("lqx", lqx);
    writeSection("results");
    writeSection("convergence");
    annotations.diagram();
    if (annotations.lines.length > 0) out.line(`<!-- ${VERSION_LINE}\n    ${annotations.lines.join("\n    ")}\n  -->`);
  });
  return out.text;
}
