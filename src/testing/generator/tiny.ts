import type { Activity, Call, Decision, Entry, LockRole, Model, Precedence, Task, Work } from "../../model/model";
import { calls, sketch, task } from "../sketch";
import { Dice } from "./dice";

/**
 * Random models that are small enough for a Markov chain and mix every feature that one can have. Their tasks crowd
 * on one or two processors, and much of their work has no demand, so the order of events at one instant matters.
 */

type Behaviour = Pick<Task, "entries" | "activities" | "precedences">;

/** Each link is "inputs>outputs". Inputs are joined by `&`, `+` or the quorum `?`; outputs by `&`, `+` or the loop `*`. */
const GRAPHS = [
  "a>b&c b&c>z",
  "a>b&c&d b?c?d>z",
  "a>b&c b?c>z",
  "a>b+c b+c>z",
  "a>b*z b>c",
  "a>b*z b>c&d c&d>e",
  "a>b*z b>c&d c?d>e",
  "a>b*z b>c&d",
  "a>z&b",
  "a>z z>b&c",
  "a>b&c b>d&e d&e>f f&c>z",
  "a>b&c b>d&e e&c>z",
  "a>b&c b>d&e e&c>f d&f>z",
  "a>b&c b&c>d d>e&f e&f>z",
  "a>b+c b>d&e d&e>f f+c>z",
  "a>b&z b&z>c",
];

function link(text: string): Precedence {
  const [from, to] = text.split(">").map((side) => side.split(/\W/));
  const [join, fork] = text.split(">").map((side) => /\W/.exec(side)?.[0]);
  const weight = fork === "+" ? 0.5 : fork === "*" ? 1 : undefined;
  return {
    join: join === undefined ? "single" : join === "+" ? "or" : "and",
    from,
    ...(join === "?" && { quorum: from.length - 1 }),
    fork: fork === undefined ? "single" : fork === "+" ? "or" : fork === "*" ? "loop" : "and",
    to: (fork === "*" ? to.slice(0, 1) : to).map((activity) => ({ activity, weight })),
    ...(fork === "*" && { end: to[1] }),
  };
}

function drawWork(dice: Dice, made: readonly Call[]): Work {
  const isFixed = dice.chance(0.4);
  return {
    demand: dice.chance(0.25) ? 0 : dice.scale(0.2, 1),
    calls: made.map((call) => ({ ...call, mean: isFixed ? 1 : dice.pick([0.5, 1]) })),
    ...(isFixed && { callOrder: "deterministic" }),
    ...(dice.chance(0.1) && { cvSquared: dice.pick([0.5, 3]) }),
    ...(dice.chance(0.1) && { thinkTime: dice.scale(0.2, 1) }),
  };
}

function drawEntry(dice: Dice, name: string, made: readonly Call[]): Entry {
  const numbers = dice.pick([[1], [1], [1], [1, 2], [1, 2], [2], [1, 2, 3]] as const);
  const homes = made.map(() => dice.pick<number>(numbers));
  const callsIn = (phase: number): Call[] => made.filter((_, index) => homes[index] === phase);
  const phases = numbers.map((phase) => ({ phase, ...drawWork(dice, callsIn(phase)) }));
  return { name, phases, forwards: [], priority: dice.between([0, 1]) };
}

/** `replies` names the activity that answers each entry, and `starts` the first of each. */
function drawGraph(
  dice: Dice,
  graph: string,
  starts: Readonly<Record<string, string>>,
  replies: Readonly<Record<string, string>>,
  made: readonly Call[],
): Behaviour {
  const names = [...new Set(graph.split(/\W/))];
  const homes = made.map(() => dice.pick(names));
  const callsIn = (name: string): Call[] => made.filter((_, index) => homes[index] === name);
  const answered = (name: string): string[] => Object.keys(replies).filter((entry) => replies[entry] === name);
  return {
    entries: Object.entries(starts).map(([name, start]) => ({ name, phases: [], forwards: [], start })),
    activities: names.map((name): Activity => ({ name, ...drawWork(dice, callsIn(name)), replies: answered(name) })),
    precedences: graph.split(" ").map(link),
  };
}

/** Tasks without entries of their own to call: each `visit` is the calls, in order, by which a user goes through one. */
function drawGate(dice: Dice): { gate: Task; visits: Call[][] } {
  const unlock = (name: string): Call[] => calls({ [name]: 1 }, dice.chance(0.3) ? "async" : "sync");
  const lock = (roles: readonly LockRole[], scheduling: Task["scheduling"]): Task => {
    const entries = roles.map((role) => ({ ...drawEntry(dice, role, []), lock: role }));
    return task("gate", entries, { scheduling, multiplicity: dice.between([1, 2]), queueLength: 0 });
  };
  const visit = (take: string, give: string): Call[] => [...calls({ [take]: 1 }), ...unlock(give)];
  const kind = dice.pick(["semaphore", "rwlock", "join"] as const);
  if (kind === "semaphore") {
    const through = visit("wait", "signal");
    return { gate: lock(["wait", "signal"], kind), visits: [through, through] };
  }
  if (kind === "rwlock") {
    const gate = lock(["r-lock", "r-unlock", "w-lock", "w-unlock"], kind);
    return { gate, visits: [visit("r-lock", "r-unlock"), visit("w-lock", "w-unlock")] };
  }
  const replies = { left: dice.pick(["a", "z"]), right: "z" };
  const gate = task("gate", [], drawGraph(dice, "a&b>z", { left: "a", right: "b" }, replies, []));
  return { gate, visits: [calls({ left: 1 }), calls({ right: 1 })] };
}

/** The same seed always gives the same model. A few are not sound, or have no steady state. */
export function tinyModel(seed: number): Model {
  const dice = new Dice(`tiny-${seed}`);
  const processors = ["near", "far"].map((name) => ({
    name,
    scheduling: dice.pick(["fcfs", "fcfs", "fcfs", "hol", "pri", "rand", "ps", "inf"] as const),
    multiplicity: dice.pick([1, 1, 2]),
    speed: dice.pick([1, 1, 2]),
  }));
  const placed = (): Partial<Task> => ({
    processor: dice.pick(["near", "near", "far"]),
    priority: dice.between([0, 2]),
  });
  const gated = dice.chance(0.25) ? drawGate(dice) : undefined;
  const tasks: Task[] = [];
  const decisions: Decision[] = [];
  /** Entries of the tasks made so far, from the bottom up, and those of them that still lack a caller. */
  const below: string[] = [];
  let uncalled: string[] = [];
  const drawCalls = (isLast: boolean): Call[] => {
    const called = below.filter((name) => (isLast && uncalled.includes(name)) || dice.chance(0.4));
    uncalled = uncalled.filter((name) => !called.includes(name));
    return called.flatMap((name) => calls({ [name]: 1 }, name.startsWith("note") ? "async" : "sync"));
  };
  for (let level = dice.between(gated ? [0, 1] : [1, 3]); level > 0; level--) {
    const isOneWay = dice.chance(0.2);
    const names = [1, 2].slice(0, dice.pick([1, 1, 2])).map((each) => `${isOneWay ? "note" : "ask"}${level}_${each}`);
    const onward = below.filter((name) => name.startsWith("ask"));
    const server = task(
      `server${level}`,
      [],
      names.length === 1 && dice.chance(0.4)
        ? drawGraph(dice, dice.pick(GRAPHS), { [names[0]]: "a" }, isOneWay ? {} : { [names[0]]: "z" }, drawCalls(false))
        : { entries: names.map((name) => drawEntry(dice, name, drawCalls(false))) },
    );
    const entries = server.entries.map((entry) => ({
      ...entry,
      ...(isOneWay && dice.chance(0.4) && { arrivalRate: dice.scale(0.05, 0.3) }),
      ...(!isOneWay &&
        onward.length > 0 &&
        dice.chance(0.3) && { forwards: [{ to: dice.pick(onward), probability: dice.pick([0.5, 1]) }] }),
    }));
    const scheduling = dice.pick(["fcfs", "fcfs", "fcfs", "hol", "inf"] as const);
    const threads = scheduling === "inf" ? {} : { multiplicity: dice.pick([1, 1, 2]) };
    const buffer = isOneWay && dice.chance(0.85) ? { queueLength: dice.between([1, 2]) } : {};
    tasks.unshift({ ...server, ...placed(), ...threads, ...buffer, scheduling, entries });
    if (!isOneWay && scheduling !== "inf" && dice.chance(0.15)) {
      const path = onward.length > 0 && dice.chance(0.3) ? { abortTo: onward[0] } : { abortDelay: dice.pick([0, 0.5]) };
      decisions.push({
        name: `guard${level}`,
        type: "abort",
        resource: names[0],
        queueLimit: dice.pick([0, 1]),
        ...path,
      });
    }
    below.push(...names);
    uncalled.push(...names);
  }
  const groups = gated ? 2 : dice.between([1, 2]);
  for (let group = 0; group < groups; group++) {
    const made = drawCalls(group === groups - 1);
    const [first, ...rest] = gated?.visits[group] ?? [];
    const entry = drawEntry(dice, `user${group}`, made);
    const inOrder = (): Work => ({
      ...drawWork(dice, []),
      callOrder: "deterministic",
      calls: [first, ...made, ...rest],
    });
    tasks.unshift(
      task(`users${group}`, [gated ? { ...entry, phases: [{ phase: 1, ...inOrder() }] } : entry], {
        scheduling: "ref",
        ...placed(),
        ...(dice.chance(0.5) && { processor: "desk" }),
        multiplicity: dice.between([1, groups === 1 ? 3 : 2]),
        thinkTime: dice.chance(0.25) ? 0 : dice.scale(0.5, 4),
      }),
    );
  }
  if (gated) tasks.push({ ...gated.gate, ...placed() });
  const used = processors.filter(({ name }) => tasks.some(({ processor }) => processor === name));
  const hosts = used.map((host) => (host.scheduling === "inf" ? { ...host, multiplicity: undefined } : host));
  return sketch(tasks, { name: `tiny-${seed}`, processors: hosts, decisions });
}
