import { compute, giveWay, release } from "./cpu";
import { attemptCall, attemptStarted, chargeWaste, settleAttempt } from "./decisions";
import { endGraph, enterGraph, leaveActivity } from "./graph";
import { type Job, Stage } from "./job";
import { Latecomers } from "./latecomers";
import { addTime, addToBins, CallCell, EntryCell, WorkCell } from "./layout";
import type { Machine } from "./machine";
import { type Route, RouteKind, type Step } from "./parts";
import { observe } from "./spectrum";

/** The life of a request: sent, queued, run as slices between calls, answered, finished. This is the hot path. */

/** Hands a new request to its task. */
export function deliver(machine: Machine, job: Job): void {
  const { station } = job;
  machine.observer?.("sent", job);
  if (station.idle > 0) {
    station.idle--;
    start(machine, job, true);
    return;
  }
  job.stage = Stage.Queued;
  if (station.gate !== null) station.gate.offer(job);
  else if (station.isRanked) {
    job.rank = job.route.rank;
    station.queue.insert(job, job.rank);
  } else station.queue.push(job);
  if (job.stage === Stage.Queued) machine.observer?.("queued", job);
}

/** Sends a request that gets no reply. It is lost if the task's buffer is full. */
export function post(machine: Machine, route: Route): void {
  const job = machine.newJob(route, null);
  if (job.station.room > 0) {
    job.station.room--;
    deliver(machine, job);
    return;
  }
  machine.tally[route.slot + CallCell.Lost]++;
  machine.observer?.("sent", job);
  machine.observer?.("lost", job);
  machine.recycle(job);
}

/** Sends a request and blocks the caller until the reply. */
export function call(machine: Machine, caller: Job, request: Job): void {
  caller.stage = Stage.Blocked;
  machine.observer?.("blocked", caller);
  // The order matters only under priorities: a single server competes for the core, and a pool is an instant late.
  if (caller.cpu.scheduler === null || request.station.isPool) release(machine, caller);
  deliver(machine, request);
  release(machine, caller);
}

/** The request has a thread, which either `wasIdle` or comes straight from other work. */
export function start(machine: Machine, job: Job, wasIdle: boolean): void {
  const { route, service } = job;
  addTime(machine.tally, route.slot, machine.now - job.sentAt);
  job.startedAt = machine.now;
  job.keepsCore = wasIdle;
  if (route.guard !== null) attemptStarted(job);
  if (service.phaseSlot >= 0) enterGraph(machine, job);
  machine.observer?.("started", job);
  beginStep(machine, job, service.start);
}

export function beginStep(machine: Machine, job: Job, step: Step): void {
  job.step = step;
  job.stepStartedAt = machine.now;
  job.routeIndex = 0;
  job.callsMade = 0;
  machine.observer?.("activity", job);
  if (step.think > 0) {
    think(machine, job);
    return;
  }
  if (job.keepsCore || !step.hasWork || !giveWay(machine, job)) beginSlice(machine, job);
  else {
    machine.latecomers ??= new Latecomers(machine);
    machine.latecomers.add(job);
  }
}

function think(machine: Machine, job: Job): void {
  release(machine, job);
  job.stage = Stage.Think;
  job.keepsCore = true;
  machine.calendar.add(job.id, machine.now + job.step.think * machine.random.exponential());
  machine.observer?.("thinking", job);
}

export function beginSlice(machine: Machine, job: Job): void {
  const { slice, shape } = job.step;
  job.stage = Stage.Slice;
  job.work = slice * (shape === null ? machine.random.exponential() : shape(machine.random));
  job.used += job.work;
  compute(machine, job);
}

/** One of `routes` by their cumulative probabilities, or none. */
function draw(machine: Machine, routes: readonly Route[]): Route | null {
  const chance = machine.random.uniform();
  for (let index = 0; index < routes.length; index++) if (chance < routes[index].threshold) return routes[index];
  return null;
}

/** The next of a step's calls in their order. A fraction of a call is made with that probability. */
function nextInOrder(machine: Machine, job: Job): Route | null {
  const { routes } = job.step;
  for (; job.routeIndex < routes.length; job.routeIndex++) {
    const route = routes[job.routeIndex];
    const left = route.threshold - job.callsMade++;
    if (left >= 1 || (left > 0 && machine.random.uniform() < left)) return route;
    job.callsMade = 0;
  }
  return null;
}

/** A slice has ended: the job makes a call, or its step is over. */
export function endSlice(machine: Machine, job: Job): void {
  const { routes, isDeterministic } = job.step;
  const route = routes.length === 0 ? null : isDeterministic ? nextInOrder(machine, job) : draw(machine, routes);
  if (route === null) endStep(machine, job);
  else if (route.isOneWay) {
    machine.observer?.("posting", job);
    post(machine, route);
    beginSlice(machine, job);
  } else if (route.guard === null) call(machine, job, machine.newJob(route, job));
  else attemptCall(machine, job, route);
}

function endStep(machine: Machine, job: Job): void {
  const { tally } = machine;
  const { step } = job;
  if (!step.hasWork && step.think === 0 && step.nextPhase !== null) {
    passEmptyPhase(machine, job, step.nextPhase);
    return;
  }
  addTime(tally, step.slot, machine.now - job.stepStartedAt);
  tally[step.slot + WorkCell.ProcessorWait] += job.waited;
  tally[step.slot + WorkCell.Demand] += job.used;
  if (step.isWatched) watch(machine, job);
  if (step.hasWork) job.keepsCore = false;
  if (step.inGraph) {
    leaveActivity(machine, job);
    return;
  }
  job.waited = 0;
  job.used = 0;
  if (step.nextPhase === null) finish(machine, job);
  else {
    if (step.answers) replyAndGoOn(machine, job, job);
    beginStep(machine, job, step.nextPhase);
  }
}

/** A phase with nothing in it takes no time: the wait for a core counts toward the next. */
function passEmptyPhase(machine: Machine, job: Job, next: Step): void {
  const { step, stepStartedAt } = job;
  addTime(machine.tally, step.slot, 0);
  if (step.answers) reply(machine, job);
  beginStep(machine, job, next);
  job.stepStartedAt = stepStartedAt;
}

function watch(machine: Machine, { step, stepStartedAt }: Job): void {
  const time = machine.now - stepStartedAt;
  if (time > step.limit) machine.tally[step.slot + WorkCell.Exceeded]++;
  addToBins(machine.tally, step.bins, time);
}

/** `worker` answers `request` and has more to do. If the caller is on its processor, either may go first. */
export function replyAndGoOn(machine: Machine, worker: Job, request: Job): void {
  if (request.caller?.cpu === worker.cpu && machine.random.uniform() < 0.5) worker.keepsCore = true;
  reply(machine, request);
}

export function reply(machine: Machine, job: Job): void {
  const { caller, route } = job;
  job.replied = true;
  if (route.isOneWay) job.station.room++;
  else if (job.service.forwards.length > 0 && forward(machine, job)) return;
  countResponse(machine, job);
  machine.observer?.("replied", job);
  if (job.trail !== null) closeTrail(machine, job);
  if (caller === null) return;
  if (caller.attempt !== null) settleAttempt(machine, caller);
  beginSlice(machine, caller);
}

function countResponse(machine: Machine, { service, sentAt }: Job): void {
  const time = machine.now - sentAt;
  machine.tally[service.slot + EntryCell.Replies]++;
  machine.tally[service.slot + EntryCell.Response] += time;
  if (service.spectrum !== null) observe(service.spectrum, time);
}

/** Whether the request was passed on rather than answered. */
function forward(machine: Machine, job: Job): boolean {
  const route = draw(machine, job.service.forwards);
  if (route === null) return false;
  const trail = machine.newJob(job.route, null);
  trail.stage = Stage.Trail;
  trail.sentAt = job.sentAt;
  trail.work = job.abandonedBy === null ? machine.now - job.startedAt : 0;
  trail.trail = job.trail;
  job.trail = null;
  const onward = machine.newJob(route, job.caller);
  onward.trail = trail;
  if (job.caller?.attempt?.request === job) job.caller.attempt.request = onward;
  // lqsim hands a request to a pool an instant late, so a second phase that nobody else waits for goes first.
  if (onward.station.isPool && onward.cpu === job.cpu && job.cpu.queue.head === null) job.keepsCore = true;
  machine.observer?.("forwarded", job);
  deliver(machine, onward);
  return true;
}

/** The entries that forwarded a request have their answer too. */
function closeTrail(machine: Machine, job: Job): void {
  let trail = job.trail;
  job.trail = null;
  while (trail !== null) {
    const earlier: Job | null = trail.trail;
    countResponse(machine, trail);
    if (job.caller === null && trail.route.guard !== null) chargeWaste(machine, trail.route, trail.work);
    trail.trail = null;
    machine.recycle(trail);
    trail = earlier;
  }
}

/** The request's work is over, and its thread takes the next. */
export function finish(machine: Machine, job: Job): void {
  const { station, service } = job;
  if (job.cpu.scheduler === null) release(machine, job);
  addTime(machine.tally, service.slot, machine.now - job.startedAt);
  const isParked = service.phaseSlot >= 0 && endGraph(machine, job);
  if (!job.replied && !isParked) reply(machine, job);
  if (job.abandonedBy !== null) {
    chargeWaste(machine, job.abandonedBy, machine.now - job.startedAt);
    job.abandonedBy = null;
  }
  machine.observer?.("finished", job);
  if (station.isPool && job.route.kind !== RouteKind.User) release(machine, job);
  if (job.route.kind === RouteKind.User) station.users?.rest();
  else if (station.gate !== null) station.gate.finished(job);
  else {
    const next = station.queue.shift();
    if (next === null) station.idle++;
    else start(machine, next, false);
  }
  release(machine, job);
  if (isParked) job.stage = Stage.Parked;
  else machine.recycle(job);
}
