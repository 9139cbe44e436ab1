import { formatNumber, formatPercent } from "../formats/numbers";
import { findBottleneck, SATURATED } from "../insight/bottleneck";
import { capacityOf, numbersOf, type ResourceRef, resourcesOf } from "../insight/resources";
import { type ElementRef, elementKey } from "../model/element";
import { isReference, type Model } from "../model/model";
import { indexResults, type Results } from "../model/results";
import { nameText } from "./shapes/shape";

/** What the diagram says about one element's results. */
export interface Reading {
  /** How full its gauge is, from 0 to 1. */
  readonly level?: number;
  readonly saturated?: boolean;
  /** Lines of text, each in wordings from the fullest to the shortest. The first wording that fits is shown. */
  readonly lines: readonly (readonly string[])[];
  /** The same in words, for tooltips and screen readers. */
  readonly words: string;
}

export interface Readings {
  of(ref: ElementRef): Reading | undefined;
  ofPath(decision: string, path: "success" | "abort"): Reading | undefined;
  /** The saturated resource that limits the model, or under light load the one nearest to that. */
  readonly bottleneck?: { readonly element: ResourceRef; readonly saturated: boolean };
}

function signed(change: number, unit: string): string {
  const size = Math.abs(100 * change);
  return size < 0.05 ? `±0${unit}` : `${change < 0 ? "−" : "+"}${formatNumber(Number(size.toFixed(1)), 3)}${unit}`;
}

/** A time or a rate in its wordings, or its change from the baseline. */
function wordings(letter: string, value: number, unit: string, before?: number): string[] {
  if (before !== undefined && before > 0 && Number.isFinite(value / before))
    return [`${letter} ${signed(value / before - 1, "%")}`];
  const [full, short] = [formatNumber(value, 3), formatNumber(value, 2)];
  return [
    `${letter} ${full}${unit}`,
    `${letter} ${short}${unit}`,
    `${letter} ${short}`,
    `${letter} ${value.toExponential(1).replace("+", "")}`,
  ];
}

/** The busy share of each finite resource, by `elementKey`. */
function levelsOf(model: Model, results: Results): Map<string, number> {
  return new Map(resourcesOf(model, results).map(({ element, saturation }) => [elementKey(element), saturation]));
}

/** With a `pinned` baseline, the texts give changes from it. Its model may have had other numbers of threads or cores. */
export function readingsOf(model: Model, results: Results, pinned?: { model: Model; results: Results }): Readings {
  const index = indexResults(results);
  const baseline = pinned && indexResults(pinned.results);
  const number = numbersOf(model);
  const unit = model.timeUnit && nameText(model.timeUnit);
  const [time, rate] = unit ? [` ${unit}`, `/${unit}`] : ["", ""];
  const levels = levelsOf(model, results);
  const levelsBefore = pinned && levelsOf(pinned.model, pinned.results);
  const tasks = new Map(model.tasks.map((task) => [task.name, task]));
  const processors = new Map(model.processors.map((processor) => [processor.name, processor]));
  const groups = new Map(model.groups.map((group) => [group.name, group]));

  /** The busy share of a finite resource, or the mean number busy of an unlimited one. */
  const use = (ref: ElementRef, busy: number): Reading => {
    const level = levels.get(elementKey(ref));
    if (level === undefined) {
      return {
        lines: [[`${formatNumber(busy, 3)} busy`, `${formatNumber(busy, 2)} busy`, formatNumber(busy, 2)]],
        words: `${formatNumber(busy)} busy on average`,
      };
    }
    const before = levelsBefore?.get(elementKey(ref));
    const text = before === undefined ? formatPercent(level) : signed(level - before, " pt");
    return {
      level: Math.min(1, level),
      saturated: level >= SATURATED,
      lines: [[`U ${text}`, text, text.replace(/\.\d/, "")]],
      words: `utilization ${formatPercent(level)}`,
    };
  };

  const ofTask = (ref: ElementRef & { name: string }): Reading | undefined => {
    const [task, result, old] = [tasks.get(ref.name), index.task(ref.name), baseline?.task(ref.name)];
    if (!task || !result) return undefined;
    const flow = wordings("X", result.throughput.value, rate, old?.throughput.value);
    const words = `throughput ${formatNumber(result.throughput.value)}${rate}`;
    if (isReference(task.scheduling)) return { lines: [flow], words };
    const busy = use(ref, result.utilization.value);
    const [first, second] = busy.lines[0];
    return {
      ...busy,
      lines: [[...[first, second].flatMap((text) => flow.slice(0, 2).map((rate) => `${text} · ${rate}`)), first]],
      words: `${busy.words}, ${words}`,
    };
  };

  const ofEntry = (name: string): Reading | undefined => {
    const [result, old] = [index.entry(name), baseline?.entry(name)];
    if (!result) return undefined;
    const { responseTime, serviceTime, throughput } = result;
    // Engines give it the time of a lone request, or 0, which would say that it is very quick.
    if (
      throughput.value === 0 &&
      !isReference(tasks.get(result.task)?.scheduling ?? "fcfs") &&
      Number.isFinite(responseTime?.value ?? 0)
    )
      return { lines: [["not called", "idle"]], words: "gets no requests" };
    const service = `service time ${formatNumber(serviceTime.value)}${time}, throughput ${formatNumber(throughput.value)}${rate}`;
    if (!responseTime)
      return { lines: [wordings("S", serviceTime.value, time, old?.serviceTime.value)], words: service };
    const lines = [wordings("R", responseTime.value, time, old?.responseTime?.value)];
    return { lines, words: `response time ${formatNumber(responseTime.value)}${time}, ${service}` };
  };

  const ofGroup = (name: string): Reading | undefined => {
    const [group, result] = [groups.get(name), index.group(name)];
    const processor = group && processors.get(group.processor);
    if (!group || !result || !processor) return undefined;
    const cores = capacityOf(processor, number);
    const used = formatPercent(result.utilization.value / cores);
    const due = result.share === undefined ? undefined : result.share / cores;
    // Shares are normalized, so a group may be due more or less than it asked for.
    const scaled = due !== undefined && Math.abs(due - number(group.share)) > 5e-4;
    return {
      lines: [...(scaled ? [[`due ${formatPercent(due)}`]] : []), [`uses ${used}`, used]],
      words: `uses ${used} of its processor${due === undefined ? "" : ` and is due ${formatPercent(due)}`}`,
    };
  };

  const of = (ref: ElementRef): Reading | undefined => {
    if (ref.kind === "task") return ofTask(ref);
    if (ref.kind === "entry") return ofEntry(ref.name);
    if (ref.kind === "group") return ofGroup(ref.name);
    if (ref.kind === "processor") {
      const result = index.processor(ref.name);
      return result && use(ref, result.utilization.value);
    }
    if (ref.kind === "decision") {
      const result = index.decision(ref.name);
      const [long, short] = [3, 1].map((digits) => `${formatNumber(result?.meanRetries.value ?? 0, digits)} retries`);
      return (
        result && {
          lines: [[long, short]],
          words: `success ${formatPercent(result.successProbability.value)}, ${long} for each request`,
        }
      );
    }
    if (ref.kind === "activity") {
      const result = index.activity(ref.task, ref.name);
      return (
        result && {
          lines: [],
          words: `service time ${formatNumber(result.serviceTime.value)}${time}, throughput ${formatNumber(result.throughput.value)}${rate}`,
        }
      );
    }
    const wait = ref.kind === "call" || ref.kind === "forward" ? index.call(ref)?.wait : undefined;
    return wait && { lines: [], words: `waits ${formatNumber(wait.value)}${time} in the queue` };
  };

  const known = new Map<string, Reading | undefined>();
  return {
    of: (ref) => {
      const key = elementKey(ref);
      if (!known.has(key)) known.set(key, of(ref));
      return known.get(key);
    },
    ofPath: (decision, path) => {
      const success = index.decision(decision)?.successProbability.value;
      const text = success === undefined ? undefined : formatPercent(path === "success" ? success : 1 - success);
      return text === undefined ? undefined : { lines: [[text]], words: `${path} ${text}` };
    },
    bottleneck: findBottleneck(model, results),
  };
}
