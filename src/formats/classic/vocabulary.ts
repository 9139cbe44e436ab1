import type { LockRole, ProcessorScheduling, TaskScheduling } from "../../model/model";
import { tableOf } from "../draft";

/** The letters of the classic text format. Where two mean the same, the first is written. */

export const PROCESSOR_LETTERS = tableOf<ProcessorScheduling>({
  f: "fcfs",
  i: "inf",
  r: "rand",
  h: "hol",
  p: "pri",
  s: "ps",
  c: "cfs",
  H: "ps-hol",
  P: "ps-pp",
});

export const PROCESSOR_OPTIONS = tableOf({ m: "multiplicity", r: "replication", R: "speed" } as const);

export const TASK_LETTERS = tableOf<TaskScheduling>({
  r: "ref",
  f: "fcfs",
  n: "fcfs",
  i: "inf",
  h: "hol",
  p: "pri",
  b: "burst",
  u: "uniform",
  P: "poll",
  S: "semaphore",
  W: "rwlock",
});

export const TASK_OPTIONS = tableOf({
  z: "thinkTime",
  m: "multiplicity",
  r: "replication",
  q: "queueLength",
  T: "initially",
} as const);

/** As lqns has them: P signals and V waits, the other way round from Dijkstra. */
export const LOCK_LETTERS = tableOf<LockRole>({
  P: "signal",
  V: "wait",
  R: "r-lock",
  U: "r-unlock",
  W: "w-lock",
  X: "w-unlock",
});

/** Lines that give a number for each phase of an entry, or for one activity. */
export const WORK_LETTERS = tableOf({
  s: "demand",
  c: "cvSquared",
  Z: "thinkTime",
  M: "maxServiceTime",
  f: "callOrder",
} as const);

export const CALL_LETTERS = tableOf({ y: "sync", z: "async" } as const);

/** SPEX's keys after the "%", with the names that the results have in LQNX. */
export const OBSERVATION_KEYS = tableOf({
  f: "throughput",
  fb: "throughput-bound",
  u: "utilization",
  pu: "proc-utilization",
  pw: "proc-waiting",
  s: "service-time",
  v: "service-time-variance",
  w: "waiting",
  wv: "waiting-variance",
  x: "prob-exceed-max-service-time",
  i: "iterations",
  time: "elapsed-time",
  usr: "user-cpu-time",
  sys: "system-cpu-time",
});

/** A line of dashes with which lqn2lqn sets parts of a file apart. It says nothing, and is not kept. */
export const RULER = /^\s*-{3,}( \S+ -{3,})?$/;
