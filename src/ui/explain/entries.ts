import { entriesRunning, findElement, taskOfEntry, workOf } from "../../model/edit";
import { isReference } from "../../model/model";
import { arcRate, arcsInto, coresTerm, firstPhaseTime, forwardTerms } from "./flows";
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
  show,
  sum,
} from "./law";
import { CORES_BY_UTILIZATION, CORES_DEFINITION, SERVICE_BY_LITTLE, serviceLaw, THREADS_BY_LITTLE } from "./work";

type Ref = RefOf<"entry">;

/** The users whose cycle this entry is: how many, and their think time. */
function usersOf({ model, number }: Context, entry: string): { users: number; think: number } | undefined {
  const task = taskOfEntry(model, entry);
  if (!task || !isReference(task.scheduling)) return undefined;
  return { users: number(task.multiplicity ?? 1), think: number(task.thinkTime ?? 0) };
}

export function cycleLaws(context: Context, entry: string): Law[] {
  const { users, think } = usersOf(context, entry) ?? { users: Number.NaN, think: 0 };
  const response = numberOf(context.index.entry(entry)?.responseTime);
  const statement = "throughput = users / (response time + think time)";
  const working = show`${users} / (${response} + ${think})`;
  return [{ name: "Response time law", statement, working, value: users / (response + think) }];
}

function arrivalRate({ model, number }: Context, ref: Ref): number {
  return number(findElement(model, ref)?.arrivalRate ?? 0);
}

function responseLaws(context: Context, ref: Ref, value: number): Law[] {
  const result = context.index.entry(ref.name);
  const throughput = numberOf(result?.throughput);
  const inside = consequence(
    product(LITTLE, "requests that await a reply = throughput × response time", throughput, value),
  );
  const cycle = usersOf(context, ref.name);
  if (cycle) {
    const statement = "response time = users / throughput − think time";
    const working = show`${cycle.users} / ${throughput} − ${cycle.think}`;
    return [{ name: "Response time law", statement, working, value: cycle.users / throughput - cycle.think }, inside];
  }
  const streams = [
    ...arcsInto(context, ref.name).map((arc) => [
      arcRate(context, arc).value,
      context.index.call(arc)?.wait.value ?? 0,
    ]),
    [arrivalRate(context, ref), result?.openWait?.value ?? 0],
  ];
  const rate = streams.reduce((total, [flow]) => total + flow, 0);
  const parts = sum("Waiting and service", "response time = wait + service up to the reply", [
    { label: "mean wait for a thread", value: streams.reduce((total, [flow, wait]) => total + flow * wait, 0) / rate },
    { label: "phase 1", value: firstPhaseTime(context, ref.name) },
    ...forwardTerms(context, ref.name),
  ]);
  return [parts, inside];
}

function serviceLaws(context: Context, ref: Ref): Law[] {
  const result = context.index.entry(ref.name);
  const phases = findElement(context.model, ref)?.phases ?? [];
  const little = ratio(LITTLE, SERVICE_BY_LITTLE, numberOf(result?.utilization), numberOf(result?.throughput));
  if (phases.length === 1)
    return [serviceLaw(context, { kind: "phase", entry: ref.name, phase: phases[0].phase }), little];
  const terms = (result?.phases ?? []).map(({ phase, serviceTime }) => ({
    label: `phase ${phase}`,
    value: serviceTime.value,
  }));
  return terms.length > 1 ? [sum("Phases", "service time = the sum of the phases", terms), little] : [little];
}

export const ENTRY: Meanings<Ref> = {
  Throughput: {
    definition: "The requests that it completes in a unit of time.",
    laws(context, ref) {
      const result = context.index.entry(ref.name);
      const flows = sum("Forced flow law", "throughput = Σ throughput of a caller × its calls", [
        ...arcsInto(context, ref.name).map((arc) => arcRate(context, arc)),
        { label: "open arrivals", value: arrivalRate(context, ref) },
      ]);
      const statement = "throughput = busy threads / service time";
      const little = ratio(LITTLE, statement, numberOf(result?.utilization), numberOf(result?.serviceTime));
      return [...cycleLaws(context, ref.name), flows, little];
    },
  },
  "Response time": {
    definition:
      "The mean time from a request's arrival to its reply, with the wait for a thread. For users, it is one cycle less the think time.",
    laws: responseLaws,
  },
  "Service time": {
    definition:
      "The mean time for which a request holds a thread: all of its phases, with the waits for the processor and for every call.",
    laws: serviceLaws,
  },
  "Busy threads": {
    definition: "The mean number of threads that serve this entry, working or blocked. lqns calls it utilization.",
    laws({ index }, { name }) {
      const result = index.entry(name);
      return [product(LITTLE, THREADS_BY_LITTLE, numberOf(result?.throughput), numberOf(result?.serviceTime))];
    },
  },
  "Busy cores": {
    definition: CORES_DEFINITION,
    laws(context, { name }, value) {
      const task = taskOfEntry(context.model, name);
      const own = (task ? workOf(task) : []).filter(({ ref }) => entriesRunning(context.model, ref).includes(name));
      const terms = own.map(({ ref }) => coresTerm(context, ref));
      const throughput = numberOf(context.index.entry(name)?.throughput);
      return [
        sum("Utilization law", CORES_BY_UTILIZATION, terms),
        consequence(ratio("Utilization law", "demand of a request = busy cores / throughput", value, throughput)),
      ];
    },
  },
  "Open wait": {
    definition: "The mean time that a request from outside waits for a thread, before its service.",
    laws: (context, ref, value) => [
      consequence(product(LITTLE, "requests in the queue = arrival rate × wait", arrivalRate(context, ref), value)),
    ],
  },
  Lost: {
    definition: "The share of requests from outside that find the task's buffer full, and are dropped.",
    laws: (context, ref, value) => [
      consequence(product("Flow", "rate of losses = arrival rate × share", arrivalRate(context, ref), value)),
    ],
  },
  "Service cv²": {
    definition:
      "The variance of the service time over the square of its mean: 0 for a fixed time, 1 for an exponential one. The larger it is, the longer others wait.",
    laws({ index }, { name }, value) {
      const mean = numberOf(index.entry(name)?.serviceTime);
      return [consequence(product("Spread", "standard deviation = √cv² × service time", Math.sqrt(value), mean))];
    },
  },
  "Throughput bound": {
    definition: "The throughput that its task's threads would reach on this entry alone, if nothing ever queued.",
    laws({ index }, { name }, value) {
      const throughput = numberOf(index.entry(name)?.throughput);
      return [consequence(ratio("Bound", "part of it that is reached = throughput / bound", throughput, value))];
    },
  },
};
