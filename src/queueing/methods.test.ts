import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { simulateLayer } from "../engine/simulate-layer";
import { chain, simulationBy } from "../solver/flat/as-model";
import { linearizer, schweitzer } from "./approximate-mva";
import { comom } from "./comom";
import { convolution } from "./convolution";
import { exactMva } from "./exact-mva";
import { fluid } from "./fluid";
import { StiffIntegrator } from "./integrator";
import { multiserverWait } from "./multiserver";
import { busyServers, MULTISERVERS, sum } from "./network";
import { fitPhaseType } from "./phase-type";
import { qbd } from "./qbd";
import { laguerre, legendre } from "./quadrature";

const closedChain = (population, thinkTime) => ({ name: "users", population, thinkTime });
const openChain = (arrivalRate) => ({ name: "arrivals", population: Infinity, thinkTime: 0, arrivalRate });
const station = (servers, flows, discipline = "fcfs") => ({
  name: "server",
  servers,
  discipline,
  flows: flows.map((flow, chain) => ({ chain, visits: 1, ...(typeof flow === "number" ? { service: flow } : flow) })),
});
const repairShop = (users, think, servers, service) => ({
  chains: [closedChain(users, think)],
  stations: [station(servers, [service])],
});
const openQueue = (rate, servers, flow, discipline) => ({
  chains: [openChain(rate)],
  stations: [station(servers, [flow], discipline)],
});

function solved(method, network, options) {
  expect(method.whyNot(network)).toBeUndefined();
  return method.solve(network, options);
}

/** The largest relative difference between two solutions' throughputs and residence times. */
function gap(network, one, other) {
  const figures = ({ throughput, wait }) => [
    ...throughput,
    ...network.stations.flatMap(({ flows }, m) => flows.map((flow, f) => flow.service + wait[m][f])),
  ];
  const truth = figures(other);
  return Math.max(...figures(one).map((value, i) => Math.abs(value / truth[i] - 1)));
}

/** The birth-death solution of the machine-repair model. */
function repairProbabilities(users, think, servers, service) {
  const weights = [1];
  for (let n = 1; n <= users; n++)
    weights.push((weights[n - 1] * (users - n + 1) * service) / think / Math.min(n, servers));
  return weights.map((weight) => weight / sum(weights));
}

function erlangWait(rate, servers, service) {
  const load = rate * service;
  let blocking = 1;
  for (let n = 1; n <= servers; n++) blocking = (load * blocking) / (n + load * blocking);
  return ((blocking / (1 - (load / servers) * (1 - blocking))) * service) / (servers - load);
}

const time = fc.integer({ min: 5, max: 300 }).map((n) => n / 100);
const seeded = (numRuns) => ({ seed: 9, numRuns });

/** Processor sharing with any demands, or order of arrival with one mean service time. */
const productFormStation = (chains, mostServers) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: mostServers }),
      fc.boolean(),
      fc.array(fc.tuple(time, time), { minLength: chains, maxLength: chains }),
    )
    .map(([servers, shared, flows]) =>
      station(
        servers,
        flows.map(([visits, service]) => ({ visits, service: shared ? service : flows[0][1] })),
        shared ? "ps" : "fcfs",
      ),
    );
const chainsOf = (mostChains, mostUsers) =>
  fc
    .array(fc.tuple(fc.integer({ min: 1, max: mostUsers }), time), { minLength: 1, maxLength: mostChains })
    .map((list) => list.map(([users, think]) => closedChain(users, 5 * think)));
const generalLayer = (mostChains, mostUsers, mostServers) =>
  chainsOf(mostChains, mostUsers).chain((chains) =>
    fc
      .array(productFormStation(chains.length, mostServers), { minLength: 1, maxLength: 3 })
      .map((stations) => ({ chains, stations })),
  );
const homogeneousLayer = (mostChains, mostUsers, mostServers) =>
  chainsOf(mostChains, mostUsers).chain((chains) =>
    fc.tuple(productFormStation(chains.length, mostServers), fc.integer({ min: 1, max: 3 })).map(([one, copies]) => ({
      chains,
      stations: new Array(one.servers > 1 ? 1 : copies).fill(one),
    })),
  );

describe("on product-form layers", () => {
  it("convolution, CoMoM, exact MVA and the chain agree to 1e-8", () => {
    const agree = (network) => {
      const truth = solved(chain, network);
      for (const method of [convolution, comom, exactMva])
        expect(gap(network, solved(method, network), truth)).toBeLessThan(1e-8);
    };
    fc.assert(fc.property(homogeneousLayer(2, 3, 2), agree), seeded(40));
  });

  it("convolution, exact MVA and the chain agree when the stations differ", () => {
    const agree = (network) => {
      const truth = solved(chain, network);
      for (const method of [convolution, exactMva])
        expect(gap(network, solved(method, network), truth)).toBeLessThan(1e-8);
    };
    fc.assert(fc.property(generalLayer(2, 3, 3), agree), seeded(40));
  });

  it("exact MVA stays exact on saturated multiservers", () => {
    const agree = (network) => {
      expect(gap(network, solved(exactMva, network), solved(convolution, network))).toBeLessThan(1e-8);
    };
    fc.assert(fc.property(generalLayer(2, 40, 12), agree), seeded(25));
  });

  it("CoMoM keeps its digits, and its marginals, on larger populations", () => {
    const agree = (network) => {
      const [own, truth] = [solved(comom, network), solved(convolution, network)];
      expect(gap(network, own, truth)).toBeLessThan(1e-8);
      for (const [n, chance] of truth.marginals[0].entries()) expect(own.marginals[0][n]).toBeCloseTo(chance, 9);
    };
    fc.assert(fc.property(homogeneousLayer(3, 20, 3), agree), seeded(40));
  });

  it("both quadratures are within 1e-9 of CoMoM", () => {
    const agree = (network) => {
      const truth = solved(comom, network);
      for (const method of [laguerre, legendre])
        expect(gap(network, solved(method, network), truth)).toBeLessThan(1e-9);
    };
    fc.assert(fc.property(homogeneousLayer(3, 250, 1), agree), seeded(60));
  });

  it("Linearizer is within 4% and Bard-Schweitzer within 25%", () => {
    const near = (network) => {
      const truth = solved(exactMva, network);
      expect(gap(network, solved(linearizer, network), truth)).toBeLessThan(0.04);
      expect(gap(network, solved(schweitzer, network), truth)).toBeLessThan(0.25);
    };
    fc.assert(fc.property(generalLayer(3, 8, 1), near), seeded(60));
  });

  it("convolution gives the marginals of the machine-repair model", () => {
    const { marginals } = solved(convolution, repairShop(12, 3, 4, 0.8));
    for (const [n, chance] of repairProbabilities(12, 3, 4, 0.8).entries())
      expect(marginals[0][n]).toBeCloseTo(chance, 12);
  });

  it.each([50_000, 100_000, 200_000])("quadrature solves 100,000 customers who think for %d", (think) => {
    let wait = 0;
    for (let users = 1; users < 100_000; users++) wait = (users * (1 + wait)) / (think + 1 + wait);
    for (const method of [laguerre, legendre, comom]) {
      expect(solved(method, repairShop(100_000, think, 1, 1)).wait[0][0] / wait).toBeCloseTo(1, 7);
    }
  });
});

describe("multiserver approximations", () => {
  it.each(MULTISERVERS)("%s is near the machine-repair model, and never overloads it", (multiserver) => {
    for (const users of [3, 8, 16, 60]) {
      const network = repairShop(users, 3, 4, 1);
      const truth = sum(repairProbabilities(users, 3, 4, 1).map((chance, n) => chance * Math.min(n, 4)));
      const { throughput } = solved(linearizer, network, { multiserver });
      expect(Math.abs(throughput[0] / truth - 1)).toBeLessThan(0.08);
      expect(busyServers(network.stations[0], throughput)).toBeLessThanOrEqual(4 + 1e-6);
    }
  });

  it.each([
    [2, 9],
    [2, 1],
    [250, 999],
  ])("Conway's wait is his sum over the mixes of %d servers, with %d long customers", (servers, long) => {
    const busy = Float64Array.of(0.25 * servers, 0.75 * servers);
    const found = { customers: Float64Array.of(999, long), allBusy: 0.8 };
    let chance = 0.75 ** servers;
    const mixes = Array.from({ length: servers + 1 }, (_, short) => {
      if (short > 0) chance *= (servers - short + 1) / short / 3;
      return { short, chance, gap: 1 / (short / 0.2 + (servers - short) / 2) };
    }).filter(({ short }) => servers - short <= long);
    const meanGap = (holds) => {
      const among = mixes.filter(({ short }) => holds(short));
      return sum(among.map((mix) => mix.chance * mix.gap)) / sum(among.map((mix) => mix.chance));
    };
    const expected =
      0.8 * meanGap(() => true) + meanGap((short) => short > 0) + 0.5 * meanGap((short) => short < servers);
    const ahead = { busyOf: busy, waitingOf: Float64Array.of(1, 0.5), busy: servers, openBusy: 0, sources: 999 + long };
    expect(multiserverWait("conway", station(servers, [0.2, 2]), found, ahead, 0.2) / expected).toBeCloseTo(1, 5);
  });

  it.each([
    ["conway", 0.015],
    ["reiser", 0.015],
    ["zhou", 0.015],
    ["rolia", 0.035],
    ["schmidt", 0.06],
  ])("%s is near the chain when demands are unequal", (multiserver, tolerance) => {
    const network = { chains: [closedChain(4, 2), closedChain(1, 4)], stations: [station(2, [0.3, 3])] };
    const [own, truth] = [solved(exactMva, network, { multiserver }), solved(chain, network)];
    for (const k of [0, 1]) expect(Math.abs(own.throughput[k] / truth.throughput[k] - 1)).toBeLessThan(tolerance);
  });

  it.each(MULTISERVERS)("%s counts only the requests that an arrival can find", (multiserver) => {
    const alone = repairShop(30, 3, 10, 1);
    const hidden = {
      chains: [closedChain(30, 3), closedChain(30, 30)],
      stations: [
        {
          ...station(10, [1, 1]),
          visible: [
            [0.9, 0],
            [0, 1],
          ],
        },
      ],
    };
    const wait = (network) => solved(schweitzer, network, { multiserver }).wait[0][0];
    expect(wait(hidden)).toBeLessThanOrEqual(wait(alone));
  });
});

describe("open queues", () => {
  it.each([0.1, 0.3, 0.5, 1, 4, 20])(
    "M/PH/1 with a squared coefficient of variation of %d obeys Pollaczek-Khinchine",
    (cvSquared) => {
      const network = openQueue(0.4, 1, { service: 2, cvSquared });
      for (const method of [qbd, exactMva, linearizer])
        expect(solved(method, network).wait[0][0]).toBeCloseTo((0.8 * (1 + cvSquared)) / 0.2, 8);
    },
  );

  it.each([1, 2, 7, 40])("M/M/%d obeys Erlang's C formula", (servers) => {
    const network = openQueue(0.45 * servers, servers, 2);
    for (const method of [qbd, exactMva, schweitzer])
      expect(solved(method, network).wait[0][0]).toBeCloseTo(erlangWait(0.45 * servers, servers, 2), 8);
  });

  it("QBD agrees with the chain on M/PH/c, and has geometric marginals on M/M/1", () => {
    for (const cvSquared of [0.5, 3]) {
      const network = openQueue(1, 3, { service: 2, cvSquared });
      expect(solved(qbd, network).wait[0][0]).toBeCloseTo(solved(chain, network).wait[0][0], 3);
    }
    expect(solved(qbd, openQueue(0.5, 1, 1)).marginals[0][3]).toBeCloseTo(0.5 ** 4, 12);
  });

  it("priorities obey Cobham's formulas", () => {
    const flows = [
      { service: 1, priority: 1 },
      { service: 2, priority: 0 },
    ];
    const waits = (discipline) =>
      solved(schweitzer, { chains: [openChain(0.3), openChain(0.2)], stations: [station(1, flows, discipline)] })
        .wait[0];
    const residual = 0.3 * 1 + 0.4 * 2;
    expect(waits("hol")).toEqual([expect.closeTo(residual / 0.7, 9), expect.closeTo(residual / 0.7 / 0.3, 9)]);
    expect(waits("preemptive")).toEqual([
      expect.closeTo(0.3 / 0.7, 9),
      expect.closeTo(residual / 0.7 / 0.3 + 2 / 0.7 - 2, 9),
    ]);
  });

  it("exact MVA agrees with the chain on a mixed network", () => {
    const network = { chains: [closedChain(3, 4), openChain(0.3)], stations: [station(1, [0.7, 1.1], "ps")] };
    expect(gap(network, solved(exactMva, network), solved(chain, network))).toBeLessThan(1e-4);
  });
});

describe("fluid equations", () => {
  it("err less and less as the model is scaled up", () => {
    const errors = [1, 4, 16, 64].map((size) => {
      const network = { chains: [closedChain(5 * size, 2)], stations: [station(size, [0.6]), station(2 * size, [1])] };
      const solution = solved(fluid, network);
      expect(solution.converged).toBe(true);
      return Math.abs(solution.throughput[0] / solved(convolution, network).throughput[0] - 1);
    });
    for (let i = 1; i < errors.length; i++) expect(errors[i]).toBeLessThan(errors[i - 1] / 2);
    expect(errors.at(-1)).toBeLessThan(0.005);
  });

  it("saturate a bottleneck, however stiff", () => {
    const { throughput, converged } = solved(fluid, {
      chains: [closedChain(1e6, 100)],
      stations: [station(2, [0.01]), station(1, [1e-7], "ps")],
    });
    expect(converged).toBe(true);
    expect(throughput[0]).toBeCloseTo(200, 6);
  });

  it("are integrated in few steps when their rates are a billion apart", () => {
    const integrator = new StiffIntegrator(
      ([slow, fast]) => Float64Array.of(-slow, 1e9 * (slow - fast)),
      Float64Array.of(1, 0),
      1e-3,
    );
    expect(integrator.advanceTo(3)).toBe(true);
    expect(integrator.state[1]).toBeCloseTo(Math.exp(-3), 4);
    expect(integrator.steps).toBeLessThan(500);
  });
});

it("the simulation of a layer is near its exact solution", () => {
  const network = {
    chains: [closedChain(6, 4), closedChain(2, 1)],
    stations: [station(2, [1, 1]), station(1, [0.3, 0.6], "ps")],
  };
  expect(gap(network, solved(simulationBy(simulateLayer), network), solved(convolution, network))).toBeLessThan(0.03);
});

it("a phase-type fit has the two moments that were asked for", () => {
  for (const cvSquared of [0.03, 0.25, 0.4, 0.9, 1, 6]) {
    const { initial, rate, next } = fitPhaseType(2, cvSquared);
    const rest = (stage, power) => (stage < 0 ? 0 : rate[stage] ** -power + rest(next[stage], power));
    expect(sum(initial.map((chance, stage) => chance * rest(stage, 1)))).toBeCloseTo(2, 10);
    expect(sum(initial.map((chance, stage) => chance * (rest(stage, 2) + rest(stage, 1) ** 2)))).toBeCloseTo(
      4 * (1 + cvSquared),
      10,
    );
  }
});

it("a method that does not fit says why", () => {
  const unlike = { chains: [closedChain(5, 1)], stations: [station(1, [1]), { ...station(1, [2]), name: "disk" }] };
  const ranked = {
    chains: [closedChain(2, 1), closedChain(2, 1)],
    stations: [station(1, [{ service: 1, priority: 1 }, 1], "hol")],
  };
  expect(comom.whyNot(unlike)).toMatch(/identical single servers.*"server" and "disk"/);
  expect(legendre.whyNot(repairShop(9, 1, 3, 1))).toMatch(/single servers, and "server" has 3/);
  expect(qbd.whyNot(unlike)).toMatch(/open arrivals alone, and "users"/);
  expect(convolution.whyNot(openQueue(0.5, 1, 1))).toMatch(/closed network, and "arrivals"/);
  expect(convolution.whyNot(ranked)).toMatch(/no priorities/);
  expect(qbd.whyNot(openQueue(2, 1, 1))).toMatch(/overload "server"/);
  expect(exactMva.whyNot({ ...ranked, chains: [closedChain(9999, 1), closedChain(9999, 1)] })).toMatch(
    /steps, and its limit/,
  );
});
