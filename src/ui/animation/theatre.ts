import type { TraceEvent, TraceKind, TraceLegend } from "../../engine/trace";

/** What a request, or a branch of one, is doing. */
export type Doing = "queued" | "ready" | "working" | "thinking" | "blocked" | "sleeping";

interface Span {
  readonly doing: Doing;
  readonly from: number;
  /** Absent while it lasts. */
  to?: number;
}

/** One line of a timeline. */
export interface Actor {
  readonly id: number;
  readonly entry: number;
  readonly replica: number;
  readonly via: TraceEvent["via"] | "branch";
  readonly story: Story;
  readonly children: Actor[];
  /** They stop once its story is too long to tell. */
  readonly spans: Span[];
  doing: Doing;
  thread: number;
  /** For a branch: its first activity. */
  activity: number;
  repliedAt?: number;
  fate?: "lost" | "refused" | "timed-out";
}

/** A request from a user or from outside, with all that it caused. */
export interface Story {
  first?: Actor;
  readonly began: number;
  ended?: number;
  /** Actors that have not ended, and spans so far. */
  open: number;
  length: number;
  hasFailure: boolean;
}

export interface TaskCensus {
  queued: number;
  /** What each busy thread does, by its replica and number. */
  readonly threads: Map<string, Doing>;
}

const DOING: Partial<Record<TraceKind, Doing>> = {
  sent: "queued",
  branched: "ready",
  started: "ready",
  ready: "ready",
  running: "working",
  thinking: "thinking",
  blocked: "blocked",
  forked: "blocked",
  sleeping: "sleeping",
  aborted: "sleeping",
};

/** A thread with several branches counts as doing the first of these that any of them does. */
const PRECEDENCE: readonly Doing[] = ["working", "ready", "thinking", "sleeping", "blocked"];
export const LONGEST_STORY = 600;
const KEPT_STORIES = 12;

/** The state of a simulation as its trace tells it, with counts, and the stories of the last few requests. */
export class Theatre {
  readonly actors = new Map<number, Actor>();
  /** By entry. */
  readonly completed: number[];
  readonly lost: number[];
  /** By decision. */
  readonly failedAttempts: number[];
  readonly aborts: number[];
  /** The newest first. */
  stories: readonly Story[] = [];

  constructor(readonly legend: TraceLegend) {
    this.completed = legend.entries.map(() => 0);
    this.lost = legend.entries.map(() => 0);
    this.failedAttempts = legend.decisions.map(() => 0);
    this.aborts = legend.decisions.map(() => 0);
  }

  apply(event: TraceEvent): void {
    const { kind, time } = event;
    if (kind === "sent" || kind === "branched") this.enter(event);
    const actor = this.actors.get(event.request);
    // A request that has waited at a join across entries is answered after it has given up its thread.
    if (!actor) return;
    actor.thread = event.thread;
    if (actor.activity < 0) actor.activity = event.activity;
    const doing = DOING[kind];
    if (doing) this.turn(actor, doing, time);
    if (kind === "replied" || kind === "forwarded") actor.repliedAt = time;
    if (kind === "finished") this.completed[event.entry]++;
    if (kind === "lost") this.lost[event.entry]++;
    if (kind === "aborted") this.aborts[event.decision]++;
    if (kind === "refused" || kind === "timed-out") this.failedAttempts[event.decision]++;
    if (kind === "refused" || kind === "timed-out" || kind === "lost") {
      actor.fate = kind;
      actor.story.hasFailure = true;
    }
    if (kind === "finished" || kind === "merged" || kind === "lost" || kind === "refused" || event.leaves) {
      this.leave(actor, time);
    }
  }

  /** For each task, over all its replicas. */
  census(): TaskCensus[] {
    const { tasks, entries } = this.legend;
    const all = tasks.map((): TaskCensus => ({ queued: 0, threads: new Map() }));
    for (const { entry, replica, thread, doing } of this.actors.values()) {
      const own = all[entries[entry].task];
      const key = `${replica} ${thread}`;
      const known = own.threads.get(key);
      if (thread < 0) own.queued++;
      else if (!known || PRECEDENCE.indexOf(doing) < PRECEDENCE.indexOf(known)) own.threads.set(key, doing);
    }
    return all;
  }

  private enter({ kind, request, parent, entry, replica, via, time }: TraceEvent): void {
    const cause = this.actors.get(parent);
    const story = cause?.story ?? { began: time, open: 0, length: 0, hasFailure: false };
    const actor: Actor = {
      id: request,
      entry,
      replica,
      via: kind === "branched" ? "branch" : via,
      story,
      children: [],
      spans: [],
      doing: "queued",
      thread: -1,
      activity: -1,
    };
    story.first ??= actor;
    story.open++;
    if (story.length < LONGEST_STORY) cause?.children.push(actor);
    this.actors.set(request, actor);
  }

  private turn(actor: Actor, doing: Doing, time: number): void {
    const { spans, story } = actor;
    const last = spans.at(-1);
    actor.doing = doing;
    if (last && last.to === undefined) {
      if (last.doing === doing) return;
      if (last.from === time) spans.pop();
      else last.to = time;
    }
    if (story.length >= LONGEST_STORY) return;
    spans.push({ doing, from: time });
    if (last?.from !== time) story.length++;
  }

  private leave(actor: Actor, time: number): void {
    const { story } = actor;
    const last = actor.spans.at(-1);
    if (last) last.to ??= time;
    this.actors.delete(actor.id);
    if (--story.open > 0) return;
    story.ended = time;
    // A user who happened to make no call has nothing to show.
    if (time === story.began && !story.hasFailure) return;
    this.stories = [story, ...this.stories.slice(0, KEPT_STORIES - 1)];
  }
}
