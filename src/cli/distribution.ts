import type { Command } from "commander";
import type { AnalysisOptions } from "../engine/analysis";
import { timeDistribution } from "../engine/distribution";
import type { Table } from "../formats/results/tables";
import type { Analysis, Passage, TimeDistribution } from "../model/analyses";
import { describeElement } from "../model/element";
import { isReference, type Model, type PhaseNumber } from "../model/model";
import { type AnswerOptions, addAnswerOptions, collect, printAnswer } from "./answer";
import { usageError } from "./exit";
import { addExamples, numberIn } from "./options";

interface Options extends AnswerOptions<"auto" | "exact" | "layered"> {
  readonly entry?: readonly string[];
  readonly service?: boolean;
  readonly phase?: PhaseNumber;
  readonly task?: string;
  readonly activity?: string;
  readonly percentile?: readonly number[];
  readonly cdf?: boolean;
}

interface Answer {
  readonly distributions: readonly (TimeDistribution & { readonly passage: Passage })[];
}

const level = numberIn({ words: "above 0 and at most 99.999", accepts: (value) => value > 0 && value <= 99.999 });

function passagesIn({ tasks }: Model, { entry, service, phase, task, activity }: Options): Passage[] {
  if (task !== undefined && activity !== undefined) return [{ kind: "activity", task, name: activity }];
  const sources = tasks.flatMap((own) =>
    own.entries.filter(({ arrivalRate }) => isReference(own.scheduling) || arrivalRate),
  );
  return (entry ?? sources.map(({ name }) => name)).map((name) =>
    phase ? { kind: "phase", entry: name, phase } : { kind: service ? "service" : "response", entry: name },
  );
}

function distributionsOf(model: Model, options: Options, shared: AnalysisOptions): Analysis<Answer> {
  const distributions = [];
  let diagnostics: Analysis<Answer>["diagnostics"] = [];
  for (const passage of passagesIn(model, options)) {
    const analysis = timeDistribution(model, passage, {
      ...shared,
      method: options.method,
      levels: options.percentile,
    });
    ({ diagnostics } = analysis);
    if (!analysis.answer) return { diagnostics };
    distributions.push({ passage, ...analysis.answer });
  }
  if (distributions.length > 0) return { answer: { distributions }, diagnostics };
  return {
    diagnostics: [
      {
        severity: "error",
        code: "no-traffic",
        message: "The model has no users and no open arrivals, so no time has a distribution.",
      },
    ],
  };
}

function nameOf(passage: Passage): string {
  return passage.kind === "phase" || passage.kind === "activity"
    ? describeElement(passage)
    : `${passage.kind} of ${passage.entry}`;
}

function tableOf({ distributions }: Answer, { cdf }: Options): Table {
  const title = [...new Set(distributions.map(({ method }) => method))].join("; ");
  const name = { title: "Time of", kind: "name" } as const;
  if (cdf) {
    const rows = distributions.flatMap((own) =>
      own.cdf.map(({ time, probability }) => [nameOf(own.passage), { value: time }, { value: probability }]),
    );
    return { title, columns: [name, { title: "Time", kind: "time" }, { title: "Probability", kind: "number" }], rows };
  }
  return {
    title,
    columns: [
      name,
      { title: "Mean", kind: "time" },
      ...distributions[0].percentiles.map((own) => ({ title: `${own.level}%`, kind: "time" }) as const),
    ],
    rows: distributions.map(({ passage, mean, percentiles }) => [
      nameOf(passage),
      { value: mean },
      ...percentiles.map(({ time }) => time),
    ]),
  };
}

export function define(command: Command): void {
  addAnswerOptions(command, ["auto", "exact", "layered"])
    .option("--entry <name>", "an entry to time; may be repeated (default: users and open arrivals)", collect)
    .option("--service", "time for which the entry holds its thread, rather than its response")
    .option(
      "--phase <number>",
      "time of one phase of the entry",
      numberIn({ words: "1, 2 or 3", accepts: (value) => [1, 2, 3].includes(value) }),
    )
    .option("--activity <name>", "time of one activity, of the task named by --task")
    .option("--task <name>", "the task of --activity")
    .option("--percentile <percent>", "a percentile to report; may be repeated", (text, earlier: number[] = []) => [
      ...earlier,
      level(text),
    ])
    .option("--cdf", "print the distribution function instead of percentiles");
  addExamples(command, {
    "strata distribution shop.lqnx": "Print the percentiles of the users' response times.",
    "strata distribution shop.lqnx --entry buy --cdf --format csv":
      "Write one entry's whole distribution, for a chart.",
  });
  command.action((file: string, options: Options) => {
    if ((options.task === undefined) !== (options.activity === undefined))
      throw usageError("Give --task and --activity together.");
    if (
      [options.service, options.phase, options.activity].filter(Boolean).length > 1 ||
      (options.activity && options.entry)
    ) {
      throw usageError("Give only one of --service, --phase and --activity, and no --entry with --activity.");
    }
    printAnswer(
      file,
      options,
      (model, shared) => distributionsOf(model, options, shared),
      (answer) => tableOf(answer, options),
    );
  });
}
