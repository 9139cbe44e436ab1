import type { Diagnostic } from "../model/diagnostic";
import type { Blueprint } from "./blueprint";
import { findDeadlock } from "./deadlock";
import type { Address, JobView, Kernel } from "./instance";
import { type Backlog, crowded, timeStands } from "./overload";
import { Plant } from "./plant";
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

/** One independent run of a model from an empty start. */
export class Replication {
  readonly machine: Address;
  readonly plant: Plant;
  events = 0;
  private eventsAtThisInstant = 0;
  private readonly backlogCells: Address;
  private readonly queues: number;

  constructor(
    readonly kernel: Kernel,
    readonly blueprint: Blueprint,
    /** `capacity` is the most requests that may be in the model at once. */
    private readonly settings: { readonly seed: number; readonly capacity: number },
    stream: number,
  ) {
    this.machine = kernel.api.newMachine(settings.seed, stream, kernel.listener !== undefined);
    this.plant = new Plant(kernel, this.machine, blueprint);
    this.queues = blueprint.network.tasks.count + blueprint.network.processors.count;
    this.backlogCells = kernel.api.newCells(this.queues);
  }

  get now(): number {
    return this.kernel.api.timeOf(this.machine);
  }

  /** A view that holds only until the replication runs on. */
  get tally(): Float64Array {
    return this.kernel.cells(this.plant.tally, this.blueprint.layout.size);
  }

  jobs(): JobView[] {
    return this.kernel.jobs(this.machine);
  }

  /** Runs on, and returns why it cannot go on if it filled its capacity or time stopped. */
  run({ duration, events }: Stretch): Diagnostic | undefined {
    const { api } = this.kernel;
    const { network } = this.blueprint;
    const until = this.now + duration;
    for (let left = events; left > 0; ) {
      const before = this.now;
      const burst = Math.ceil(Math.min(BURST, left));
      const handled = api.runEvents(this.machine, until, burst);
      const held = api.jobCount(this.machine);
      this.events += handled;
      left -= handled;
      if (held > this.settings.capacity) return this.deadlock() ?? crowded(network, this.jobs(), this.backlog());
      this.eventsAtThisInstant = this.now > before ? 0 : this.eventsAtThisInstant + handled;
      if (this.eventsAtThisInstant > MOST_EVENTS_AT_ONE_INSTANT + 8 * held) return timeStands(network, this.jobs());
      if (handled < burst) break;
    }
    return undefined;
  }

  /** Runs on, and returns what was measured on the way. */
  measure(stretch: Stretch): Segment {
    const { kernel, machine, events, now: began } = this;
    this.tally.fill(0);
    kernel.api.countUnfinished(machine, -1);
    const failure = this.run(stretch) ?? this.deadlock();
    kernel.api.countUnfinished(machine, 1);
    return {
      duration: this.now - began,
      events: this.events - events,
      tally: this.tally.slice(),
      spectra: Array.from(this.plant.spectra.values(), (address) => drain(kernel, address)),
      backlog: this.backlog(),
      ...(failure && { failure }),
    };
  }

  deadlock(): Diagnostic | undefined {
    return this.blueprint.canDeadlock ? findDeadlock(this) : undefined;
  }

  private backlog(): Backlog {
    const cells = this.kernel.cells(this.backlogCells, this.queues).fill(0);
    this.kernel.api.countBacklog(this.machine, this.backlogCells, this.blueprint.network.tasks.count);
    return cells.slice();
  }
}
