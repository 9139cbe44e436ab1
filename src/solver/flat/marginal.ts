import type { Count } from "../../model/analyses";
import { normalized } from "../../queueing/logarithms";
import { sum } from "../../queueing/network";
import type { Station } from "../graph";

/**
 * The probabilities of 0, 1, 2, … at a station of a layered solution. They are those of a birth-death queue with the
 * station's servers and possible sources, at the load that gives the solution's mean.
 */
export function marginalAt(station: Station, count: Count): number[] {
  const { servers, capacity, busy } = station;
  const present = busy + sum(station.visits.map((visit) => visit.flow * visit.wait));
  const most = Math.ceil(Math.min(capacity, 50 + (present > busy + 1 ? 30 : 10) * present, 2e6));
  const counted = (n: number): number => (count === "busy" ? Math.min(n, servers) : n);
  const steps = Float64Array.from({ length: most + 1 }, (_, n) =>
    n === 0 ? 0 : Math.log((capacity < Infinity ? capacity - n + 1 : 1) / Math.min(n, servers)),
  );
  const chancesAt = (logLoad: number): number[] => {
    let log = 0;
    return normalized(steps.map((step, n) => (log += n === 0 ? 0 : step + logLoad)));
  };
  let [low, high] = [-60, 60];
  for (let halving = 0; halving < 45; halving++) {
    const middle = (low + high) / 2;
    if (sum(chancesAt(middle).map((chance, n) => chance * counted(n))) < (count === "busy" ? busy : present))
      low = middle;
    else high = middle;
  }
  const marginal = new Array<number>(counted(most) + 1).fill(0);
  for (const [n, chance] of chancesAt(low).entries()) marginal[counted(n)] += chance;
  return marginal;
}
