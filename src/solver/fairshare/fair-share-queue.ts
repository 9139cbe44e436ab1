import { type Network, NONE } from "../../model/network";
import { entitledCores } from "../../model/shares";
import type { Station, Visit } from "../graph";
import type { Unknown } from "../layer";
import type { StationQueue } from "../station/queue";
import { Survey } from "../station/survey";
import { receiveFlows } from "../traffic";
import { availableCores, type Claim, type Spread } from "./division";
import { GroupQueue } from "./group-queue";

/** Rounds in which the groups' states are adjusted to each other before any one group is taken as present. */
const MOST_ROUNDS = 4;
/** Among more groups than this, the presence of one changes the others too little to be worth its cubic cost. */
const MOST_PAIRED = 8;

/** The distribution of a group's threads while it has some. */
function whileActive(threads: Spread): Spread {
  const active = threads.slice(1);
  const chance = active.reduce((sum, { probability }) => sum + probability, 0);
  return chance > 0
    ? active.map(({ value, probability }) => ({ value, probability: probability / chance }))
    : [{ value: 1, probability: 1 }];
}

export function isFairShare({ processors }: Network, { kind, index, servers, visits }: Station): boolean {
  return kind === "processor" && processors.scheduling[index] === "cfs" && servers < Infinity && visits.length > 0;
}

/**
 * A fair-share processor. Each group is a queue whose speed is what the others leave it. It meets them as they are
 * while it stays on the processor, which is exact where the sharing has a product form.
 */
export class FairShareQueue implements StationQueue {
  readonly survey: Survey;
  readonly parts: readonly Survey[];
  readonly unknowns: readonly Unknown[];
  /** The groups' rows in the Network, and their queues. */
  private readonly rows: readonly number[];
  private readonly groups: readonly GroupQueue[];

  constructor(
    private readonly network: Network,
    private readonly station: Station,
  ) {
    const { visits } = station;
    const rowOf = ({ from }: Visit): number => (from ? network.tasks.group[from.station.index] : NONE);
    this.survey = new Survey(station, visits);
    this.rows = [...new Set(visits.map(rowOf))];
    this.groups = this.rows.map(
      (row) =>
        new GroupQueue(
          station,
          visits.filter((visit) => rowOf(visit) === row),
        ),
    );
    this.parts = this.groups.map((group) => group.survey);
    this.unknowns = this.groups.flatMap((group) => group.unknowns);
  }

  /** `[g][h]`: the factor by which what a thread of group g holds upstream reduces the arrivals of group h. */
  private visibility(): number[][] {
    const { survey, groups } = this;
    survey.prepare();
    const streamOf = new Map(
      survey.streams.flatMap((stream) => stream.visits.map((visit) => [visit, stream] as const)),
    );
    const shares = groups.map(({ survey: own, busy }) =>
      own.streams.map((stream) => ({
        stream: streamOf.get(stream.visits[0]) ?? stream,
        share: stream.busy / (busy || 1),
      })),
    );
    return shares.map((present) =>
      shares.map((others) => {
        let visible = 0;
        for (const one of present)
          for (const other of others)
            visible += one.share * other.share * Math.min(1, survey.visible(one.stream, other.stream));
        return visible;
      }),
    );
  }

  solve(): void {
    const { network, station, groups } = this;
    const cores = station.servers;
    receiveFlows(station, 1);
    for (const group of groups) group.prepare();
    const entitled = entitledCores(network);
    const claims = this.rows.map(
      (row): Claim => ({ entitled: Math.max(1e-9, entitled[row]), isCapped: network.groups.capped[row] }),
    );
    const available = (own: number, wanted: readonly Spread[]): Spread =>
      availableCores(
        claims[own],
        claims.flatMap((claim, group) => (group === own ? [] : { ...claim, wanted: wanted[group] })),
        cores,
      );

    let threads: Spread[] = groups.map(() => [{ value: cores, probability: 1 }]);
    for (let round = 0; round < Math.min(MOST_ROUNDS, Math.max(1, groups.length - 2)); round++) {
      const before = threads;
      threads = groups.map((group, index) => group.threads(available(index, before)));
    }
    const visible = this.visibility();
    const speeds = claims.map(({ isCapped }, own) => {
      if (isCapped || groups.length > MOST_PAIRED) return available(own, threads);
      const present = threads.with(own, whileActive(threads[own]));
      return available(
        own,
        groups.map((group, other) =>
          other === own ? present[own] : group.threads(available(other, present), visible[own][other]),
        ),
      );
    });
    groups.forEach((group, index) => void group.solve(speeds[index]));

    // A wait is in proportion to its slice, so it is about as variable as an exponential time.
    const queued = station.visits.reduce((sum, { flow, wait }) => sum + flow * wait, 0);
    station.waitSpread = queued / (station.throughput || 1);
    receiveFlows(
      station,
      station.busy > 0 ? groups.reduce((sum, { carried, busy }) => sum + carried * busy, 0) / station.busy : 1,
    );
  }
}
