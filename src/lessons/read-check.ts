import type { Model } from "../model/model";
import { Fields, failAt, readYaml } from "./fields";
import type { Check, Choice, Goal, Prediction } from "./lesson";
import { readsProgram } from "./quantities";

const COMMON = ["ask", "given", "hint", "explain"];

type Own<Kind extends Check> = Omit<Kind, "key" | "line" | "ask" | "given" | "hint" | "explain">;

function prediction(fields: Fields): Own<Prediction> {
  fields.only(...COMMON, "predict", "unit", "within");
  const within = Number(/^([\d.]+) ?%$/.exec(fields.optional("within") ?? "5%")?.[1]) / 100;
  if (!(within > 0)) failAt(fields.line, '"within" must be a percentage, such as 5%.');
  return { kind: "predict", formula: fields.text("predict"), unit: fields.optional("unit"), within };
}

function choice(fields: Fields): Own<Choice> {
  const options = fields
    .only(...COMMON, "choose")
    .items("choose", "text")
    .map((option) => ({
      text: option.only("text", "when", "because").text("text"),
      when: option.optional("when"),
      because: option.optional("because"),
    }));
  if (options.length < 2 || !options.some(({ when }) => when))
    failAt(fields.line, '"choose" needs two or more options, and a "when" on at least one.');
  return { kind: "choose", options };
}

function goal(fields: Fields, model: Model): Own<Goal> {
  const conditions = fields
    .only(...COMMON, "reach", "change", "solution", "solution-program")
    .items("reach", "that")
    .map((item) => ({ that: item.only("that", "otherwise").text("that"), otherwise: item.optional("otherwise") }));
  if (conditions.length === 0) failAt(fields.line, '"reach" needs a condition.');
  const change = fields.items("change", "name").map((item) => fields.parameter(item.text("name"), model));
  const solution = { set: fields.bindings("solution", model), program: fields.optional("solution-program") };
  return {
    kind: "reach",
    conditions,
    change: fields.has("change") ? change : undefined,
    solution: fields.has("solution") || solution.program ? solution : undefined,
    runsProgram: conditions.some(({ that }) => readsProgram(that)),
  };
}

const KINDS = { predict: prediction, choose: choice, reach: goal };

/** Reads a `check` block that opens on `line` and is about `model`. */
export function readCheck(text: string, line: number, model: Model): Check {
  const fields = new Fields(readYaml(text, line), line, "this check");
  const [, read] =
    Object.entries(KINDS).find(([name]) => fields.has(name)) ??
    failAt(line, 'A check needs one of "predict", "choose" and "reach".');
  const own = read(fields, model);
  const ask = fields.text("ask");
  const texts = { hint: fields.optional("hint"), explain: fields.optional("explain") };
  return { ...own, ...texts, key: ask, line, ask, given: fields.bindings("given", model) };
}
