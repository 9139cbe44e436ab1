import { compute, release } from "./cpu";
import { beginStep, finish, reply, replyAndGoOn } from "./flow";
import type { JoinGate } from "./gates";
import { type Job, Stage } from "./job";
import { addTime, addToBins, WorkCell } from "./layout";
import type { Machine } from "./machine";
import type { Junction, Service } from "./parts";

/** Activity graphs. A job that forks waits until its branches, and all that follows their joins, have ended. */
export class Scope {
  /** Loops that the job is inside, the innermost last. */
  readonly loops: Junction[] = [];
  /** For a branch: the job that forked it, and the join that it waits at. */
  parent: Job | null = null;
  join: Junction | null = null;
  /** For a job that has forked. `arrived` and `waiters` stand beside the fork's `joins`. */
  fork: Junction | null = null;
  forkedAt = 0.5;
  branches = 0;
  readonly arrived: number[] = [];
  readonly waiters: (Job | null)[] = [];
  /** For a request: 0 before its reply and 1 after. */
  phase = 0;
  phaseStartedAt = 0.5;
  /** Whether it waits at a join across entries, or for the request that completed that join to end. */
  isHeld = false;
  parkedAt = 0.5;
  /** Requests to other entries that it has joined with. */
  readonly partners: Job[] = [];
}

const scopeOf = (job: Job): Scope => job.scope as Scope;

export function enterGraph(machine: Machine, job: Job): void {
  job.scope ??= new Scope();
  job.scope.phase = 0;
  job.scope.phaseStartedAt = machine.now;
}

function endPhase(machine: Machine, request: Job): void {
  const scope = scopeOf(request);
  const time = machine.now - scope.phaseStartedAt;
  addTime(machine.tally, request.service.phaseSlot + scope.phase * WorkCell.Size, time);
  addToBins(machine.tally, request.service.phaseBins[scope.phase], time);
  scope.phase = 1;
  scope.phaseStartedAt = machine.now;
}

/** The request gives up its thread. Returns whether it must be kept for a join across entries. */
export function endGraph(machine: Machine, request: Job): boolean {
  const scope = scopeOf(request);
  endPhase(machine, request);
  if (scope.isHeld) return true;
  for (let partner = scope.partners.pop(); partner; partner = scope.partners.pop()) {
    scopeOf(partner).isHeld = false;
    if (partner.stage !== Stage.Parked) continue;
    if (!partner.replied) reply(machine, partner);
    machine.recycle(partner);
  }
  return false;
}

function answer(machine: Machine, job: Job, service: Service): void {
  const { root } = job;
  if (root.service === service) {
    if (root.replied) return;
    replyAndGoOn(machine, job, root);
    endPhase(machine, root);
    return;
  }
  for (const partner of scopeOf(root).partners) {
    if (partner.service === service && !partner.replied) replyAndGoOn(machine, job, partner);
  }
}

export function leaveActivity(machine: Machine, job: Job): void {
  const { root, step } = job;
  const slot = root.service.phaseSlot + scopeOf(root).phase * WorkCell.Size;
  machine.tally[slot + WorkCell.ProcessorWait] += job.waited;
  machine.tally[slot + WorkCell.Demand] += job.used;
  job.waited = 0;
  job.used = 0;
  for (let index = 0; index < step.replies.length; index++) answer(machine, job, step.replies[index]);
  const { junction } = step;
  if (junction === null) endPath(machine, job);
  else if (junction.needed === 0) pass(machine, job, junction);
  else if (junction.parked === null) reachJoin(machine, job, junction);
  else meetOtherEntries(machine, job, junction, junction.parked);
}

/** Takes the fork side of a junction. */
function pass(machine: Machine, job: Job, junction: Junction): void {
  const { fork, to, thresholds, end } = junction;
  if (fork === "and") {
    split(machine, job, junction);
    return;
  }
  let branch = 0;
  if (fork !== "single") {
    const chance = machine.random.uniform();
    while (branch < to.length && chance >= thresholds[branch]) branch++;
  }
  if (branch < to.length) {
    if (fork === "loop") scopeOf(job).loops.push(junction);
    beginStep(machine, job, to[branch]);
  } else if (end !== null) beginStep(machine, job, end);
  else endPath(machine, job);
}

function split(machine: Machine, job: Job, fork: Junction): void {
  const scope = scopeOf(job);
  const { to, joins } = fork;
  job.stage = Stage.Forked;
  scope.fork = fork;
  scope.forkedAt = machine.now;
  scope.branches = to.length;
  for (let join = 0; join < joins.length; join++) {
    scope.arrived[join] = 0;
    scope.waiters[join] = null;
  }
  machine.observer?.("forked", job);
  // The branches join the line for a core in random order.
  for (let left = to.length; left > 0; left--) {
    const pick = left > 1 ? machine.random.below(left) : 0;
    const step = to[pick];
    to[pick] = to[left - 1];
    to[left - 1] = step;
    const branch = machine.newJob(job.route, null);
    branch.root = job.root;
    branch.keepsCore = true;
    branch.scope ??= new Scope();
    branch.scope.parent = job;
    machine.observer?.("branched", branch);
    beginStep(machine, branch, step);
  }
  release(machine, job);
}

/** The job has nothing to follow: it goes round its loop again, or ends. */
function endPath(machine: Machine, job: Job): void {
  const loop = scopeOf(job).loops.pop();
  if (loop) pass(machine, job, loop);
  else endJob(machine, job);
}

function endJob(machine: Machine, job: Job): void {
  const scope = scopeOf(job);
  const { parent } = scope;
  scope.loops.length = 0;
  if (parent === null) {
    finish(machine, job);
    return;
  }
  release(machine, job);
  machine.observer?.("merged", job);
  scope.parent = null;
  job.root = job;
  job.waited = 0;
  machine.recycle(job);
  leaveFork(machine, parent);
}

function leaveFork(machine: Machine, forker: Job): void {
  if (--scopeOf(forker).branches === 0) endPath(machine, forker);
}

/** The first branch to arrive waits for the rest. As in lqsim, it needs a core to take note of each. */
function reachJoin(machine: Machine, job: Job, join: Junction): void {
  const own = scopeOf(job);
  let forker = own.parent;
  while (forker !== null && !scopeOf(forker).fork?.joins.includes(join)) forker = scopeOf(forker).parent;
  if (forker === null) {
    pass(machine, job, join);
    return;
  }
  const scope = scopeOf(forker);
  const place = (scope.fork as Junction).joins.indexOf(join);
  const arrived = ++scope.arrived[place];
  if (arrived === join.needed) countJoin(machine, join, machine.now - scope.forkedAt);
  if (arrived > 1) {
    const waiter = scope.waiters[place];
    if (waiter?.stage === Stage.AtJoin) wake(machine, waiter);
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
  const { parent, join } = scopeOf(waiter) as { parent: Job; join: Junction };
  const scope = scopeOf(parent);
  const place = (scope.fork as Junction).joins.indexOf(join);
  waiter.waited = 0;
  if (scope.arrived[place] < join.needed) {
    waiter.stage = Stage.AtJoin;
    machine.observer?.("blocked", waiter);
    release(machine, waiter);
    return;
  }
  scope.waiters[place] = null;
  waiter.keepsCore = false;
  pass(machine, waiter, join);
}

function countJoin(machine: Machine, join: Junction, delay: number): void {
  addTime(machine.tally, join.slot, delay);
  addToBins(machine.tally, join.bins, delay);
}

/** The last of the requests to arrive goes on for them all. The others give up their threads. */
function meetOtherEntries(machine: Machine, job: Job, join: Junction, parked: readonly Job[][]): void {
  const { root } = job;
  const scope = scopeOf(root);
  const gate = job.station.gate as JoinGate;
  const side = join.from.indexOf(job.step);
  let present = 1;
  for (let other = 0; other < parked.length; other++) if (other !== side && parked[other].length > 0) present++;
  if (present < join.needed) {
    scope.isHeld = true;
    scope.parkedAt = machine.now;
    parked[side].push(root);
    gate.hold(root);
    endJob(machine, job);
    return;
  }
  let firstAt = machine.now;
  for (let other = 0; other < parked.length; other++) {
    const partner = other === side ? undefined : parked[other].shift();
    if (!partner) continue;
    const { partners, parkedAt } = scopeOf(partner);
    firstAt = Math.min(firstAt, parkedAt);
    gate.letGo(partner);
    if (partner === root) scope.isHeld = false;
    else {
      scope.partners.push(partner, ...partners);
      partners.length = 0;
    }
  }
  countJoin(machine, join, machine.now - firstAt);
  pass(machine, job, join);
}
