import { bindModel } from "../model/bind";
import { ModelError } from "../model/diagnostic";
import type { Model } from "../model/model";
import { type Network, NONE } from "../model/network";
import { indexResults, type ResultIndex, type Results, type WorkResult } from "../model/results";
import { visitsOf } from "./visits";

/** `other` is what the figures of the parts leave unexplained, such as the wait at a join across entries. */
export type Cause = "running" | "processor-queue" | "thread-queue" | "delay" | "decision" | "other";

export interface Part {
  readonly cause: Cause;
  /** The task where the time is spent, or the decision. */
  readonly name: string;
  readonly time: number;
}

interface Breakdown {
  readonly total: number;
  /** The largest first. They sum to the total. */
  readonly parts: readonly Part[];
  /** The parts were shrunk in proportion to fit: parallel branches overlap, and simulated figures are noisy. */
  readonly scaled: boolean;
}

/** Parts that miss their total by less than this share are taken to explain it. */
const TOLERANCE = 0.02;

class Tally {
  readonly parts = new Map<string, Part>();
  total = 0;
  scaled = false;

  add(cause: Cause, name: string, time: number): void {
    if (!(time > 0)) return;
    const key = `${cause}:${name}`;
    this.parts.set(key, { cause, name, time: time + (this.parts.get(key)?.time ?? 0) });
    this.total += time;
  }

  include(other: Tally, times: number): this {
    for (const { cause, name, time } of other.parts.values()) this.add(cause, name, times * time);
    this.scaled ||= other.scaled;
    return this;
  }

  /** The same parts, made to sum to the `total` that the engine gave. */
  fitted(total: number, task: string): Tally {
    const short = this.total < total * (1 - TOLERANCE);
    const fitted = new Tally().include(this, short ? 1 : total / this.total);
    if (short) fitted.add("other", task, total - this.total);
    fitted.scaled ||= this.total > total * (1 + TOLERANCE);
    return fitted;
  }
}

function workResult({ activities }: Network, index: ResultIndex, activity: number): WorkResult | undefined {
  const ref = activities.ref[activity];
  if (ref.kind === "activity") return index.activity(ref.task, ref.name);
  return index.entry(ref.entry)?.phases.find(({ phase }) => phase === ref.phase);
}

/** Where the time of an entry goes. Each gives nothing if the results have no finite time above zero for it. */
export interface Breakdowns {
  response(entry: string): Breakdown | undefined;
  /** The time for which a request holds a thread. */
  service(entry: string): Breakdown | undefined;
}

function summary({ parts, total, scaled }: Tally): Breakdown | undefined {
  if (!(total > 0 && total < Infinity)) return undefined;
  const seen = [...parts.values()].filter(({ time }) => time > 1e-9 * total);
  return { total, scaled, parts: seen.sort((one, other) => other.time - one.time) };
}

function bound(model: Model): Network | undefined {
  try {
    return bindModel(model);
  } catch (error) {
    // Stored results may come with a model that has faults.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

export function breakdownsOf(model: Model, results: Results): Breakdowns {
  const network = bound(model);
  if (!network) return { response: () => undefined, service: () => undefined };
  const { processors, tasks, entries, activities, calls, decisions } = network;
  const index = indexResults(results);
  const replies = new Map<number, Tally>();

  const addCall = (tally: Tally, call: number, visits: number): void => {
    const times = visits * calls.mean[call] * calls.fanOut[call];
    const server = untilReply(calls.to[call]);
    const guard = calls.decision[call] === NONE ? undefined : index.decision(decisions.name[calls.decision[call]]);
    if (!guard) {
      const wait = index.call(calls.ref[call])?.wait.value ?? 0;
      tally.include(server, times).add("thread-queue", tasks.name[entries.task[calls.to[call]]], times * wait);
      return;
    }
    const success = guard.successProbability.value;
    const served = Math.min(server.total, guard.successTime.value) || 0;
    tally.include(server, (times * success * served) / server.total);
    tally.add("decision", guard.name, times * success * (guard.successTime.value - served));
    tally.add("decision", guard.name, times * (1 - success) * guard.abortTime.value);
  };

  /** What one request does on its own thread: all of it, or what comes before its reply. */
  const onThread = (entry: number, whole: boolean): Tally => {
    const task = entries.task[entry];
    const name = tasks.name[task];
    const own = new Tally();
    for (const [activity, visits] of visitsOf(network, entry, !whole)) {
      own.add("running", name, (visits * activities.demand[activity]) / processors.speed[tasks.processor[task]]);
      own.add("processor-queue", name, visits * (workResult(network, index, activity)?.processorWait.value ?? 0));
      own.add("delay", name, visits * activities.thinkTime[activity]);
      for (const call of activities.calls[activity]) if (calls.kind[call] === "sync") addCall(own, call, visits);
    }
    const result = index.entry(entries.name[entry]);
    const service = whole ? result : result?.phases.find(({ phase }) => phase === 1);
    return service ? own.fitted(service.serviceTime.value, name) : own;
  };

  /** From the start of service to the reply, which may come from an entry that the request is forwarded to. */
  const untilReply = (entry: number): Tally => {
    const known = replies.get(entry);
    if (known) return known;
    // Ends the descent in a model whose calls form a cycle.
    replies.set(entry, new Tally());
    const tally = onThread(entry, tasks.isReference[entries.task[entry]]);
    for (const call of entries.forwards[entry]) addCall(tally, call, 1);
    replies.set(entry, tally);
    return tally;
  };

  return {
    service: (name) => (entries.name.includes(name) ? summary(onThread(entries.name.indexOf(name), true)) : undefined),
    response(name) {
      const entry = entries.name.indexOf(name);
      const result = index.entry(name);
      if (entry < 0 || !result) return undefined;
      const tally = new Tally().include(untilReply(entry), 1);
      const total = result.responseTime?.value ?? tally.total + (result.openWait?.value ?? 0);
      // What a response takes beyond its service is its own wait for a thread.
      if (!tasks.isReference[entries.task[entry]]) tally.add("thread-queue", result.task, total - tally.total);
      return Number.isFinite(total) ? summary(tally.fitted(total, result.task)) : undefined;
    },
  };
}
