import type { Station } from "../graph";

/** A pool with more threads than this is tabulated as if it had this many larger ones. */
const RESOLUTION = 96;
/** A backlog refills a pool's last free thread at once. Bounding that rate keeps a second peak out of the chain. */
const STICKIEST = 2;
/** Rates are relative to a mean with at least this many free: the ratio of two pools with almost none is noise. */
const LEAST_FREE = 1e-2;
/** A pool that is full less often than this holds nobody back. */
const NEGLIGIBLE = 1e-8;
const NOTICEABLE = 1e-4;

/**
 * The users or threads of one task, as seen from a station below it: the more of them are parked at that
 * station, the fewer are left to send it requests. `rate` is that effect.
 */
export class Pool {
  /** Replicas of the task that share one replica of the station. */
  copies = 1;
  /** Its users or threads, over all copies. */
  members = 1;
  /** Mean number parked at the station, over all copies. */
  parked = 0;
  /** The share of its busy time that is spent waiting for its own kind at this station. */
  blockedHere = 0;
  /** The share of the station's contested time that this pool's other requests cause. */
  rivalry = 0;
  /** The share of the requests at the station that hold one of this pool. */
  holders = 0;
  /** `rate` as a request in service finds it. */
  servedRate = 1;
  /** Mean number of it that wait, below the station, for the station's threads. */
  hindered = 0;
  /** With k of those threads busy, its rate is divided by 1 + hindrance · k. */
  hindrance = 0;
  /** For users: the share of their time away that they wait elsewhere for other users who also come here. */
  crossing = 0;
  /** How much of such waiting each of its users causes while away. */
  nuisance = 0;
  isBinding = true;
  /** `rate` with none parked. */
  fullRate = 1;
  private size = 1;
  private perToken = 1;
  private crowding = 0;
  private norm = 1;
  private table: Float64Array = new Float64Array(0);

  constructor(readonly station: Station) {}

  /** Its users or threads that are not parked, over all copies. */
  free(parked: number): number {
    return Math.max(0, this.members - parked);
  }

  /** Fits `rate` to the current solution. */
  fit(): void {
    const { station } = this;
    this.hindrance = 0;
    this.isBinding = station.isUsers || station.fullProbability > NEGLIGIBLE;
    if (!this.isBinding) return;
    const { servers } = station;
    const parked = this.parked / this.copies;
    const active = station.isUsers ? servers : Math.min(servers, station.busy);
    const away = Math.max(active - parked, 1e-9 * active);
    // With k away, each takes 1 + crowding · (k − 1) times as long to return: exact for a balanced network.
    const blocked = Math.min((station.selfBlocked - this.blockedHere) * active, 0.999 * away);
    const others = station.isUsers ? (away * (servers - 1)) / servers : (station.company * away) / active;
    this.crowding = blocked > 0 && others > 0 ? Math.min(1, blocked / (others * (away - blocked))) : 0;
    this.size = station.isUsers ? servers : Math.min(servers, RESOLUTION);
    this.perToken = this.size / this.members;
    if (!station.isUsers) this.tabulate(away / (1 + this.crowding * others));
    this.norm = 1;
    this.norm = 1 / this.rate(Math.min(this.parked, this.members - LEAST_FREE));
    this.fullRate = this.rate(0);
  }

  /**
   * With k threads not parked, the rate is H(k − 1) / H(k). H(k) = E(k) · (1 + backlog odds · B(k)) is the weight
   * of all ways to have up to k threads busy elsewhere, where E is Erlang's sum and B his loss probability.
   */
  private tabulate(load: number): void {
    const { size, station } = this;
    if (this.table.length <= size) this.table = new Float64Array(size + 1);
    const grain = station.servers / size;
    const odds = station.backlogOdds;
    let loss = 1;
    for (let free = 1; free <= size; free++) {
      const step = (loss * load * (1 + this.crowding * (free * grain - 1))) / (free * grain);
      const next = step / (1 + step);
      this.table[free] = (1 + odds * loss) / ((1 + step) * (1 + odds * next));
      loss = next;
    }
    const highest = STICKIEST * this.table[size];
    // The limit fades in, since a jump where the pool begins to count could leave the iteration without a fixed point.
    const effect = Math.min(1, Math.log(station.fullProbability / NEGLIGIBLE) / Math.log(NOTICEABLE / NEGLIGIBLE));
    for (let free = 1; free <= size; free++) this.table[free] = 1 + effect * (Math.min(this.table[free], highest) - 1);
  }

  /** Its rate of requests with `parked` of it at the station, relative to that at the mean. */
  rate(parked: number): number {
    const free = this.size - parked * this.perToken;
    if (free <= 0) return 0;
    if (this.station.isUsers) return (this.norm * free) / (free > 1 ? 1 + this.crowding * (free - 1) : 1);
    const whole = Math.min(Math.floor(free), this.size - 1);
    return this.norm * (this.table[whole] + (free - whole) * (this.table[whole + 1] - this.table[whole]));
  }
}
