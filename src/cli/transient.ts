import { type Command, Option } from "commander";
import { indexOfName } from "../engine/analysis";
import { refusal } from "../engine/outcome";
import { type TransientOptions, transient } from "../engine/transient";
import type { Table } from "../formats/results/tables";
import type { Analysis, Transient } from "../model/analyses";
import type { Model, Parameter } from "../model/model";
import { COPIES, POSITIVE, SEED } from "../model/ranges";
import { type AnswerOptions, addAnswerOptions, addResourceOptions, printAnswer, type ResourceOptions } from "./answer";
import { usageError } from "./exit";
import { addExamples, addParameter, numberIn } from "./options";

const MEASURES = { requests: "requests", busy: "busyThreads", throughput: "throughput" } as const;

interface Options
  extends AnswerOptions<NonNullable<TransientOptions["method"]>>,
    ResourceOptions,
    Pick<TransientOptions, "until" | "points" | "seed" | "replications"> {
  readonly measure: keyof typeof MEASURES;
  readonly loadBefore?: number;
  readonly before?: readonly Parameter[];
}

/** The transient of the tasks and processors that were named, or of all if none was. */
function follow(model: Model, options: Options, shared: TransientOptions): Analysis<Transient> {
  const {
    task = [],
    processor = [],
    loadBefore: load,
    before: changed = [],
    method,
    until,
    points,
    seed,
    replications,
  } = options;
  const placesOf = (kind: string, names: readonly string[], all: readonly { name: string }[]): number[] =>
    task.length + processor.length === 0
      ? [...all.keys()]
      : names.map((name) =>
          indexOfName(
            kind,
            all.map((own) => own.name),
            name,
          ),
        );
  try {
    const [tasks, processors] = [
      placesOf("task", task, model.tasks),
      placesOf("processor", processor, model.processors),
    ];
    const before =
      load === undefined && changed.length === 0
        ? undefined
        : { load, bindings: Object.fromEntries(changed.map(({ name, value }) => [name, value])) };
    const { answer, diagnostics } = transient(model, { ...shared, method, until, points, seed, replications, before });
    return {
      answer: answer && {
        ...answer,
        tasks: tasks.map((i) => answer.tasks[i]),
        processors: processors.map((i) => answer.processors[i]),
      },
      diagnostics,
    };
  } catch (error) {
    return refusal(error);
  }
}

function tableOf({ method, times, tasks, processors }: Transient, { measure }: Options): Table {
  const curves = [
    ...tasks.map((task) => ({ title: `${task.name} ${measure}`, figures: task[MEASURES[measure]] })),
    ...processors.map(({ name, busyCores }) => ({ title: `${name} busy cores`, figures: busyCores })),
  ];
  return {
    title: method,
    columns: [{ title: "Time", kind: "time" }, ...curves.map(({ title }) => ({ title, kind: "number" }) as const)],
    rows: times.map((value, i) => [{ value }, ...curves.map(({ figures }) => figures[i])]),
  };
}

export function define(command: Command): void {
  addResourceOptions(addAnswerOptions(command, ["auto", "exact", "fluid", "simulation"]))
    .addOption(
      new Option("--measure <what>", "what to report of tasks").choices(Object.keys(MEASURES)).default("requests"),
    )
    .option("--until <time>", "the last time (default: when the model has settled)", numberIn(POSITIVE))
    .option("--points <count>", "times after 0 (default: 50)", numberIn(COPIES))
    .option(
      "--load-before <factor>",
      "start from the steady state with this multiple of the users and arrivals",
      numberIn(POSITIVE),
    )
    .option(
      "--before <name=value>",
      "start from the steady state with this value of a $parameter; may be repeated",
      addParameter,
    )
    .option("--seed <number>", "for a simulation", numberIn(SEED))
    .option("--replications <count>", "the most that a simulation runs (default: 1000)", numberIn(COPIES));
  addExamples(command, {
    "strata transient shop.lqnx": "Follow every task and processor from an empty start.",
    "strata transient shop.lqnx --load-before 3 --task WebServer":
      "See how long the backlog of a threefold load takes to clear.",
    "strata transient shop.lqnx --method simulation --until 20": "Check against simulated replications.",
  });
  command.action((file: string, options: Options) => {
    if (options.method === "simulation" && options.until === undefined)
      throw usageError("A simulated transient needs --until.");
    printAnswer(
      file,
      options,
      (model, shared) => follow(model, options, shared),
      (answer) => tableOf(answer, options),
    );
  });
}
