import type { ProgramDiagnostic } from "../engine/run";
import { type InMemoryOptions, type RunOutcome, runInMemory } from "../engine/run-in-memory";
import type { Model } from "../model/model";
import { entry, sketch, task, users } from "./sketch";

/** Users who think for `$z` and call one exponential server of demand `$d`: the machine repairman, solved exactly. */
export const REPAIRMAN: Model = sketch(
  [users("Users", "$n", "$z", { serve: 1 }), task("Server", [entry("serve", "$d")])],
  {
    parameters: [
      { name: "$n", value: 5 },
      { name: "$z", value: 4 },
      { name: "$d", value: 1 },
    ],
  },
);

/** Its response time, by mean value analysis. */
export function repairmanResponse(population: number, think = 4, demand = 1): number {
  let response = demand;
  for (let n = 2; n <= population; n++) response = demand * (1 + ((n - 1) * response) / (think + response));
  return response;
}

/** Runs a model's program, or this LQX on the repairman. `error` is what ended it. */
export function transcribe(
  subject: Model | string,
  options?: InMemoryOptions,
): RunOutcome & { error?: ProgramDiagnostic } {
  const outcome = runInMemory(typeof subject === "string" ? { ...REPAIRMAN, lqx: subject } : subject, options);
  return { ...outcome, error: outcome.diagnostics.find(({ severity }) => severity === "error") };
}
