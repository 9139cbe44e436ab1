import { findElement } from "../../model/edit";
import type { WorkRef } from "../../model/element";
import { type Arc, arcRate, callTime, demandOf, workRate, workResult } from "./flows";
import {
  type Context,
  consequence,
  type Law,
  LITTLE,
  type Meanings,
  numberOf,
  product,
  type RefOf,
  ratio,
  sum,
  times,
  varianceOf,
} from "./law";

/** The results of phases, activities, calls and joins. */

export function serviceLaw(context: Context, ref: WorkRef): Law {
  const work = findElement(context.model, ref);
  const calls = (work?.calls ?? []).filter(({ kind }) => kind === "sync");
  return sum("Layered service", "service time = demand + processor wait + calls × time of each", [
    { label: "demand", value: demandOf(context, ref) },
    { label: "processor wait", value: numberOf(workResult(context, ref)?.processorWait) },
    { label: "pure delay", value: context.number(work?.thinkTime ?? 0) },
    ...calls.map(({ to, mean }) =>
      times(`calls to ${to}`, context.number(mean), callTime(context, { kind: "call", call: "sync", from: ref, to })),
    ),
  ]);
}

export const SERVICE_BY_LITTLE = "service time = busy threads / throughput";
export const THREADS_BY_LITTLE = "busy threads = throughput × service time";
export const CORES_DEFINITION = "The mean number of cores that work for it. Waiting for a core or a reply uses none.";
export const CORES_BY_UTILIZATION = "busy cores = throughput × demand";

export const WORK: Meanings<WorkRef> = {
  Throughput: {
    definition: "How often it is carried out in a unit of time.",
    laws(context, ref) {
      const { utilization, serviceTime } = workResult(context, ref) ?? {};
      return [ratio(LITTLE, "throughput = busy threads / service time", numberOf(utilization), numberOf(serviceTime))];
    },
  },
  "Service time": {
    definition: "The mean time from its start to its end, with all waiting for the processor and for replies.",
    laws: (context, ref) => [
      serviceLaw(context, ref),
      ratio(LITTLE, SERVICE_BY_LITTLE, numberOf(workResult(context, ref)?.utilization), workRate(context, ref)),
    ],
  },
  Variance: varianceOf("its service time"),
  "Processor wait": {
    definition: "The mean time that one execution is ready to run but has no core, over all of its slices.",
    laws: (context, ref, value) => [
      consequence(product(LITTLE, "threads that wait for a core = throughput × wait", workRate(context, ref), value)),
    ],
  },
  "Busy threads": {
    definition: "The mean number of threads that are in it, working or blocked.",
    laws: (context, ref) => [
      product(LITTLE, THREADS_BY_LITTLE, workRate(context, ref), numberOf(workResult(context, ref)?.serviceTime)),
    ],
  },
  "Busy cores": {
    definition: CORES_DEFINITION,
    laws: (context, ref) => [
      product("Utilization law", CORES_BY_UTILIZATION, workRate(context, ref), demandOf(context, ref)),
    ],
  },
  "Over its limit": {
    definition: "The share of executions that take longer than the limit set on it.",
    laws: (context, ref, value) => [
      consequence(product("Flow", "rate of late ones = throughput × share", workRate(context, ref), value)),
    ],
  },
};

export const CALL: Meanings<Arc> = {
  "Queueing delay": {
    definition: "The mean time that one of these requests waits for a thread of the called task, before its service.",
    laws: (context, ref, value) => [
      consequence(product(LITTLE, "requests in the queue = rate of calls × delay", arcRate(context, ref).value, value)),
    ],
  },
  Variance: varianceOf("the queueing delay"),
  Lost: {
    definition: "The share of these messages that find the called task's buffer full, and are dropped.",
    laws: (context, ref, value) => [
      consequence(product("Flow", "rate of losses = rate of calls × share", arcRate(context, ref).value, value)),
    ],
  },
};

export const JOIN: Meanings<RefOf<"precedence">> = {
  "Join delay": {
    definition:
      "The mean time from the fork until the join has the branches that it waits for. If that is all of them, it is longer than the mean of any one.",
    laws(context, ref, value) {
      const [name = ""] = findElement(context.model, ref)?.from ?? [];
      const rate = workRate(context, { kind: "activity", task: ref.task, name });
      return [consequence(product(LITTLE, "forks under way = rate of joins × delay", rate, value))];
    },
  },
  Variance: varianceOf("the join delay"),
};
