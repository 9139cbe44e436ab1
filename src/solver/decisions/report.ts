import { bufferOf } from "../../model/buffer";
import type { Diagnostic } from "../../model/diagnostic";
import { type Network, NONE } from "../../model/network";
import type { DecisionResult, Figure } from "../../model/results";
import type { Figures } from "../report";
import { type Guard, isOneWay } from "./guard";
import type { GuardedQueue } from "./guarded-queue";
import type { Outcome } from "./outcome";
import { policyOf, total } from "./rules";

/** The mean over all requests under these guards. */
function meanOver(guards: readonly Guard[], of: (outcome: Outcome, guard: Guard) => number): number {
  const weightOf = ({ visit }: Guard): number => visit.made + 1e-200;
  return (
    total(guards, (guard) => (guard.outcome ? weightOf(guard) * of(guard.outcome, guard) : 0)) /
    (total(guards, weightOf) || 1)
  );
}

function decisionResult(network: Network, decision: number, guards: readonly Guard[]): DecisionResult {
  const mean = (of: Parameters<typeof meanOver>[1]): number => meanOver(guards, of);
  const figure = (value: number): Figure => ({ value });
  const success = guards.length > 0 ? mean((outcome) => outcome.success) : 1;
  const abort = mean((outcome) => outcome.abort);
  const resource = network.decisions.resource[decision];
  const services = guards[0]?.visit.station.services.filter(({ entry }) => entry === resource) ?? [];
  const work = total(services, ({ flow, holding }) => flow * holding);
  const waste = total(guards, ({ visit, outcome }) =>
    outcome?.wasted ? (visit.made * outcome.wasted * visit.holding) / (visit.to?.response ?? 1) : 0,
  );
  const untilReply = ({ success: share, successShare, wait }: Outcome, { visit }: Guard): number =>
    share * successShare * (wait + (visit.to?.response ?? 0));
  const canAbort = abort > 0 && policyOf(network, decision).retries < Infinity;
  return {
    name: network.decisions.name[decision],
    successProbability: figure(Math.min(1, success)),
    meanRetries: figure(mean((outcome) => outcome.retries)),
    retriesOfSuccessful: figure(mean((outcome) => outcome.retriesToSuccess) / success || 0),
    successTime: figure(mean((outcome, guard) => outcome.lostToSuccess + untilReply(outcome, guard)) / success || 0),
    abortTime: figure(
      canAbort ? mean((outcome, guard) => outcome.abort * (outcome.giveUp + guard.abortTime)) / abort : 0,
    ),
    successThroughput: figure(total(guards, ({ visit }) => visit.made * visit.completed)),
    wastedShare: figure(work > 0 ? Math.min(1, waste / work) : 0),
  };
}

/** Adds what only the guards know: the results of decisions, and the loss at buffers. */
export function withGuardFigures(network: Network, queues: readonly GuardedQueue[], figures: Figures): Figures {
  if (queues.length + network.decisions.count === 0) return figures;
  const byDecision = network.decisions.name.map((): Guard[] => []);
  const byCall = network.calls.ref.map((): Guard[] => []);
  const byEntry = network.entries.name.map((): Guard[] => []);
  for (const guard of queues.flatMap((queue) => queue.guards)) {
    const { decision, visit } = guard;
    if (decision !== NONE) byDecision[decision].push(guard);
    if (!isOneWay(visit) || !visit.to || bufferOf(network, visit.station.index) === Infinity) continue;
    (visit.kind === "arrival" ? byEntry[visit.to.entry] : byCall[visit.call]).push(guard);
  }
  const lossOf = (guards: readonly Guard[]): Figure => ({ value: meanOver(guards, ({ abort }) => abort) });
  return {
    ...figures,
    entries: figures.entries.map((entry, index) =>
      byEntry[index].length > 0 ? { ...entry, openLoss: lossOf(byEntry[index]) } : entry,
    ),
    calls: figures.calls.map((call, index) =>
      byCall[index].length > 0 ? { ...call, loss: lossOf(byCall[index]) } : call,
    ),
    decisions: byDecision.map((guards, decision) => decisionResult(network, decision, guards)),
  };
}

function percent(share: number): string {
  return share < 0.001 ? "under 0.1%" : share > 0.999 ? "over 99.9%" : `${Number((100 * share).toFixed(1))}%`;
}

/** A warning for each decision whose retries allow two steady states. */
export function stormWarnings(network: Network, queues: readonly GuardedQueue[]): Diagnostic[] {
  return queues.flatMap(({ storm, guards }) => {
    if (!storm) return [];
    const retrying = [...new Set(guards.map(({ decision }) => decision))].filter(
      (decision) => policyOf(network, decision).retries > 0,
    );
    return retrying.map((decision): Diagnostic => {
      const name = network.decisions.name[decision];
      const message =
        `Decision "${name}" can cause a retry storm. Its resource has two steady states: a calm one, in which ${percent(storm.calm)} of attempts fail, ` +
        `and a storm that its own retries keep up, in which ${percent(storm.stormy)} do. These figures count the storm for ${percent(storm.share)} of the time, ` +
        "but one burst of load can start it. Allow fewer retries, or add backoff or a queue limit.";
      return { severity: "warning", code: "retry-storm", message, element: { kind: "decision", name } };
    });
  });
}
