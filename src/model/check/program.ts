import { ExpressionError, evaluate } from "../expression";
import type { Model } from "../model";
import { type Dialect, type Token, tokenize } from "../program/tokens";

const CHANGES = /^(?:(?:[-+*/%]|\*\*|<<|>>)=|\+\+|--)$/;
const LONGEST_CONSTANT = 50;

/** The number that the statement's tokens from `start` on come to, if they name no variable. */
function constantAt(tokens: readonly Token[], start: number, dialect: Dialect): number | undefined {
  const ahead = tokens.slice(start, start + LONGEST_CONSTANT);
  const ends = ({ kind, text, line }: Token): boolean =>
    kind === "end" || text === ";" || (dialect === "spex" && line > ahead[0].line && kind === "name");
  const expression = ahead.slice(0, Math.max(0, ahead.findIndex(ends))).map((token) => token.text);
  try {
    return evaluate(expression.join(" "), {});
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

function addSetIn(set: Map<string, number | undefined>, source: string, dialect: Dialect): void {
  const tokens = tokenize(source, dialect).filter((token) => token.kind !== "comment");
  /** Inside `foreach (… in` or `read_data(…;`, which set every variable that they name. */
  let settingUntil: string | undefined;
  tokens.forEach(({ kind, text }, at) => {
    if (text === "foreach" || text === "read_data") settingUntil = text === "foreach" ? "in" : ";";
    else if (text === settingUntil) settingUntil = undefined;
    if (kind !== "name" || !text.startsWith("$")) return;
    const next = tokens[at + 1].text;
    const isCounter = dialect === "spex" && next === "," && tokens[at + 3]?.text === "=";
    if (next === "=") set.set(text, set.has(text) ? undefined : constantAt(tokens, at + 2, dialect));
    else if (settingUntil || isCounter || CHANGES.test(next)) set.set(text, undefined);
  });
}

/**
 * The parameters that a model's LQX or SPEX sets, found without running it. One that is set just once,
 * to a constant, comes with that number, so that it can be checked.
 */
export function parametersSetByProgram({ lqx, spex }: Model): Map<string, number | undefined> {
  const set = new Map<string, number | undefined>();
  if (lqx) addSetIn(set, lqx, "lqx");
  for (const section of [spex?.parameters, spex?.convergence]) if (section) addSetIn(set, section, "spex");
  return set;
}
