import type { Network } from "../../model/network";
import type { Station, Visit } from "../graph";
import type { Unknown } from "../layer";
import { receiveFlows } from "../traffic";
import { Companions } from "./companions";
import { Level } from "./level";
import { HigherRanks } from "./priority";
import { Survey } from "./survey";

export interface Discipline {
  /** Whether requests of one rank share the servers, rather than take turns. */
  readonly isShared: boolean;
  readonly preempts: boolean;
  /** Higher goes first. */
  rankOf(visit: Visit): number;
}

export function disciplineOf({ processors, tasks, entries }: Network, station: Station): Discipline {
  const isTask = station.kind === "task";
  const scheduling = (isTask ? tasks : processors).scheduling[station.index];
  const isRanked = ["hol", "pri", "ps-hol", "ps-pp"].includes(scheduling);
  return {
    isShared: scheduling.startsWith("ps") || scheduling === "cfs",
    preempts: !isTask && scheduling !== "hol",
    rankOf: ({ from, to }) =>
      isRanked ? (from ? tasks.priority[from.station.index] : 0) + (to ? entries.priority[to.entry] : 0) : 0,
  };
}

/** Finds the waits at one station. */
export interface StationQueue {
  readonly survey: Survey;
  /** Where its visits do not all wait for each other: a survey of each set that does. */
  readonly parts?: readonly Survey[];
  /** What it keeps from one iteration to the next. */
  readonly unknowns?: readonly Unknown[];
  /** Runs for all stations before any is solved. */
  anticipate?(): void;
  solve(): void;
}

/** Tells the station what its chain found, for the stations around it. */
function describeOccupancy(station: Station, { occupancy, flow, streams }: Level): void {
  const { probability, state, births, stretch, length, servers } = occupancy;
  let arrivals = 1e-300;
  let delayed = 0;
  let ahead = 0;
  let aheadSquare = 0;
  let done = 1e-300;
  let company = 0;
  let justFull = 1e-300;
  let beyond = 0;
  for (let block = 0; block < length; block++) {
    const seen = probability[block] * births[block];
    const busy = Math.min(state[block], servers);
    const excess = state[block] - Math.ceil(servers) + 1;
    const departures = block > 0 ? (probability[block] * busy) / stretch[block] : 0;
    arrivals += seen;
    done += departures;
    company += departures * (busy - 1);
    if (excess < 1) continue;
    ahead += seen * excess;
    delayed += seen;
    aheadSquare += seen * excess * excess;
    if (excess === 1) justFull += probability[block];
    else beyond += probability[block];
  }
  // Crowding is inversely proportional to the last company, so that a full step would swing between two values.
  station.company += (company / done - station.company) / (1 + occupancy.crowding);
  station.fullProbability = justFull + beyond;
  station.delayProbability = delayed / arrivals;
  station.backlogOdds = Math.min(1e12, beyond / justFull);
  let service = 0;
  for (const stream of streams) service += (stream.flow * stream.fresh) / (flow * servers || 1);
  // The wait is a sum of `excess` services: its variance over its mean follows from their two moments.
  // Where hardly anyone waits, their ratio would be that of two cut-off tails.
  const spread = (aheadSquare + 1e-4 * arrivals) / (ahead + 1e-4 * arrivals) - ahead / arrivals;
  station.waitSpread = service * Math.max(0, spread + 2 * occupancy.variability - 1);
}

/** The default method: each rank of the station is a chain whose births are bounded by what its requests hold. */
export class Queue implements StationQueue {
  readonly survey: Survey;
  private readonly discipline: Discipline;
  private readonly levels: Level[];
  private readonly companions: Companions[];

  constructor(
    network: Network,
    private readonly station: Station,
    hasCompanions: boolean,
  ) {
    const discipline = disciplineOf(network, station);
    this.discipline = discipline;
    const survey = new Survey(station, station.visits, discipline.rankOf);
    survey.waitsForLower = !discipline.preempts;
    this.survey = survey;
    this.levels = survey.ranks.map(({ streams }) => new Level(survey, streams, discipline.isShared));
    this.companions = (hasCompanions ? survey.ranks : []).map(({ streams }) => {
      const obstructs = (visit: Visit): boolean => !discipline.preempts || discipline.rankOf(visit) >= streams[0].rank;
      return new Companions(network, survey, new Set(streams.flatMap(({ visits }) => visits)), obstructs);
    });
  }

  anticipate(): void {
    for (const companions of this.companions) companions.update();
  }

  solve(): void {
    const { station, survey, levels } = this;
    receiveFlows(station, 1);
    survey.prepare();
    for (const level of levels) level.prepare();
    if (levels.length === 1) levels[0].solve();
    else this.solveRanks();
    let carried = 0;
    for (const level of levels) carried += level.carried * level.busy;
    describeOccupancy(station, levels[0]);
    if (levels.length > 1 && station.kind === "task") {
      station.fullProbability = Math.max(
        station.fullProbability,
        Math.min(1, carried / station.servers) ** station.servers,
      );
      station.backlogOdds = Math.min(1e12, station.fullProbability / (1 - station.fullProbability));
      station.company = Math.min(carried, station.servers) * (1 - 1 / station.servers);
    }
    receiveFlows(station, station.busy > 0 ? carried / station.busy : 1);
  }

  private solveRanks(): void {
    const higher = new HigherRanks(this.station.servers, this.discipline);
    this.levels.forEach((level, index) => {
      const lower = this.levels.slice(index + 1).flatMap(({ streams }) => streams);
      level.solve(higher.interferenceWith(level, lower));
      higher.add(level);
      this.survey.ranks[index].ownShare = level.ownShare;
    });
  }
}
