import { targetsOf } from "../../model/edit";
import type { Decision, Precedence, Value } from "../../model/model";
import { formatPercent } from "../controls/format";

/** A link in the signs of the classic text format. */
export function describeLink(link: Precedence): string {
  const signs = { single: ", ", and: " & ", or: " + ", loop: ", " };
  const targets = targetsOf(link).map((name) => (link.fork === "loop" && name !== link.end ? `*${name}` : name));
  return `${link.from.join(signs[link.join])} → ${targets.join(signs[link.fork]) || "end"}`;
}

/** What a decision will do, in words. `number` gives the number of a value. */
export function describeDecision(decision: Decision, number: (value: Value) => number, timeUnit = ""): string {
  const {
    from,
    resource,
    queueLimit = 0,
    maxRetries = 0,
    sleep = 0,
    backoff = 1,
    jitter = 0,
    abortDelay = 0,
  } = decision;
  const time = (value: Value): string => `${value} ${timeUnit}`.trim();
  const call = `${from === undefined ? "Any call" : `A call from "${from}"`} to "${resource}"`;
  const full = number(queueLimit) === 1 ? "1 request already waits" : `${queueLimit} requests already wait`;
  const atOnce = `at once if no thread is free${number(queueLimit) > 0 ? ` and ${full}` : ""}`;
  const limit = decision.timeout === undefined ? "its timeout" : time(decision.timeout);
  const late =
    decision.timeoutOn === "response"
      ? `if no reply has come after ${limit}`
      : `once it has waited ${limit} for a thread`;
  const failure =
    decision.type === "timeout" ? `${late}${decision.queueLimit === undefined ? "" : `, or ${atOnce}`}` : atOnce;
  const wasted =
    decision.type === "timeout" && decision.timeoutOn === "response"
      ? " Work that has begun still runs to its end."
      : "";
  const opening = `${call} fails ${failure}.${wasted}`;

  const delay =
    number(abortDelay) > 0 ? `waits ${time(abortDelay)} on average and carries on` : "gives up and carries on";
  const abort = decision.abortTo === undefined ? delay : `calls "${decision.abortTo}" instead`;
  const retries = number(maxRetries);
  if (retries === 0) return `${opening} The caller then ${abort}.`;

  const pauses = [
    number(backoff) !== 1 && retries !== 1 && `multiplied by ${backoff} each time`,
    number(jitter) > 0 && `cut by up to ${formatPercent(number(jitter))} at random`,
  ].filter(Boolean);
  const again =
    number(sleep) === 0
      ? "tries again at once"
      : `sleeps ${time(sleep)}${pauses.length > 0 ? ` (${pauses.join(", ")})` : ""} and tries again`;
  if (retries < 0) return `${opening} The caller ${again}, until it succeeds.`;
  return `${opening} The caller ${again}, ${retries === 1 ? "once" : `up to ${maxRetries} times`}. After that it ${abort}.`;
}
