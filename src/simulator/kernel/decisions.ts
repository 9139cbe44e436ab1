import { DecisionCell, Happening, Stage } from "../terms";
import { release } from "./cpu";
import { beginSlice, call } from "./flow";
import { Job } from "./job";
import { Alarm, Machine } from "./machine";
import { Guard, Route } from "./parts";
import { add } from "./tally";
import { unset } from "./unset";

/** A caller's state in a guarded call. It rings when the timeout has passed. */
export class Attempt extends Alarm {
  caller: Job = unset<Job>();
  /** Null between guarded calls. */
  route: Route | null = null;
  /** The request of this attempt, or the one that it was forwarded as. */
  request: Job | null = null;
  retries: f64 = 0;
  isAborting: bool = false;
  beganAt: f64 = 0;

  get guard(): Guard {
    return (this.route as Route).guard as Guard;
  }

  ring(): void {
    const request = this.request as Job;
    const gate = request.station.gate;
    const isOriginal = request.route === this.route;
    this.machine.note(Happening.TimedOut, request);
    request.caller = null;
    if (isOriginal && request.stage === Stage.Queued) {
      if (gate === null) request.station.queue.remove(request);
      else gate.withdraw(request);
      this.machine.recycle(request);
    } else request.isAbandoned = isOriginal;
    fail(this.machine, this.caller);
  }
}

export function attemptCall(machine: Machine, caller: Job, route: Route): void {
  if (caller.attempt === null) caller.attempt = new Attempt(machine);
  const attempt = caller.attempt as Attempt;
  attempt.caller = caller;
  attempt.route = route;
  attempt.retries = 0;
  attempt.isAborting = false;
  attempt.beganAt = machine.now;
  tryOnce(machine, caller);
}

/** The sleep before a retry is over. */
export function retry(machine: Machine, caller: Job): void {
  (caller.attempt as Attempt).retries++;
  machine.note(Happening.Retried, caller);
  tryOnce(machine, caller);
}

function tryOnce(machine: Machine, caller: Job): void {
  const attempt = caller.attempt as Attempt;
  const guard = attempt.guard;
  const request = machine.newJob(attempt.route as Route, caller);
  const station = request.station;
  const gate = station.gate;
  const isFree = gate === null ? station.idle > 0 : gate.admits(request.service);
  const waiting: f64 = gate === null ? station.queue.length : gate.length();
  if (!isFree && waiting >= guard.queueLimit) {
    machine.note(Happening.Sent, request);
    machine.note(Happening.Refused, request);
    machine.recycle(request);
    fail(machine, caller);
    return;
  }
  attempt.request = request;
  if (!isFree || guard.endsOnReply) attempt.set(machine.now + guard.timeout);
  call(machine, caller, request);
}

function fail(machine: Machine, caller: Job): void {
  const attempt = caller.attempt as Attempt;
  const guard = attempt.guard;
  attempt.request = null;
  release(machine, caller);
  if (attempt.retries < guard.maxRetries) {
    const grows = guard.backoff !== 1 && guard.sleep > 0;
    const sleep = grows ? guard.sleep * guard.backoff ** attempt.retries : guard.sleep;
    caller.stage = Stage.Sleep;
    machine.calendar.add(caller, machine.now + sleep * (1 - guard.jitter * machine.random.uniform()));
    machine.note(Happening.Sleeping, caller);
    return;
  }
  attempt.isAborting = true;
  machine.note(Happening.Aborted, caller);
  const path = guard.abortPath;
  if (path !== null) call(machine, caller, machine.newJob(path, caller));
  else {
    caller.stage = Stage.AbortDelay;
    machine.calendar.add(caller, machine.now + guard.abortDelay * machine.random.exponential());
  }
}

/** A guarded request has a thread, which ends a timeout on the wait. */
export function attemptStarted(request: Job): void {
  const attempt = (request.caller as Job).attempt as Attempt;
  if (!attempt.guard.endsOnReply) attempt.set(Infinity);
}

/** The caller is about to carry on, after any kind of call. */
export function settleAttempt(machine: Machine, caller: Job): void {
  const attempt = caller.attempt as Attempt;
  if (attempt.route === null) return;
  const slot = attempt.guard.slot;
  const isAborting = attempt.isAborting;
  add(slot, isAborting ? DecisionCell.Aborts : DecisionCell.Successes, 1);
  add(slot, isAborting ? DecisionCell.AbortTime : DecisionCell.SuccessTime, machine.now - attempt.beganAt);
  add(slot, isAborting ? DecisionCell.AbortRetries : DecisionCell.SuccessRetries, attempt.retries);
  attempt.set(Infinity);
  attempt.route = null;
  attempt.request = null;
}

export function endAbortDelay(machine: Machine, caller: Job): void {
  settleAttempt(machine, caller);
  beginSlice(machine, caller);
}

/** A thread of the resource was held for `time` by a request whose reply nobody awaits. */
export function chargeWaste(route: Route, time: f64): void {
  add((route.guard as Guard).slot, DecisionCell.Wasted, time);
}
