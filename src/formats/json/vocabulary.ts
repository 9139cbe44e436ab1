import { tableOf } from "../draft";

/** The keys of lqns's JSON that are spelt otherwise in LQNX. "determinstic" is lqns's own spelling. */

export const DETERMINISTIC = "determinstic-calls";

export const GENERAL_KEYS = tableOf({
  "conv-val": "conv_val",
  "it-limit": "it_limit",
  "underrelax-coeff": "underrelax_coeff",
  "print-int": "print_int",
});
export const PROCESSOR_KEYS = tableOf({ rate: "speed-factor" });
export const WORK_KEYS = tableOf({ "service-time": "host-demand-mean" });
export const CALL_KEYS = tableOf({ destination: "dest", "mean-calls": "calls-mean" });
export const FORWARD_KEYS = tableOf({ destination: "dest", "mean-calls": "prob" });
export const HISTOGRAM_KEYS = tableOf({ bins: "number-bins" });

export const RESULT_KEYS = tableOf({
  "drop-probability": "loss-probability",
  prob_exceed_max_service_time: "prob-exceed-max-service-time",
  "convergence-value": "conv-val",
});

export const SIDE_KEYS = tableOf({
  pre: "pre",
  "or-join": "pre-OR",
  "and-join": "pre-AND",
  post: "post",
  "or-fork": "post-OR",
  "and-fork": "post-AND",
  loop: "post-LOOP",
});

export const RWLOCK_WORDS = tableOf({
  "read-lock": "r-lock",
  "read-unlock": "r-unlock",
  "write-lock": "w-lock",
  "write-unlock": "w-unlock",
});
