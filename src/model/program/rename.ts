import type { ElementRef } from "../element";
import type { Model } from "../model";
import { type Dialect, enclosingCalls, kindNamedBy, quote, type Token, tokenize, unquote } from "./tokens";

function replaced(source: string, tokens: readonly Token[], text: string): string {
  let result = "";
  let from = 0;
  for (const token of tokens) {
    result += source.slice(from, token.start) + text;
    from = token.start + token.text.length;
  }
  return result + source.slice(from);
}

function renameVariable(source: string, dialect: Dialect, from: string, to: string): string {
  const uses = tokenize(source, dialect).filter(({ kind, text }) => kind === "name" && text === from);
  return replaced(source, uses, to);
}

function renameStrings(source: string, element: ElementRef & { name: string }, to: string): string {
  const tokens = tokenize(source).filter((token) => token.kind !== "comment");
  const calls = enclosingCalls(tokens);
  // With `task(name)` in the program, the name may stand in a list or be passed to a function.
  const byVariable = tokens.some((token, at) => token.kind === "name" && kindNamedBy(calls[at]) === element.kind);
  const ofAnotherTask = (first: number): boolean => {
    const [callee, , literal] = tokens.slice(first, first + 3);
    if (element.kind !== "activity" || callee.text !== "task" || literal?.kind !== "string") return false;
    return unquote(literal.text) !== element.task;
  };
  const uses = tokens.filter((token, at) => {
    if (token.kind !== "string" || unquote(token.text) !== element.name) return false;
    const call = calls[at];
    const kind = kindNamedBy(call);
    if (call && kind) return kind === element.kind && !ofAnotherTask(call.first);
    return byVariable && !/^(print|plot$|str$|pragma$|file_open$)/.test(call?.name ?? "");
  });
  return replaced(source, uses, quote(to));
}

/** The model with `element` called `to` in its LQX program and SPEX sections. The element itself is left alone. */
export function renameInProgram(model: Model, element: ElementRef, to: string): Model {
  if (!("name" in element)) return model;
  const { lqx, spex } = model;
  if (element.kind !== "parameter") return lqx ? { ...model, lqx: renameStrings(lqx, element, to) } : model;
  const sections = Object.entries(spex ?? {}).map(([section, text]) => [
    section,
    text && renameVariable(text, "spex", element.name, to),
  ]);
  return {
    ...model,
    ...(lqx && { lqx: renameVariable(lqx, "lqx", element.name, to) }),
    ...(spex && { spex: Object.fromEntries(sections) }),
  };
}
