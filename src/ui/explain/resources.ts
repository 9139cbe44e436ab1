import { capacityOf } from "../../insight/resources";
import { findElement } from "../../model/edit";
import type { Task } from "../../model/model";
import { cycleLaws } from "./entries";
import { coresTerms } from "./flows";
import {
  type Context,
  consequence,
  type Law,
  LITTLE,
  type Meaning,
  type Meanings,
  numberOf,
  product,
  type RefOf,
  ratio,
  sum,
  times,
} from "./law";
import { CORES_BY_UTILIZATION, CORES_DEFINITION, THREADS_BY_LITTLE } from "./work";

/** The results of tasks, processors and groups. */

function capacity({ model, number }: Context, ref: RefOf<"task" | "processor">): number {
  const element = findElement(model, ref);
  return element ? capacityOf(element, number) : Number.NaN;
}

function entryResults({ model, index }: Context, ref: RefOf<"task">): NonNullable<ReturnType<typeof index.entry>>[] {
  return (findElement(model, ref)?.entries ?? []).flatMap(({ name }) => index.entry(name) ?? []);
}

/** With replicas, a task's own figure is for one of several that may share the processor. */
function coresLaws(context: Context, isHosted: (task: Task) => boolean, replicas = 1): Law[] {
  const { model, index, number } = context;
  const tasks = model.tasks.filter(isHosted);
  const work = tasks.flatMap((task) => coresTerms(context, task));
  const copies = tasks.map(({ name, replication }) =>
    times(name, number(replication ?? 1) / replicas, numberOf(index.task(name)?.processorUtilization)),
  );
  return [
    sum("Utilization law", CORES_BY_UTILIZATION.replace("= ", "= Σ "), work),
    sum("Sum", "busy cores = Σ replicas of a task here × its busy cores", copies),
  ];
}

function lockMeanings(role: "semaphore" | "readers" | "writers", name: string, who: string): Meanings<RefOf<"task">> {
  const grants = ({ index }: Context, ref: RefOf<"task">): number => {
    const lock = index.task(ref.name)?.[role];
    return numberOf(lock?.utilization) / numberOf(lock?.holding);
  };
  const meaning = (definition: string, law: (rate: number, value: number) => Law): Meaning<RefOf<"task">> => ({
    definition,
    laws: (context, ref, value) => [consequence(law(grants(context, ref), value))],
  });
  return {
    [`${name} holding time`]: meaning(
      `The mean time from the grant of the lock to ${who} until its release.`,
      (rate, value) => product(LITTLE, "holders = rate of grants × holding time", rate, value),
    ),
    [`${name} wait`]: meaning(`The mean time that ${who} waits for the lock.`, (rate, value) =>
      product(LITTLE, "waiters = rate of grants × wait", rate, value),
    ),
    [`${name} utilization`]: meaning(`The mean number of grants of the lock that ${who} holds.`, (rate, value) =>
      ratio(LITTLE, "holding time = holders / rate of grants", value, rate),
    ),
  };
}

export const TASK: Meanings<RefOf<"task">> = {
  Throughput: {
    definition: "The requests that it completes in a unit of time, over all of its entries.",
    laws(context, ref) {
      const entries = entryResults(context, ref);
      const terms = entries.map(({ name, throughput }) => ({ label: name, value: throughput.value }));
      const cycles = entries.length === 1 ? cycleLaws(context, entries[0].name) : [];
      return [...cycles, sum("Flow balance", "throughput = the sum over its entries", terms)];
    },
  },
  Utilization: {
    definition:
      "The busy share of its threads. A thread that waits for a reply is busy, so a task can be saturated on an idle processor.",
    laws(context, ref) {
      const busy = numberOf(context.index.task(ref.name)?.utilization);
      return [ratio("Utilization", "utilization = busy threads / threads", busy, capacity(context, ref))];
    },
  },
  "Busy threads": {
    definition:
      "The mean number of its threads that hold a request, working or blocked. Users count while they do not think. lqns calls it utilization.",
    laws(context, ref) {
      const terms = entryResults(context, ref).map((one) =>
        times(one.name, one.throughput.value, one.serviceTime.value),
      );
      return [sum(LITTLE, THREADS_BY_LITTLE.replace("= ", "= Σ "), terms)];
    },
  },
  "Busy cores": {
    definition: CORES_DEFINITION,
    laws: (context, ref) => coresLaws(context, ({ name }) => name === ref.name).slice(0, 1),
  },
  ...lockMeanings("semaphore", "Semaphore", "a request"),
  ...lockMeanings("readers", "Reader", "a reader"),
  ...lockMeanings("writers", "Writer", "a writer"),
};

export const PROCESSOR: Meanings<RefOf<"processor">> = {
  Utilization: {
    definition: "The share of the time that its cores are at work. Waits grow steeply as it nears 100%.",
    laws(context, ref) {
      const cores = capacity(context, ref);
      const busy = numberOf(context.index.processor(ref.name)?.utilization);
      const [law] = coresLaws(context, ({ processor }) => processor === ref.name);
      const single = cores === 1 ? [{ ...law, statement: "utilization = Σ throughput × demand" }] : [];
      return [...single, ratio("Utilization", "utilization = busy cores / cores", busy, cores)];
    },
  },
  "Busy cores": {
    definition: "The mean number of its cores that are at work. lqns calls it utilization.",
    laws(context, ref) {
      const replicas = context.number(findElement(context.model, ref)?.replication ?? 1);
      return coresLaws(context, ({ processor }) => processor === ref.name, replicas);
    },
  },
};

function groupCores(context: Context, ref: RefOf<"group">): number {
  return capacity(context, { kind: "processor", name: findElement(context.model, ref)?.processor ?? "" });
}

export const GROUP: Meanings<RefOf<"group">> = {
  Share: {
    definition:
      "The part of the processor that the group is entitled to, after the shares have been made to fit. It is a floor, or with a cap a ceiling.",
    laws: (context, ref, value) => [
      consequence(product("Fair share", "cores it is entitled to = share × cores", value, groupCores(context, ref))),
    ],
  },
  Use: {
    definition: "The part of the processor that the group's tasks use.",
    laws(context, ref) {
      const busy = numberOf(context.index.group(ref.name)?.utilization);
      return [ratio("Utilization", "use = busy cores / cores", busy, groupCores(context, ref))];
    },
  },
  "Busy cores": {
    definition: "The mean number of cores that work for the group's tasks.",
    laws: (context, ref) => coresLaws(context, ({ group }) => group === ref.name),
  },
};
