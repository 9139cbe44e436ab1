import type { Diagnostic } from "./diagnostic";
import type { WorkRef } from "./element";
import type { Bindings } from "./expression";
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

export interface StateRequest {
  readonly bindings?: Bindings;
  /** `auto`, the default, is `exact` for small models and `layered` for others. */
  readonly method?: "auto" | "exact" | "layered";
  /** `busy` by default. */
  readonly count?: Count;
}

export interface StateProbabilities {
  readonly method: string;
  readonly exact: boolean;
  /** Beside the resources that were asked for: their threads or cores. */
  readonly servers: readonly number[];
  /** In ascending order of `counts`, which stand beside the resources. Impossible states are left out. */
  readonly states: readonly { readonly counts: readonly number[]; readonly probability: number }[];
}

export interface TransientRequest {
  /** Parameter values, over the model's defaults. */
  readonly bindings?: Bindings;
  /** `auto`, the default, is `exact` for small models and `fluid` for others. */
  readonly method?: "auto" | "exact" | "fluid" | "simulation";
  /** The last time. By default, one by which the model has settled; a simulation needs it. */
  readonly until?: number;
  /** Times after 0, evenly spaced. 50 by default. */
  readonly points?: number;
  /** The model before a step at time 0, when it is in its steady state. Without this the start is empty. */
  readonly before?: {
    /** Its users and open arrival rates, as a multiple of those after the step. */
    readonly load?: number;
    /** Its parameter values, over those after the step. */
    readonly bindings?: Bindings;
  };
  /** For a simulation. */
  readonly seed?: number;
  readonly replications?: number;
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
