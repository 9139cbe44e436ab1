import { placed } from "../errors";
import { type Expression, isGlobal } from "../syntax/tree";
import { type Evaluate, type Frame, mismatch } from "./operators";
import type { Runtime } from "./runtime";
import { ENDL, LqxArray, LqxObject, type Value } from "./values";

export type Store = (frame: Frame, value: Value) => void;

/** Gives each variable of one function a slot in its frames. As in lqns, a block has no variables of its own. */
export class Scope {
  readonly slots = new Map<string, number>([["endl", 0]]);

  constructor(
    readonly runtime: Runtime,
    readonly compile: (expression: Expression, scope: Scope) => Evaluate,
  ) {}

  slot(name: string): number {
    const slot = this.slots.get(name) ?? this.slots.size;
    this.slots.set(name, slot);
    return slot;
  }

  newFrame(): Frame {
    const frame = new Array<Value>(this.slots.size).fill(undefined);
    frame[0] = ENDL;
    return frame;
  }

  expression(expression: Expression): Evaluate {
    return this.compile(expression, this);
  }

  load(name: string): Evaluate {
    if (isGlobal(name)) {
      const global = this.runtime.global(name);
      return () => global.value;
    }
    const slot = this.slot(name);
    return (frame) => frame[slot];
  }

  storeVariable(name: string): Store {
    if (isGlobal(name)) {
      const global = this.runtime.global(name);
      return (_, value) => {
        global.value = value;
      };
    }
    const slot = this.slot(name);
    return (frame, value) => {
      frame[slot] = value;
    };
  }

  /** An expression that must give an array. */
  array(expression: Expression): (frame: Frame) => LqxArray {
    const evaluate = this.expression(expression);
    return (frame) => {
      const value = evaluate(frame);
      if (value instanceof LqxArray) return value;
      throw mismatch(expression, value, "an array");
    };
  }

  store(target: Expression): Store {
    if (target.kind === "variable") return this.storeVariable(target.name);
    if (target.kind === "index") {
      const array = this.array(target.array);
      const key = this.expression(target.key);
      return (frame, value) => array(frame).put(key(frame), value);
    }
    if (target.kind !== "member") throw mismatch(target, null, "a variable");
    const owner = this.expression(target.object);
    return (frame, value) => {
      const object = owner(frame);
      if (!(object instanceof LqxObject)) throw mismatch(target.object, object, "an object");
      try {
        object.set(target.name, value);
      } catch (error) {
        throw placed(error, target.at);
      }
    };
  }
}
