import type { Decision } from "../../model/model";
import { withNumbers } from "./element-printer";
import type { Attributes } from "./print-xml";
import { DECISION_NUMBERS } from "./vocabulary";

/** A decision has the same words in LQNX and in JSON. */
export function decisionAttributes(decision: Decision): Attributes {
  return {
    ...withNumbers({ name: decision.name, type: decision.type }, decision, DECISION_NUMBERS),
    "timeout-on": decision.timeoutOn,
    fromEntry: decision.from,
    "decision-entry": decision.decisionEntry,
  };
}

export function decisionPaths({ resource, abortTo, retryTo, pathNames = {} }: Decision): Attributes[] {
  const paths = [
    ["success", resource],
    ["abort", abortTo],
    ["retry", retryTo],
  ] as const;
  return paths
    .map(([type, toEntry]) => ({ name: pathNames[type], type, toEntry }))
    .filter(({ name, toEntry }) => (name ?? toEntry) !== undefined);
}
