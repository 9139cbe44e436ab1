import type { Transient } from "../model/analyses";
import { ModelError, modelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import type { Figure } from "../model/results";
import { drawBlueprint } from "./blueprint";
import { studentT } from "./estimate";
import { Kernel } from "./instance";
import { Replication } from "./replication";
import { Runner } from "./runner";
import { settle } from "./settings";
import { Study } from "./study";
import { Stage, Sum } from "./terms";

export interface TransientOptions {
  /** In ascending order, from the start or the step. */
  readonly times: readonly number[];
  /** The model before a step in load, which runs to its steady state first. Without it the start is empty. */
  readonly before?: Network;
  readonly seed?: number;
  /** The most replications, 1000 by default. Fewer are run, but at least 10, once `events` are spent. */
  readonly replications?: number;
  /** 20 million by default. */
  readonly events?: number;
}

/** Means over the replications, for one replica. A throughput is over the span since the time before. */
export interface SimulatedTransient extends Omit<Transient, "method"> {
  readonly replications: number;
}

const LEAST_REPLICATIONS = 10;
/** A kernel keeps the memory of replications that have ended, so it is replaced at this size. */
const MOST_KERNEL_BYTES = 2 ** 24;

/** Numbers that are built into a replication, and so cannot change while it runs. */
function fixedNumbers({ processors, groups, tasks, entries, links, calls }: Network): Record<string, unknown> {
  return {
    "the structure": [tasks.name, entries.name, calls.to, links.to],
    "cores or quanta": [processors.cores, processors.quantum],
    threads: tasks.threads.map((threads, task) => (tasks.isReference[task] ? 0 : threads)),
    shares: groups.share,
    priorities: [tasks.priority, entries.priority],
    replication: [processors.replicas, tasks.replicas, calls.fanOut],
    "buffers, tokens or quorums": [tasks.queueLength, tasks.initially, links.quorum],
  };
}

function refuseFixedChanges(before: Network, after: Network): void {
  const [old, now] = [before, after].map(fixedNumbers);
  const changed = Object.keys(old).find((name) => String(old[name]) !== String(now[name]));
  if (!changed) return;
  const message = `A simulated step cannot change ${changed}. It can change users, think times, arrival rates, demands, calls and decisions.`;
  throw modelError("unsupported-step", message);
}

/** Twice the warm-up that a short simulation finds. */
function settlingTime(network: Network, seed: number): number {
  const setup = { blueprint: drawBlueprint(network), settings: settle(network, { seed, precision: 5, events: 1e7 }) };
  const study = new Study(setup.blueprint, setup.settings);
  new Runner(setup).complete(study);
  return 2 * study.warmUp;
}

/** Three counts for each task, then one for each processor. Empties the tally. */
function census(replication: Replication, span: number): Float64Array {
  const { kernel, plant, blueprint, tally } = replication;
  const { tasks, entries, processors } = blueprint.network;
  const counts = new Float64Array(3 * tasks.count + processors.count);
  for (const { task, holdsThread, stage } of replication.jobs()) {
    if (holdsThread || stage === Stage.Queued) counts[3 * task] += 1 / tasks.replicas[task];
    if (holdsThread) counts[3 * task + 1] += 1 / tasks.replicas[task];
  }
  entries.task.forEach((task, entry) => {
    if (span > 0)
      counts[3 * task + 2] += tally[blueprint.layout.entry[entry] + Sum.Count] / span / tasks.replicas[task];
  });
  plant.cpus.forEach((cpus, index) => {
    for (const cpu of cpus) counts[3 * tasks.count + index] += kernel.api.busyCores(cpu) / cpus.length;
  });
  tally.fill(0);
  return counts;
}

function advance(replication: Replication, duration: number): void {
  const failure = replication.run({ duration, events: Infinity }) ?? replication.deadlock();
  if (failure) throw new ModelError([failure]);
}

/** The mean course of a model over time, from independent replications. Throws a ModelError if it cannot be run. */
export function simulateTransient(network: Network, options: TransientOptions): SimulatedTransient {
  const { times, before, replications: most = 1000, events: budget = 2e7 } = options;
  const settings = settle(network, { seed: options.seed, replications: 2 });
  if (!times.every((time, place) => time >= (times[place - 1] ?? 0) && time < Infinity)) {
    throw modelError("bad-option", "The times of a transient must be 0 or more, in ascending order.");
  }
  if (before) refuseFixedChanges(before, network);
  const warmUp = before ? settlingTime(before, settings.seed) : 0;
  const blueprint = { ...drawBlueprint(before ?? network), distributed: [] };
  let kernel = new Kernel();
  const width = 3 * network.tasks.count + network.processors.count;
  const sums = times.map(() => new Float64Array(width));
  const squares = times.map(() => new Float64Array(width));
  let done = 0;
  for (let spent = 0; done < Math.max(2, most) && (spent < budget || done < LEAST_REPLICATIONS); done++) {
    if (kernel.api.memory.buffer.byteLength > MOST_KERNEL_BYTES) kernel = new Kernel();
    const replication = new Replication(kernel, blueprint, settings, done);
    if (before) {
      advance(replication, warmUp);
      replication.plant.tune(network);
      replication.tally.fill(0);
    }
    times.forEach((time, place) => {
      const span = time - (times[place - 1] ?? 0);
      advance(replication, span);
      census(replication, span).forEach((count, cell) => {
        sums[place][cell] += count;
        squares[place][cell] += count * count;
      });
    });
    spent += replication.events;
  }
  const course = (cell: number): Figure[] =>
    times.map((_, place) => {
      const value = sums[place][cell] / done;
      const variance = Math.max(0, squares[place][cell] / done - value * value) / (done - 1);
      return { value, interval: studentT(done - 1) * Math.sqrt(variance) };
    });
  return {
    times,
    replications: done,
    tasks: network.tasks.name.map((name, task) => ({
      name,
      requests: course(3 * task),
      busyThreads: course(3 * task + 1),
      throughput: course(3 * task + 2),
    })),
    processors: network.processors.name.map((name, index) => ({
      name,
      busyCores: course(3 * network.tasks.count + index),
    })),
  };
}
