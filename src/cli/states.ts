import { type Command, Option } from "commander";
import { stateProbabilities } from "../engine/distribution";
import { formatNumber } from "../formats/numbers";
import { type Count, probabilityOfAtLeast } from "../model/analyses";
import {
  type AnswerOptions,
  addAnswerOptions,
  addResourceOptions,
  printAnswer,
  type ResourceOptions,
  resourcesIn,
} from "./answer";
import { usageError } from "./exit";
import { addExamples } from "./options";

interface Options extends AnswerOptions<"auto" | "exact" | "layered">, ResourceOptions {
  readonly count: Count;
}

export function define(command: Command): void {
  addResourceOptions(addAnswerOptions(command, ["auto", "exact", "layered"])).addOption(
    new Option("--count <what>", "busy threads or cores, or all requests with those that queue")
      .choices(["busy", "requests"])
      .default("busy"),
  );
  addExamples(command, {
    "strata states shop.lqnx --task WebServer": "Print the probability of each number of busy threads.",
    "strata states shop.lqnx --task WebServer --processor db_cpu --count requests":
      "Print the joint probabilities of two queues.",
  });
  command.action((file: string, options: Options) => {
    const resources = resourcesIn(options);
    if (resources.length === 0) throw usageError("Name at least one --task or --processor.");
    printAnswer(
      file,
      options,
      (model, shared) => {
        const { answer, diagnostics } = stateProbabilities(model, resources, {
          ...shared,
          method: options.method,
          count: options.count,
        });
        return {
          answer: answer && {
            resources,
            count: options.count,
            allBusy: probabilityOfAtLeast(answer, answer.servers),
            ...answer,
          },
          diagnostics,
        };
      },
      ({ method, allBusy, states }) => ({
        title: `${method}. All are busy with probability ${formatNumber(allBusy, 6)}.`,
        columns: [...resources.map(({ name }) => name), "Probability"].map((title) => ({ title, kind: "number" })),
        rows: states.map(({ counts, probability }) => [...counts, probability].map((value) => ({ value }))),
      }),
    );
  });
}
