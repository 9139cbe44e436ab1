import { NONE } from "../../model/network";
import type { Plan } from "./plan";

/**
 * A state of the chain is a collection of leaves. A leaf is whatever waits or takes time, with the frames of all
 * the requests that are blocked on it. Equal terms are one object, so like customers cannot be told apart.
 */

/** What a strand goes back to when it ends: the loops and the forks that it is inside. */
export interface Nest {
  readonly id: number;
  readonly link: number;
  readonly outer: Nest | undefined;
}

export const REPLIED = 1;
/** The frame is one strand of a request that forks. A thread leaf holds its thread and its caller. */
export const STRAND = 2;
/** The frame is the one whose passage is being timed. */
export const TAGGED = 4;

/** A request in service, or a user in a cycle. */
export interface Frame {
  readonly entry: number;
  readonly activity: number;
  /** Calls that deterministic work has made. */
  readonly step: number;
  readonly nest: Nest | undefined;
  readonly flags: number;
  /** The frame that is blocked until this one replies. */
  readonly caller: Frame | undefined;
  readonly above: Above;
}

/** The terms that have been built on one frame. */
interface Above {
  readonly frames: Map<number, Frame>;
  readonly leaves: Map<number, Leaf>;
}

/** Kinds of leaf, each with the meaning of its `detail`. The first six take time. */
export const Kind = {
  /** A user of this task thinks. */
  idle: 0,
  /** The open arrivals at this entry. */
  source: 1,
  think: 2,
  /** An activity is about to begin again without time having passed. */
  pause: 3,
  /** The delay of this decision's abort path. */
  abort: 4,
  /** A slice is in this stage. */
  run: 5,
  /** A slice queues for its processor, to resume at this stage if not NONE. */
  ready: 6,
  /** A slice is due; 1 if it keeps the core of the slice before. No state holds one. */
  due: 7,
  /** A request queues at a task: twice its port, plus one if tagged. Its frame is the caller. */
  request: 8,
  /** A thread whose work is in strands. */
  thread: 9,
  /** A request whose thread has left it at a join across entries. */
  pending: 10,
  /** This AND join waits for the branches of its fork. */
  fork: 11,
  /** A strand has ended this activity and waits at its join. */
  arrived: 12,
  /** The lock that this entry granted is held. */
  token: 13,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

export interface Leaf {
  readonly id: number;
  readonly kind: Kind;
  readonly frame: Frame | undefined;
  readonly detail: number;
  /** Leaves are kept in ascending order. Those of order 0 form a set; the others queue. */
  readonly order: number;
  /** The processor of a slice, or the task that a request queues at. */
  readonly resource: number;
  /** The task's priority for a slice. */
  readonly priority: number;
  /** The entries on whose behalf it holds a thread. */
  readonly holds: readonly number[];
}

/** Each value's place among the distinct values, highest first. */
function ranks(values: Float64Array): number[] {
  const distinct = [...new Set(values)].sort((a, b) => b - a);
  return [...values].map((value) => distinct.indexOf(value));
}

export class Terms {
  readonly leaves: Leaf[] = [];
  private readonly root: Above = { frames: new Map(), leaves: new Map() };
  private readonly nests = new Map<number, Nest>();
  private readonly steps: number;
  private readonly taskRank: readonly number[];
  private readonly portRank: readonly number[];

  constructor(private readonly plan: Plan) {
    this.steps = 1 + plan.callSequence.reduce((most, sequence) => Math.max(most, sequence.length), 0);
    this.taskRank = ranks(plan.network.tasks.priority);
    const { tasks, entries, calls } = plan.network;
    const callerPriority = (port: number): number => (port < calls.count ? tasks.priority[calls.fromTask[port]] : 0);
    this.portRank = ranks(
      Float64Array.from(plan.portEntry, (entry, port) => (entries.priority[entry] ?? 0) + callerPriority(port)),
    );
  }

  nest(link: number, outer: Nest | undefined): Nest {
    const key = (outer?.id ?? 0) * this.plan.network.links.count + link;
    const nest = this.nests.get(key) ?? { id: this.nests.size + 1, link, outer };
    this.nests.set(key, nest);
    return nest;
  }

  frame(caller: Frame | undefined, entry: number, activity: number, flags: number, nest?: Nest, step = 0): Frame {
    const { entries, activities } = this.plan.network;
    const { frames } = caller ? caller.above : this.root;
    const key =
      ((((nest ? nest.id : 0) * this.steps + step) * entries.count + entry) * activities.count + activity) * 8 + flags;
    let frame = frames.get(key);
    if (!frame) {
      frame = { entry, activity, step, nest, flags, caller, above: { frames: new Map(), leaves: new Map() } };
      frames.set(key, frame);
    }
    return frame;
  }

  withFlags(frame: Frame, flags: number): Frame {
    return this.frame(frame.caller, frame.entry, frame.activity, flags, frame.nest, frame.step);
  }

  leaf(kind: Kind, frame: Frame | undefined, detail = 0): Leaf {
    const { leaves } = frame ? frame.above : this.root;
    const key = (detail + 1) * 16 + kind;
    let leaf = leaves.get(key);
    if (!leaf) {
      leaf = this.newLeaf(kind, frame, detail);
      leaves.set(key, leaf);
      this.leaves.push(leaf);
    }
    return leaf;
  }

  private newLeaf(kind: Kind, frame: Frame | undefined, detail: number): Leaf {
    const { network, rule, portEntry } = this.plan;
    const { processors, tasks, entries } = network;
    const perQueue = tasks.count + portEntry.length;
    let [order, resource, priority] = [0, NONE, 0];
    if (kind === Kind.request) {
      const entry = portEntry[detail >> 1];
      resource = entries.task[entry];
      const ranked = tasks.scheduling[resource] === "hol" || tasks.scheduling[resource] === "pri";
      // Each entry of a lock has a queue of its own.
      order =
        (1 + processors.count + resource) * perQueue +
        (entries.lock[entry] ? entry : ranked ? this.portRank[detail >> 1] : 0);
    } else if (frame && (kind === Kind.run || kind === Kind.ready || kind === Kind.due)) {
      const task = entries.task[frame.entry];
      resource = tasks.processor[task];
      priority = tasks.priority[task];
      if (kind === Kind.due) order = (1 + processors.count + tasks.count) * perQueue;
      const ranked = rule[resource] === "priority" || rule[resource] === "preemptive";
      if (kind === Kind.ready && rule[resource] !== "random")
        order = (1 + resource) * perQueue + (ranked ? this.taskRank[task] : 0);
    }
    const holds = kind === Kind.token ? [detail] : [];
    for (let held = kind === Kind.pending ? frame?.caller : frame; held; held = held.caller) {
      if (!(held.flags & STRAND)) holds.push(held.entry);
    }
    return { id: this.leaves.length, kind, frame, detail, order, resource, priority, holds };
  }
}
