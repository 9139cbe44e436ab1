import { probabilityOfAtLeast, type Resource } from "../../model/analyses";
import { ModelElement } from "../bindings/element";
import { mismatch } from "../runtime/operators";
import { LqxArray, type Value } from "../runtime/values";
import type { Call } from "../syntax/tree";
import { type Builtin, demand, optionsOf } from "./builtin";

const MEASURES = { requests: "requests", busy: "busyThreads", throughput: "throughput" } as const;

function resourceAt(args: readonly Value[], index: number, call: Call): Resource {
  const element = args[index];
  if (element instanceof ModelElement) {
    const { ref } = element;
    if (ref.kind === "task" || ref.kind === "processor") return { kind: ref.kind, name: ref.name };
  }
  throw mismatch(call.args[index], element, "task(…) or processor(…)");
}

function oneOf<Choice extends string>(option: string, value: string | undefined, choices: readonly Choice[]): Choice {
  demand(
    value === undefined || choices.includes(value as Choice),
    `The option "${option}" must be one of ${choices.join(", ")}.`,
  );
  return (value as Choice | undefined) ?? choices[0];
}

function arrayOf(pairs: readonly (readonly [number, number])[]): LqxArray {
  const array = new LqxArray();
  for (const [key, value] of pairs) array.put(key, value);
  return array;
}

/** Each of these works on the model at the parameters of the latest solution. */
export const PROBABILITIES: readonly Builtin[] = [
  {
    signature: "state_probabilities(resource, options?: array): array",
    help: 'The probability of each number of busy threads or cores at a task or processor. The options are "count" ("busy" or "requests") and "method" ("auto", "exact" or "layered").',
    run(args, { solutions }, call) {
      const resource = resourceAt(args, 0, call);
      const given = optionsOf(args[1], { count: "string", method: "string" });
      const options = {
        count: oneOf("count", given.count, ["busy", "requests"]),
        method: oneOf("method", given.method, ["auto", "exact", "layered"]),
      };
      return solutions.analyse(
        (engines, model, bindings) => engines.stateProbabilities(model, [resource], { ...options, bindings }),
        ({ states }) => arrayOf(states.map(({ counts, probability }) => [counts[0], probability])),
      );
    },
  },
  {
    signature: "all_busy(resource, others...): number",
    help: "The probability that every thread or core of all these tasks and processors is busy at once. More than one needs the exact chain.",
    run(args, { solutions }, call) {
      const resources = args.map((_, index) => resourceAt(args, index, call));
      const method = resources.length > 1 ? "exact" : "auto";
      return solutions.analyse(
        (engines, model, bindings) => engines.stateProbabilities(model, resources, { method, bindings }),
        (answer) => probabilityOfAtLeast(answer, answer.servers),
      );
    },
  },
  {
    signature: "transient(resource, options?: array): array",
    help: 'The mean requests at a task, or busy cores of a processor, by time. The options are "until", "points", "load_before", "measure" ("requests", "busy" or "throughput") and "method" ("auto", "exact", "fluid" or "simulation").',
    run(args, { solutions }, call) {
      const { kind, name } = resourceAt(args, 0, call);
      const given = optionsOf(args[1], {
        until: "number",
        points: "number",
        load_before: "number",
        measure: "string",
        method: "string",
      });
      const { until, points, load_before: load } = given;
      const measure =
        MEASURES[oneOf("measure", given.measure, kind === "task" ? ["requests", "busy", "throughput"] : ["busy"])];
      const options = {
        until,
        points,
        before: load === undefined ? undefined : { load },
        method: oneOf("method", given.method, ["auto", "exact", "fluid", "simulation"]),
      };
      return solutions.analyse(
        (engines, model, bindings) => engines.transient(model, { ...options, bindings }),
        ({ times, tasks, processors }) => {
          const figures =
            kind === "task"
              ? tasks.find((task) => task.name === name)?.[measure]
              : processors.find((own) => own.name === name)?.busyCores;
          return arrayOf((figures ?? []).map((figure, i) => [times[i], solutions.read(figure)]));
        },
      );
    },
  },
];
