import { release } from "./cpu";
import { beginSlice, call } from "./flow";
import { type Job, Stage } from "./job";
import { DecisionCell } from "./layout";
import { Alarm, type Machine } from "./machine";
import type { Guard, Route } from "./parts";

/** A caller's state in a guarded call. It rings when the timeout has passed. */
export class Attempt extends Alarm {
  /** Null between guarded calls. */
  route: Route | null = null;
  /** The request of this attempt, or the one that it was forwarded as. */
  request: Job | null = null;
  retries = 0;
  isAborting = false;
  beganAt = 0.5;
  endsOnReply = false;

  constructor(
    machine: Machine,
    private readonly caller: Job,
  ) {
    super(machine);
  }

  ring(): void {
    const { machine, caller } = this;
    const request = this.request as Job;
    const { station } = request;
    const isOriginal = request.route === this.route;
    machine.observer?.("timed-out", request);
    request.caller = null;
    if (isOriginal && request.stage === Stage.Queued) {
      if (station.gate === null) station.queue.remove(request);
      else station.gate.withdraw(request);
      machine.recycle(request);
    } else if (isOriginal) request.abandonedBy = this.route;
    fail(machine, caller);
  }
}

export function attemptCall(machine: Machine, caller: Job, route: Route): void {
  caller.attempt ??= new Attempt(machine, caller);
  const { attempt } = caller;
  attempt.route = route;
  attempt.retries = 0;
  attempt.isAborting = false;
  attempt.beganAt = machine.now;
  tryOnce(machine, caller);
}

/** The sleep before a retry is over. */
export function retry(machine: Machine, caller: Job): void {
  (caller.attempt as Attempt).retries++;
  machine.observer?.("retried", caller);
  tryOnce(machine, caller);
}

function tryOnce(machine: Machine, caller: Job): void {
  const { decisions } = machine.network;
  const attempt = caller.attempt as Attempt;
  const route = attempt.route as Route;
  const { index } = route.guard as Guard;
  const request = machine.newJob(route, caller);
  const { station } = request;
  const isFree = station.gate === null ? station.idle > 0 : station.gate.admits(route.target);
  if (!isFree && (station.gate ?? station.queue).length >= decisions.queueLimit[index]) {
    machine.observer?.("sent", request);
    machine.observer?.("refused", request);
    machine.recycle(request);
    fail(machine, caller);
    return;
  }
  attempt.request = request;
  attempt.endsOnReply = decisions.onResponse[index];
  if (!isFree || attempt.endsOnReply) attempt.set(machine.now + decisions.timeout[index]);
  call(machine, caller, request);
}

function fail(machine: Machine, caller: Job): void {
  const { decisions } = machine.network;
  const { random, calendar } = machine;
  const attempt = caller.attempt as Attempt;
  const { index, abort } = (attempt.route as Route).guard as Guard;
  attempt.request = null;
  release(machine, caller);
  if (attempt.retries < decisions.maxRetries[index]) {
    const sleep = decisions.sleep[index] && decisions.sleep[index] * decisions.backoff[index] ** attempt.retries;
    caller.stage = Stage.Sleep;
    calendar.add(caller.id, machine.now + sleep * (1 - decisions.jitter[index] * random.uniform()));
    machine.observer?.("sleeping", caller);
    return;
  }
  attempt.isAborting = true;
  machine.observer?.("aborted", caller);
  if (abort !== null) call(machine, caller, machine.newJob(abort, caller));
  else {
    caller.stage = Stage.AbortDelay;
    calendar.add(caller.id, machine.now + decisions.abortDelay[index] * random.exponential());
  }
}

/** A guarded request has a thread, which ends a timeout on the wait. */
export function attemptStarted(request: Job): void {
  const attempt = request.caller?.attempt;
  if (attempt && !attempt.endsOnReply) attempt.set(Infinity);
}

/** The caller is about to carry on, after any kind of call. */
export function settleAttempt(machine: Machine, caller: Job): void {
  const attempt = caller.attempt as Attempt;
  if (attempt.route === null) return;
  const { tally } = machine;
  const { slot } = attempt.route.guard as Guard;
  const { isAborting } = attempt;
  tally[slot + (isAborting ? DecisionCell.Aborts : DecisionCell.Successes)]++;
  tally[slot + (isAborting ? DecisionCell.AbortTime : DecisionCell.SuccessTime)] += machine.now - attempt.beganAt;
  tally[slot + (isAborting ? DecisionCell.AbortRetries : DecisionCell.SuccessRetries)] += attempt.retries;
  attempt.set(Infinity);
  attempt.route = null;
  attempt.request = null;
}

export function endAbortDelay(machine: Machine, caller: Job): void {
  settleAttempt(machine, caller);
  beginSlice(machine, caller);
}

/** A thread of the resource was held for `time` by a request whose reply nobody awaits. */
export function chargeWaste(machine: Machine, route: Route, time: number): void {
  machine.tally[(route.guard as Guard).slot + DecisionCell.Wasted] += time;
}
