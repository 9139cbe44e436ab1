/** The means of a model at one time, by task and by processor. */
export interface Snapshot {
  readonly requests: readonly number[];
  readonly busyThreads: readonly number[];
  readonly throughput: readonly number[];
  readonly busyCores: readonly number[];
}

/** How a model moves from some start. */
export interface Course {
  /** In a few words, for people. */
  readonly method: string;
  /** What the method leaves out, if it is an approximation. */
  readonly caveat?: string;
  /** Each is worked out only when it is read. The times ascend. */
  at(times: readonly number[]): Iterable<Snapshot>;
}
