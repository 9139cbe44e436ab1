import { type Network, NONE } from "../model/network";
import { canDeadlock } from "./deadlock";
import { sliceShape } from "./demand";
import { type Discipline, disciplineOf, meanSlice } from "./disciplines";
import { JoinGate, ReadWriteLock, Semaphore } from "./gates";
import { joinsUnderForks } from "./joins";
import { type Layout, layOut } from "./layout";
import type { Machine } from "./machine";
import { Cpu, type Junction, Route, RouteKind, Service, Station, Step, UNLIMITED } from "./parts";
import { Arrivals, Users } from "./sources";
import { emptySpectrum, type Spectrum } from "./spectrum";

/** In a model with more entries than this, only those where load enters keep a distribution. */
const MOST_SPECTRA = 100;

/** What all replications of a Network have in common. */
export interface Blueprint {
  readonly network: Network;
  readonly layout: Layout;
  readonly disciplines: readonly Discipline[];
  readonly joinsUnder: readonly (readonly number[])[];
  /** Entries whose response times are kept as a distribution. */
  readonly distributed: readonly number[];
  readonly canDeadlock: boolean;
}

export function drawBlueprint(network: Network): Blueprint {
  const { entries, tasks, processors } = network;
  const takesLoad = (entry: number): boolean =>
    entries.arrivalRate[entry] > 0 || tasks.isReference[entries.task[entry]];
  return {
    network,
    layout: layOut(network),
    disciplines: processors.name.map((_, processor) => disciplineOf(network, processor)),
    joinsUnder: joinsUnderForks(network),
    canDeadlock: canDeadlock(network),
    distributed: entries.name.flatMap((_, entry) => (entries.count <= MOST_SPECTRA || takesLoad(entry) ? [entry] : [])),
  };
}

const countOf = (multiplicity: number): number => Math.min(multiplicity, UNLIMITED) | 0;
const copies = <Part>(count: number, make: (replica: number) => Part): Part[] =>
  Array.from({ length: count }, (_, replica) => make(replica));

/** The parts of one replication, by element and then by replica. Replicas are wired as lqns expands them. */
export class Plant {
  readonly cpus: Cpu[][];
  readonly stations: Station[][];
  readonly loads: (Arrivals | Users)[] = [];
  /** Beside the blueprint's `distributed`. */
  readonly spectra: Spectrum[];
  private readonly steps: Step[][];
  private readonly services: Service[][];
  private readonly junctions: Junction[][];

  constructor(
    private readonly machine: Machine,
    private readonly blueprint: Blueprint,
  ) {
    const { processors, tasks, activities, entries, links, calls } = this.network;
    const replicas = (task: number): number => tasks.replicas[task];
    this.cpus = processors.name.map((_, index) => copies(processors.replicas[index], () => this.makeCpu(index)));
    this.stations = tasks.name.map((_, task) => copies(replicas(task), (replica) => this.makeStation(task, replica)));
    this.steps = activities.ref.map((_, index) => copies(replicas(activities.task[index]), () => this.makeStep(index)));
    this.services = entries.name.map((_, entry) =>
      this.stations[entries.task[entry]].map((station) => this.makeService(entry, station)),
    );
    const forked = new Set(blueprint.joinsUnder.flat());
    this.junctions = links.join.map((join, link) =>
      copies(replicas(links.task[link]), (r) => this.makeJunction(link, r, join === "and" && !forked.has(link))),
    );
    this.spectra = blueprint.distributed.map((entry) => {
      const spectrum = emptySpectrum();
      for (const service of this.services[entry]) service.spectrum = spectrum;
      return spectrum;
    });
    for (let activity = 0; activity < activities.count; activity++) this.linkSteps(activity);
    for (let link = 0; link < links.count; link++) this.linkJunctions(link);
    for (let call = 0; call < calls.count; call++) this.addRoutes(call);
    for (const station of this.stations.flat()) this.addLoads(station);
    this.tune();
  }

  private get network(): Network {
    return this.machine.network;
  }

  /** Takes demands, call counts, branch weights and load from the machine's Network. */
  tune(): void {
    const { activities, calls, links, tasks } = this.network;
    for (const step of this.steps.flat()) {
      const { index } = step;
      step.slice = meanSlice(this.network, index);
      step.shape = sliceShape(tasks.scheduling[activities.task[index]], activities.cvSquared[index]);
      step.think = activities.thinkTime[index];
      const total = step.routes.reduce((sum, route) => sum + calls.mean[route.index], 0);
      step.hasWork = step.slice > 0 || total > 0;
      let sum = 0;
      for (const route of step.routes) {
        sum += calls.mean[route.index];
        route.threshold = step.isDeterministic ? calls.mean[route.index] : sum / (total + 1);
      }
    }
    for (const service of this.services.flat()) {
      let sum = 0;
      for (const route of service.forwards) {
        sum += calls.mean[route.index] / calls.fanOut[route.index];
        route.threshold = sum;
      }
    }
    for (const { index, fork, thresholds } of this.junctions.flat()) {
      const total = links.weights[index].reduce((sum, weight) => sum + weight, fork === "loop" ? 1 : 0);
      let sum = 0;
      links.weights[index].forEach((weight, branch) => {
        sum += weight;
        thresholds[branch] = sum / total;
      });
    }
    for (const load of this.loads) load.setLoad();
  }

  private makeCpu(index: number): Cpu {
    const cpu = new Cpu(index, countOf(this.network.processors.cores[index]));
    cpu.scheduler = this.blueprint.disciplines[index].scheduler(this.machine, cpu);
    return cpu;
  }

  private makeStation(task: number, replica: number): Station {
    const { tasks, pragmas } = this.network;
    const { layout, disciplines } = this.blueprint;
    const hosts = this.cpus[tasks.processor[task]];
    const cpu = hosts[Math.floor((replica * hosts.length) / tasks.replicas[task])];
    const threads = countOf(tasks.threads[task]);
    const scheduling = tasks.scheduling[task];
    const station = new Station(task, replica, cpu, threads);
    station.isRanked = scheduling === "hol" || scheduling === "pri";
    station.isPool = threads > 1;
    station.priority = tasks.priority[task] | 0;
    station.share = disciplines[cpu.index].shareOf?.(task) ?? 0;
    station.room = countOf(Number(pragmas["queue-size"]) || tasks.queueLength[task] || Infinity);
    if (scheduling === "semaphore") {
      const free = Number.isNaN(tasks.initially[task]) ? threads : Math.min(threads, tasks.initially[task]);
      station.close(new Semaphore(this.machine, layout.lock[task], layout.taskBins[task], threads, free));
    } else if (scheduling === "rwlock") {
      station.close(new ReadWriteLock(this.machine, layout.lock[task], layout.taskBins[task], threads));
    }
    return station;
  }

  private makeStep(index: number): Step {
    const { activities } = this.network;
    const { layout } = this.blueprint;
    const step = new Step(index, layout.activity[index]);
    step.isDeterministic = activities.deterministic[index];
    step.inGraph = activities.entry[index] === NONE;
    step.limit = activities.maxServiceTime[index] || Infinity;
    step.bins = layout.activityBins[index];
    step.isWatched = step.limit < Infinity || step.bins !== null;
    return step;
  }

  private makeService(index: number, station: Station): Service {
    const { entries } = this.network;
    const { layout } = this.blueprint;
    const service = new Service(index, layout.entry[index], station, this.steps[entries.start[index]][station.replica]);
    service.lock = entries.lock[index];
    service.phaseSlot = entries.isGraph[index] ? layout.phases[index] : -1;
    service.phaseBins = layout.phaseBins[index];
    return service;
  }

  private makeJunction(index: number, replica: number, isAcrossEntries: boolean): Junction {
    const { links, tasks } = this.network;
    const { layout } = this.blueprint;
    const stepOf = (activity: number): Step => this.steps[activity][replica];
    const from = links.from[index].map(stepOf);
    const station = this.stations[links.task[index]][replica];
    if (isAcrossEntries && !station.gate) station.close(new JoinGate(this.machine, tasks.threads[station.index]));
    return {
      index,
      slot: layout.join[index],
      bins: layout.joinBins[index],
      from,
      needed: links.join[index] === "and" ? countOf(Math.min(from.length, links.quorum[index] || Infinity)) : 0,
      parked: isAcrossEntries ? from.map(() => []) : null,
      fork: links.fork[index],
      to: links.to[index].map(stepOf),
      thresholds: new Float64Array(links.to[index].length),
      end: links.end[index] === NONE ? null : stepOf(links.end[index]),
      joins: [],
    };
  }

  private linkSteps(activity: number): void {
    const { activities, tasks } = this.network;
    const next = activities.next[activity];
    // A user's response time is its whole cycle.
    const replies = tasks.isReference[activities.task[activity]] ? [] : activities.replies[activity];
    this.steps[activity].forEach((step, replica) => {
      step.junction = next === NONE ? null : this.junctions[next][replica];
      step.replies = replies.map((entry) => this.services[entry][replica]);
      step.answers = replies.length > 0;
      step.nextPhase = step.inGraph ? null : (step.junction?.to[0] ?? null);
    });
  }

  private linkJunctions(link: number): void {
    this.junctions[link].forEach((junction, replica) => {
      junction.joins.push(...this.blueprint.joinsUnder[link].map((join) => this.junctions[join][replica]));
    });
  }

  private makeRoute(index: number, slot: number, kind: RouteKind, target: Service, priority = 0): Route {
    const route = new Route(index, slot, kind, target);
    route.rank = (priority + this.network.entries.priority[target.index]) | 0;
    return route;
  }

  private addRoutes(call: number): void {
    const { calls, decisions } = this.network;
    const { layout } = this.blueprint;
    const kind = { sync: RouteKind.Sync, async: RouteKind.Async, forward: RouteKind.Forward }[calls.kind[call]];
    const targets = this.services[calls.to[call]];
    const index = calls.decision[call];
    const cleaners = index === NONE || decisions.abortTo[index] === NONE ? [] : this.services[decisions.abortTo[index]];
    for (const { replica, priority } of this.stations[calls.fromTask[call]]) {
      const from = calls.from[call];
      const routes =
        kind === RouteKind.Forward ? this.services[from][replica].forwards : this.steps[from][replica].routes;
      for (let fan = 0; fan < calls.fanOut[call]; fan++) {
        const place = replica * calls.fanOut[call] + fan;
        const route = this.makeRoute(call, layout.call[call], kind, targets[place % targets.length], priority);
        routes.push(route);
        if (index === NONE) continue;
        const cleaner = cleaners[place % cleaners.length];
        const abort = cleaner
          ? this.makeRoute(index, layout.abortCall[index], RouteKind.Abort, cleaner, priority)
          : null;
        route.guard = { index, slot: layout.decision[index], abort };
      }
    }
  }

  private addLoads(station: Station): void {
    const { tasks } = this.network;
    const isReference = tasks.isReference[station.index];
    const routes = tasks.entries[station.index].map((entry) => {
      const kind = isReference ? RouteKind.User : RouteKind.Arrival;
      return this.makeRoute(entry, this.blueprint.layout.arrival[entry], kind, this.services[entry][station.replica]);
    });
    if (!isReference) this.loads.push(...routes.map((route) => new Arrivals(this.machine, route)));
    else if (routes.length > 0) {
      const users = new Users(this.machine, station.index, routes);
      station.users = users;
      this.loads.push(users);
    }
  }
}
