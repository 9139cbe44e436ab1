import { tableOf } from "../draft";

/** The options of a `decision` annotation that are not numbers, with their fields in the Model. */
export const DECISION_WORDS = {
  type: "type",
  resource: "resource",
  from: "from",
  "abort-to": "abortTo",
  "retry-to": "retryTo",
  "timeout-on": "timeoutOn",
  "decision-entry": "decisionEntry",
} as const;

export const DECISION_TYPES = tableOf({ abort: "abort", retry: "retry", timeout: "timeout" } as const);
export const TIMEOUT_ENDS = tableOf({ wait: "wait", response: "response" } as const);
