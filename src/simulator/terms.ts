/** The numbers by which the kernel and the code around it talk. Both compilers read this file. */

/**
 * A replication adds all that it measures into one array, its tally. An element owns a run of cells from
 * its slot, shared by its replicas. Each run starts with the `Sum` of a time.
 */
export enum Sum {
  Count = 0,
  Time = 1,
  Square = 2,
}

/** Executions of an activity, or of a phase of an entry that runs a graph. */
export enum WorkCell {
  ProcessorWait = 3,
  Demand = 4,
  Exceeded = 5,
  Size = 6,
}

/** Requests that have held a thread. */
export enum EntryCell {
  Replies = 3,
  Response = 4,
  /** Thread time of requests that were unfinished at the end, less that of those unfinished at the start. */
  Unfinished = 5,
  Size = 6,
}

/** Waits for a thread. */
export enum CallCell {
  Lost = 3,
  Size = 4,
}

export enum DecisionCell {
  Successes = 0,
  SuccessTime = 1,
  SuccessRetries = 2,
  Aborts = 3,
  AbortTime = 4,
  AbortRetries = 5,
  Wasted = 6,
  Size = 7,
}

/** Two `Sum`s of holding times. A semaphore uses the first. */
export enum LockCell {
  Readers = 0,
  Writers = 3,
  Size = 6,
}

/** What a job is waiting for. */
export enum Stage {
  Unused = 0,
  /** A thread. */
  Queued = 1,
  /** The end of a slice, on a core or in line for one. */
  Slice = 2,
  /** The end of a turn on a core, with part of the slice left. */
  Turn = 3,
  Think = 4,
  /** A reply. */
  Blocked = 5,
  /** The next attempt at a guarded call. */
  Sleep = 6,
  AbortDelay = 7,
  /** The branches that it started. */
  Forked = 8,
  /** Other branches, at a join. */
  AtJoin = 9,
  /** A core, on which to look at its join again. */
  Joining = 10,
  /** A request to another entry, at a join across entries. It holds no thread. */
  Parked = 11,
  /** Nothing: it stands for an entry that forwarded a request which is not yet answered. */
  Trail = 12,
  /** Not a job. */
  Alarm = 13,
}

/** How a request comes to its entry. */
export enum RouteKind {
  Sync = 0,
  Async = 1,
  Forward = 2,
  Arrival = 3,
  User = 4,
  Abort = 5,
}

/** The distribution of a slice. */
export enum Shape {
  Exponential = 0,
  Constant = 1,
  Gamma = 2,
  Hyperexponential = 3,
  Uniform = 4,
  Pareto = 5,
}

export enum Fork {
  Single = 0,
  Or = 1,
  And = 2,
  Loop = 3,
}

/** Who gets a core next. */
export enum Order {
  Arrival = 0,
  Priority = 1,
  Random = 2,
}

/** What a traced machine tells of a job. */
export enum Happening {
  /** It is about to send a request that does not block it. */
  Posting = 0,
  Sent = 1,
  Lost = 2,
  Queued = 3,
  Started = 4,
  Activity = 5,
  Ready = 6,
  Running = 7,
  Thinking = 8,
  Blocked = 9,
  Forked = 10,
  Branched = 11,
  Merged = 12,
  Replied = 13,
  Forwarded = 14,
  Finished = 15,
  Refused = 16,
  TimedOut = 17,
  Sleeping = 18,
  Retried = 19,
  Aborted = 20,
}

/** The row of whole numbers that describes a job. Jobs and stations are addresses, 0 for none; elements are indices, -1 for none. */
export enum JobField {
  Stage = 0,
  Entry = 1,
  Task = 2,
  Replica = 3,
  Station = 4,
  Activity = 5,
  Route = 6,
  RouteKind = 7,
  Guard = 8,
  Caller = 9,
  Root = 10,
  Parent = 11,
  Holder = 12,
  HasReplied = 13,
  HoldsThread = 14,
  IsUnbounded = 15,
  AttemptGuard = 16,
  AttemptTask = 17,
  AttemptRequest = 18,
  HasTimeout = 19,
  Retries = 20,
  BeganNow = 21,
  Size = 22,
}

/** A spectrum has 32 bins to each doubling from 2^-48 to 2^48, named by the leading bits of a time as a 32-bit float. */
export enum Spectra {
  Shift = 18,
  FirstBin = 2528,
  Bins = 3072,
}

/** Stands for an infinite multiplicity. */
export const UNLIMITED = 1073741823;
