import { NONE } from "../../model/network";
import { type Plan, successMark } from "./plan";

/**
 * A state of the chain is a collection of leaves. A leaf is whatever waits or takes time, with the frames of all
 * the requests that are blocked on it. Equal terms are one object, so like customers cannot be told apart.
 */

/** What a strand goes back to when it ends: the loops that it is inside. */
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
/** The strand is at a fork or a join, and executes no activity. */
export const BETWEEN = 8;
/** The frame has no work of its own, and will start its next activity without giving way to others. */
export const KEEPS_CORE = 16;
/** The frame only stands between a request and its caller, to time that call. Its `step` is the mark. */
export const MARK = 32;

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

export const unmarked = (frame: Frame): Frame => (frame.flags & MARK ? unmarked(frame.caller as Frame) : frame);

/** The terms that have been built on one frame. */
interface Above {
  readonly frames: Map<number, Frame>;
  readonly leaves: Map<number, Leaf>;
}

/** Kinds of leaf, each with the meaning of its `detail`. The first five take time, and the last three take none. */
export const Kind = {
  /** A user of this task thinks. */
  idle: 0,
  /** The open arrivals at this entry. */
  source: 1,
  think: 2,
  /** The delay of this decision's abort path. */
  abort: 3,
  /** A slice is in this stage. */
  run: 4,
  /** A slice queues for its processor, to resume at this stage if not NONE. */
  ready: 5,
  /** A request queues at a task: twice its port, plus one if tagged. Its frame is the caller. */
  request: 6,
  /** The same, for a request that a read-write lock has let in and that waits for one of its tokens. */
  entered: 7,
  /** A thread whose work is in strands. */
  thread: 8,
  /** A strand that has taken this AND fork, and waits for all that comes of it. */
  forker: 9,
  /** The delay of this AND join is running. */
  joining: 10,
  /** A branch has arrived at this join. */
  arrived: 11,
  /** The first branch to arrive at this join waits for the others. */
  waiter: 12,
  /** The request to the frame's entry has come through its activity to this join across entries. */
  parked: 13,
  /** A request that has given up its thread at such a join. It ends with the request to this entry. */
  pending: 14,
  /** The lock that this entry granted is held. */
  token: 15,
  /** A job that sends a request and goes on. No state holds one. */
  sending: 16,
  /** A slice that will join its line in random order. */
  due: 17,
  /** A slice that will join its line once nothing else happens at this instant. */
  late: 18,
  /** What ends at this instant, in order: a slice of no length if NONE, or else this decision's abort path. */
  now: 19,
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

/** Whether the leaf is a request that has no thread yet. */
export const isQueued = ({ kind }: Leaf): boolean => kind === Kind.request || kind === Kind.entered;

/** The distinct values, highest first. */
const descending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => b - a);

export class Terms {
  readonly leaves: Leaf[] = [];
  private readonly root: Above = { frames: new Map(), leaves: new Map() };
  private readonly nests = new Map<number, Nest>();
  private readonly steps: number;
  private readonly taskPriorities: readonly number[];
  private readonly requestPriorities: readonly number[];

  constructor(private readonly plan: Plan) {
    const marks = successMark(plan.network, plan.network.decisions.count);
    this.steps = 1 + plan.callSequence.reduce((most, sequence) => Math.max(most, sequence.length), marks);
    const { tasks, entries } = plan.network;
    this.taskPriorities = descending(tasks.priority);
    this.requestPriorities = descending(
      descending(entries.priority).flatMap((own) => [0, ...this.taskPriorities].map((caller) => own + caller)),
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
      ((((nest ? nest.id : 0) * this.steps + step) * entries.count + entry) * activities.count + activity) * 64 + flags;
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

  marked(caller: Frame, mark: number): Frame {
    return this.frame(caller, caller.entry, caller.activity, MARK | STRAND | BETWEEN, undefined, mark);
  }

  leaf(kind: Kind, frame: Frame | undefined, detail = 0): Leaf {
    const { leaves } = frame ? frame.above : this.root;
    const key = (detail + 1) * 32 + kind;
    let leaf = leaves.get(key);
    if (!leaf) {
      leaf = this.newLeaf(kind, frame, detail);
      leaves.set(key, leaf);
      this.leaves.push(leaf);
    }
    return leaf;
  }

  /** A request ranks by its entry and by the task that sent it, which on an abort path is that of its caller. */
  private rankOf(port: number, caller: Frame | undefined): number {
    const { tasks, entries, calls } = this.plan.network;
    const sender = port < calls.count ? calls.fromTask[port] : caller && entries.task[caller.entry];
    const priority = entries.priority[this.plan.portEntry[port]] + (sender === undefined ? 0 : tasks.priority[sender]);
    return this.requestPriorities.indexOf(priority);
  }

  private newLeaf(kind: Kind, frame: Frame | undefined, detail: number): Leaf {
    const { network, rule, portEntry } = this.plan;
    const { processors, tasks, entries } = network;
    const perQueue = Kind.now + 2 * entries.count + this.requestPriorities.length + this.taskPriorities.length;
    let [order, resource, priority] = [0, NONE, 0];
    if (kind === Kind.request || kind === Kind.entered) {
      const entry = portEntry[detail >> 1];
      resource = entries.task[entry];
      const ranked = tasks.scheduling[resource] === "hol" || tasks.scheduling[resource] === "pri";
      // Each entry of a lock has queues of its own.
      const ofLock = 2 * entry + (kind === Kind.entered ? 0 : 1);
      order =
        (1 + processors.count + resource) * perQueue +
        (entries.lock[entry] ? ofLock : ranked ? this.rankOf(detail >> 1, frame) : 0);
    } else if (frame && (kind === Kind.run || kind === Kind.ready || kind >= Kind.due)) {
      const task = entries.task[frame.entry];
      if (kind !== Kind.now || detail === NONE) resource = tasks.processor[task];
      priority = tasks.priority[task];
      if (kind >= Kind.due) order = (1 + processors.count + tasks.count) * perQueue + kind;
      const ranked = rule[resource] === "priority" || rule[resource] === "preemptive";
      if (kind === Kind.ready && rule[resource] !== "random")
        order = (1 + resource) * perQueue + (ranked ? this.taskPriorities.indexOf(priority) : 0);
    }
    const holds = kind === Kind.token ? [detail] : [];
    for (let held = kind === Kind.pending ? frame?.caller : frame; held; held = held.caller) {
      if (!(held.flags & STRAND)) holds.push(held.entry);
    }
    return { id: this.leaves.length, kind, frame, detail, order, resource, priority, holds };
  }
}
