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

export interface Breakdown {
  readonly total: number;
  /** The largest first. They sum to the total. */
  readonly parts: readonly Part[];
  /** Parts that overlap in time, as parallel branches do, were shrunk in proportion to fit. */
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

/** Gives, for an entry, where its response time is spent; nothing if the results have no finite time for it. */
export function responseBreakdowns(network: Network, results: Results): (entry: string) => Breakdown | undefined {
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

  /** From the start of service to the reply, which may come from an entry that the request is forwarded to. */
  const untilReply = (entry: number): Tally => {
    const known = replies.get(entry);
    if (known) return known;
    replies.set(entry, new Tally());
    const task = entries.task[entry];
    const name = tasks.name[task];
    const isUser = tasks.isReference[task];
    const own = new Tally();
    for (const [activity, visits] of visitsOf(network, entry, !isUser)) {
      own.add("running", name, (visits * activities.demand[activity]) / processors.speed[tasks.processor[task]]);
      own.add("processor-queue", name, visits * (workResult(network, index, activity)?.processorWait.value ?? 0));
      own.add("delay", name, visits * activities.thinkTime[activity]);
      for (const call of activities.calls[activity]) if (calls.kind[call] === "sync") addCall(own, call, visits);
    }
    const result = index.entry(entries.name[entry]);
    const service = isUser ? result : result?.phases.find(({ phase }) => phase === 1);
    const tally = service ? own.fitted(service.serviceTime.value, name) : own;
    for (const call of entries.forwards[entry]) addCall(tally, call, 1);
    replies.set(entry, tally);
    return tally;
  };

  return (name) => {
    const entry = entries.name.indexOf(name);
    const result = index.entry(name);
    if (entry < 0 || !result) return undefined;
    const tally = new Tally().include(untilReply(entry), 1);
    const total = result.responseTime?.value ?? tally.total + (result.openWait?.value ?? 0);
    if (!(total > 0 && total < Infinity)) return undefined;
    // What a response takes beyond its service is its own wait for a thread.
    if (!tasks.isReference[entries.task[entry]]) tally.add("thread-queue", result.task, total - tally.total);
    const { parts, scaled } = tally.fitted(total, result.task);
    const seen = [...parts.values()].filter(({ time }) => time > 1e-9 * total);
    return { total, scaled, parts: seen.sort((one, other) => other.time - one.time) };
  };
}
