import type { ElementRef } from "../element";
import { type Decision, isReference } from "../model";
import type { Incoming, Request } from "./requests";
import type { Scope } from "./scope";
import { subject } from "./words";

function checkGuarded(scope: Scope, decision: Decision, incoming: Incoming): void {
  const { name, type, resource, from, timeoutOn } = decision;
  const element: ElementRef = { kind: "decision", name };
  const server = scope.owners.get(resource);
  if (!server || (from !== undefined && !scope.entries.has(from))) return;
  const isGuarded = ({ kind, ref, from: caller }: Request): boolean => {
    if (kind !== "sync" || ref.kind !== "call") return false;
    return (
      from === undefined || (ref.from.kind === "phase" ? ref.from.entry === from : caller === scope.owners.get(from))
    );
  };
  if (!incoming.get(resource)?.some(isGuarded)) {
    const callers = from === undefined ? "nothing makes a" : `entry "${from}" makes no`;
    scope.warn(
      "unused",
      element,
      `${subject(element)} guards no call, since ${callers} synchronous call to "${resource}".`,
    );
  } else if (
    (server.scheduling === "inf" || server.multiplicity === Infinity) &&
    !(type === "timeout" && timeoutOn === "response")
  ) {
    const message = `${subject(element)} never fails, since task "${server.name}" always has a free thread. Limit its threads, or use a timeout on the response.`;
    scope.warn("decision-never-fails", element, message);
  }
}

function checkSettings(scope: Scope, decision: Decision): void {
  const { name, type, timeout, abortTo, maxRetries = 0, sleep = 0, backoff = 1 } = decision;
  const element: ElementRef = { kind: "decision", name };
  if (type === "timeout" && timeout === undefined) {
    scope.error("no-timeout", element, `${subject(element)} is a timeout but has no time. Give it one.`, "timeout");
  } else if (type !== "timeout" && timeout) {
    const message = `${subject(element)} fails at once or not at all, so its timeout has no effect. To use it, set the type to timeout.`;
    scope.warn("timeout-ignored", element, message, "timeout");
  }
  const fallback = abortTo === undefined ? undefined : scope.owners.get(abortTo);
  if (fallback && isReference(fallback.scheduling)) {
    const message = `${subject(element)} aborts to "${abortTo}" of reference task "${fallback.name}", which accepts no requests. Choose an entry of a server.`;
    scope.error("reference-receives", element, message, "abortTo");
  }
  if (type === "timeout" && decision.timeoutOn === "response") {
    const message = `${subject(element)} would retry for ever, since no reply comes in no time. Give it a timeout above 0.`;
    const fault = ([retries, limit]: readonly number[]): string | undefined =>
      retries < 0 && limit === 0 ? message : undefined;
    scope.relations.push({
      values: [maxRetries, timeout ?? 1],
      code: "endless-instant-retry",
      element,
      field: "timeout",
      fault,
    });
  }
  scope.relations.push({
    values: [maxRetries, sleep, backoff, type === "timeout" ? (timeout ?? 1) : 0],
    code: "endless-instant-retry",
    element,
    field: "sleep",
    fault: ([retries, pause, growth, patience]) =>
      retries < 0 && patience === 0 && (pause === 0 || growth < 1)
        ? `${subject(element)} would retry without end while no time passes. Give it a sleep above 0 and a backoff of 1 or more, or limit its retries.`
        : undefined,
  });
}

export function checkDecisions(scope: Scope, incoming: Incoming): void {
  const guards = new Map<string, string>();
  for (const decision of scope.model.decisions) {
    const { name, resource, from } = decision;
    const calls = JSON.stringify([resource, from]);
    const other = guards.get(calls);
    if (other === undefined) {
      guards.set(calls, name);
      checkGuarded(scope, decision, incoming);
    } else {
      const message = `Decisions "${other}" and "${name}" guard the same calls to "${resource}". Keep one, or give each its own caller.`;
      scope.error("double-guard", { kind: "decision", name }, message);
    }
    checkSettings(scope, decision);
  }
}
