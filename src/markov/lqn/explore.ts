import { type ModelError, modelError } from "../../model/diagnostic";
import { ABSORBED, Transitions } from "../chain/generator";
import { StateTable } from "../chain/state-table";
import type { Machine } from "./machine";

export interface Progress {
  readonly stage: "building" | "solving" | "variances";
  readonly states: number;
  /** While solving, the relative error of the balance equations. */
  readonly residual?: number;
}

export interface Limits {
  readonly maxStates: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** Limits that keep the memory of a chain in proportion to `maxStates`. */
const TRANSITIONS_PER_STATE = 16;
const WORDS_PER_STATE = 48;

export function tooManyStates(reason: string): ModelError {
  return modelError(
    "too-many-states",
    `The model is too large for the exact method: ${reason}. Use fewer users or threads, or another method, or simulate.`,
  );
}

/** The states that a Machine can reach from those it is given, and the transitions between them. */
export class Exploration {
  readonly states = new StateTable();
  /** Each is labelled with its trail. */
  readonly transitions = new Transitions();
  /** The probability that was given to each of the first states. */
  private readonly entered: number[] = [];

  constructor(
    readonly machine: Machine,
    private readonly limits: Limits,
  ) {}

  /** Takes the machine's marking as a starting state. */
  enter(probability: number): void {
    const state = this.current();
    this.entered[state] = (this.entered[state] ?? 0) + probability;
  }

  /** Enters the states that come of bringing `words` up to the network's users and arrivals. */
  enterPopulated(words: Int32Array, probability: number): void {
    const { path } = this.machine;
    do {
      path.marking.load(words, 0, words.length);
      path.restart(false);
      this.machine.populate();
      this.enter(probability * path.weight);
    } while (path.backtrack());
  }

  start(): Float64Array {
    const start = new Float64Array(this.states.count);
    start.set(this.entered);
    return start;
  }

  /** Calls `visit` at the end of each path out of a state of `table`, with the rate of that path. */
  eachPath(table: StateTable, state: number, tagging: boolean, visit: (rate: number) => void): void {
    const { machine } = this;
    const { path } = machine;
    const [start, end] = [table.starts[state], table.starts[state + 1]];
    path.marking.load(table.words, start, end);
    for (let run = 0; 2 * run < end - start; run++) {
      const rate = machine.rate(run);
      if (rate === 0) continue;
      do {
        path.restart(tagging);
        machine.fire(run);
        visit(rate * path.weight);
        path.marking.load(table.words, start, end);
      } while (path.backtrack());
    }
  }

  explore(): void {
    const { states, transitions, limits } = this;
    const { path } = this.machine;
    const add = (rate: number): void =>
      transitions.add(path.tag === "ended" ? ABSORBED : this.current(), rate, path.trail.id);
    const room = Math.max(limits.maxStates, 1e5);
    for (let state = 0; state < states.count; state++) {
      this.eachPath(states, state, false, add);
      transitions.endSource();
      if (states.count > limits.maxStates)
        throw tooManyStates(`its chain has more than ${limits.maxStates.toLocaleString("en")} states`);
      if (transitions.count > TRANSITIONS_PER_STATE * room || states.starts[states.count] > WORDS_PER_STATE * room) {
        throw tooManyStates(
          `its chain fills the memory allowed for it after ${states.count.toLocaleString("en")} states`,
        );
      }
      if (state % 16_384 === 16_383) limits.onProgress?.({ stage: "building", states: states.count });
    }
  }

  private current(): number {
    const { marking } = this.machine.path;
    return this.states.numberOf(marking.words, 2 * marking.runs);
  }
}
