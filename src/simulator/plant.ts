import { bufferOf } from "../model/buffer";
import { type Network, NONE } from "../model/network";
import type { Blueprint } from "./blueprint";
import type { Address, Kernel } from "./instance";
import type { KernelExports } from "./kernel.generated";
import type { Bins } from "./layout";
import { callsMade, meanSlice, sliceShape } from "./slices";
import { Fork, LockCell, RouteKind, UNLIMITED } from "./terms";

const FORKS = { single: Fork.Single, or: Fork.Or, and: Fork.And, loop: Fork.Loop };
const ROUTE_KINDS = { sync: RouteKind.Sync, async: RouteKind.Async, forward: RouteKind.Forward };

const countOf = (multiplicity: number): number => Math.min(multiplicity, UNLIMITED);
const copies = <Part>(count: number, make: (replica: number) => Part): Part[] =>
  Array.from({ length: count }, (_, replica) => make(replica));

/** The parts of one replication in the kernel, by element and then by replica. Replicas are wired as lqns expands them. */
export class Plant {
  readonly tally: Address;
  readonly cpus: Address[][];
  readonly stations: Address[][];
  /** Tasks that admit their requests through a gate. */
  readonly gated = new Set<number>();
  /** The users of each replica of a task, and the arrivals at each replica of an entry. */
  readonly loads: { readonly address: Address; readonly task: number; readonly entry: number }[] = [];
  /** By entry, for those that the blueprint names. */
  readonly spectra: ReadonlyMap<number, Address>;
  private readonly steps: Address[][];
  private readonly services: Address[][];
  private readonly junctions: Address[][];
  /** By call, by the caller's replica, and by the fan. */
  private readonly routes: Address[][][];
  private readonly guards: { readonly address: Address; readonly decision: number }[] = [];
  private readonly api: KernelExports;
  private readonly network: Network;

  constructor(
    kernel: Kernel,
    private readonly machine: Address,
    private readonly blueprint: Blueprint,
  ) {
    const { api } = kernel;
    this.api = api;
    this.network = blueprint.network;
    const { processors, tasks, activities, entries, links, calls } = this.network;
    const each = <Part>(task: number, make: (replica: number) => Part): Part[] => copies(tasks.replicas[task], make);
    const forked = new Set(blueprint.joinsUnder.flat());
    this.tally = api.newCells(blueprint.layout.size);
    this.spectra = new Map(blueprint.distributed.map((entry) => [entry, api.newSpectrum()]));
    this.cpus = processors.name.map((_, index) => copies(processors.replicas[index], () => this.makeCpu(index)));
    this.stations = tasks.name.map((_, task) => each(task, (replica) => this.makeStation(task, replica)));
    this.steps = activities.ref.map((_, index) => each(activities.task[index], () => this.makeStep(index)));
    this.services = entries.name.map((_, entry) => each(entries.task[entry], (at) => this.makeService(entry, at)));
    this.junctions = links.join.map((join, link) =>
      each(links.task[link], (replica) => this.makeJunction(link, replica, join === "and" && !forked.has(link))),
    );
    this.routes = calls.ref.map((_, call) => each(calls.fromTask[call], (replica) => this.makeRoutes(call, replica)));
    this.stations.forEach((replicas, task) => {
      for (let replica = 0; replica < replicas.length; replica++) this.complete(task, replica);
    });
    blueprint.joinsUnder.forEach((joins, fork) => {
      for (const join of joins) {
        for (const [replica, own] of this.junctions[fork].entries()) api.addJoin(own, this.junctions[join][replica]);
      }
    });
    this.tune(this.network);
  }

  /** Takes demands, calls, branch weights, decisions and load from a Network of the blueprint's structure. */
  tune(network: Network): void {
    const { api } = this;
    const { activities, calls, links, tasks, entries, decisions } = network;
    this.steps.forEach((steps, index) => {
      const slice = meanSlice(network, index);
      const made = callsMade(network, index);
      const shape = sliceShape(tasks.scheduling[activities.task[index]], activities.cvSquared[index]);
      for (const step of steps) api.tuneStep(step, slice, ...shape, activities.thinkTime[index], slice > 0 || made > 0);
      if (!activities.deterministic[index])
        this.weigh(activities.calls[index], (call) => calls.mean[call] / (made + 1));
      else {
        for (const call of activities.calls[index]) {
          for (const route of this.routes[call].flat()) api.tuneRoute(route, calls.mean[call]);
        }
      }
    });
    for (const forwards of entries.forwards) this.weigh(forwards, (call) => calls.mean[call] / calls.fanOut[call]);
    links.weights.forEach((weights, link) => {
      const total = weights.reduce((sum, weight) => sum + weight, links.fork[link] === "loop" ? 1 : 0);
      let sum = 0;
      weights.forEach((weight, branch) => {
        sum += weight;
        for (const junction of this.junctions[link]) api.tuneBranch(junction, branch, sum / total);
      });
    });
    const { queueLimit, timeout, maxRetries, sleep, backoff, jitter, abortDelay } = decisions;
    for (const { address, decision: d } of this.guards) {
      api.tuneGuard(address, queueLimit[d], timeout[d], maxRetries[d], sleep[d], backoff[d], jitter[d], abortDelay[d]);
    }
    for (const { address, task, entry } of this.loads) {
      if (entry === NONE) api.tuneUsers(address, tasks.threads[task], tasks.thinkTime[task]);
      else api.tuneArrivals(address, entries.arrivalRate[entry]);
    }
  }

  /** Gives the routes of calls among which one is drawn their cumulative probabilities. */
  private weigh(calls: readonly number[], chanceOf: (call: number) => number): void {
    let below = 0;
    for (const call of calls) {
      const chance = chanceOf(call);
      for (const fans of this.routes[call]) {
        for (const [fan, route] of fans.entries()) this.api.tuneRoute(route, below + (fan + 1) * chance);
      }
      below += chance * this.network.calls.fanOut[call];
    }
  }

  private slot(cell: number): Address {
    return this.tally + 8 * cell;
  }

  private bins(bins: Bins | null): Address {
    return bins ? this.api.newBins(this.slot(bins.slot), bins.min, bins.width, bins.count) : 0;
  }

  private makeCpu(index: number): Address {
    const { api, machine } = this;
    const { turns, sharers = [] } = this.blueprint.disciplines[index];
    const cpu = api.newCpu(index, countOf(this.network.processors.cores[index]));
    if (turns) api.takeTurns(machine, cpu, turns.order, turns.preempts, turns.quantum);
    for (const { entitled, weight } of sharers) api.addSharers(machine, cpu, entitled, weight);
    return cpu;
  }

  private makeStation(task: number, replica: number): Address {
    const { tasks } = this.network;
    const hosts = this.cpus[tasks.processor[task]];
    const scheduling = tasks.scheduling[task];
    const station = this.api.newStation(
      task,
      replica,
      hosts[Math.floor((replica * hosts.length) / tasks.replicas[task])],
      countOf(tasks.threads[task]),
      scheduling === "hol" || scheduling === "pri",
      tasks.priority[task],
      this.blueprint.disciplines[tasks.processor[task]].shareOf?.(task) ?? 0,
      countOf(bufferOf(this.network, task)),
    );
    if (scheduling === "semaphore" || scheduling === "rwlock") this.setGate(task, station, this.makeLock(task));
    return station;
  }

  private makeLock(task: number): Address {
    const { api, machine } = this;
    const { threads, initially, scheduling } = this.network.tasks;
    const { lock, taskBins } = this.blueprint.layout;
    const tokens = countOf(threads[task]);
    const free = scheduling[task] === "semaphore" && initially[task] < tokens ? initially[task] : tokens;
    const semaphore = api.newSemaphore(machine, this.slot(lock[task]), this.bins(taskBins[task]), free, tokens - free);
    if (scheduling[task] === "semaphore") return semaphore;
    return api.newReadWriteLock(
      semaphore,
      api.newSemaphore(machine, this.slot(lock[task] + LockCell.Writers), 0, 1, 0),
    );
  }

  private setGate(task: number, station: Address, gate: Address): void {
    this.api.setGate(station, gate);
    this.gated.add(task);
  }

  private makeStep(index: number): Address {
    const { deterministic, entry, maxServiceTime } = this.network.activities;
    const { activity, activityBins } = this.blueprint.layout;
    const limit = maxServiceTime[index] || Infinity;
    const bins = this.bins(activityBins[index]);
    return this.api.newStep(
      index,
      this.slot(activity[index]),
      deterministic[index],
      entry[index] === NONE,
      limit,
      bins,
    );
  }

  private makeService(index: number, replica: number): Address {
    const { task, start, lock, isGraph } = this.network.entries;
    const { entry, phases, phaseBins } = this.blueprint.layout;
    const role = lock[index];
    const service = this.api.newService(
      index,
      this.slot(entry[index]),
      this.stations[task[index]][replica],
      this.steps[start[index]][replica],
      this.spectra.get(index) ?? 0,
      role === "wait" || role === "r-lock" || role === "w-lock",
      role === "r-lock" || role === "r-unlock",
    );
    const [first, second] = phaseBins[index];
    if (isGraph[index]) this.api.setPhases(service, this.slot(phases[index]), this.bins(first), this.bins(second));
    return service;
  }

  private makeJunction(index: number, replica: number, isAcrossEntries: boolean): Address {
    const { api } = this;
    const { links, tasks } = this.network;
    const { join, joinBins } = this.blueprint.layout;
    const task = links.task[index];
    const needed =
      links.join[index] === "and" ? Math.min(links.from[index].length, links.quorum[index] || Infinity) : 0;
    const end = links.end[index] === NONE ? 0 : this.steps[links.end[index]][replica];
    const bins = this.bins(joinBins[index]);
    const junction = api.newJunction(
      this.slot(join[index]),
      bins,
      needed,
      isAcrossEntries,
      FORKS[links.fork[index]],
      end,
    );
    for (const activity of links.to[index]) api.addBranch(junction, this.steps[activity][replica]);
    for (const activity of links.from[index]) api.addInput(junction, this.steps[activity][replica]);
    if (isAcrossEntries)
      this.setGate(task, this.stations[task][replica], api.newJoinGate(this.machine, countOf(tasks.threads[task])));
    return junction;
  }

  private makeRoutes(call: number, replica: number): Address[] {
    const { api } = this;
    const { calls, decisions, tasks, entries } = this.network;
    const { layout } = this.blueprint;
    const decision = calls.decision[call];
    return copies(calls.fanOut[call], (fan) => {
      const to = (entry: number, index: number, cell: number, kind: RouteKind, guard: Address): Address => {
        const targets = this.services[entry];
        const target = targets[(replica * calls.fanOut[call] + fan) % targets.length];
        const rank = tasks.priority[calls.fromTask[call]] + entries.priority[entry];
        return api.newRoute(index, this.slot(cell), kind, target, rank, guard);
      };
      let guard = 0;
      if (decision !== NONE) {
        const cleaner = decisions.abortTo[decision];
        const path = cleaner === NONE ? 0 : to(cleaner, decision, layout.abortCall[decision], RouteKind.Abort, 0);
        guard = api.newGuard(decision, this.slot(layout.decision[decision]), decisions.onResponse[decision], path);
        this.guards.push({ address: guard, decision });
      }
      const route = to(calls.to[call], call, layout.call[call], ROUTE_KINDS[calls.kind[call]], guard);
      if (calls.kind[call] === "forward") api.addForward(this.services[calls.from[call]][replica], route);
      else api.addCall(this.steps[calls.from[call]][replica], route);
      return route;
    });
  }

  /** Adds the replies of one replica of a task, and the load that enters there. */
  private complete(task: number, replica: number): void {
    const { api, machine } = this;
    const { tasks, entries, activities } = this.network;
    const isReference = tasks.isReference[task];
    // A user's response time is its whole cycle.
    for (const activity of isReference ? [] : tasks.activities[task]) {
      for (const entry of activities.replies[activity])
        api.addReply(this.steps[activity][replica], this.services[entry][replica]);
    }
    tasks.entries[task].forEach((entry, place) => {
      const slot = this.slot(this.blueprint.layout.arrival[entry]);
      const kind = isReference ? RouteKind.User : RouteKind.Arrival;
      const route = api.newRoute(entry, slot, kind, this.services[entry][replica], entries.priority[entry], 0);
      const address = isReference ? api.addCycle(machine, route) : api.newArrivals(machine, route);
      if (!isReference || place === 0) this.loads.push({ address, task, entry: isReference ? NONE : entry });
    });
  }
}
