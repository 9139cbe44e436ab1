import { sum } from "../../queueing/network";
import type { Visit } from "../graph";
import { callTime } from "../holding";

/**
 * The chance that the maker of `visit` is back at its station before the second phase that it left there has ended.
 * For an exponential second phase that is the Laplace transform of the time away, whose mean is `away`.
 * Under `markov` that time follows the maker's slices and calls; otherwise it is exponential.
 */
export function overtakingChance(visit: Visit, away: number, model: "markov" | "simple"): number {
  const secondPhase = visit.holding - visit.blocking;
  const outlasts = (time: number): number => secondPhase / (secondPhase + time);
  const { work, station } = visit;
  if (model === "simple" || !work) return outlasts(away);
  const calls = work.calls.filter((call) => call.kind === "sync");
  const elsewhere = calls.filter((call) => call.station !== station);
  const slice = work.compute ? work.compute.holding + work.compute.wait : 0;
  const slices = 1 + sum(calls.map((call) => call.count));
  const returns = slices - 1 - sum(elsewhere.map((call) => call.count));
  // From the end of this work to the next request: what the mean time away leaves over.
  const afterWork = Math.max(
    0,
    away * (returns + 1) - slices * slice - sum(elsewhere.map((call) => call.count * callTime(call))),
  );
  const detours = sum(elsewhere.map((call) => call.count * outlasts(callTime(call))));
  return (outlasts(slice) * (returns + outlasts(afterWork))) / (slices - outlasts(slice) * detours);
}
