import type { Model } from "../model/model";
import { Calculator } from "./calculator";
import { judge } from "./judge";
import { type Block, type Goal, type Lesson, LessonError, withValues } from "./lesson";

/** The model that a goal's own solution makes. */
function solvedModel(start: Model, { given, solution }: Goal): Model {
  return { ...withValues(start, { ...given, ...solution?.set }), lqx: solution?.program ?? start.lqx };
}

function faultsOf(block: Block, model: Model, plain: Calculator): string[] {
  if (block.kind === "facts")
    return block.conditions.filter((fact) => !plain.holds(fact)).map((fact) => `"${fact}" is not true.`);
  if (block.kind === "text") {
    plain.fill(block.text);
    return [];
  }
  const asked = withValues(model, block.given);
  const calculator = new Calculator(asked);
  calculator.fill(block.ask);
  if (block.kind === "predict") {
    const value = calculator.value(block.formula);
    judge(model, block, value);
    calculator.fill(block.hint ?? "");
    return Number.isFinite(value) ? [] : ["The answer is not a finite number."];
  }
  if (block.kind === "choose") {
    const right = block.options.filter((_, at) => judge(model, block, at).right).length;
    return right === 1 ? [] : [`${right} of the options are right, where one should be.`];
  }
  if (judge(model, block, asked).right) return ["The goal is reached before the student changes anything."];
  if (!block.solution) return [];
  const { right, feedback } = judge(model, block, solvedModel(model, block));
  return right ? [] : [`The solution does not reach the goal. ${feedback}`];
}

/** Works out every figure of a lesson, and tries every check. Gives what is wrong, each with its line. */
export function verifyLesson({ steps }: Lesson): string[] {
  return steps.flatMap(({ model: { model }, blocks }) => {
    const plain = new Calculator(model);
    return blocks.flatMap((block) => {
      try {
        return faultsOf(block, model, plain).map((fault) => `Line ${block.line}: ${fault}`);
      } catch (error) {
        if (!(error instanceof LessonError)) throw error;
        return [`Line ${block.line}: ${error.message}`];
      }
    });
  });
}
