import { Fork, Order, RouteKind, Shape, Spectra } from "../terms";
import { JoinGate, ReadWriteLock, Semaphore } from "./gates";
import { Job } from "./job";
import { Machine } from "./machine";
import { Cpu, Gate, Guard, Junction, Route, Service, Station, Step } from "./parts";
import { Random } from "./random";
import { Sharers, SharingScheduler } from "./sharing-scheduler";
import { Arrivals, Users } from "./sources";
import { Bins, Slot, Spectrum } from "./tally";
import { TurnScheduler } from "./turn-scheduler";

/** How the code outside builds a replication, and sets its numbers. It holds each part by its address. */

export function newMachine(seed: f64, stream: i32, isTraced: bool): Machine {
  return new Machine(new Random(<u64>seed, stream), isTraced);
}

export function newCells(count: i32): StaticArray<f64> {
  return new StaticArray<f64>(count);
}

export function newSpectrum(): Spectrum {
  return new StaticArray<u32>(Spectra.Bins);
}

export function newBins(slot: Slot, least: f64, width: f64, count: f64): Bins {
  return new Bins(slot, least, width, count);
}

export function newCpu(index: i32, cores: i32): Cpu {
  return new Cpu(index, cores, cores);
}

export function takeTurns(machine: Machine, cpu: Cpu, order: Order, preempts: bool, quantum: f64): void {
  cpu.scheduler = new TurnScheduler(machine, cpu, order, preempts, quantum);
}

/** Makes the processor shared, if it is not yet, and adds a class of those who share it. */
export function addSharers(machine: Machine, cpu: Cpu, entitled: f64, weight: f64): void {
  if (cpu.scheduler === null) cpu.scheduler = new SharingScheduler(machine, cpu.cores);
  (cpu.scheduler as SharingScheduler).classes.push(new Sharers(entitled, weight));
}

export function newStation(
  index: i32,
  replica: i32,
  cpu: Cpu,
  threads: i32,
  isRanked: bool,
  priority: i32,
  share: i32,
  room: i32,
): Station {
  return new Station(index, replica, cpu, threads, isRanked, priority, share, room);
}

export function newSemaphore(machine: Machine, slot: Slot, bins: Bins | null, free: i32, held: i32): Semaphore {
  return new Semaphore(machine, slot, bins, free, held);
}

export function newReadWriteLock(readTokens: Semaphore, writeToken: Semaphore): Gate {
  return new ReadWriteLock(readTokens, writeToken);
}

export function newJoinGate(machine: Machine, threads: i32): Gate {
  return new JoinGate(machine, threads);
}

export function setGate(station: Station, gate: Gate): void {
  station.gate = gate;
  station.idle = 0;
}

export function newStep(
  index: i32,
  slot: Slot,
  isDeterministic: bool,
  inGraph: bool,
  limit: f64,
  bins: Bins | null,
): Step {
  return new Step(index, slot, isDeterministic, inGraph, limit, bins);
}

export function tuneStep(step: Step, slice: f64, shape: Shape, shapeParameter: f64, think: f64, hasWork: bool): void {
  step.slice = slice;
  step.shape = shape;
  step.shapeParameter = shapeParameter;
  step.think = think;
  step.hasWork = hasWork;
}

export function addReply(step: Step, service: Service): void {
  step.replies.push(service);
}

export function newService(
  index: i32,
  slot: Slot,
  station: Station,
  start: Step,
  spectrum: Spectrum | null,
  takes: bool,
  reads: bool,
): Service {
  const service = new Service(index, slot, station, start, spectrum);
  service.takes = takes;
  service.reads = reads;
  return service;
}

export function setPhases(service: Service, slot: Slot, firstBins: Bins | null, secondBins: Bins | null): void {
  service.phaseSlot = slot;
  service.firstBins = firstBins;
  service.secondBins = secondBins;
}

export function newJunction(
  slot: Slot,
  bins: Bins | null,
  needed: i32,
  isAcrossEntries: bool,
  fork: Fork,
  end: Step | null,
): Junction {
  return new Junction(slot, bins, needed, isAcrossEntries, fork, end);
}

export function addBranch(junction: Junction, step: Step): void {
  junction.to.push(step);
  junction.thresholds.push(0);
}

/** After the branches. */
export function addInput(junction: Junction, step: Step): void {
  junction.from.push(step);
  if (junction.isAcrossEntries) junction.parked.push([] as Job[]);
  if (step.inGraph) step.junction = junction;
  else step.nextPhase = junction.to[0];
}

export function addJoin(fork: Junction, join: Junction): void {
  fork.joins.push(join);
}

export function tuneBranch(junction: Junction, branch: i32, threshold: f64): void {
  junction.thresholds[branch] = threshold;
}

export function newRoute(
  index: i32,
  slot: Slot,
  kind: RouteKind,
  target: Service,
  rank: i32,
  guard: Guard | null,
): Route {
  return new Route(index, slot, kind, target, rank, guard);
}

export function addCall(step: Step, route: Route): void {
  step.routes.push(route);
}

export function addForward(service: Service, route: Route): void {
  service.forwards.push(route);
}

export function tuneRoute(route: Route, threshold: f64): void {
  route.threshold = threshold;
}

export function newGuard(index: i32, slot: Slot, endsOnReply: bool, abortPath: Route | null): Guard {
  return new Guard(index, slot, endsOnReply, abortPath);
}

export function tuneGuard(
  guard: Guard,
  queueLimit: f64,
  timeout: f64,
  maxRetries: f64,
  sleep: f64,
  backoff: f64,
  jitter: f64,
  abortDelay: f64,
): void {
  guard.queueLimit = queueLimit;
  guard.timeout = timeout;
  guard.maxRetries = maxRetries;
  guard.sleep = sleep;
  guard.backoff = backoff;
  guard.jitter = jitter;
  guard.abortDelay = abortDelay;
}

export function newArrivals(machine: Machine, route: Route): Arrivals {
  const arrivals = new Arrivals(machine);
  arrivals.route = route;
  return arrivals;
}

export function tuneArrivals(arrivals: Arrivals, rate: f64): void {
  arrivals.setRate(rate);
}

/** Gives the route's task its users, if it has none yet, and lets them take this route. Returns them. */
export function addCycle(machine: Machine, route: Route): Users {
  const station = route.target.station;
  if (station.users === null) station.users = new Users(machine);
  const users = station.users as Users;
  users.routes.push(route);
  return users;
}

export function tuneUsers(users: Users, population: f64, thinkTime: f64): void {
  users.setLoad(population, thinkTime);
}
