import { LqxError, placed } from "../errors";
import { LIBRARY } from "../library";
import { compileBuiltin } from "../library/builtin";
import { type Call, type Expression, type FunctionDeclaration, nodesIn, type Program } from "../syntax/tree";
import { binary, type Evaluate, logical, mismatch, unary } from "./operators";
import type { Runtime } from "./runtime";
import { Scope } from "./scope";
import { compileBlock, compileStatement, condition, type Execute } from "./statements";
import { LqxArray, LqxObject, Unknown } from "./values";

/** Turns the tree into closures once, so that a loop pays for no look-ups by name. */

const MAX_DEPTH = 2000;

interface UserFunction {
  readonly declaration: FunctionDeclaration;
  readonly scope: Scope;
  body: Execute;
}

function callUser(call: Call, callee: UserFunction, scope: Scope): Evaluate {
  const { runtime } = scope;
  const { parameters, variadic } = callee.declaration;
  const args = call.args.map((arg) => scope.expression(arg));
  const slots = parameters.map(({ name }) => callee.scope.slot(name));
  const rest = args.slice(slots.length);
  const restSlot = variadic ? callee.scope.slot("_va_list") : undefined;
  const tooDeep = (): LqxError =>
    new LqxError("lqx-recursion", `Calls of ${call.name}() are nested too deeply. Does the recursion end?`, call.at);
  return (frame) => {
    const inner = callee.scope.newFrame();
    for (let index = 0; index < slots.length; index++) inner[slots[index]] = args[index](frame);
    if (restSlot !== undefined) inner[restSlot] = LqxArray.of(rest.map((arg) => arg(frame)));
    if (++runtime.depth > MAX_DEPTH) throw tooDeep();
    runtime.tick();
    try {
      return callee.body(inner) === "return" ? runtime.returned : null;
    } catch (thrown) {
      const error = thrown instanceof RangeError && thrown.message.includes("stack") ? tooDeep() : thrown;
      if (error instanceof LqxError) error.called({ name: call.name, calledAt: call.at });
      throw error;
    } finally {
      runtime.depth--;
    }
  };
}

function selection(node: Extract<Expression, { kind: "filter" | "generate" }>, scope: Scope): Evaluate {
  const store = scope.store(node.item);
  const test = condition(node.test, scope);
  if (node.kind === "filter") {
    const array = scope.array(node.array);
    return (frame) =>
      LqxArray.of(
        array(frame)
          .values()
          .filter((item) => {
            store(frame, item);
            return test(frame);
          }),
      );
  }
  const [start, step, item] = [node.start, node.step, node.item].map((part) => scope.expression(part));
  return (frame) => {
    const array = new LqxArray();
    for (store(frame, start(frame)); test(frame); step(frame)) array.append(item(frame));
    return array;
  };
}

function member(node: Extract<Expression, { kind: "member" }>, scope: Scope): Evaluate {
  const owner = scope.expression(node.object);
  return (frame) => {
    const object = owner(frame);
    if (!(object instanceof LqxObject)) throw mismatch(node.object, object, "an array or an element of the model");
    try {
      return object.get(node.name);
    } catch (error) {
      throw placed(error, node.at);
    }
  };
}

function compileExpression(node: Expression, scope: Scope, functions: ReadonlyMap<string, UserFunction>): Evaluate {
  const compile = (part: Expression): Evaluate => scope.expression(part);
  switch (node.kind) {
    case "literal": {
      const { value } = node;
      return () => value;
    }
    case "variable":
      return scope.load(node.name);
    case "array":
    case "sequence": {
      const items = node.items.map(compile);
      if (node.kind === "array") return (frame) => LqxArray.of(items.map((item) => item(frame)));
      return (frame) => items.map((item) => item(frame)).at(-1);
    }
    case "map":
      return compile({ kind: "call", name: "array_create_map", args: node.items, labels: [], at: node.at });
    case "index": {
      const [owner, key] = [node.array, node.key].map(compile);
      return (frame) => {
        const array = owner(frame);
        if (array instanceof LqxArray) return array.at(key(frame));
        if (array instanceof Unknown) return array;
        throw mismatch(node.array, array, "an array");
      };
    }
    case "member":
      return member(node, scope);
    case "unary":
      return unary(node, compile(node.operand));
    case "binary": {
      if (node.operator !== "&&" && node.operator !== "||")
        return binary(node, compile(node.left), compile(node.right));
      const acts = nodesIn([node.right]).some(
        (part) =>
          part.kind === "assign" ||
          (part.kind === "call" && (functions.has(part.name) || LIBRARY.get(part.name)?.effect)),
      );
      return logical(node, compile(node.left), compile(node.right), acts);
    }
    case "choice": {
      const [test, yes, no] = [node.test, node.yes, node.no].map(compile);
      const isPlain = nodesIn([node.yes, node.no]).every(({ kind }) => kind !== "call" && kind !== "assign");
      return (frame) => {
        const value = test(frame);
        if (typeof value === "boolean") return value ? yes(frame) : no(frame);
        if (value instanceof Unknown && isPlain) return value;
        throw mismatch(node.test, value, "true or false");
      };
    }
    case "assign": {
      const store = scope.store(node.target);
      const source = compile(node.value);
      return (frame) => {
        const value = source(frame);
        store(frame, value);
        return value;
      };
    }
    case "filter":
    case "generate":
      return selection(node, scope);
    case "call": {
      const callee = functions.get(node.name);
      const builtin = LIBRARY.get(node.name);
      const isPossible = (declared: FunctionDeclaration): boolean =>
        node.args.length === declared.parameters.length ||
        (declared.variadic && node.args.length > declared.parameters.length);
      if (callee && isPossible(callee.declaration)) return callUser(node, callee, scope);
      if (builtin && !callee) return compileBuiltin(builtin, node, scope);
      return () => {
        throw new LqxError("lqx-call", `There is no function ${node.name}() with these arguments.`, node.at);
      };
    }
  }
}

/** The function that runs a program. */
export function compileProgram(program: Program, runtime: Runtime): () => void {
  const functions = new Map<string, UserFunction>();
  const newScope = (): Scope => new Scope(runtime, (node, scope) => compileExpression(node, scope, functions));
  for (const declaration of program.functions) {
    functions.set(declaration.name, { declaration, scope: newScope(), body: () => "next" });
  }
  for (const user of functions.values()) user.body = compileStatement(user.declaration.body, user.scope);
  const scope = newScope();
  const main = compileBlock(program.body, scope);
  return () => void main(scope.newFrame());
}
