import { post, start } from "./flow";
import { Alarm, type Machine } from "./machine";
import type { Route, Source } from "./parts";

/** Where load comes from. `setLoad` takes its numbers from the Network, at the start and after a step in load. */
export interface Load {
  setLoad(): void;
}

/** Poisson arrivals at one entry. */
export class Arrivals extends Alarm implements Load {
  private meanGap = 0.5;

  constructor(
    machine: Machine,
    readonly route: Route,
  ) {
    super(machine);
  }

  setLoad(): void {
    this.meanGap = 1 / this.machine.network.entries.arrivalRate[this.route.index];
    this.planNext();
  }

  ring(): void {
    this.planNext();
    post(this.machine, this.route);
  }

  private planNext(): void {
    this.set(this.machine.now + this.meanGap * this.machine.random.exponential());
  }
}

/** The users of one reference task. Think times are exponential, so one event stands for all who think. */
export class Users extends Alarm implements Source, Load {
  private population = 0;
  /** Negative while users that a step in load has removed are still in their last cycle. */
  thinking = 0;
  private thinkTime = 0.5;

  constructor(
    machine: Machine,
    readonly task: number,
    private readonly routes: readonly Route[],
  ) {
    super(machine);
  }

  setLoad(): void {
    const { threads, thinkTime } = this.machine.network.tasks;
    this.thinking += threads[this.task] - this.population;
    this.population = threads[this.task];
    this.thinkTime = thinkTime[this.task];
    this.planNext();
  }

  rest(): void {
    if (++this.thinking <= 0) return;
    if (this.thinkTime === 0 && this.thinking === 1) {
      this.beginCycle(false);
      return;
    }
    const { machine } = this;
    const wakes = machine.now + this.thinkTime * machine.random.exponential();
    if (wakes < this.due) this.set(wakes);
  }

  ring(): void {
    this.beginCycle(true);
    this.planNext();
  }

  private beginCycle(hasThought: boolean): void {
    const { machine, routes } = this;
    this.thinking--;
    const job = machine.newJob(routes[routes.length > 1 ? machine.random.below(routes.length) : 0], null);
    machine.observer?.("sent", job);
    start(machine, job, hasThought);
  }

  private planNext(): void {
    const { machine, thinking } = this;
    this.set(thinking > 0 ? machine.now + (this.thinkTime / thinking) * machine.random.exponential() : Infinity);
  }
}
