import type { Network } from "../../model/network";
import { evolve } from "../chain/evolve";
import { dot } from "../chain/vectors";
import type { Course } from "../course";
import { countsAt } from "./counts";
import { Exploration, type Limits } from "./explore";
import { Machine } from "./machine";
import { eventOf, Happening } from "./path";
import { planOf } from "./plan";
import { chainMethod, requireChain, solvedChain, tiesOf } from "./solved-chain";
import { isUnbounded } from "./support";
import { Terms } from "./terms";

/** The rate at which a task ends requests in each state. */
function completionRates({ machine, transitions, states }: Exploration, task: number): Float64Array {
  const ends: number[] = [];
  for (const { event, before } of machine.path.trails) {
    ends.push((before ? ends[before.id] : 0) + Number(event === eventOf(Happening.serviceEnds, task)));
  }
  const rates = new Float64Array(states.count);
  for (let state = 0; state < states.count; state++) {
    for (let t = transitions.starts[state]; t < transitions.starts[state + 1]; t++)
      rates[state] += transitions.rate[t] * ends[transitions.label[t]];
  }
  return rates;
}

/**
 * The transient solution of a network's chain: from an empty start, or from the steady state of `before`.
 * New users begin by thinking. Users who are no longer wanted leave when they next end a think time or a cycle.
 */
export function exactCourse(network: Network, before: Network | undefined, limits: Limits): Course {
  requireChain(network, limits.maxStates);
  const plan = planOf(network, tiesOf(network) ?? "lqsim");
  const earlier = before && solvedChain(before, limits, "lqsim");
  const machine = new Machine(plan, earlier?.exploration.machine.path.terms ?? new Terms(plan));
  if (isUnbounded(network)) {
    const controls = [solvedChain(network, limits, "lqsim"), earlier].flatMap(
      (chain) => chain?.exploration.machine.control ?? [],
    );
    machine.control.mostTokens = Math.max(0, ...controls.map(({ mostTokens }) => mostTokens).filter(Number.isFinite));
    machine.control.spared = new Set(controls.flatMap(({ spared }) => [...spared]));
  }
  machine.control.retiring = earlier !== undefined;
  const exploration = new Exploration(machine, limits);
  if (!earlier) exploration.enterPopulated(new Int32Array(0), 1);
  earlier?.probability.forEach(
    (probability, state) => void exploration.enterPopulated(earlier.exploration.states.at(state), probability),
  );
  exploration.explore();
  const generator = exploration.transitions.toGenerator();
  const [tasks, processors] = [network.tasks, network.processors].map(({ name }) => [...name.keys()]);
  const requests = tasks.map((task) => countsAt(exploration, "task", task, "requests"));
  const busyThreads = tasks.map((task) => countsAt(exploration, "task", task, "busy"));
  const throughput = tasks.map((task) => completionRates(exploration, task));
  const busyCores = processors.map((processor) => countsAt(exploration, "processor", processor, "busy"));
  // States that last no time would show their own huge rates, so each time is read a moment late.
  const moment = 1e3 / plan.instant;
  return {
    method: chainMethod(generator.size),
    *at(times) {
      for (const probability of evolve(
        generator,
        exploration.start(),
        times.map((time) => time + moment),
      )) {
        const means = (values: readonly Float64Array[]): number[] =>
          values.map((value) => Math.max(0, dot(value, probability)));
        yield {
          requests: means(requests),
          busyThreads: means(busyThreads),
          throughput: means(throughput),
          busyCores: means(busyCores),
        };
      }
    },
  };
}
