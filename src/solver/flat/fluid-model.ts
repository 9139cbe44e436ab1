import type { Snapshot } from "../../markov/course";
import { planOf, reachable } from "../../markov/lqn/plan";
import { type Network, NONE } from "../../model/network";
import { completionRates, type Mass } from "../../queueing/fluid";
import { sum } from "../../queueing/network";
import { executionsOf, planEntry } from "../plan";
import { disciplineOf } from "./submodel";

/** Steps that take no time are given this multiple of the fastest real rate. */
const HASTE = 1e3;

/** An activity as one entry runs it. Its three masses think, use the processor, and wait at the join that follows. */
interface Step {
  readonly activity: number;
  readonly entry: number;
  readonly at: number;
  /** The loop that control goes back to when it runs out here, or NONE. */
  readonly loop: number;
  readonly ports: Port[];
}

/** A stream of requests to an entry. Its three masses queue, are served before the reply, and await a forwarding. */
interface Port {
  readonly call: number;
  readonly entry: number;
  readonly at: number;
  readonly awaited: boolean;
}

/**
 * The mean-field equations of a whole layered network, after Tribastone's "A fluid model for layered queueing
 * networks" (as cited by Casale and others). Masses move at their mean rates, replies are shared among callers in
 * proportion to their masses in service, and a task admits as much as it has threads free.
 */
export class FluidModel {
  size = 0;
  private readonly steps: Step[][];
  private readonly ports: Port[][];
  private readonly forwards: Port[][];
  /** Places in the state: held threads by entry, and thinking users by task. */
  private readonly held: number[];
  private readonly idle: number[];
  /** By entry: strands that run out in one request. */
  private readonly endings: number[];
  private readonly fast: number;

  constructor(
    private readonly network: Network,
    fast?: number,
  ) {
    const { tasks, entries, activities, links, calls } = network;
    const take = (masses: number): number => {
      this.size += masses;
      return this.size - masses;
    };
    this.fast = fast ?? (HASTE * planOf(network).instant) / 1e9;
    this.held = entries.name.map(() => take(1));
    this.idle = tasks.name.map((_, task) => (tasks.isReference[task] ? take(1) : NONE));
    this.ports = entries.name.map((_, entry) => [{ call: NONE, entry, at: take(3), awaited: false }]);
    const portOf = (call: number): Port => {
      const port = { call, entry: calls.to[call], at: take(3), awaited: calls.kind[call] !== "async" };
      this.ports[port.entry].push(port);
      return port;
    };
    const bodies = links.to.map((to, link) =>
      links.fork[link] === "loop" ? reachable(network, to) : new Set<number>(),
    );
    const loopOf = (activity: number): number =>
      bodies.reduce(
        (best, body, link) => (body.has(activity) && (best === NONE || body.size < bodies[best].size) ? link : best),
        NONE,
      );
    const plans = entries.name.map((_, entry) => planEntry(network, entry));
    this.forwards = entries.forwards.map((own) => own.map(portOf));
    this.steps = plans.map((plan, entry) =>
      plan.activities.map((activity) => ({
        activity,
        entry,
        at: take(3),
        loop: loopOf(activity),
        ports: activities.calls[activity].map(portOf),
      })),
    );
    this.endings = plans.map((plan, entry) => {
      const executions = executionsOf(network, plan);
      const runsOut = ({ activity, loop }: Step): number => {
        const link = activities.next[activity];
        if (loop !== NONE) return 0;
        if (link === NONE) return 1;
        const leaves = links.fork[link] === "loop" ? links.end[link] === NONE : links.to[link].length === 0;
        return Number(leaves) / (links.join[link] === "and" ? links.from[link].length : 1);
      };
      return sum(this.steps[entry].map((step, i) => executions[i] * runsOut(step)));
    });
  }

  /** The same equations with other numbers. */
  with(network: Network): FluidModel {
    return new FluidModel(network, this.fast);
  }

  /** `state` with the network's users: new ones think, and a surplus leaves as it comes to think. */
  populated(state: Float64Array = new Float64Array(this.size)): Float64Array {
    const full = state.slice();
    this.idle.forEach((at, task) => {
      if (at !== NONE) full[at] = this.network.tasks.threads[task] - this.busy(state, task);
    });
    return full;
  }

  private busy(state: Float64Array, task: number): number {
    return sum(this.network.tasks.entries[task].map((entry) => state[this.held[entry]]));
  }

  /** The rate of change of every mass, and the means that users see. */
  evaluate(state: Float64Array): { drift: Float64Array; snapshot: Snapshot } {
    const { network, fast } = this;
    const { processors, tasks, entries, activities, links, calls } = network;
    const drift = new Float64Array(this.size);
    const replied = new Float64Array(entries.count);
    const throughput = tasks.name.map(() => 0);
    const stepOf = (entry: number, activity: number): Step =>
      this.steps[entry].find((step) => step.activity === activity) as Step;
    const begin = (step: Step, rate: number): void => {
      drift[step.at + (activities.thinkTime[step.activity] > 0 ? 0 : 1)] += rate;
    };
    const serve = (entry: number, rate: number): void => {
      drift[this.held[entry]] += rate;
      begin(this.steps[entry][0], rate);
    };
    const runOut = (step: Step, loop: number, rate: number): void => {
      const { entry } = step;
      if (loop !== NONE) {
        follow(stepOf(entry, links.from[loop].find((from) => stepOf(entry, from)) ?? NONE), loop, rate);
        return;
      }
      const [task, ended] = [entries.task[entry], rate / this.endings[entry]];
      drift[this.held[entry]] -= ended;
      throughput[task] += ended;
      if (tasks.isReference[task]) drift[this.idle[task]] += ended;
      else if (!this.steps[entry].some(({ activity }) => activities.replies[activity].includes(entry)))
        replied[entry] += ended;
    };
    const follow = (step: Step, link: number, rate: number): void => {
      const loops = links.fork[link] === "loop";
      const share = loops ? rate / (1 + sum(links.weights[link])) : rate;
      for (const [i, to] of links.to[link].entries())
        begin(stepOf(step.entry, to), share * (links.fork[link] === "and" ? 1 : links.weights[link][i]));
      if (links.end[link] !== NONE) begin(stepOf(step.entry, links.end[link]), share);
      else if (loops || links.to[link].length === 0) runOut(step, step.loop, share);
    };
    const endSlices = (step: Step, slices: number): void => {
      const { activity, entry, at, ports } = step;
      const executions = slices / (1 + sum(ports.map(({ call }) => calls.mean[call])));
      drift[at + 1] -= executions;
      for (const port of ports) {
        drift[port.at] += executions * calls.mean[port.call];
        if (port.awaited) drift[at + 1] -= executions * calls.mean[port.call];
      }
      if (activities.replies[activity].includes(entry)) replied[entry] += executions;
      const link = activities.next[activity];
      if (link === NONE) runOut(step, step.loop, executions);
      else if (links.join[link] === "and") drift[at + 2] += executions;
      else follow(step, link, executions);
    };

    const busyCores = processors.tasks.map((own, p) => {
      const steps = own.flatMap((task) => tasks.entries[task].flatMap((entry) => this.steps[entry]));
      const working = steps.filter(({ activity }) => activities.demand[activity] > 0);
      const masses = working.map(
        ({ activity, at, ports }): Mass => ({
          amount: state[at + 1],
          service:
            activities.demand[activity] / processors.speed[p] / (1 + sum(ports.map(({ call }) => calls.mean[call]))),
          priority: tasks.priority[activities.task[activity]],
        }),
      );
      const rates = completionRates(
        disciplineOf(network, { kind: "processor", index: p }),
        processors.cores[p],
        masses,
      );
      for (const step of steps) endSlices(step, rates[working.indexOf(step)] ?? fast * state[step.at + 1]);
      return sum(masses.map((mass, i) => mass.service * rates[i]));
    });

    for (const step of this.steps.flat()) {
      const { activity, entry, at } = step;
      const thought = state[at] * (activities.thinkTime[activity] > 0 ? 1 / activities.thinkTime[activity] : fast);
      drift[at] -= thought;
      drift[at + 1] += thought;
      const link = activities.next[activity];
      if (links.join[link] !== "and") continue;
      const waiting = links.from[link].map((from) => state[stepOf(entry, from).at + 2]);
      // A smooth minimum, since like branches would sit on the corner of a sharp one. Overshoot is drawn back.
      const joined =
        fast *
        (waiting.every((mass) => mass > 0)
          ? 1 / sum(waiting.map((mass) => 1 / mass))
          : sum(waiting.map((mass) => Math.min(0, mass))));
      drift[at + 2] -= joined;
      follow(step, link, joined / links.from[link].length);
    }

    const requests = tasks.entries.map((own, task) => {
      const busy = this.busy(state, task);
      if (tasks.isReference[task]) {
        const woken =
          Math.max(0, state[this.idle[task]]) * (tasks.thinkTime[task] > 0 ? 1 / tasks.thinkTime[task] : fast);
        drift[this.idle[task]] -= woken;
        for (const entry of own) serve(entry, woken / own.length);
        return busy;
      }
      const ports = own.flatMap((entry) => this.ports[entry]);
      const ranked = disciplineOf(network, { kind: "task", index: task }) === "hol";
      const rank = ({ call, entry }: Port): number =>
        ranked ? entries.priority[entry] + (call === NONE ? 0 : tasks.priority[calls.fromTask[call]]) : 0;
      let free = tasks.threads[task] - busy;
      for (const level of [...new Set(ports.map(rank))].sort((a, b) => b - a)) {
        const peers = ports.filter((port) => rank(port) === level);
        const queued = sum(peers.map((port) => state[port.at]));
        const share = queued <= Math.max(0, free) ? 1 : free / queued;
        free = Math.max(0, free - queued);
        for (const port of peers) {
          const admitted = fast * share * state[port.at];
          drift[port.at] += (port.call === NONE ? entries.arrivalRate[port.entry] : 0) - admitted;
          drift[port.at + 1] += admitted;
          serve(port.entry, admitted);
        }
      }
      return busy + sum(ports.map((port) => state[port.at]));
    });

    const shareOf = (port: Port, mass: number): number => {
      const all = sum(this.ports[port.entry].map((other) => Math.max(0, state[other.at + mass])));
      return all > 0 ? Math.max(0, state[port.at + mass]) / all : 0;
    };
    const answered = (port: Port): number => {
      const forwards = port.awaited ? this.forwards[port.entry] : [];
      const direct = replied[port.entry] * shareOf(port, 1) * (1 - sum(forwards.map(({ call }) => calls.mean[call])));
      return direct + sum(forwards.map(answered)) * shareOf(port, 2);
    };
    for (const port of this.ports.flat()) {
      const served = replied[port.entry] * shareOf(port, 1);
      drift[port.at + 1] -= served;
      if (!port.awaited || this.forwards[port.entry].length === 0) continue;
      drift[port.at + 2] += served - answered(port);
      for (const forward of this.forwards[port.entry]) drift[forward.at] += served * calls.mean[forward.call];
    }
    for (const step of this.steps.flat())
      for (const port of step.ports) if (port.awaited) drift[step.at + 1] += answered(port);
    return {
      drift,
      snapshot: { requests, busyThreads: tasks.name.map((_, task) => this.busy(state, task)), throughput, busyCores },
    };
  }
}
