import { CallCell, EntryCell, Fork, Happening, RouteKind, Shape, Stage, WorkCell } from "../terms";
import { compute, giveWay, release } from "./cpu";
import { Attempt, attemptCall, attemptStarted, chargeWaste, settleAttempt } from "./decisions";
import { endGraph, enterGraph, leaveActivity } from "./graph";
import { Job } from "./job";
import { Latecomers } from "./latecomers";
import { Machine } from "./machine";
import { Gate, Route, Step } from "./parts";
import { Users } from "./sources";
import { add, addTime, addToBins, observe, Spectrum } from "./tally";

/** The life of a request: sent, queued, run as slices between calls, answered, finished. This is the hot path. */

/** Hands a new request to its task. */
function deliver(machine: Machine, job: Job): void {
  const station = job.station;
  machine.note(Happening.Sent, job);
  if (station.idle > 0) {
    station.idle--;
    start(machine, job, true);
    return;
  }
  job.stage = Stage.Queued;
  if (station.gate !== null) (station.gate as Gate).offer(job);
  else if (station.isRanked) {
    job.rank = job.route.rank;
    station.queue.insert(job, job.rank);
  } else station.queue.push(job);
  if (job.stage === Stage.Queued) machine.note(Happening.Queued, job);
}

/** Sends a request that gets no reply. It is lost if the task's buffer is full. */
export function post(machine: Machine, route: Route): void {
  const job = machine.newJob(route, null);
  if (job.station.room > 0) {
    job.station.room--;
    deliver(machine, job);
    return;
  }
  add(route.slot, CallCell.Lost, 1);
  machine.note(Happening.Sent, job);
  machine.note(Happening.Lost, job);
  machine.recycle(job);
}

/** Sends a request and blocks the caller until the reply. */
export function call(machine: Machine, caller: Job, request: Job): void {
  caller.stage = Stage.Blocked;
  machine.note(Happening.Blocked, caller);
  // The order matters only under priorities: a single server competes for the core, and a pool is an instant late.
  if (caller.cpu.scheduler === null || request.station.threads > 1) release(machine, caller);
  deliver(machine, request);
  release(machine, caller);
}

/** The request has a thread, which either `wasIdle` or comes straight from other work. */
export function start(machine: Machine, job: Job, wasIdle: bool): void {
  const route = job.route;
  const service = job.service;
  addTime(route.slot, machine.now - job.sentAt);
  job.startedAt = machine.now;
  // A thread of a pool leaves its core between requests. Once it has one again, it need not give way a second time.
  job.keepsCore = wasIdle || (!service.start.hasWork && job.station.threads > 1 && route.kind !== RouteKind.User);
  if (route.guard !== null) attemptStarted(job);
  if (service.phaseSlot !== 0) enterGraph(machine, job);
  machine.note(Happening.Started, job);
  beginStep(machine, job, service.start);
}

export function beginStep(machine: Machine, job: Job, step: Step): void {
  job.step = step;
  job.stepStartedAt = machine.now;
  job.routeIndex = 0;
  job.callsMade = 0;
  machine.note(Happening.Activity, job);
  if (step.think > 0) {
    think(machine, job);
    return;
  }
  if (!step.hasWork && !job.keepsCore && !job.onCore && leadsOn(step)) endStep(machine, job);
  else if (job.keepsCore || !step.hasWork || !giveWay(machine, job)) beginSlice(machine, job);
  else {
    if (machine.latecomers === null) machine.latecomers = new Latecomers(machine);
    (machine.latecomers as Latecomers).add(job);
  }
}

/** Whether another step surely follows. A thread that has yet to give way does so only when it comes to one with work. */
function leadsOn(step: Step): bool {
  const junction = step.junction;
  if (junction === null) return step.nextPhase !== null;
  return junction.needed === 0 && (junction.fork === Fork.Loop ? junction.end !== null : junction.to.length > 0);
}

function think(machine: Machine, job: Job): void {
  release(machine, job);
  job.stage = Stage.Think;
  job.keepsCore = true;
  machine.calendar.add(job, machine.now + job.step.think * machine.random.exponential());
  machine.note(Happening.Thinking, job);
}

export function beginSlice(machine: Machine, job: Job): void {
  const step = job.step;
  const random = machine.random;
  job.stage = Stage.Slice;
  job.work =
    step.slice *
    (step.shape === Shape.Exponential ? random.exponential() : random.shaped(step.shape, step.shapeParameter));
  job.used += job.work;
  compute(machine, job);
}

/** One of `routes` by their cumulative probabilities, or none. */
function draw(machine: Machine, routes: Route[]): Route | null {
  const chance = machine.random.uniform();
  for (let index = 0; index < routes.length; index++) if (chance < routes[index].threshold) return routes[index];
  return null;
}

/** The next of a step's calls in their order. A fraction of a call is made with that probability. */
function nextInOrder(machine: Machine, job: Job): Route | null {
  const routes = job.step.routes;
  for (; job.routeIndex < routes.length; job.routeIndex++) {
    const route = routes[job.routeIndex];
    const left = route.threshold - f64(job.callsMade++);
    if (left >= 1 || (left > 0 && machine.random.uniform() < left)) return route;
    job.callsMade = 0;
  }
  return null;
}

/** A slice has ended: the job makes a call, or its step is over. */
export function endSlice(machine: Machine, job: Job): void {
  const routes = job.step.routes;
  const isDeterministic = job.step.isDeterministic;
  const route: Route | null =
    routes.length === 0 ? null : isDeterministic ? nextInOrder(machine, job) : draw(machine, routes);
  if (route === null) endStep(machine, job);
  else if (route.isOneWay) {
    machine.note(Happening.Posting, job);
    post(machine, route);
    beginSlice(machine, job);
  } else if (route.guard === null) call(machine, job, machine.newJob(route, job));
  else attemptCall(machine, job, route);
}

function endStep(machine: Machine, job: Job): void {
  const step = job.step;
  if (!step.hasWork && step.think === 0 && step.nextPhase !== null) {
    passEmptyPhase(machine, job, step.nextPhase as Step);
    return;
  }
  const time = machine.now - job.stepStartedAt;
  addTime(step.slot, time);
  add(step.slot, WorkCell.ProcessorWait, job.waited);
  add(step.slot, WorkCell.Demand, job.used);
  if (time > step.limit) add(step.slot, WorkCell.Exceeded, 1);
  if (step.bins !== null) addToBins(step.bins, time);
  if (step.hasWork) job.keepsCore = false;
  if (step.inGraph) {
    leaveActivity(machine, job);
    return;
  }
  job.waited = 0;
  job.used = 0;
  if (step.nextPhase === null) finish(machine, job);
  else {
    if (step.replies.length > 0) replyAndGoOn(machine, job, job);
    beginStep(machine, job, step.nextPhase as Step);
  }
}

/** A phase with nothing in it takes no time: the wait for a core counts toward the next. */
function passEmptyPhase(machine: Machine, job: Job, next: Step): void {
  const step = job.step;
  const stepStartedAt = job.stepStartedAt;
  addTime(step.slot, 0);
  if (step.replies.length > 0) reply(machine, job);
  beginStep(machine, job, next);
  job.stepStartedAt = stepStartedAt;
}

/** `worker` answers `request` and has more to do. If the caller is on its processor, either may go first. */
export function replyAndGoOn(machine: Machine, worker: Job, request: Job): void {
  const caller = request.caller;
  if (caller !== null && caller.cpu === worker.cpu && machine.random.uniform() < 0.5) worker.keepsCore = true;
  reply(machine, request);
}

export function reply(machine: Machine, job: Job): void {
  const caller = job.caller;
  const route = job.route;
  job.replied = true;
  if (route.isOneWay) job.station.room++;
  else if (job.service.forwards.length > 0 && forward(machine, job)) return;
  countResponse(machine, job);
  machine.note(Happening.Replied, job);
  if (job.trail !== null) closeTrail(machine, job);
  if (caller === null) return;
  if (caller.attempt !== null) settleAttempt(machine, caller);
  beginSlice(machine, caller);
}

function countResponse(machine: Machine, job: Job): void {
  const service = job.service;
  const time = machine.now - job.sentAt;
  add(service.slot, EntryCell.Replies, 1);
  add(service.slot, EntryCell.Response, time);
  if (service.spectrum !== null) observe(service.spectrum as Spectrum, time);
}

/** Whether the request was passed on rather than answered. */
function forward(machine: Machine, job: Job): bool {
  const route = draw(machine, job.service.forwards);
  if (route === null) return false;
  const trail = machine.newJob(job.route, null);
  trail.stage = Stage.Trail;
  trail.sentAt = job.sentAt;
  trail.work = job.isAbandoned ? 0 : machine.now - job.startedAt;
  trail.trail = job.trail;
  job.trail = null;
  const onward = machine.newJob(route, job.caller);
  onward.trail = trail;
  const attempt: Attempt | null = job.caller === null ? null : (job.caller as Job).attempt;
  if (attempt !== null && attempt.request === job) attempt.request = onward;
  // lqsim hands a request to a pool an instant late, so a second phase that nobody else waits for goes first.
  if (onward.station.threads > 1 && onward.cpu === job.cpu && job.cpu.queue.head === null) job.keepsCore = true;
  machine.note(Happening.Forwarded, job);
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
    if (job.caller === null && trail.route.guard !== null) chargeWaste(trail.route, trail.work);
    trail.trail = null;
    machine.recycle(trail);
    trail = earlier;
  }
}

/** The request's work is over, and its thread takes the next. */
export function finish(machine: Machine, job: Job): void {
  const station = job.station;
  const service = job.service;
  if (job.cpu.scheduler === null) release(machine, job);
  addTime(service.slot, machine.now - job.startedAt);
  const isParked = service.phaseSlot !== 0 && endGraph(machine, job);
  if (!job.replied && !isParked) reply(machine, job);
  if (job.isAbandoned) {
    chargeWaste(job.route, machine.now - job.startedAt);
    job.isAbandoned = false;
  }
  machine.note(Happening.Finished, job);
  if (station.threads > 1 && job.route.kind !== RouteKind.User) release(machine, job);
  if (job.route.kind === RouteKind.User) (station.users as Users).rest();
  else if (station.gate !== null) (station.gate as Gate).finished(job);
  else {
    const next = station.queue.shift();
    if (next === null) station.idle++;
    else start(machine, next, false);
  }
  release(machine, job);
  if (isParked) job.stage = Stage.Parked;
  else machine.recycle(job);
}
