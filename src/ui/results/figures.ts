import { capacityOf, numbersOf } from "../../insight/resources";
import { findElement } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import { isReference, type Model } from "../../model/model";
import type { Figure, ResultIndex, WorkResult } from "../../model/results";

/** One kind of result of one kind of element. The tables and the inspector are both drawn from these. */
export interface Measure<Ref extends ElementRef = ElementRef> {
  readonly label: string;
  readonly hint?: string;
  /** A `load` is a share of a capacity, and gets a bar. */
  readonly unit?: "time" | "rate" | "share" | "load";
  /** Left out of the tables until all figures are asked for. */
  readonly detail?: boolean;
  of(index: ResultIndex, ref: Ref, model: Model): Figure | undefined;
}

type RefOf<Kind extends ElementRef["kind"]> = ElementRef & { readonly kind: Kind };

const plain = (value: number | undefined): Figure | undefined => (value === undefined ? undefined : { value });

function per(figure: Figure | undefined, capacity: number): Figure | undefined {
  if (!figure || !(capacity > 0 && capacity < Infinity)) return undefined;
  return {
    value: figure.value / capacity,
    interval: figure.interval === undefined ? undefined : figure.interval / capacity,
  };
}

function capacity(model: Model, ref: RefOf<"task"> | RefOf<"processor">): number {
  const element = findElement(model, ref);
  return element ? capacityOf(element, numbersOf(model)) : Number.NaN;
}

function groupCores(model: Model, ref: RefOf<"group">): number {
  return capacity(model, { kind: "processor", name: findElement(model, ref)?.processor ?? "" });
}

/** Makes the measures that are fields of one row of results. */
function fieldsOf<Ref extends ElementRef, Row>(rowOf: (index: ResultIndex, ref: Ref) => Row | undefined) {
  type Key = { [Field in keyof Row]-?: Row[Field] extends Figure | undefined ? Field : never }[keyof Row];
  return (field: Key, label: string, rest: Omit<Measure<Ref>, "label" | "of"> = {}): Measure<Ref> => ({
    label,
    ...rest,
    of: (index, ref) => rowOf(index, ref)?.[field] as Figure | undefined,
  });
}

const TIME = { unit: "time" } as const;
const RATE = { unit: "rate" } as const;
const SHARE = { unit: "share" } as const;
const DETAIL = { detail: true } as const;

const task = fieldsOf((index, ref: RefOf<"task">) => index.task(ref.name));
const entry = fieldsOf((index, ref: RefOf<"entry">) => index.entry(ref.name));
const activity = fieldsOf((index, ref: RefOf<"activity">) => index.activity(ref.task, ref.name));
const call = fieldsOf((index, ref: RefOf<"call" | "forward">) => index.call(ref));
const join = fieldsOf((index, ref: RefOf<"precedence">) => index.join(ref.task, ref.index));
const decision = fieldsOf((index, ref: RefOf<"decision">) => index.decision(ref.name));

function workMeasures<Ref extends ElementRef>(
  rowOf: (index: ResultIndex, ref: Ref) => WorkResult | undefined,
): Measure<Ref>[] {
  const work = fieldsOf(rowOf);
  return [
    work("serviceTime", "Service time", TIME),
    work("serviceVariance", "Variance", DETAIL),
    work("processorWait", "Processor wait", TIME),
    work("utilization", "Busy threads"),
    work("exceeded", "Over its limit", SHARE),
  ];
}

function lockMeasures(role: "semaphore" | "readers" | "writers", name: string): Measure<RefOf<"task">>[] {
  const lock = fieldsOf((index, ref: RefOf<"task">) => index.task(ref.name)?.[role]);
  return [
    lock("holding", `${name} holding time`, TIME),
    lock("waiting", `${name} wait`, { ...TIME, ...DETAIL }),
    lock("utilization", `${name} utilization`),
  ];
}

const CALL_MEASURES = [
  call("wait", "Queueing delay", { ...TIME, hint: "The wait of one call for a thread, without its service" }),
  call("waitVariance", "Variance", DETAIL),
  call("loss", "Lost", SHARE),
];

const BY_KIND: { readonly [Kind in ElementRef["kind"]]?: readonly Measure<RefOf<Kind>>[] } = {
  task: [
    task("throughput", "Throughput", RATE),
    {
      label: "Utilization",
      unit: "load",
      hint: "The busy share of its threads. A thread that waits for a reply is busy.",
      of(index, ref, model) {
        const scheduling = findElement(model, ref)?.scheduling;
        return scheduling && !isReference(scheduling)
          ? per(index.task(ref.name)?.utilization, capacity(model, ref))
          : undefined;
      },
    },
    task("utilization", "Busy threads", { hint: "For users: those who wait for a response" }),
    task("processorUtilization", "Busy cores"),
    ...lockMeasures("semaphore", "Semaphore"),
    ...lockMeasures("readers", "Reader"),
    ...lockMeasures("writers", "Writer"),
  ],
  entry: [
    entry("throughput", "Throughput", RATE),
    entry("responseTime", "Response time", {
      ...TIME,
      hint: "From arrival to reply, with queueing. For users, without their think time.",
    }),
    entry("serviceTime", "Service time", {
      ...TIME,
      hint: "How long a request holds a thread, with all its calls and phases",
    }),
    entry("utilization", "Busy threads"),
    entry("processorUtilization", "Busy cores"),
    entry("openWait", "Open wait", { ...TIME, hint: "The queueing delay of open arrivals" }),
    entry("openLoss", "Lost", SHARE),
    entry("cvSquared", "Service cv²", DETAIL),
    {
      label: "Throughput bound",
      ...RATE,
      ...DETAIL,
      hint: "If nothing ever queued",
      of: (index, ref) => plain(index.entry(ref.name)?.throughputBound),
    },
  ],
  phase: workMeasures((index, ref: RefOf<"phase">) =>
    index.entry(ref.entry)?.phases.find(({ phase }) => phase === ref.phase),
  ),
  activity: [
    activity("throughput", "Throughput", RATE),
    ...workMeasures((index, ref: RefOf<"activity">) => index.activity(ref.task, ref.name)),
    activity("processorUtilization", "Busy cores", DETAIL),
  ],
  processor: [
    {
      label: "Utilization",
      unit: "load",
      of: (index, ref, model) => per(index.processor(ref.name)?.utilization, capacity(model, ref)),
    },
    { label: "Busy cores", of: (index, ref) => index.processor(ref.name)?.utilization },
  ],
  group: [
    {
      label: "Share",
      ...SHARE,
      hint: "Of the processor, after normalization",
      of: (index, ref, model) => per(plain(index.group(ref.name)?.share), groupCores(model, ref)),
    },
    {
      label: "Use",
      unit: "load",
      hint: "Of the processor",
      of: (index, ref, model) => per(index.group(ref.name)?.utilization, groupCores(model, ref)),
    },
    { label: "Busy cores", of: (index, ref) => index.group(ref.name)?.utilization },
  ],
  call: CALL_MEASURES,
  forward: CALL_MEASURES,
  precedence: [
    join("delay", "Join delay", { ...TIME, hint: "From the fork to the end of the join" }),
    join("delayVariance", "Variance"),
  ],
  decision: [
    decision("successProbability", "Success", SHARE),
    decision("successThroughput", "Successes", RATE),
    decision("meanRetries", "Retries", { hint: "The mean over all requests" }),
    decision("retriesOfSuccessful", "Retries of successes", DETAIL),
    decision("successTime", "Time to success", TIME),
    decision("abortTime", "Time to abort", TIME),
    decision("wastedShare", "Wasted work", {
      ...SHARE,
      hint: "The share of the resource's work whose reply is thrown away",
    }),
  ],
};

export function measuresOf(kind: ElementRef["kind"]): readonly Measure[] {
  return (BY_KIND[kind] ?? []) as readonly Measure[];
}
