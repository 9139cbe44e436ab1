import type { Diagnostic } from "./diagnostic";
import type { WorkRef } from "./element";
import type { Distribution, Figure } from "./results";

/** Results beyond means: distributions of times, probabilities of states, and courses over time. */

/** An answer, or else diagnostics with at least one error that says why there is none. */
export interface Analysis<Answer> {
  readonly answer?: Answer;
  readonly diagnostics: readonly Diagnostic[];
}

/** A stretch of a request's life: from arrival to reply, while it holds a thread, or one phase or activity. */
export type Passage = { readonly kind: "response" | "service"; readonly entry: string } | WorkRef;

export interface TimeDistribution extends Distribution {
  /** In a few words, for people. */
  readonly method: string;
  readonly exact: boolean;
  readonly mean: number;
}

export interface Resource {
  readonly kind: "task" | "processor";
  readonly name: string;
}

/** `busy` counts threads or cores; `requests` adds those that queue. */
export type Count = "busy" | "requests";

export interface StateProbabilities {
  readonly method: string;
  readonly exact: boolean;
  /** Beside the resources that were asked for: their threads or cores. */
  readonly servers: readonly number[];
  /** In ascending order of `counts`, which stand beside the resources. Impossible states are left out. */
  readonly states: readonly { readonly counts: readonly number[]; readonly probability: number }[];
}

/** Means over time. Each list stands beside `times`. */
export interface Transient {
  readonly method: string;
  readonly times: readonly number[];
  readonly tasks: readonly {
    readonly name: string;
    /** Requests that wait for a thread or hold one; for users, those who do not think. */
    readonly requests: readonly Figure[];
    readonly busyThreads: readonly Figure[];
    readonly throughput: readonly Figure[];
  }[];
  readonly processors: readonly { readonly name: string; readonly busyCores: readonly Figure[] }[];
}

/** The chance that at least so many are counted at each resource. */
export function probabilityOfAtLeast({ states }: StateProbabilities, least: readonly number[]): number {
  return states.reduce(
    (total, { counts, probability }) => (counts.every((count, i) => count >= least[i]) ? total + probability : total),
    0,
  );
}
