import { LIBRARY } from "../library";
import { assignedBy, type Expression, type Node, nodesIn, type Statement } from "../syntax/tree";
import { type Frame, mismatch } from "./operators";
import type { Scope } from "./scope";
import { LqxArray, Unknown } from "./values";

/** How a statement ended. */
type Signal = "next" | "break" | "continue" | "return";
export type Execute = (frame: Frame) => Signal;

export function condition(test: Expression, scope: Scope): (frame: Frame) => boolean {
  const evaluate = scope.expression(test);
  return (frame) => {
    const value = evaluate(frame);
    if (typeof value === "boolean") return value;
    throw mismatch(test, value, "true or false");
  };
}

/** Whether a node changes no more than plain variables and what is shown. */
function isLocal(node: Node): boolean {
  if (node.kind === "call") return LIBRARY.has(node.name) && LIBRARY.get(node.name)?.effect !== "changes";
  if (node.kind === "assign") return node.target.kind === "variable";
  return node.kind !== "break" && node.kind !== "continue" && node.kind !== "return";
}

/** A shard passes over a branch that depends on another shard's result, if the branch cannot alter what is solved. */
function passOver(node: Extract<Statement, { kind: "if" }>, scope: Scope): (frame: Frame, test: Unknown) => void {
  const parts = nodesIn(node.no ? [node.yes, node.no] : [node.yes]);
  const stores = parts.flatMap(assignedBy).map(({ name }) => scope.storeVariable(name));
  const isPassable = parts.every(isLocal);
  return (frame, test) => {
    if (!isPassable) throw mismatch(node.test, test, "");
    scope.runtime.shows([test]);
    for (const store of stores) store(frame, test);
  };
}

function branch(node: Extract<Statement, { kind: "if" }>, scope: Scope): Execute {
  const test = scope.expression(node.test);
  const yes = compileStatement(node.yes, scope);
  const no = node.no && compileStatement(node.no, scope);
  let pass: ReturnType<typeof passOver> | undefined;
  return (frame) => {
    const value = test(frame);
    if (value === true) return yes(frame);
    if (value === false) return no ? no(frame) : "next";
    if (!(value instanceof Unknown)) throw mismatch(node.test, value, "true or false");
    pass ??= passOver(node, scope);
    pass(frame, value);
    return "next";
  };
}

function loop(node: Extract<Statement, { kind: "loop" }>, scope: Scope): Execute {
  const { runtime } = scope;
  const start = node.start && scope.expression(node.start);
  const test = node.test ? condition(node.test, scope) : () => true;
  const step = node.step && scope.expression(node.step);
  const body = compileStatement(node.body, scope);
  return (frame) => {
    start?.(frame);
    for (let more = node.bodyFirst || test(frame); more; more = test(frame)) {
      const signal = body(frame);
      if (signal === "break") break;
      if (signal === "return") return signal;
      step?.(frame);
      runtime.tick();
    }
    return "next";
  };
}

function each(node: Extract<Statement, { kind: "foreach" }>, scope: Scope): Execute {
  const { runtime } = scope;
  const source = scope.expression(node.array);
  const storeKey = node.key && scope.store(node.key);
  const storeItem = scope.store(node.item);
  const body = compileStatement(node.body, scope);
  return (frame) => {
    const array = source(frame);
    if (array === null) return "next";
    if (!(array instanceof LqxArray)) throw mismatch(node.array, array, "an array");
    for (const [key] of array.entries()) {
      storeKey?.(frame, key);
      storeItem(frame, array.at(key));
      const signal = body(frame);
      if (signal === "break") break;
      if (signal === "return") return signal;
      runtime.tick();
    }
    return "next";
  };
}

export function compileBlock(statements: readonly Statement[], scope: Scope): Execute {
  const steps = statements.map((statement) => compileStatement(statement, scope));
  if (steps.length === 1) return steps[0];
  return (frame) => {
    for (let index = 0; index < steps.length; index++) {
      const signal = steps[index](frame);
      if (signal !== "next") return signal;
    }
    return "next";
  };
}

export function compileStatement(node: Statement, scope: Scope): Execute {
  switch (node.kind) {
    case "expression": {
      const evaluate = scope.expression(node.expression);
      return (frame) => {
        evaluate(frame);
        return "next";
      };
    }
    case "block":
      return compileBlock(node.body, scope);
    case "if":
      return branch(node, scope);
    case "loop":
      return loop(node, scope);
    case "foreach":
      return each(node, scope);
    case "return": {
      const value = node.value && scope.expression(node.value);
      return (frame) => {
        scope.runtime.returned = value ? value(frame) : null;
        return "return";
      };
    }
    default:
      return () => node.kind;
  }
}
