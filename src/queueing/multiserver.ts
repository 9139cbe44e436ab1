import type { Ahead, Found } from "./found";
import type { Discipline, Multiserver, Station } from "./network";
import { conwayWait, schmidtWait } from "./service-mix";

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
  const meanService = ahead.busy / ahead.throughput;
  const load = Math.min(1, ahead.busy / servers);
  switch (multiserverFor(name, station.discipline, ahead.openBusy > 0)) {
    case "reiser":
      return (ahead.waitingWork + allBusy() * meanService) / servers;
    case "schmidt":
      return schmidtWait(station, found, ahead, allBusy());
    // Bruell's sum of own · n / min(n, servers) over the states of the station comes to Reiser's.
    case "bruell":
    case "reiser-ps":
      return (own * (ahead.present - ahead.busy + allBusy())) / servers;
    case "conway":
      return conwayWait(station, found, ahead, allBusy());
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
