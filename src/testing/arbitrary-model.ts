import fc from "fast-check";
import { elementKey } from "../model/element";
import type * as M from "../model/model";

/**
 * Random Models for tests of formats: every field is used, with the names and texts that break writers. They are
 * in the form that readers give (no default is spelt out), and need not be solvable: those of `generator/` are.
 */

const AWKWARD = [
  "a",
  "t",
  "c",
  "-1",
  "007",
  "1e5",
  "inf",
  "Web Server",
  "größe",
  "数据库",
  "🙂",
  '<b>&"=1+1',
  "a--b",
  "]]>",
  "x:y%",
  "#1",
  "$x",
  "\\n",
  "a'b",
  "__proto__",
  "constructor",
  " pad ",
  "a\tb",
  "|",
  "{x}",
];
const TEXTS = [
  ...AWKWARD,
  "Two\n  lines",
  "-->",
  "----------",
  "pragma x=y",
  "@ decision",
  "strata 1",
  "ends in a dash-",
];
const PARAMETERS = ["$n", "$hit_rate", "$größe"];
const PROCESSOR_SCHEDULING = ["fcfs", "ps", "inf", "rand", "hol", "pri", "ps-hol", "ps-pp", "cfs"] as const;
const TASK_SCHEDULING = [
  "ref",
  "burst",
  "uniform",
  "fcfs",
  "inf",
  "hol",
  "pri",
  "poll",
  "semaphore",
  "rwlock",
] as const;
const LOCKS = ["wait", "signal", "r-lock", "r-unlock", "w-lock", "w-unlock"] as const;

type Common = Pick<M.Task, "comment" | "foreign" | "observations">;

class Maker {
  private count = 0;
  private readonly used = new Set<string>();

  constructor(private readonly gen: fc.GeneratorValue) {}

  private int(min: number, max: number): number {
    return this.gen(fc.integer, { min, max });
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.int(0, items.length - 1)];
  }

  /** One time in four, so that shrinking takes fields away. */
  private maybe<Item>(make: () => Item): Item | undefined {
    return this.int(0, 3) === 3 ? make() : undefined;
  }

  private list<Item>(min: number, max: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.int(min, max) }, (_, index) => make(index));
  }

  private subset<Item>(items: readonly Item[]): Item[] {
    return items.filter(() => this.int(0, 2) === 2);
  }

  private name(): string {
    const awkward = this.maybe(() => this.pick(AWKWARD));
    const name = awkward !== undefined && !this.used.has(awkward) ? awkward : `n${++this.count}`;
    this.used.add(name);
    return name;
  }

  private value = (): M.Value =>
    this.pick([2, 0.25, 1e-7, 1 / 3, 1.5e21, -1, -2.5, "$n", "$größe", "1 - $hit_rate", "max($n, 2) ** 2"]);

  private amount = (): M.Value => (this.int(0, 5) === 5 ? 0 : this.value());

  private text = (): string => this.pick(TEXTS);

  private histogram = (): M.HistogramRequest => ({ min: 0, max: this.int(1, 9) / 2, bins: this.int(1, 50) });

  private common(result?: string): Common {
    const observation = (name: string): M.Observation => ({
      result: name,
      variable: `$v${++this.count}`,
      confidence: this.maybe(() => ({ level: this.pick([95, 99]), variable: `$w${this.count}` })),
    });
    return {
      comment: this.maybe(this.text),
      foreign: this.maybe(
        () =>
          this.maybe(() => ({ elements: ['<extra id="1"><!-- inner --><b>x &amp; y</b></extra>'] })) ?? {
            attributes: { "tool:id": this.text() },
          },
      ),
      observations: result === undefined ? undefined : this.maybe(() => [observation(result)]),
    };
  }

  private work(entries: readonly string[]): M.Work {
    return {
      ...this.common("service-time"),
      demand: this.amount(),
      cvSquared: this.maybe(this.amount),
      thinkTime: this.maybe(this.value),
      maxServiceTime: this.maybe(this.value),
      callOrder: this.maybe(() => "deterministic"),
      histogram: this.maybe(this.histogram),
      calls: this.subset(entries)
        .slice(0, 3)
        .map((to) => ({ ...this.common("waiting"), kind: this.pick(["sync", "async"]), to, mean: this.amount() })),
    };
  }

  private precedence(activities: readonly string[]): M.Precedence {
    const join = this.pick(["single", "or", "and"] as const);
    const fork = this.pick(["single", "or", "and", "loop"] as const);
    const some = (several: boolean): string[] =>
      this.list(several ? 2 : 1, several ? 3 : 1, () => this.pick(activities));
    const isLast = fork === "single" && this.int(0, 3) === 3;
    const weighted = fork === "or" || fork === "loop";
    return {
      ...this.common(),
      join,
      from: some(join !== "single"),
      quorum: join === "and" ? this.maybe(this.value) : undefined,
      histogram: join === "and" ? this.maybe(this.histogram) : undefined,
      fork,
      to: isLast
        ? []
        : some(fork !== "single").map((activity) => ({ activity, weight: weighted ? this.amount() : undefined })),
      end: fork === "loop" ? this.maybe(() => this.pick(activities)) : undefined,
    };
  }

  private entry(name: string, entries: readonly string[], start: string | undefined): M.Entry {
    const numbers = start === undefined ? this.pick([[1], [1, 2], [2], [1, 3], [1, 2, 3], []] as const) : [];
    return {
      ...this.common("throughput"),
      name,
      start,
      phases: numbers.map((phase) => ({ ...this.work(entries), phase, name: this.maybe(() => this.name()) })),
      forwards: this.subset(entries)
        .slice(0, 1)
        .map((to) => ({ ...this.common("waiting"), to, probability: this.amount() })),
      arrivalRate: this.maybe(this.value),
      priority: this.maybe(this.value),
      lock: this.maybe(() => this.pick(LOCKS)),
      histograms:
        start === undefined
          ? undefined
          : this.maybe(() => [{ ...this.histogram(), phase: this.pick([1, 2] as const) }]),
    };
  }

  private task(
    name: string,
    own: readonly string[],
    names: Record<"processors" | "groups" | "tasks" | "entries", string[]>,
  ): M.Task {
    const activities = this.maybe(() => this.list(1, 4, () => this.name())) ?? [];
    const starts = own.map(() => (activities.length > 0 ? this.pick([undefined, ...activities]) : undefined));
    const answerers = starts.map((start) => start && this.pick(activities));
    const fans = (): M.Fan[] => [{ task: this.pick(names.tasks), count: this.value() }];
    return {
      ...this.common(this.pick(["utilization", "phase2-utilization"])),
      name,
      processor: this.pick(names.processors),
      group: names.groups.length > 0 ? this.maybe(() => this.pick(names.groups)) : undefined,
      scheduling: this.pick(TASK_SCHEDULING),
      multiplicity: this.maybe(this.value),
      thinkTime: this.maybe(this.value),
      priority: this.maybe(this.value),
      replication: this.maybe(this.value),
      queueLength: this.maybe(this.value),
      initially: this.maybe(this.amount),
      fanOut: this.maybe(fans),
      fanIn: this.maybe(fans),
      histogram: this.maybe(this.histogram),
      entries: own.map((entry, index) => this.entry(entry, names.entries, starts[index])),
      activities: activities.map((activity) => {
        const replies = own.filter((_, index) => answerers[index] === activity);
        return { ...this.work(names.entries), name: activity, replies: replies.length > 0 ? replies : undefined };
      }),
      precedences: activities.length > 0 ? this.list(0, 3, () => this.precedence(activities)) : [],
    };
  }

  private decision(entries: readonly string[]): M.Decision {
    const entry = (): string => this.pick(entries);
    const numbers = ["abortDelay", "queueLimit", "timeout", "maxRetries", "sleep", "backoff", "jitter"].map((field) => [
      field,
      this.maybe(this.amount),
    ]);
    return {
      ...this.common(),
      ...Object.fromEntries(numbers),
      name: this.name(),
      type: this.pick(["abort", "retry", "timeout"]),
      resource: entry(),
      from: this.maybe(entry),
      abortTo: this.maybe(entry),
      retryTo: this.maybe(entry),
      decisionEntry: this.maybe(entry),
      timeoutOn: this.maybe(() => this.pick(["wait", "response"])),
      pathNames: this.maybe(() => ({ abort: this.text() })),
    };
  }

  private diagram(tasks: readonly string[]): M.Diagram {
    const point = (): M.Point => ({ x: this.int(-900, 900) / 4, y: this.int(0, 900) });
    return {
      positions: Object.fromEntries(this.subset(tasks).map((name) => [elementKey({ kind: "task", name }), point()])),
      notes: this.maybe(() => [{ id: this.name(), ...point(), text: this.text() }]),
      folded: this.maybe(() => this.subset(tasks)),
      processors: this.maybe(() => this.pick(["nodes", "badges", "hidden"])),
    };
  }

  model(): M.Model {
    const named = (min: number, max: number): string[] => this.list(min, max, () => this.name());
    const [processors, groups, tasks] = [named(1, 3), named(0, 2), named(1, 4)];
    const entries = tasks.map(() => named(1, 2));
    // A model may refer to what does not exist.
    const missing = this.maybe(() => [this.name()]) ?? [];
    const names = {
      processors: [...processors, ...missing],
      groups: [...groups, ...missing],
      tasks,
      entries: [...entries.flat(), ...missing],
    };
    const { comment, foreign } = this.common();
    return {
      name: this.name(),
      description: this.maybe(this.text),
      comment,
      foreign,
      timeUnit: this.maybe(() => this.pick(["ms", "µs"])),
      processors: processors.map((name) => ({
        ...this.common("utilization"),
        name,
        scheduling: this.pick(PROCESSOR_SCHEDULING),
        multiplicity: this.maybe(this.value),
        speed: this.maybe(this.value),
        quantum: this.maybe(this.value),
        replication: this.maybe(this.value),
      })),
      groups: groups.map((name) => ({
        ...this.common("utilization"),
        name,
        processor: this.pick(names.processors),
        share: this.amount(),
        cap: this.maybe(() => true),
      })),
      tasks: tasks.map((name, index) => this.task(name, entries[index], names)),
      decisions: this.list(0, 2, () => this.decision(names.entries)),
      parameters: this.subset(PARAMETERS).map((name) => ({
        name,
        value: this.int(-1, 20) / 2,
        ...this.maybe(() => ({ min: 0, max: 50, step: 0.5 })),
      })),
      pragmas: this.list(0, 2, (index) => ({
        name: ["multiserver", "mva"][index],
        value: this.pick(["", "exact", "two words"]),
      })),
      settings: {
        ...this.common("iterations"),
        convergence: this.maybe(this.value),
        iterationLimit: this.maybe(this.value),
        underrelaxation: this.maybe(this.value),
        printInterval: this.maybe(this.value),
      },
      lqx: this.maybe(() =>
        this.list(0, 4, () => this.pick(["solve();", "", "\tx = a[b[0]]> 1; ", this.text()])).join("\n"),
      ),
      spex: this.maybe(() => ({
        parameters: "$k = [1, 2]\n$m = $k * 2 # twice",
        results: this.maybe(() => "$k\n$y = ($m - 1) / 2"),
        convergence: this.maybe(() => "$m = $k"),
      })),
      diagram: this.diagram(tasks),
    };
  }
}

/** The pass through JSON drops the fields that are undefined. */
export const arbitraryModel: fc.Arbitrary<M.Model> = fc
  .gen()
  .map((gen) => JSON.parse(JSON.stringify(new Maker(gen).model())));
