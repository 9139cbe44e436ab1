/** What an arrival finds at a station. */
export interface Found {
  /** Mean requests present, and mean busy servers, by flow. */
  readonly present: Float64Array;
  readonly busy: Float64Array;
  /** By chain, the closed customers that could be there, and their sum over the station's chains. */
  readonly customers: Float64Array;
  sources: number;
  /** Probability that every server is busy, where it is known exactly; otherwise NaN. */
  allBusy: number;
}

/** The part of it that can be ahead of the arrival, after interlocks and priorities. */
export interface Ahead {
  /** Requests that wait, and busy servers, by flow. */
  readonly waitingOf: Float64Array;
  readonly busyOf: Float64Array;
  readonly present: number;
  readonly busy: number;
  /** Sum of mean service times over those that wait, and over those in service. */
  readonly waitingWork: number;
  readonly busyWork: number;
  /** Sum of the rates of completion of the busy servers. */
  readonly throughput: number;
  readonly openPresent: number;
  readonly openBusy: number;
  readonly sources: number;
}
