import { Happening } from "../terms";
import { post, start } from "./flow";
import { Alarm } from "./machine";
import { Route } from "./parts";
import { unset } from "./unset";

/** Poisson arrivals at one entry. */
export class Arrivals extends Alarm {
  route: Route = unset<Route>();
  private meanGap: f64 = Infinity;

  setRate(rate: f64): void {
    this.meanGap = 1 / rate;
    if (rate > 0) this.planNext();
    else this.set(Infinity);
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
export class Users extends Alarm {
  /** One for each entry. */
  readonly routes: Route[] = [];
  private population: f64 = 0;
  /** Negative while users that a step in load has removed are still in their last cycle. */
  private thinking: f64 = 0;
  private thinkTime: f64 = 0;

  setLoad(population: f64, thinkTime: f64): void {
    this.thinking += population - this.population;
    this.population = population;
    this.thinkTime = thinkTime;
    this.planNext();
  }

  /** A user has ended a cycle. */
  rest(): void {
    if (++this.thinking <= 0) return;
    if (this.thinkTime === 0 && this.thinking === 1) {
      this.beginCycle(false);
      return;
    }
    const wakes = this.machine.now + this.thinkTime * this.machine.random.exponential();
    if (wakes < this.due) this.set(wakes);
  }

  ring(): void {
    this.beginCycle(true);
    this.planNext();
  }

  private beginCycle(hasThought: bool): void {
    const machine = this.machine;
    const routes = this.routes;
    this.thinking--;
    const job = machine.newJob(routes[routes.length > 1 ? machine.random.below(routes.length) : 0], null);
    machine.note(Happening.Sent, job);
    start(machine, job, hasThought);
  }

  private planNext(): void {
    const machine = this.machine;
    const gap = this.thinking > 0 ? (this.thinkTime / this.thinking) * machine.random.exponential() : Infinity;
    this.set(machine.now + gap);
  }
}
