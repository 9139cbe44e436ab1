import type { Station, Visit } from "./graph";
import { Occupancy, Stream } from "./occupancy";
import { RootFinder } from "./root";
import { Sources } from "./sources";
import { receiveFlows } from "./traffic";
import { P } from "./tune";

/** The wait at one station, from the current flows and holding times. */
export class Queue {
  readonly sources: Sources;
  readonly occupancy: Occupancy;
  private readonly streams: Stream[] = [];
  private readonly streamOf: number[];
  private readonly unit: number[];
  private readonly finder = new RootFinder(-60, 40);

  constructor(
    readonly station: Station,
    readonly visits: readonly Visit[],
    private readonly isShared: boolean,
  ) {
    this.sources = new Sources(visits);
    const bySlot = new Map<number, number>();
    this.streamOf = visits.map((visit) => {
      const slot = this.sources.slotOf(visit);
      if (!bySlot.has(slot)) bySlot.set(slot, this.streams.push(new Stream(slot)) - 1);
      return bySlot.get(slot) ?? 0;
    });
    this.unit = visits.map(() => 0.5);
    this.occupancy = new Occupancy(this.sources, this.streams);
  }

  private parkMean(): number {
    const { sources, visits, streams, streamOf } = this;
    sources.refresh();
    let present = 0;
    for (let index = 0; index < visits.length; index++) {
      const { flow, wait, blocking } = visits[index];
      sources.load[streams[streamOf[index]].slot] += flow * (wait + blocking);
      present += flow * (wait + blocking);
    }
    sources.park();
    for (let index = 0; index < sources.pools.length; index++) sources.pools[index].parked = sources.tokens[index];
    return present;
  }

  /** Adds to each pool the waiting that its threads cause each other here. */
  blame(): void {
    const present = this.parkMean();
    let queued = 0;
    for (const { flow, wait } of this.visits) queued += flow * wait;
    for (const pool of this.sources.pools) {
      const { station, parked, copies } = pool;
      const own = (parked / copies) * (1 - 1 / station.servers);
      const others = Math.max(0, present - parked / copies);
      const waiting = own > 0 ? (((queued * parked) / present) * own) / (own + others) : 0;
      const active = station.isUsers ? station.servers : station.busy;
      pool.blockedHere = waiting > 0 ? (waiting * this.station.replicas) / (station.replicas * active) : 0;
      station.selfBlocked += pool.blockedHere;
    }
  }

  solve(): void {
    const { station, visits, sources, streams, streamOf, occupancy, unit } = this;
    receiveFlows(station, 1);
    const { busy, servers } = station;
    if (!(busy > 0)) {
      for (const visit of visits) visit.wait = 0;
      station.fullProbability = 0;
      return;
    }
    const present = this.parkMean();
    let slope = 0;
    for (const pool of sources.pools) {
      pool.blockedElsewhere = Math.max(0, pool.station.selfBlocked - pool.blockedHere);
      pool.fit();
      if (!pool.isBinding || !(present > 0)) continue;
      const free = Math.max(1e-9, pool.station.servers * pool.copies - pool.parked);
      slope += ((pool.station.isUsers ? 1 : pool.station.fullProbability) * (pool.parked / present) ** 2) / free;
    }
    const away = 1 / (slope + 0.02 / (1 + present));
    const n = streams.length;
    const U = new Array(n).fill(0),
      UR = new Array(n).fill(0),
      L = new Array(n).fill(0),
      LS = new Array(n).fill(0),
      B = new Array(n).fill(0);
    visits.forEach((v, i) => {
      const g = streamOf[i];
      U[g] += v.flow * v.holding;
      UR[g] += (v.flow * v.holdingSquare) / 2;
      L[g] += v.flow * (v.wait + v.holding);
      LS[g] += v.flow * (v.wait + v.holding) * v.holding;
      B[g] += v.flow * v.blocking;
    });
    streams.forEach((s, g) => {
      s.weight = U[g] / busy;
      s.blocking = U[g] > 0 ? B[g] / U[g] : 1;
    });
    const share = station.kind === "task" ? Math.min(station.selfBlocked, 0.999) : 0;
    occupancy.servers = servers;
    occupancy.capacity = station.capacity;
    occupancy.crowding = share > 0 && station.company > 0 ? Math.min(1, share / (station.company * (1 - share))) : 0;
    const stretch = 1 / (occupancy.deaths(servers) * (1 + occupancy.crowding * station.company));
    sources.empty();
    const free = streams.map((s) => sources.rate[s.slot]);
    const seenUnit = streams.map((s) => {
      sources.empty();
      sources.load[s.slot] = s.blocking;
      sources.park();
      sources.spread();
      let u = 1e-300,
        ur = 0,
        l = 1e-300,
        ls = 0;
      streams.forEach((o, b) => {
        const g = sources.rate[o.slot] / free[b] + 1e-9;
        u += g * U[b];
        ur += g * UR[b];
        l += g * L[b];
        ls += g * LS[b];
      });
      const light = ur / u,
        full = ls / l;
      const theta = 1 / (1 + ((P.gap * away) / Math.min(busy, servers)) * servers);
      return (1 - theta) * light + theta * full;
    });
    visits.forEach((v, i) => {
      unit[i] = stretch * (this.isShared ? v.holding : seenUnit[streamOf[i]]);
    });
    occupancy.reset();
    let blocked = 0;
    for (const b of B) blocked += b;
    const perAhead = new Array(n).fill(0);
    visits.forEach((v, i) => {
      perAhead[streamOf[i]] += v.flow * unit[i];
    });
    let queued = 0;
    const level = Math.log(Math.min(busy, servers));
    const miss = this.finder.find((z) => {
      occupancy.solve(Math.exp(z + level));
      queued = 0;
      for (let g = 0; g < n; g++) queued += perAhead[g] * streams[g].ahead;
      return Math.log(((occupancy.busy / busy) * (away + blocked + queued)) / (away + present));
    }, 1e-10);
    const carried = occupancy.busy / busy;
    const surplus = miss < -1e-9 ? ((away + present) / carried - away - blocked - queued) / station.throughput : 0;
    visits.forEach((v, i) => {
      v.wait = unit[i] * streams[streamOf[i]].ahead + surplus;
    });
    let arrivals = 0,
      k1 = 0,
      k2 = 0,
      done = 0,
      company = 0,
      atFull = 0,
      beyond = 0;
    for (let b = 0; b < occupancy.length; b++) {
      const p = occupancy.probability[b],
        s = occupancy.state[b];
      const seen = p * occupancy.births[b];
      arrivals += seen;
      if (s >= servers) {
        k1 += seen * (s - servers + 1);
        k2 += seen * (s - servers + 1) ** 2;
        if (s === servers) atFull += p;
        else beyond += p;
      }
      if (s > 0) {
        done += p * occupancy.deaths(s);
        company += p * occupancy.deaths(s) * (Math.min(s, servers) - 1);
      }
    }
    station.company = done > 0 ? company / done : 0;
    station.fullProbability = atFull + beyond;
    station.backlogOdds = Math.min(1e12, beyond / (atFull + 1e-300));
    const meanUnit = k1 > 0 ? queued / station.throughput / (k1 / arrivals) : (busy / station.throughput) * stretch;
    station.waitSpread = meanUnit * (k1 > 0 ? Math.max(0, 1 + k2 / k1 - k1 / arrivals) : 2);
    receiveFlows(station, carried);
  }
}
