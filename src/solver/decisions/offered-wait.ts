import { gaussLegendre, type Rule } from "../../queueing/gauss";

/** The share of requests that leave the queue after `limit`, in mean times between departures. */
export interface Patience {
  readonly limit: number;
  readonly share: number;
}

/** Waits at which to evaluate a function, and the probability that each stands for. */
export interface Quadrature {
  readonly waits: number[];
  readonly weights: number[];
}

let legendre: Rule | undefined;
/** The density is followed down to e to the minus this. */
const DEPTH = 25;

/**
 * The wait of a request that would stay for ever, when it finds all threads busy and `queued` requests ahead.
 * Its density is in proportion to H(u)^queued · e^−u, where H(u) is the mean of min(u, patience): the result
 * of Barrer for one fixed patience, and of Movaghar for any. No node's interval spans one of the limits.
 */
export function offeredWait(queued: number, patiences: readonly Patience[]): Quadrature {
  legendre ??= gaussLegendre(14);
  const { nodes, logWeights } = legendre;
  const waits: number[] = [];
  const logs: number[] = [];
  const edges = [...new Set([0, ...patiences.map(({ limit }) => limit), Infinity])].sort((a, b) => a - b);
  let height = 0;
  for (let piece = 1; piece < edges.length; piece++) {
    const [from, to] = [edges[piece - 1], edges[piece]];
    const slope = patiences.reduce((sum, { limit, share }) => (limit > from ? sum + share : sum), 0);
    const heightAt = (wait: number): number => Math.max(1e-300, height + slope * (wait - from));
    const addPanel = (start: number, end: number): void => {
      if (!(end > start)) return;
      nodes.forEach((node, index) => {
        const wait = start + node * (end - start);
        waits.push(wait);
        logs.push(logWeights[index] + Math.log(end - start) + queued * Math.log(heightAt(wait)) - wait);
      });
    };
    // The density is log-concave, so its slope and curvature at the peak bound where it matters.
    const peak = slope > 0 ? Math.min(to, Math.max(from, from + queued - height / slope)) : from;
    const growth = queued > 0 ? (queued * slope) / heightAt(peak) : 0;
    if (peak > from) {
      const rise = growth - 1;
      const reach = (2 * DEPTH) / (rise + Math.sqrt(rise * rise + (2 * DEPTH * growth * growth) / queued));
      addPanel(Math.max(from, peak - reach), peak);
    }
    const tail = Math.min(DEPTH / Math.max(0, 1 - growth), DEPTH + Math.sqrt(2 * DEPTH * queued));
    addPanel(peak, Math.min(to, peak + tail));
    height = heightAt(to);
  }
  const largest = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - largest));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return { waits, weights: weights.map((weight) => weight / total) };
}
