import { bufferOf } from "../../model/buffer";
import { type Network, NONE } from "../../model/network";
import type { Visit } from "../graph";
import { type Guard, isOneWay } from "./guard";
import type { Rule } from "./ladder";
import type { RetryPolicy } from "./retries";

/** From the decisions and the buffer of a task to the rules of its chain, at the current flows. */

const NO_RETRIES: RetryPolicy = { retries: 0, lag: 0, sleep: 0, backoff: 1, jitter: 0 };

export function total<Item>(items: readonly Item[], of: (item: Item, index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += of(items[index], index);
  return sum;
}

export function policyOf({ decisions }: Network, decision: number): RetryPolicy {
  if (decision === NONE) return NO_RETRIES;
  return {
    retries: decisions.maxRetries[decision],
    lag: decisions.isTimeout[decision] ? decisions.timeout[decision] : 0,
    sleep: decisions.sleep[decision],
    backoff: decisions.backoff[decision],
    jitter: decisions.jitter[decision],
  };
}

function responseOf(guards: readonly Guard[]): Rule["response"] {
  const weightOf = ({ visit }: Guard): number => visit.flow + 1e-200;
  const meanOf = (of: (to: NonNullable<Visit["to"]>) => number): number =>
    total(guards, (guard) => (guard.visit.to ? weightOf(guard) * of(guard.visit.to) : 0)) / total(guards, weightOf);
  const mean = meanOf((to) => to.response);
  const square = meanOf((to) => to.response ** 2 + to.responseVariance);
  return { mean, cvSquared: mean > 0 ? Math.max(0, square / mean ** 2 - 1) : 1 };
}

/** The rule for visits that one decision guards, that share the buffer, or that nothing turns away. */
export function ruleOf(network: Network, guards: readonly Guard[], allAttempts: number): Rule {
  const { decisions } = network;
  const { decision, visit } = guards[0];
  const { station } = visit;
  const share = total(guards, (guard) => guard.attempts) / allAttempts;
  if (decision !== NONE) {
    const room = station.servers + decisions.queueLimit[decision];
    const response = decisions.onResponse[decision] ? responseOf(guards) : undefined;
    return { room, timeout: decisions.timeout[decision], response, share };
  }
  if (!isOneWay(visit)) return { room: Infinity, timeout: Infinity, share };
  // Second phases and synchronous calls are at the task too, but take no place in its buffer.
  const beside = total(
    station.visits,
    (other) => other.flow * (other.holding + (isOneWay(other) ? -other.blocking : other.wait)),
  );
  return { room: bufferOf(network, station.index) + beside, timeout: Infinity, share };
}
