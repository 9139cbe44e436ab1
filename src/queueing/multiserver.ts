import type { Discipline, Multiserver, Station } from "./network";

/** What an arrival finds at a station. */
export interface Found {
  /** Mean requests present, and mean busy servers, by flow. */
  readonly present: Float64Array;
  readonly busy: Float64Array;
  /** Closed customers that could be there. */
  sources: number;
  /** Probability that every server is busy, where it is known exactly; otherwise NaN. */
  allBusy: number;
}

/** The part of it that can be ahead of the arrival, after interlocks and priorities. */
export interface Ahead {
  /** Requests that wait, and busy servers, by flow. */
  readonly waitingOf: Float64Array;
  readonly busyOf: Float64Array;
  readonly present: number;
  readonly busy: number;
  /** Sum of mean service times over those that wait, and over those in service. */
  readonly waitingWork: number;
  readonly busyWork: number;
  /** Sum of the rates of completion of the busy servers. */
  readonly throughput: number;
  readonly openPresent: number;
  readonly openBusy: number;
  readonly sources: number;
}

/**
 * Probability that all servers are busy. Below that, the station is taken for a birth-death process whose idle
 * sources all offer the same load, scaled to leave the right mean of idle servers. This is exact for
 * M/M/c (Erlang's C) and for the machine-repair model.
 */
export function allBusyProbability(servers: number, ahead: Ahead): number {
  const { busy, openBusy, sources } = ahead;
  if (busy >= servers) return 1;
  if (servers === 1) return busy;
  if (openBusy === 0 && sources <= servers - 1) return 0;
  const idleSources = Math.max(sources - (ahead.present - ahead.openPresent), 1e-9);
  const load = (busy - openBusy) / idleSources;
  let term = 1;
  let notFull = 0;
  let idle = 0;
  for (let n = 0; n < servers && term > 1e-18 * notFull; n++) {
    notFull += term;
    idle += (servers - n) * term;
    term *= (openBusy + load * Math.max(0, sources - n)) / (n + 1);
    if (term > 1e200) [term, notFull, idle] = [term * 1e-200, notFull * 1e-200, idle * 1e-200];
  }
  return Math.max(0, 1 - (notFull * (servers - busy)) / idle);
}

/** Zhou and Woodside: each source is present independently, so the number found is binomial. */
function binomialBacklog(servers: number, { present, sources }: Ahead): number {
  const share = present / sources;
  if (share >= 1) return Math.max(0, present - servers + 1);
  let logTerm = sources * Math.log1p(-share);
  let spare = 0;
  for (let n = 0; n < servers - 1 && n <= sources; n++) {
    spare += (servers - 1 - n) * Math.exp(logTerm);
    logTerm += Math.log(((sources - n) * share) / ((n + 1) * (1 - share)));
  }
  return Math.max(0, present - (servers - 1) + spare);
}

/**
 * Conway: the mean time to the next departure from full servers, over a multinomial mix of flows in service, is
 * the integral of (Σ share·exp(−t/service))^servers. A waiting request of flow g adds the same mean given that
 * the mix holds one of g. The integral is a trapezoid sum in log t.
 */
function conwayWait(station: Station, ahead: Ahead, allBusy: number): number {
  const { flows, servers } = station;
  const step = 0.5;
  const means = flows.map((flow) => flow.service).filter((service) => service > 0);
  const last = 40 * Math.max(...means);
  const first = (1e-6 * Math.min(...means)) / servers;
  const alive = new Float64Array(flows.length);
  let wait = 0;
  for (let t = first; t < last; t *= Math.exp(step)) {
    let mix = 0;
    flows.forEach((flow, g) => {
      alive[g] = flow.service > 0 ? (ahead.busyOf[g] / ahead.busy) * Math.exp(-t / flow.service) : 0;
      mix += alive[g];
    });
    let density = allBusy * mix ** servers;
    flows.forEach((_, g) => {
      const holdsOne = 1 - (1 - Math.min(1, ahead.busyOf[g] / ahead.busy)) ** servers;
      if (holdsOne > 1e-12) density += (ahead.waitingOf[g] * (mix ** servers - (mix - alive[g]) ** servers)) / holdsOne;
    });
    wait += density * t * step;
  }
  return wait;
}

/** The approximation that stands for the chosen one. Only Reiser's know open arrivals, and only some know sharing. */
export function multiserverFor(chosen: Multiserver, discipline: Discipline, hasOpen: boolean): Multiserver {
  if (discipline !== "ps") return hasOpen ? "reiser" : chosen;
  if (hasOpen) return "reiser-ps";
  return chosen.startsWith("rolia") ? "rolia-ps" : chosen === "bruell" ? chosen : "reiser-ps";
}

/** The wait at a station with several exponential servers, by the named approximation. */
export function multiserverWait(name: Multiserver, station: Station, found: Found, ahead: Ahead, own: number): number {
  const { servers } = station;
  if (ahead.busy <= 0) return 0;
  if (ahead.openBusy === 0 && ahead.sources < servers) return 0;
  const allBusy = (): number => (Number.isNaN(found.allBusy) ? allBusyProbability(servers, ahead) : found.allBusy);
  const awaited = (): number => ahead.present - ahead.busy + allBusy();
  const meanService = ahead.busy / ahead.throughput;
  const load = Math.min(1, ahead.busy / servers);
  switch (multiserverFor(name, station.discipline, ahead.openBusy > 0)) {
    case "reiser":
      return (ahead.waitingWork + allBusy() * meanService) / servers;
    // Schmidt: each departure that is awaited takes the mean service of all who are present.
    case "schmidt":
      return (awaited() * (ahead.waitingWork + ahead.busyWork)) / ahead.present / servers;
    // Bruell's sum of own · n / min(n, servers) over the states of the station comes to Reiser's.
    case "bruell":
    case "reiser-ps":
      return (own * awaited()) / servers;
    case "conway":
      return conwayWait(station, ahead, allBusy());
    case "rolia":
      return (load ** servers * (ahead.waitingWork + ahead.busyWork)) / servers;
    case "rolia-ps":
      return (load ** servers * own * ahead.present) / servers;
    case "zhou":
      return (meanService * binomialBacklog(servers, ahead)) / servers;
    case "suri":
      return (own * ahead.present * load ** (4.464 * (servers ** 0.676 - 1))) / servers;
  }
}
