/** Bogárdi-Mészöly, Rövid and Levendovszky, "Novel Models and Algorithms for Queue Limit Modeling", Algorithm 2. */

export interface QueueLimitNetwork {
  /** V · S of each tier: its visits in one request times the service time of one. */
  readonly demands: readonly number[];
  readonly sessions: number;
  readonly thinkTime: number;
  /** The time that a dropped request spends before its session thinks again. */
  readonly dropDelay: number;
  /** GQL for MVA-GQL; AQL + WT for MVA-AQL. */
  readonly limit: number;
}

export interface QueueLimitSolution {
  /** τ, of the requests that are admitted. */
  readonly throughput: number;
  /** R of each tier, over all visits of one request. */
  readonly residences: readonly number[];
  /** L of each tier. Their sum is within the limit. */
  readonly queueLengths: readonly number[];
  /** The sessions that τ counts. The requests of the others are dropped. */
  readonly admitted: number;
}

/** MVA that stops adding sessions when the tiers hold more requests than the limit. */
export function queueLimitMva({
  demands,
  sessions,
  thinkTime,
  dropDelay,
  limit,
}: QueueLimitNetwork): QueueLimitSolution {
  let queueLengths = demands.map(() => 0);
  for (let admitted = 1; ; admitted++) {
    const residences = demands.map((demand, tier) => demand * (1 + queueLengths[tier]));
    const response = residences.reduce((sum, residence) => sum + residence, 0);
    const throughput = admitted / (thinkTime + dropDelay + response);
    const isOverLimit = throughput * response > limit;
    if (!isOverLimit) queueLengths = residences.map((residence) => throughput * residence);
    // Past the limit the paper keeps the old queue lengths, so each further session would repeat this step.
    if (isOverLimit || admitted >= sessions) return { throughput, residences, queueLengths, admitted };
  }
}
