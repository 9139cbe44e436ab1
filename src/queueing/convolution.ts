import { advance, type Lattice, latticeOf } from "./lattice";
import { logAdd, normalized } from "./logarithms";
import { type Method, type QueueingNetwork, type Solution, sum } from "./network";
import { type ProductForm, productFormFits, productFormOf, stretchedSolution, stretchOnArrival } from "./product-form";
import { atMost, requireAll } from "./requirements";

/** Logarithms of normalizing constants, by population. */
type Constants = Float64Array;

/** Writes Σ_k D_k/speed · from(n − e_k), plus `base(n)`, for every population n. `into` may be `from`. */
function addCustomer(
  lattice: Lattice,
  demand: readonly number[],
  speed: number,
  from: Constants,
  into: Constants,
  base?: Constants,
): void {
  const logs = demand.map((own) => Math.log(own / speed));
  const population = lattice.full.map(() => 0);
  let at = 0;
  do {
    let total = base ? base[at] : -Infinity;
    for (let k = 0; k < logs.length; k++)
      if (population[k] > 0) total = logAdd(total, logs[k] + from[at - lattice.stride[k]]);
    into[at++] = total;
  } while (advance(population, lattice.full));
}

/** Convolves with one queue. Past its servers the speed is constant, so Buzen's recursion sums the rest. */
function withQueue(
  lattice: Lattice,
  constants: Constants,
  { servers, demand }: ProductForm["queues"][number],
): Constants {
  let below: Constants = new Float64Array(lattice.size).fill(-Infinity);
  let exactly = constants;
  for (let present = 1; present < servers; present++) {
    const next = new Float64Array(lattice.size);
    addCustomer(lattice, demand, present, exactly, next);
    below = below.map((log, at) => logAdd(log, exactly[at]));
    exactly = next;
  }
  const rest = new Float64Array(lattice.size);
  addCustomer(lattice, demand, servers, rest, rest, exactly);
  return rest.map((log, at) => logAdd(log, below[at]));
}

/** Π Z^n / n! */
function delayConstants({ size, full, stride }: Lattice, delay: readonly number[]): Constants {
  const constants = new Float64Array(size);
  const population = full.map(() => 0);
  for (let at = 1; advance(population, full); at++) {
    const k = population.findIndex((customers) => customers > 0);
    constants[at] = constants[at - stride[k]] + Math.log(delay[k] / population[k]);
  }
  return constants;
}

function cost(network: QueueingNetwork): number {
  const { queues, population } = productFormOf(network);
  const passes = sum(population) + sum(queues.map((queue) => queue.servers));
  return latticeOf(network).size * population.length * queues.length * passes;
}

/** Buzen's convolution with load-dependent stations, in the log domain. It gives each queue's marginal probabilities. */
export const convolution: Method = {
  whyNot: requireAll(productFormFits, atMost(3e7, "steps", cost)),
  solve(network): Solution {
    const form = productFormOf(network);
    const { population, queues } = form;
    const lattice = latticeOf({
      ...network,
      chains: network.chains.map((chain, k) => ({ ...chain, population: population[k] })),
    });
    const full = lattice.size - 1;
    const delays = delayConstants(lattice, form.delay);
    const marginals = network.stations.map((): number[] => []);
    const stretches = queues.map((queue) => {
      const speed = (present: number): number => Math.min(present, queue.servers);
      let exactly = queues.reduce(
        (constants, other) => (other === queue ? constants : withQueue(lattice, constants, other)),
        delays,
      );
      const atFull: number[] = [];
      const found = population.map((): number[] => []);
      for (let present = 0; present <= sum(population); present++) {
        atFull.push(exactly[full]);
        for (const k of population.keys()) if (population[k] > 0) found[k].push(exactly[full - lattice.stride[k]]);
        const next = new Float64Array(lattice.size);
        addCustomer(lattice, queue.demand, speed(present + 1), exactly, next);
        exactly = next;
      }
      marginals[queue.station] = normalized(atFull);
      return found.map((weights) => stretchOnArrival(normalized(weights), speed));
    });
    return { ...stretchedSolution(network, form, (queue, k) => stretches[queue][k]), marginals };
  },
};
