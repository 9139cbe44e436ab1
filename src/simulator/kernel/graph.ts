import { Fork, Happening, Stage, WorkCell } from "../terms";
import { compute, release } from "./cpu";
import { beginStep, finish, reply, replyAndGoOn } from "./flow";
import { JoinGate } from "./gates";
import { Job } from "./job";
import { Machine } from "./machine";
import { Junction, Service, Step } from "./parts";
import { add, addTime, addToBins, Slot } from "./tally";

/** Activity graphs. A job that forks waits until its branches, and all that follows their joins, have ended. */
export class Scope {
  /** Loops that the job is inside, the innermost last. */
  readonly loops: Junction[] = [];
  /** For a branch: the job that forked it, and the join that it waits at. */
  parent: Job | null = null;
  join: Junction | null = null;
  /** For a job that has forked. `arrived` and `waiters` stand beside the fork's `joins`. */
  fork: Junction | null = null;
  forkedAt: f64 = 0;
  branches: i32 = 0;
  readonly arrived: i32[] = [];
  readonly waiters: (Job | null)[] = [];
  /** For a request: whether it is past its reply. */
  isSecondPhase: bool = false;
  phaseStartedAt: f64 = 0;
  /** Whether it waits at a join across entries, or for `holder`, the request that completed that join, to end. */
  isHeld: bool = false;
  holder: Job | null = null;
  parkedAt: f64 = 0;
  /** Requests to other entries that it has joined with. */
  readonly partners: Job[] = [];
}

function scopeOf(job: Job): Scope {
  return job.scope as Scope;
}

function giveScope(job: Job): Scope {
  if (job.scope === null) job.scope = new Scope();
  return scopeOf(job);
}

function phaseSlotOf(request: Job): Slot {
  return request.service.phaseSlot + (scopeOf(request).isSecondPhase ? 8 * WorkCell.Size : 0);
}

export function enterGraph(machine: Machine, job: Job): void {
  const scope = giveScope(job);
  scope.isSecondPhase = false;
  scope.phaseStartedAt = machine.now;
}

function endPhase(machine: Machine, request: Job): void {
  const scope = scopeOf(request);
  const time = machine.now - scope.phaseStartedAt;
  addTime(phaseSlotOf(request), time);
  addToBins(scope.isSecondPhase ? request.service.secondBins : request.service.firstBins, time);
  scope.isSecondPhase = true;
  scope.phaseStartedAt = machine.now;
}

/** The request gives up its thread. Returns whether it must be kept for a join across entries. */
export function endGraph(machine: Machine, request: Job): bool {
  const scope = scopeOf(request);
  endPhase(machine, request);
  if (scope.isHeld) return true;
  while (scope.partners.length > 0) {
    const partner = scope.partners.pop();
    scopeOf(partner).isHeld = false;
    scopeOf(partner).holder = null;
    if (partner.stage !== Stage.Parked) continue;
    if (!partner.replied) reply(machine, partner);
    machine.recycle(partner);
  }
  return false;
}

function answer(machine: Machine, job: Job, service: Service): void {
  const root = job.root;
  if (root.service === service) {
    if (root.replied) return;
    replyAndGoOn(machine, job, root);
    endPhase(machine, root);
    return;
  }
  const partners = scopeOf(root).partners;
  for (let place = 0; place < partners.length; place++) {
    if (partners[place].service === service && !partners[place].replied) replyAndGoOn(machine, job, partners[place]);
  }
}

export function leaveActivity(machine: Machine, job: Job): void {
  const step = job.step;
  const slot = phaseSlotOf(job.root);
  add(slot, WorkCell.ProcessorWait, job.waited);
  add(slot, WorkCell.Demand, job.used);
  job.waited = 0;
  job.used = 0;
  for (let place = 0; place < step.replies.length; place++) answer(machine, job, step.replies[place]);
  const junction = step.junction;
  if (junction === null) endPath(machine, job);
  else if (junction.needed === 0) pass(machine, job, junction);
  else if (junction.isAcrossEntries) meetOtherEntries(machine, job, junction);
  else reachJoin(machine, job, junction);
}

/** Takes the fork side of a junction. */
function pass(machine: Machine, job: Job, junction: Junction): void {
  const to = junction.to;
  if (junction.fork === Fork.And && to.length > 0) {
    split(machine, job, junction);
    return;
  }
  let branch = 0;
  if (junction.fork !== Fork.Single) {
    const chance = machine.random.uniform();
    while (branch < to.length && chance >= junction.thresholds[branch]) branch++;
  }
  if (branch < to.length) {
    if (junction.fork === Fork.Loop) scopeOf(job).loops.push(junction);
    beginStep(machine, job, to[branch]);
  } else if (junction.end !== null) beginStep(machine, job, junction.end as Step);
  else endPath(machine, job);
}

function split(machine: Machine, job: Job, fork: Junction): void {
  const scope = scopeOf(job);
  const to = fork.to;
  job.stage = Stage.Forked;
  scope.fork = fork;
  scope.forkedAt = machine.now;
  scope.branches = to.length;
  for (let join = 0; join < fork.joins.length; join++) {
    if (join < scope.arrived.length) scope.arrived[join] = 0;
    else {
      scope.arrived.push(0);
      scope.waiters.push(null);
    }
  }
  machine.note(Happening.Forked, job);
  // The branches join the line for a core in random order.
  for (let left = to.length; left > 0; left--) {
    const pick = machine.random.below(left);
    const step = to[pick];
    to[pick] = to[left - 1];
    to[left - 1] = step;
    const branch = machine.newJob(job.route, null);
    branch.root = job.root;
    branch.keepsCore = true;
    giveScope(branch).parent = job;
    machine.note(Happening.Branched, branch);
    beginStep(machine, branch, step);
  }
  release(machine, job);
}

/** The job has nothing to follow: it goes round its loop again, or ends. */
function endPath(machine: Machine, job: Job): void {
  const loops = scopeOf(job).loops;
  if (loops.length > 0) pass(machine, job, loops.pop());
  else endJob(machine, job);
}

function endJob(machine: Machine, job: Job): void {
  const scope = scopeOf(job);
  const parent = scope.parent;
  while (scope.loops.length > 0) scope.loops.pop();
  if (parent === null) {
    finish(machine, job);
    return;
  }
  release(machine, job);
  machine.note(Happening.Merged, job);
  scope.parent = null;
  job.root = job;
  machine.recycle(job);
  leaveFork(machine, parent);
}

function leaveFork(machine: Machine, forker: Job): void {
  if (--scopeOf(forker).branches === 0) endPath(machine, forker);
}

function placeOf(join: Junction, forker: Job): i32 {
  return (scopeOf(forker).fork as Junction).joins.indexOf(join);
}

/** The first branch to arrive waits for the rest. As in lqsim, it needs a core to take note of each. */
function reachJoin(machine: Machine, job: Job, join: Junction): void {
  const own = scopeOf(job);
  let forker = own.parent;
  while (forker !== null && placeOf(join, forker) < 0) forker = scopeOf(forker).parent;
  if (forker === null) {
    pass(machine, job, join);
    return;
  }
  const scope = scopeOf(forker);
  const place = placeOf(join, forker);
  const arrived = ++scope.arrived[place];
  if (arrived === join.needed) countJoin(join, machine.now - scope.forkedAt);
  if (arrived > 1) {
    const waiter = scope.waiters[place];
    if (waiter !== null && waiter.stage === Stage.AtJoin) wake(machine, waiter);
    endJob(machine, job);
    return;
  }
  const parent = own.parent as Job;
  scope.waiters[place] = job;
  own.join = join;
  own.parent = forker;
  scope.branches++;
  release(machine, job);
  wake(machine, job);
  leaveFork(machine, parent);
}

function wake(machine: Machine, waiter: Job): void {
  waiter.stage = Stage.Joining;
  waiter.work = 0;
  compute(machine, waiter);
}

/** A waiter has a core. */
export function checkJoin(machine: Machine, waiter: Job): void {
  const forker = scopeOf(waiter).parent as Job;
  const join = scopeOf(waiter).join as Junction;
  const place = placeOf(join, forker);
  waiter.waited = 0;
  if (scopeOf(forker).arrived[place] < join.needed) {
    waiter.stage = Stage.AtJoin;
    machine.note(Happening.Blocked, waiter);
    release(machine, waiter);
    return;
  }
  scopeOf(forker).waiters[place] = null;
  waiter.keepsCore = false;
  pass(machine, waiter, join);
}

function countJoin(join: Junction, delay: f64): void {
  addTime(join.slot, delay);
  addToBins(join.bins, delay);
}

function adopt(holder: Job, partner: Job): void {
  scopeOf(partner).holder = holder;
  scopeOf(holder).partners.push(partner);
}

/** The last of the requests to arrive goes on for them all. The others give up their threads. */
function meetOtherEntries(machine: Machine, job: Job, join: Junction): void {
  const root = job.root;
  const scope = scopeOf(root);
  const parked = join.parked;
  const side = join.from.indexOf(job.step);
  let present = 1;
  for (let other = 0; other < parked.length; other++) if (other !== side && parked[other].length > 0) present++;
  if (present < join.needed) {
    scope.isHeld = true;
    scope.parkedAt = machine.now;
    parked[side].push(root);
    root.service.parked++;
    endJob(machine, job);
    return;
  }
  let firstAt = machine.now;
  for (let other = 0; other < parked.length; other++) {
    if (other === side || parked[other].length === 0) continue;
    const partner = parked[other].shift();
    const inherited = scopeOf(partner).partners;
    firstAt = min(firstAt, scopeOf(partner).parkedAt);
    partner.service.parked--;
    if (partner === root) scope.isHeld = false;
    else {
      adopt(root, partner);
      while (inherited.length > 0) adopt(root, inherited.pop());
    }
  }
  (job.station.gate as JoinGate).startAdmitted();
  countJoin(join, machine.now - firstAt);
  pass(machine, job, join);
}
