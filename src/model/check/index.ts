import type { Diagnostic } from "../diagnostic";
import type { Bindings } from "../expression";
import type { Model } from "../model";
import { checkDecisions } from "./decisions";
import { checkFlow } from "./flow";
import { checkLinks } from "./links";
import { checkNames } from "./names";
import { checkNumbers, relationFault } from "./numbers";
import { checkReplication } from "./replication";
import { checkRequests, gatherRequests } from "./requests";
import { Scope } from "./scope";
import { checkTasks } from "./tasks";

const SEVERITIES = ["error", "warning", "note"] as const;

function checkStructure(model: Model): Scope {
  const scope = new Scope(model);
  const walkable = checkNames(scope);
  checkTasks(scope);
  for (const task of walkable) {
    if (task.activities.length + task.precedences.length > 0 && checkLinks(scope, task)) checkFlow(scope, task);
  }
  const incoming = gatherRequests(scope);
  checkRequests(scope, incoming);
  checkReplication(scope, incoming);
  checkDecisions(scope, incoming);
  return scope;
}

/**
 * Every fault of a Model, errors first, in time linear in its size. Numbers are checked at `bindings`, over the
 * defaults; one that only the model's program can supply is left for the run.
 */
export function checkModel(model: Model, bindings: Bindings = {}): Diagnostic[] {
  const scope = checkStructure(model);
  checkNumbers(scope, bindings);
  return SEVERITIES.flatMap((severity) => scope.diagnostics.filter((diagnostic) => diagnostic.severity === severity));
}

/**
 * For a sweep: the function that finds the rules among numbers, such as branch probabilities that sum to 1,
 * which a full set of parameter values breaks. It looks only at rules that depend on parameters.
 */
export function relationChecker(model: Model): (bindings: Bindings) => Diagnostic[] {
  const variable = checkStructure(model).relations.filter(({ values }) =>
    values.some((value) => typeof value === "string"),
  );
  return (bindings) => variable.flatMap((relation) => relationFault(relation, bindings));
}
