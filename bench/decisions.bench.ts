import { simulate } from "../src/engine/simulate";
import { solve } from "../src/engine/solve";
import { type Decision, isReference, type Model } from "../src/model/model";
import { type Figure, indexResults } from "../src/model/results";
import { type FamilyName, randomModel } from "../src/testing/generator";
import { Dice } from "../src/testing/generator/dice";

/** The solver's errors on random models with a decision or with groups, against the simulator. */

const FAMILIES: readonly FamilyName[] = ["layered", "pools", "phases", "open"];
const MODELS = 12;
const EVENTS = 2e6;

type Settings = Omit<Decision, "name" | "resource">;

/** Times are in proportion to the resource's service time without the decision. */
const DECISIONS: Readonly<Record<string, (dice: Dice, service: number) => Settings>> = {
  abort: () => ({ type: "abort" }),
  "queue limit": (dice) => ({ type: "abort", queueLimit: dice.between([1, 6]) }),
  timeout: (dice, service) => ({ type: "timeout", timeout: service * dice.scale(0.3, 3) }),
  "retry with backoff": (dice, service) => ({
    type: "retry",
    maxRetries: dice.between([1, 4]),
    sleep: service * dice.scale(0.2, 2),
    backoff: dice.pick([1, 2]),
    jitter: dice.pick([0, 1]),
  }),
  "response timeout": (dice, service) => ({
    type: "timeout",
    timeoutOn: "response",
    timeout: service * dice.scale(1.5, 6),
    maxRetries: dice.between([0, 2]),
    sleep: service * dice.scale(0.2, 2),
  }),
};

/** Guards the entry whose callers wait longest, for its service time. */
function withDecision(model: Model, dice: Dice, settings: (dice: Dice, service: number) => Settings): Model {
  const { results } = solve(model, { method: "layered" });
  const serviceOf = (entry: string): number => (results && indexResults(results).entry(entry)?.serviceTime.value) || 1;
  const [{ call }] = (results?.calls ?? [])
    .filter(({ call }) => call.kind === "call" && call.call === "sync")
    .sort((one, other) => other.wait.value / serviceOf(other.call.to) - one.wait.value / serviceOf(one.call.to));
  const service = serviceOf(call.to);
  return {
    ...model,
    decisions: [
      { name: "guard", resource: call.to, abortDelay: service * dice.scale(0.1, 1), ...settings(dice, service) },
    ],
  };
}

/** Gives each task on a shared processor a group of its own. */
function withGroups(model: Model, dice: Dice): Model {
  const servers = model.tasks.filter((task) => !isReference(task.scheduling));
  const mates = (processor: string): number => servers.filter((task) => task.processor === processor).length;
  const hosts = model.processors
    .filter(({ name, scheduling }) => scheduling !== "inf" && mates(name) > 1)
    .map(({ name }) => name);
  const grouped = model.tasks.filter((task) => hosts.includes(task.processor));
  const mayCap = model.tasks.every((task) => task.entries.every((entry) => !entry.arrivalRate));
  return {
    ...model,
    processors: model.processors.map((processor) =>
      hosts.includes(processor.name) ? { ...processor, scheduling: "cfs" } : processor,
    ),
    tasks: model.tasks.map((task) => (grouped.includes(task) ? { ...task, group: task.name } : task)),
    groups: grouped.map(({ name, processor }) => ({
      name,
      processor,
      share: dice.scale(0.5, 2) / mates(processor),
      cap: mayCap && dice.chance(0.4),
    })),
  };
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** In percent and in points. An unanswered model counts as all wrong. */
function errorsOf(model: Model): { throughput: number; success: number }[] {
  const truth = simulate(model, { events: EVENTS }).results;
  if (!truth) return [];
  const { results } = solve(model, { method: "layered" });
  if (!results?.converged) return [{ throughput: 100, success: 100 }];
  const isSure = ({ value, interval = 0 }: Figure): boolean => value > 0 && interval < 0.05 * value;
  const throughputs = truth.entries.flatMap(({ throughput }, at) =>
    isSure(throughput)
      ? Math.min(100, 100 * Math.abs(results.entries[at].throughput.value / throughput.value - 1))
      : [],
  );
  const successes = truth.decisions.map(
    (own, at) => 100 * Math.abs(results.decisions[at].successProbability.value - own.successProbability.value),
  );
  return throughputs.length > 0 ? [{ throughput: mean(throughputs), success: successes[0] ?? 0 }] : [];
}

function report(kind: string, change: (model: Model, dice: Dice) => Model): void {
  const errors = Array.from({ length: MODELS }, (_, seed) =>
    errorsOf(change(randomModel(FAMILIES[seed % FAMILIES.length], seed), new Dice(`${kind} ${seed}`))),
  ).flat();
  const [throughput, success] = [
    mean(errors.map((error) => error.throughput)),
    mean(errors.map((error) => error.success)),
  ];
  const worst = Math.max(...errors.map((error) => error.throughput));
  console.log(
    `  ${kind.padEnd(20)} ${errors.length} models: throughput ${throughput.toFixed(1)}% (worst ${worst.toFixed(1)}%), success ${success.toFixed(1)} points`,
  );
}

console.log("Decisions and groups: the solver's mean error on random models");
for (const [kind, settings] of Object.entries(DECISIONS))
  report(kind, (model, dice) => withDecision(model, dice, settings));
report("groups", withGroups);
