import { solveChain } from "../../markov";
import { estimateStates } from "../../markov/lqn/estimate";
import { bindModel } from "../../model/bind";

import { EMPTY_MODEL, type Entry, type Model, type Processor, type Task } from "../../model/model";
import { indexResults, type Results } from "../../model/results";
import {
  hasPriorities,
  isOpen,
  type Method,
  type QueueingNetwork,
  type Solution,
  throughputsAt,
} from "../../queueing/network";
import { LEAST_CV_SQUARED } from "../../queueing/phase-type";
import { atMost, requireAll, stable, uncorrected, wholePopulations } from "../../queueing/requirements";

/** A flat network is also a model of one layer, so the engines for whole models serve as its chain and its simulator. */

const MOST_STATES = 60_000;
const SCHEDULING = { ps: "ps", hol: "hol", preemptive: "pri" } as const;

const flowName = (station: number, flow: number): string => `flow_${station}_${flow}`;

function task(name: string, entries: readonly Entry[], rest: Partial<Task>): Task {
  return { name, processor: "delay", scheduling: "fcfs", entries, activities: [], precedences: [], ...rest };
}

/** A queue in order of arrival becomes a task; any other becomes a processor, with a task for each flow. */
function modelOf({ chains, stations }: QueueingNetwork, leastCvSquared: number): Model {
  const processors: Processor[] = [{ name: "delay", scheduling: "inf" }];
  const tasks: Task[] = [];
  const calls = chains.map((): { kind: "sync"; to: string; mean: number }[] => []);
  stations.forEach((station, m) => {
    const name = `station_${m}`;
    const entries = station.flows.map(({ chain, visits, service, cvSquared = 1 }, f): Entry => {
      const { arrivalRate = 0 } = chains[chain];
      if (!isOpen(chains[chain])) calls[chain].push({ kind: "sync", to: flowName(m, f), mean: visits });
      const variation =
        station.discipline === "ps" || station.servers === Infinity ? 1 : Math.max(leastCvSquared, cvSquared);
      return {
        name: flowName(m, f),
        phases: [{ phase: 1, demand: service, cvSquared: variation, calls: [] }],
        forwards: [],
        ...(isOpen(chains[chain]) && { arrivalRate: arrivalRate * visits }),
      };
    });
    if (station.servers === Infinity) tasks.push(task(name, entries, { scheduling: "inf" }));
    else if (station.discipline === "fcfs" || (station.discipline !== "ps" && !hasPriorities(station))) {
      tasks.push(task(name, entries, { multiplicity: station.servers }));
    } else {
      processors.push({ name, scheduling: SCHEDULING[station.discipline], multiplicity: station.servers });
      const levels = [...new Set(station.flows.map((flow) => flow.priority ?? 0))].sort((a, b) => a - b);
      const priorities = station.flows.map((flow) =>
        station.discipline === "ps" ? 0 : levels.indexOf(flow.priority ?? 0),
      );
      tasks.push(
        ...entries.map((entry, f) =>
          task(entry.name, [entry], { processor: name, scheduling: "inf", priority: priorities[f] }),
        ),
      );
    }
  });
  chains.forEach(({ population, thinkTime }, k) => {
    if (population === 0 || calls[k].length === 0) return;
    const entry: Entry = { name: `chain_${k}`, phases: [{ phase: 1, demand: 0, calls: calls[k] }], forwards: [] };
    tasks.push(task(entry.name, [entry], { scheduling: "ref", multiplicity: population, thinkTime }));
  });
  return { ...EMPTY_MODEL, processors, tasks: tasks.filter(({ entries }) => entries.length > 0) };
}

function solutionOf(network: QueueingNetwork, results: Results): Solution {
  const index = indexResults(results);
  const queued = new Map(results.calls.map(({ call, wait }) => [call.to, wait.value]));
  const wait = network.stations.map((station, m) =>
    station.flows.map((_, f) => {
      const entry = index.entry(flowName(m, f));
      return (
        (queued.get(flowName(m, f)) ?? entry?.openWait?.value ?? 0) +
        Math.max(0, entry?.phases[0]?.processorWait.value ?? 0)
      );
    }),
  );
  return {
    wait,
    throughput: throughputsAt(network, wait),
    converged: results.engine === "simulator" || results.converged,
  };
}

const chainOf = (network: QueueingNetwork): ReturnType<typeof bindModel> =>
  bindModel(modelOf(network, 5 * LEAST_CV_SQUARED));

export const chain: Method = {
  whyNot: requireAll(
    wholePopulations,
    stable,
    uncorrected,
    atMost(10 * MOST_STATES, "states by estimate", (network) => estimateStates(chainOf(network), { backlog: 8 })),
  ),
  solve: (network) => solutionOf(network, solveChain(chainOf(network), { maxStates: MOST_STATES, variances: false })),
};

/** The solver has no simulator of its own: whoever lets a user choose simulation for a layer hands one in. */
export type Simulate = (model: Model) => Results;

export function simulationBy(simulate: Simulate): Method {
  return {
    whyNot: requireAll(wholePopulations, stable, uncorrected),
    solve: (network) => solutionOf(network, simulate(modelOf(network, 0))),
  };
}
