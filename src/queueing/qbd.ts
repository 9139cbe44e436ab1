import { identity, inverse, type Matrix, plus, product, zeros } from "./matrix";
import { isOpen, type Method, type QueueingNetwork, type Solution, type Station, sum, throughputsAt } from "./network";
import { fitPhaseType, type PhaseType } from "./phase-type";
import { atMost, noPriorities, type Requirement, requireAll, stable, uncorrected } from "./requirements";

/** Each station is an M/PH/c queue: a quasi-birth-death process whose level is the number of requests present. */
interface Queue {
  readonly arrivalRate: number;
  readonly meanService: number;
  readonly service: PhaseType;
}

/** The service of a random arrival. Processor sharing is insensitive to all but its mean. */
function queueOf({ chains }: QueueingNetwork, { flows, discipline }: Station): Queue {
  const rates = flows.map((flow) => (flow.service > 0 ? (chains[flow.chain].arrivalRate ?? 0) * flow.visits : 0));
  const arrivalRate = sum(rates);
  const meanService = sum(flows.map((flow, f) => rates[f] * flow.service)) / arrivalRate;
  if (discipline === "ps") return { arrivalRate, meanService, service: fitPhaseType(meanService, 1) };
  const service = { initial: [] as number[], rate: [] as number[], next: [] as number[] };
  flows.forEach((flow, f) => {
    if (rates[f] === 0) return;
    const { initial, rate, next } = fitPhaseType(flow.service, flow.cvSquared ?? 1);
    service.next.push(...next.map((stage) => (stage < 0 ? stage : stage + service.rate.length)));
    service.initial.push(...initial.map((chance) => (chance * rates[f]) / arrivalRate));
    service.rate.push(...rate);
  });
  return { arrivalRate, meanService, service };
}

/** The ways to spread `busy` servers over the stages. */
function arrangements(stages: number, busy: number): number[][] {
  if (stages === 1) return [[busy]];
  return Array.from({ length: busy + 1 }, (_, first) =>
    arrangements(stages - 1, busy - first).map((rest) => [first, ...rest]),
  ).flat();
}

/** The rates out of a level: up, to the same level (negated, with the total on the diagonal), and down. */
function blocks(
  { arrivalRate, service }: Queue,
  servers: number,
  level: number,
): { up: Matrix; stay: Matrix; down: Matrix } {
  const [below, here, above] = [-1, 0, 1].map((step) =>
    arrangements(service.rate.length, Math.max(0, Math.min(servers, level + step))),
  );
  const [up, stay, down] = [above, here, below].map((to) => zeros(here.length, to.length));
  const [inBelow, inHere, inAbove] = [below, here, above].map((list) => {
    const places = new Map(list.map((counts, place) => [counts.join(), place]));
    return (counts: readonly number[]): number => places.get(counts.join()) as number;
  });
  const added = (counts: readonly number[], stage: number, change = 1): number[] =>
    counts.with(stage, counts[stage] + change);
  here.forEach((counts, from) => {
    stay[from][from] = arrivalRate;
    if (level >= servers) up[from][from] = arrivalRate;
    counts.forEach((count, stage) => {
      if (level < servers) up[from][inAbove(added(counts, stage))] += arrivalRate * service.initial[stage];
      if (count === 0) return;
      const [rate, left] = [count * service.rate[stage], added(counts, stage, -1)];
      stay[from][from] += rate;
      if (service.next[stage] >= 0) stay[from][inHere(added(left, service.next[stage]))] -= rate;
      else if (level <= servers) down[from][inBelow(left)] += rate;
      else
        for (const [first, chance] of service.initial.entries())
          down[from][inBelow(added(left, first))] += rate * chance;
    });
  });
  return { up, stay, down };
}

/** Latouche and Ramaswami's logarithmic reduction: the phase in which the level below is first reached. */
function firstPassage({ up, stay, down }: ReturnType<typeof blocks>): Matrix {
  const sojourn = inverse(stay);
  let [rise, fall] = [product(sojourn, up), product(sojourn, down)];
  let [passage, climbed] = [fall, rise];
  for (let doubling = 0; doubling < 60 && climbed.some((row) => sum(row) > 1e-15); doubling++) {
    const returns = inverse(plus(identity(up.length), plus(product(rise, fall), product(fall, rise)), -1));
    [rise, fall] = [product(returns, product(rise, rise)), product(returns, product(fall, fall))];
    passage = plus(passage, product(climbed, fall));
    climbed = product(climbed, rise);
  }
  return passage;
}

/** Neuts's matrix-geometric solution: π[n + 1] = π[n] R from `servers` on, and a matrix of its own for each level below. */
function solveQueue(queue: Queue, servers: number): { waiting: number; marginal: number[] } {
  const repeating = blocks(queue, servers, servers + 1);
  const ratio = product(
    repeating.up,
    inverse(plus(repeating.stay, product(repeating.up, firstPassage(repeating)), -1)),
  );
  const ratios: Matrix[] = [];
  let [above, fromAbove] = [ratio, repeating.down];
  for (let level = servers; level > 0; level--) {
    const { stay, down } = blocks(queue, servers, level);
    above = product(blocks(queue, servers, level - 1).up, inverse(plus(stay, product(above, fromAbove), -1)));
    ratios[level - 1] = above;
    fromAbove = down;
  }
  let phases = identity(1);
  const marginal: number[] = [];
  for (const step of ratios) {
    marginal.push(sum(phases[0]));
    phases = product(phases, step);
  }
  const geometric = inverse(plus(identity(ratio.length), ratio, -1));
  const allBusy = product(phases, geometric);
  const total = sum(marginal) + sum(allBusy[0]);
  for (; marginal.length < 10_000 && sum(phases[0]) > 1e-12 * total; phases = product(phases, ratio))
    marginal.push(sum(phases[0]));
  return {
    waiting: sum(product(product(allBusy, ratio), geometric)[0]) / total,
    marginal: marginal.map((weight) => weight / total),
  };
}

const open: Requirement = ({ chains }) => {
  const closed = chains.find((chain) => !isOpen(chain));
  return closed && `it needs open arrivals alone, and "${closed.name}" has a fixed number of customers`;
};

/** The most arrangements of the busy servers at any station. */
function mostPhases(network: QueueingNetwork): number {
  return network.stations.reduce((most, station) => {
    if (station.servers === Infinity) return most;
    let ways = 1;
    for (let i = 1; i < queueOf(network, station).service.rate.length; i++) ways *= (station.servers + i) / i;
    return Math.max(most, ways);
  }, 0);
}

const mostServers = ({ stations }: QueueingNetwork): number =>
  Math.max(0, ...stations.map(({ servers }) => (servers < Infinity ? servers : 0)));

/** Takes the arrivals at every station for Poisson, which is exact for one station or for a product form. */
export const qbd: Method = {
  whyNot: requireAll(
    open,
    stable,
    noPriorities,
    uncorrected,
    atMost(150, "phases in a level", mostPhases),
    atMost(500, "boundary levels", mostServers),
  ),
  solve(network): Solution {
    const solved = network.stations.map((station) => {
      const queue = queueOf(network, station);
      if (station.servers === Infinity || queue.arrivalRate === 0)
        return { wait: station.flows.map(() => 0), marginal: [] };
      const { waiting, marginal } = solveQueue(queue, station.servers);
      const share = (service: number): number => (station.discipline === "ps" ? service / queue.meanService : 1);
      return { wait: station.flows.map((flow) => (share(flow.service) * waiting) / queue.arrivalRate), marginal };
    });
    const wait = solved.map((station) => station.wait);
    return {
      wait,
      throughput: throughputsAt(network, wait),
      marginals: solved.map((station) => station.marginal),
      converged: true,
    };
  },
};
