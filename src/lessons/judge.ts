import { formatNumber } from "../formats/numbers";
import type { Model } from "../model/model";
import { Calculator } from "./calculator";
import { chosenValues, departure } from "./departure";
import { type Answer, type Check, type Choice, type Goal, type Prediction, type Verdict, withValues } from "./lesson";

function conclude(calculator: Calculator, check: Check, right: boolean, said: string, remark?: string): Verdict {
  const texts = [remark, right ? check.explain : check.hint].filter(Boolean);
  return { right, said, feedback: calculator.fill(texts.join(" ")) };
}

function judgePrediction(calculator: Calculator, check: Prediction, guess: number): Verdict {
  const value = calculator.value(check.formula);
  const withUnit = (number: number, digits: number): string =>
    `${formatNumber(number, digits)}${check.unit === "%" ? "%" : check.unit ? ` ${check.unit}` : ""}`;
  const right = Math.abs(guess - value) <= check.within * Math.abs(value) + 1e-9;
  const remark = right ? `The model gives ${withUnit(value, 3)}.` : `That is too ${guess < value ? "low" : "high"}.`;
  return conclude(calculator, check, right, withUnit(guess, 6), remark);
}

function judgeChoice(calculator: Calculator, check: Choice, chosen: number): Verdict {
  const { text, when, because } = check.options[chosen];
  return conclude(calculator, check, when !== undefined && calculator.holds(when), text, because);
}

function judgeGoal(start: Model, check: Goal, mine: Model): Verdict {
  const values = chosenValues(start, mine, check.change ?? []);
  const settings = Object.entries(values).map(([name, value]) => `${name} = ${formatNumber(value, 6)}`);
  const said = settings.join(", ") || (check.runsProgram ? "their program" : "their model");
  const departed = departure(start, mine, check);
  if (departed) {
    const allowed = check.change?.join(" and ") || "the program";
    return { right: false, said, feedback: `Only ${allowed} may change here, but ${departed}.` };
  }
  // The two models agree, but only the lesson's is sure to have kept the parameters that the conditions name.
  const model = check.change ? { ...withValues(start, { ...check.given, ...values }), lqx: mine.lqx } : mine;
  const calculator = new Calculator(model, check.runsProgram);
  const unmet = check.conditions.find(({ that }) => !calculator.holds(that));
  return conclude(calculator, check, !unmet, said, unmet?.otherwise);
}

/** Judges an answer by what the engines compute now. `start` is the model of the check's step. */
export function judge(start: Model, check: Check, answer: Answer): Verdict {
  if (check.kind === "reach") return judgeGoal(start, check, answer as Model);
  const calculator = new Calculator(withValues(start, check.given));
  return check.kind === "predict"
    ? judgePrediction(calculator, check, answer as number)
    : judgeChoice(calculator, check, answer as number);
}
