import type { Diagnostic } from "../model/diagnostic";
import { findDeadlock } from "./deadlock";
import { endAbortDelay, retry } from "./decisions";
import { beginSlice, endSlice } from "./flow";
import { checkJoin } from "./graph";
import { holdsThread, type Job, Stage } from "./job";
import { EntryCell } from "./layout";
import { Machine } from "./machine";
import { type Backlog, backlogOf, crowded } from "./overload";
import type { CoreScheduler } from "./parts";
import { type Blueprint, Plant } from "./plant";
import { drain, type Spectrum } from "./spectrum";

/** A stretch of a run: it ends after `duration` of model time or after `events`, whichever comes first. */
export interface Stretch {
  readonly duration: number;
  readonly events: number;
}

/** What one replication measured over a time. Plain data, so that it can pass between threads. */
export interface Measures {
  duration: number;
  readonly tally: Float64Array;
  readonly spectra: readonly Spectrum[];
}

export interface Segment extends Measures {
  readonly events: number;
  readonly backlog: Backlog;
  /** Why the replication cannot go on. */
  readonly failure?: Diagnostic;
}

/** Events between two looks at whether the run is still healthy. */
const BURST = 16_384;
const MOST_EVENTS_AT_ONE_INSTANT = 2_000_000;

function resume(machine: Machine, job: Job): void {
  switch (job.stage) {
    case Stage.Think:
      beginSlice(machine, job);
      break;
    case Stage.Turn:
      (job.cpu.scheduler as CoreScheduler).endTurn(job);
      break;
    case Stage.Joining:
      checkJoin(machine, job);
      break;
    case Stage.Sleep:
      retry(machine, job);
      break;
    default:
      endAbortDelay(machine, job);
  }
}

/** Handles at most `most` events that are due before `until`, and returns how many there were. */
export function runEvents(machine: Machine, until: number, most: number): number {
  const { calendar, jobs, alarms } = machine;
  let handled = 0;
  for (; handled < most; handled++) {
    const time = calendar.nextTime;
    if (time >= until) break;
    machine.now = time;
    const id = calendar.take();
    if ((id & 1) === 0) {
      const job = jobs[id >> 1];
      if (job.stage === Stage.Slice) endSlice(machine, job);
      else resume(machine, job);
    } else {
      const alarm = alarms[id >> 1];
      alarm.due = Infinity;
      alarm.ring();
    }
  }
  return handled;
}

/** One independent run of a model from an empty start. */
export class Replication {
  readonly machine: Machine;
  readonly plant: Plant;
  events = 0;
  private eventsAtThisInstant = 0;

  constructor(
    private readonly blueprint: Blueprint,
    seed: number,
    stream: number,
    /** The most requests that may be in the model at once. */
    private readonly capacity: number,
  ) {
    this.machine = new Machine(blueprint.network, blueprint.layout, seed, stream);
    this.plant = new Plant(this.machine, blueprint);
  }

  /** Runs on, and returns why it cannot go on if it filled its capacity or time stopped. */
  run({ duration, events }: Stretch): Diagnostic | undefined {
    const { machine } = this;
    const until = machine.now + duration;
    for (let left = events; left > 0; ) {
      const before = machine.now;
      const burst = Math.min(BURST, left) | 0;
      const handled = runEvents(machine, until, burst);
      this.events += handled;
      left -= handled;
      if (machine.jobs.length > this.capacity) return this.deadlock() ?? crowded(machine);
      this.eventsAtThisInstant = machine.now > before ? 0 : this.eventsAtThisInstant + handled;
      if (this.eventsAtThisInstant > MOST_EVENTS_AT_ONE_INSTANT + 8 * machine.jobs.length) return timeStands(machine);
      if (handled < burst) {
        if (until < Infinity) machine.now = until;
        break;
      }
    }
    return undefined;
  }

  /** Runs on, and returns what was measured on the way. */
  measure(stretch: Stretch): Segment {
    const { machine, plant, events } = this;
    const began = machine.now;
    machine.tally.fill(0);
    this.countUnfinished(-1);
    const failure = this.run(stretch) ?? this.deadlock();
    this.countUnfinished(1);
    return {
      duration: machine.now - began,
      events: this.events - events,
      tally: machine.tally.slice(),
      spectra: plant.spectra.map(drain),
      backlog: backlogOf(machine),
      ...(failure && { failure }),
    };
  }

  deadlock(): Diagnostic | undefined {
    return this.blueprint.canDeadlock ? findDeadlock(this.machine, this.plant) : undefined;
  }

  private countUnfinished(sign: number): void {
    const { jobs, tally, now } = this.machine;
    for (const job of jobs) {
      if (holdsThread(job)) tally[job.service.slot + EntryCell.Unfinished] += sign * (now - job.startedAt);
    }
  }
}

function timeStands({ jobs, now, network }: Machine): Diagnostic {
  const active = jobs.filter((job) => job.stage !== Stage.Unused);
  const route = active.find((job) => job.attempt?.route && job.attempt.retries > BURST)?.attempt?.route;
  const base = { severity: "error", code: "no-time-passes" } as const;
  if (route?.guard) {
    const name = network.decisions.name[route.guard.index];
    const message = `Decision "${name}" retries without end and without a pause, so no time passes. Give it a sleep above 0.`;
    return { ...base, message, element: { kind: "decision", name }, field: "sleep" };
  }
  const looping = active.find((job) => job.stepStartedAt === now);
  const name = looping && network.tasks.name[looping.station.index];
  const who = name ? `Task "${name}"` : "The model";
  const message = `${who} goes round without any time passing. Give its cycle a demand or a think time above 0.`;
  return { ...base, message, ...(name && { element: { kind: "task", name } }) };
}
