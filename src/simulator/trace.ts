import { ModelError } from "../model/diagnostic";
import type { CallRef, ForwardRef, WorkRef } from "../model/element";
import { NONE } from "../model/network";
import { type Address, type JobView, Kernel } from "./instance";
import { Replication } from "./replication";
import type { Setup } from "./runner";
import { Happening, RouteKind, Stage } from "./terms";

const KINDS = {
  [Happening.Sent]: "sent",
  [Happening.Lost]: "lost",
  [Happening.Queued]: "queued",
  [Happening.Started]: "started",
  [Happening.Activity]: "activity",
  [Happening.Ready]: "ready",
  [Happening.Running]: "running",
  [Happening.Thinking]: "thinking",
  [Happening.Blocked]: "blocked",
  [Happening.Forked]: "forked",
  [Happening.Branched]: "branched",
  [Happening.Merged]: "merged",
  [Happening.Replied]: "replied",
  [Happening.Forwarded]: "forwarded",
  [Happening.Finished]: "finished",
  [Happening.Refused]: "refused",
  [Happening.TimedOut]: "timed-out",
  [Happening.Sleeping]: "sleeping",
  [Happening.Retried]: "retried",
  [Happening.Aborted]: "aborted",
} as const;

export type TraceKind = (typeof KINDS)[keyof typeof KINDS];

/** How a request came to its entry. */
type Via = "sync" | "async" | "forward" | "arrival" | "user" | "abort";

/** One thing that happened to a request, or to a branch of one. Elements are places in the TraceLegend. */
export interface TraceEvent {
  readonly time: number;
  readonly kind: TraceKind;
  /** Counts from 1. A branch of a fork has a number of its own. */
  readonly request: number;
  /** The request that sent, forwarded or forked it; 0 for none. */
  readonly parent: number;
  /** The thread of the task's replica, from 0; -1 before it has one. */
  readonly thread: number;
  readonly entry: number;
  readonly replica: number;
  readonly via: Via;
  /** The call that it came by, or -1. */
  readonly call: number;
  /** The decision that guards it or sent it down its abort path; for a caller that sleeps, retries or aborts, the one that it is in. */
  readonly decision: number;
  /** The phase or activity that it is in, or -1. */
  readonly activity: number;
  /** For a reply, the request that gets it; 0 if none waits. */
  readonly to?: number;
  /** For a timeout, whether the request leaves the queue. Otherwise its work runs on. */
  readonly leaves?: boolean;
}

export interface TraceLegend {
  readonly processors: readonly { readonly name: string; readonly cores: number }[];
  readonly tasks: readonly {
    readonly name: string;
    readonly processor: number;
    readonly threads: number;
    readonly isReference: boolean;
  }[];
  readonly entries: readonly { readonly name: string; readonly task: number }[];
  readonly activities: readonly WorkRef[];
  readonly calls: readonly (CallRef | ForwardRef)[];
  readonly decisions: readonly string[];
}

const VIA: Readonly<Record<RouteKind, Via>> = {
  [RouteKind.Sync]: "sync",
  [RouteKind.Async]: "async",
  [RouteKind.Forward]: "forward",
  [RouteKind.Arrival]: "arrival",
  [RouteKind.User]: "user",
  [RouteKind.Abort]: "abort",
};

interface Identity {
  readonly request: number;
  readonly parent: number;
  thread: number;
}

/** The first replication of a simulation, step by step, telling all that happens in it. */
export class Tracer {
  readonly legend: TraceLegend;
  private readonly replication: Replication;
  private events: TraceEvent[] = [];
  private readonly identities = new Map<Address, Identity>();
  private readonly threads = new Map<Address, { made: number; readonly free: number[] }>();
  private sent = 0;
  /** The request that is about to send one that does not block it. */
  private sender = 0;

  constructor({ blueprint, settings }: Setup) {
    const { processors, tasks, entries, activities, calls, decisions } = blueprint.network;
    this.legend = {
      processors: processors.name.map((name, index) => ({ name, cores: processors.cores[index] })),
      tasks: tasks.name.map((name, task) => ({
        name,
        processor: tasks.processor[task],
        threads: tasks.threads[task],
        isReference: tasks.isReference[task],
      })),
      entries: entries.name.map((name, entry) => ({ name, task: entries.task[entry] })),
      activities: activities.ref,
      calls: calls.ref,
      decisions: decisions.name,
    };
    const kernel = new Kernel((happening, job) => this.note(happening, this.view(job)));
    this.replication = new Replication(kernel, blueprint, settings, 0);
  }

  /**
   * What happens over the next `steps` events of the calendar, each of which may be several things at one time.
   * Empty when nothing can happen any more. Throws a ModelError once the model has deadlocked or overflowed.
   */
  next(steps: number): TraceEvent[] {
    const { replication } = this;
    const failure = replication.deadlock();
    this.events = [];
    const error = failure ?? replication.run({ duration: Infinity, events: steps });
    if (error) throw new ModelError([error]);
    return this.events;
  }

  private view(job: Address): JobView {
    return this.replication.kernel.view(this.replication.machine, job);
  }

  private numberOf(job: Address): number {
    return this.identities.get(job)?.request ?? 0;
  }

  private identify(kind: TraceKind, job: JobView): Identity {
    if (kind === "sent") {
      const hasSender = job.routeKind === RouteKind.Async || job.routeKind === RouteKind.Forward;
      const parent = hasSender ? this.sender : this.numberOf(job.caller);
      this.identities.set(job.address, { request: ++this.sent, parent, thread: NONE });
    } else if (kind === "branched") {
      const { thread } = this.identities.get(job.root) as Identity;
      this.identities.set(job.address, { request: ++this.sent, parent: this.numberOf(job.parent), thread });
    }
    const identity = this.identities.get(job.address) as Identity;
    if (kind === "started" || kind === "finished") {
      const pool = this.threads.get(job.station) ?? { made: 0, free: [] };
      this.threads.set(job.station, pool);
      if (kind === "started") identity.thread = pool.free.pop() ?? pool.made++;
      else pool.free.push(identity.thread);
    }
    return identity;
  }

  private note(happening: Happening, job: JobView): void {
    if (happening === Happening.Posting || happening === Happening.Forwarded) this.sender = this.numberOf(job.address);
    if (happening === Happening.Posting) return;
    const kind = KINDS[happening];
    const identity = this.identify(kind, job);
    const via = VIA[job.routeKind];
    const isDeciding = kind === "sleeping" || kind === "retried" || kind === "aborted";
    const attempt = isDeciding ? job.attempt : kind === "timed-out" ? this.view(job.caller).attempt : undefined;
    this.events.push({
      time: this.replication.now,
      kind,
      ...identity,
      entry: job.entry,
      replica: job.replica,
      via,
      call: via === "sync" || via === "async" || via === "forward" ? job.route : NONE,
      decision: attempt?.decision ?? (via === "abort" ? job.route : job.guard),
      activity: identity.thread === NONE || kind === "started" || kind === "branched" ? NONE : job.activity,
      ...(kind === "replied" && { to: this.numberOf(job.caller) }),
      ...(kind === "timed-out" && { leaves: job.stage === Stage.Queued && via === "sync" }),
    });
  }
}
