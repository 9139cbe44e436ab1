import type { Decision, Model } from "../../model/model";
import type { Results } from "../../model/results";
import { AnnotationWriter, VERSION_LINE } from "../annotations/write";
import { decisionAttributes, decisionPaths } from "../lqnx/decision-parts";
import { PROCESSOR_NUMBERS, SETTINGS_NUMBERS } from "../lqnx/vocabulary";
import { groupsOfNests, type Nest, nest, tasksOfNests } from "../nesting";
import { roundResult } from "../numbers";
import { ResultAttributes } from "../results/attributes";
import { summarize } from "../results/summary";
import { parametersAsConstants, spexDefaults } from "../spex-defaults";
import { standInQuanta } from "../stand-ins";
import { withInfScheduling } from "../unlimited";
import { type JsonObject, jsonValue, listOrNothing, numbers, ObjectWriter } from "./object-writer";
import { GENERAL_KEYS, PROCESSOR_KEYS } from "./vocabulary";
import { taskObject } from "./write-task";

function generalResults(results: Results): JsonObject {
  const { solver, convergence, iterations } = summarize(results);
  return {
    "solver-info": solver,
    valid: results.converged,
    "convergence-value": jsonValue(roundResult(convergence)),
    iterations,
  };
}

function general(out: ObjectWriter, { settings, pragmas }: Model, results?: Results): JsonObject {
  out.annotations.set("settings", "foreign", settings.foreign);
  return {
    comment: settings.comment ?? "",
    ...numbers(settings, SETTINGS_NUMBERS, GENERAL_KEYS),
    pragma: listOrNothing(pragmas.map(({ name, value }) => ({ [name]: value }))),
    observe: out.observations(settings, "settings"),
    results: results && generalResults(results),
  };
}

function members(
  out: ObjectWriter,
  { processor, groups, tasks }: Nest,
): Record<"group" | "task", readonly JsonObject[]> {
  const unnested = (name: string): string | undefined => (processor ? undefined : name);
  return {
    group: groups.map(({ group, tasks }) => {
      const own = {
        name: group.name,
        processor: unnested(group.processor),
        share: jsonValue(group.share),
        cap: group.cap,
      };
      return out.of(group, { kind: "group", name: group.name }, own, {
        task: tasks.map((task) => taskObject(out, task)),
      });
    }),
    task: tasks.map((task) => taskObject(out, task, { processor: unnested(task.processor), group: task.group })),
  };
}

function decisionObject(out: ObjectWriter, decision: Decision): JsonObject {
  const own = Object.entries(decisionAttributes(decision)).map(([key, value]) => [key, jsonValue(value)]);
  return out.of(decision, { kind: "decision", name: decision.name }, Object.fromEntries(own), {
    path: decisionPaths(decision),
  });
}

/** A model in the JSON of lqns or, with its results, as a .lqjo. Annotations stand under "#", which lqns skips. */
export function writeJson(model: Model, results?: Results): string {
  const annotations = new AnnotationWriter(model);
  const out = new ObjectWriter(annotations, results && new ResultAttributes(model, results));
  const nests = nest(model);
  const quanta = standInQuanta(model);
  const constants = parametersAsConstants(model);
  annotations.quantities(constants ? model.parameters : spexDefaults(model));
  annotations.standIns(quanta);
  annotations.order("tasks", tasksOfNests(nests));
  annotations.order("groups", groupsOfNests(nests));
  annotations.set({ kind: "model" }, "foreign", model.foreign);
  const processors = nests.flatMap((nested) => {
    if (!nested.processor) return [];
    const { name, quantum } = nested.processor;
    const processor = withInfScheduling({ ...nested.processor, quantum: quanta.get(name) ?? quantum });
    const own = { name, scheduling: processor.scheduling, ...numbers(processor, PROCESSOR_NUMBERS, PROCESSOR_KEYS) };
    const { group, task } = members(out, nested);
    return [
      out.of(processor, { kind: "processor", name }, own, { group: listOrNothing(group), task: listOrNothing(task) }),
    ];
  });
  const homeless = nests.filter(({ processor }) => !processor).map((nested) => members(out, nested));
  const document = {
    comment: model.comment?.split("\n"),
    header: { name: model.name, description: model.description },
    parameters: (constants ?? model.spex?.parameters)?.split("\n"),
    general: general(out, model, results),
    processor: processors,
    group: listOrNothing(homeless.flatMap(({ group }) => group)),
    task: listOrNothing(homeless.flatMap(({ task }) => task)),
    decision: listOrNothing(model.decisions.map((decision) => decisionObject(out, decision))),
    results: model.spex?.results?.split("\n"),
    convergence: model.spex?.convergence?.split("\n"),
  };
  annotations.program();
  annotations.diagram();
  const lines = annotations.lines.length > 0 ? [VERSION_LINE, ...annotations.lines] : undefined;
  return `${JSON.stringify({ ...document, "#": lines }, null, 2)}\n`;
}
