import type { Activity, Branch, Call, Entry, Model, Phase, Precedence, Processor, Task } from "../../model/model";
import { calls, entry, phase, sketch, task } from "../sketch";
import { Dice } from "./dice";
import { FAMILIES, type Family, type FamilyName } from "./families";
import { peakLoad } from "./loading";

export { FAMILIES, type FamilyName };

/** The entry names of each task of each tier. The first tier holds the users. */
type Tiers = string[][][];

function drawCalls(dice: Dice, family: Family, tiers: Tiers): Map<string, Call[]> {
  const made = new Map(tiers.flat(2).map((name): [string, Call[]] => [name, []]));
  const call = (from: string, to: string): unknown =>
    made.get(from)?.push(...calls({ [to]: dice.pick(family.callCounts) }));
  tiers.slice(1).forEach((tier, above) => {
    for (const to of tier.flat()) {
      const callers = tiers
        .slice(0, above + 1)
        .flatMap((upper, level) =>
          upper.flat().filter(() => dice.chance(level === above ? family.callChance : family.skipChance)),
        );
      for (const from of callers.length > 0 ? callers : [dice.pick(tiers[above].flat())]) call(from, to);
    }
  });
  for (const user of tiers[0].flat()) if (made.get(user)?.length === 0) call(user, dice.pick(tiers[1].flat()));
  return made;
}

function drawEntry(dice: Dice, family: Family, name: string, made: readonly Call[], deeper: readonly string[]): Entry {
  const draw = (number: 1 | 2, own: readonly Call[]): Phase => {
    const isFixed = dice.chance(family.variability);
    return phase(number, dice.scale(0.08, 1), undefined, {
      calls: isFixed ? own.map((call) => ({ ...call, mean: Math.ceil(Number(call.mean)) })) : own,
      ...(isFixed && { callOrder: "deterministic" }),
      ...(dice.chance(family.variability) && { cvSquared: dice.pick([0, 0.25, 0.5, 2, 4]) }),
    });
  };
  const late = made.filter(() => dice.chance(0.3));
  const early = made.filter((call) => !late.includes(call));
  const phases = dice.chance(family.secondPhases) ? [draw(1, early), draw(2, late)] : [draw(1, made)];
  const forwards = deeper.length > 0 && dice.chance(family.forwarding);
  return { name, phases, forwards: forwards ? [{ to: dice.pick(deeper), probability: dice.pick([0.3, 0.6, 1]) }] : [] };
}

function drawFork(
  dice: Dice,
  name: string,
  made: readonly Call[],
): Pick<Task, "entries" | "activities" | "precedences"> {
  const branches = Array.from({ length: dice.between([2, 4]) }, (_, index) => `branch${index + 1}`);
  const homes = made.map(() => dice.pick([...branches, ...branches, "fork"]));
  const activities = ["fork", ...branches, "join"].map(
    (activity): Activity => ({
      name: activity,
      demand: dice.scale(0.04, 0.5),
      calls: made.filter((_, index) => homes[index] === activity),
      ...(activity === "join" && { replies: [name] }),
    }),
  );
  const to = (names: string[]): Branch[] => names.map((activity) => ({ activity }));
  const precedences: Precedence[] = [
    { join: "single", from: ["fork"], fork: "and", to: to(branches) },
    { join: "and", from: branches, fork: "single", to: to(["join"]) },
  ];
  return { entries: [{ name, phases: [], forwards: [], start: "fork" }], activities, precedences };
}

function drawProcessors(dice: Dice, family: Family, tasks: number): Processor[] {
  return Array.from({ length: Math.ceil(tasks / family.tasksPerProcessor) }, (_, index) => ({
    name: `cpu${index + 1}`,
    multiplicity: dice.pick(family.cores),
    scheduling: dice.chance(family.priorities)
      ? dice.pick(["hol", "pri"])
      : dice.chance(family.sharing)
        ? "ps"
        : "fcfs",
  }));
}

/** Sets think times and arrival rates, so that the bottleneck is anywhere from lightly loaded to saturated. */
function withLoad(dice: Dice, model: Model): Model {
  const users = model.tasks.filter(({ scheduling }) => scheduling === "ref");
  const rates = users.map(({ entries, multiplicity }) => [entries[0], Number(multiplicity)] as const);
  const think = peakLoad(model, rates) / dice.scale(0.35, 1.8);
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const tasks = model.tasks.map((one): Task => {
    if (users.includes(one)) return { ...one, thinkTime: rounded(think * dice.uniform(0.8, 1.25)) };
    if (one.name !== "gateway") return one;
    const arrivalRate = rounded(dice.uniform(0.1, 0.3) / peakLoad(model, [[one.entries[0], 1]]));
    return { ...one, entries: [{ ...one.entries[0], arrivalRate }] };
  });
  return { ...model, tasks };
}

/** A random model of a family. The same name and seed always give the same model. */
export function randomModel(familyName: FamilyName, seed: number): Model {
  const family: Family = FAMILIES[familyName];
  const name = `${familyName}-${seed}`;
  const dice = new Dice(name);
  const several = <Item>(span: readonly [number, number], make: (number: number) => Item): Item[] =>
    Array.from({ length: dice.between(span) }, (_, index) => make(index + 1));
  const tiers: Tiers = [
    several(family.userGroups, (group) => [`user${group}`]),
    ...several(family.tiers, (tier) =>
      several(family.tasksPerTier, (number) => several(family.entriesPerTask, (each) => `e${tier}_${number}_${each}`)),
    ),
  ];
  const made = drawCalls(dice, family, tiers);
  const processors = drawProcessors(dice, family, tiers.slice(1).flat().length);
  const placed = (): Partial<Task> => ({ processor: dice.pick(processors).name, priority: dice.between([0, 2]) });
  const tasks = tiers[0].map(([user]) => {
    const phases = [phase(1, dice.scale(0.02, 0.2), undefined, { calls: made.get(user) })];
    const multiplicity = dice.between(family.users);
    return task(`${user}s`, [entry(user, 0, {}, { phases })], { scheduling: "ref", processor: "desk", multiplicity });
  });
  let logs = false;
  tiers.slice(1).forEach((tier, above) => {
    const deeper = tiers.slice(above + 2).flat(2);
    for (const names of tier) {
      const callsOf = (caller: string): Call[] => {
        const logged = dice.chance(family.asyncCalls);
        logs ||= logged;
        return [...(made.get(caller) ?? []), ...calls(logged ? { log: 1 } : {}, "async")];
      };
      const behaviour =
        names.length === 1 && dice.chance(family.forks)
          ? drawFork(dice, names[0], callsOf(names[0]))
          : { entries: names.map((each) => drawEntry(dice, family, each, callsOf(each), deeper)) };
      tasks.push(
        task(`T${names[0].slice(1, -2)}`, [], { ...placed(), ...behaviour, multiplicity: dice.pick(family.threads) }),
      );
    }
  });
  // The logger has many threads and the top priority, so that the users cannot starve it and overflow its queue.
  if (logs)
    tasks.push(task("logger", [entry("log", dice.scale(0.02, 0.2))], { ...placed(), multiplicity: 16, priority: 3 }));
  if (dice.chance(family.arrivals)) {
    const arrive = entry("arrive", 0.05, { [dice.pick(tiers[1].flat())]: 1 });
    tasks.push(task("gateway", [arrive], { processor: "desk", multiplicity: 64 }));
  }
  const used = processors.filter((processor) => tasks.some((one) => one.processor === processor.name));
  return withLoad(dice, sketch(tasks, { name, processors: used }));
}
