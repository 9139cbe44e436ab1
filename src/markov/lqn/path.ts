import type { Network } from "../../model/network";
import { Marking } from "./marking";
import type { Plan } from "./plan";
import type { Frame, Leaf, Terms } from "./terms";

/** What can happen on a transition. Each kind is counted for one activity, entry, task, port, link or decision. */
export const Happening = {
  activityBegins: 0,
  /** A thread or a user starts on this entry. */
  serviceBegins: 1,
  /** A request enters the queue through this port, or is lost there. */
  sent: 2,
  lost: 3,
  joined: 4,
  aborted: 5,
  /** An asynchronous request is dropped to keep the chain finite. */
  truncated: 6,
  /** A thread or a user of this task is free again. */
  serviceEnds: 7,
  /** An activity of a graph begins on behalf of an entry: the entry times the count of activities, plus the activity. */
  runsFor: 8,
} as const;
export type Happening = (typeof Happening)[keyof typeof Happening];

export const eventOf = (kind: Happening, index: number): number => 16 * index + kind;

/** A time to follow through the chain, for one activity or entry. */
export interface Probe {
  /** `service` holds the thread; `first` ends and `second` begins with the reply; `response` begins on arrival. */
  readonly span: "activity" | "service" | "first" | "second" | "response";
  readonly index: number;
}

/** A frame that is on its way from one leaf to the next, and so is not in the marking. */
export interface Job {
  frame: Frame;
  owner: number;
  /** Whether it may start its next activity without giving way to others. */
  keepsCore: boolean;
}

/** The events of a transition, as a node in the tree of all such sequences. */
export interface Trail {
  readonly id: number;
  readonly event: number;
  readonly before: Trail | undefined;
  readonly after: Map<number, Trail>;
}

/**
 * One way through the steps that take no time after a timed event. The code that makes those steps calls `choose`
 * wherever chance decides, and is run again for each combination of choices.
 */
export class Path {
  readonly network: Network;
  readonly marking: Marking;
  readonly trails: Trail[] = [{ id: 0, event: -1, before: undefined, after: new Map() }];
  trail: Trail = this.trails[0];
  weight = 1;
  /** The activities whose slices of no length have run. */
  readonly passed: number[] = [];
  probe: Probe | undefined;
  /** Whether this path may still tag a passage that begins, has tagged one, or has seen the tagged one end. */
  tag: "none" | "wanted" | "placed" | "ended" = "none";
  private readonly taken: number[] = [];
  private readonly offered: (readonly number[])[] = [];
  private depth = 0;
  private decided = 0;

  constructor(
    readonly plan: Plan,
    readonly terms: Terms,
  ) {
    this.network = plan.network;
    this.marking = new Marking(terms.leaves);
  }

  restart(tagging: boolean): void {
    this.trail = this.trails[0];
    this.weight = 1;
    this.depth = 0;
    if (this.passed.length > 0) this.passed.length = 0;
    this.tag = tagging ? "wanted" : "none";
  }

  choose(chances: readonly number[]): number {
    if (chances.length === 1) return 0;
    if (this.depth === this.decided) {
      let first = 0;
      while (chances[first] === 0) first++;
      this.taken[this.decided] = first;
      this.offered[this.decided++] = chances;
    }
    const choice = this.taken[this.depth++];
    this.weight *= chances[choice];
    return choice;
  }

  /** The run of one token, at random, among those that pass the test. */
  pick(test: (leaf: Leaf) => boolean): number {
    const { marking } = this;
    const runs: number[] = [];
    for (let run = 0; run < marking.runs; run++) if (test(marking.leaf(run))) runs.push(run);
    if (runs.length === 1) return runs[0];
    const all = marking.total(test);
    return runs[this.choose(runs.map((run) => marking.count(run) / all))];
  }

  /** Takes one token of a run out of the marking. */
  take(run: number): Job {
    const job = { frame: this.marking.leaf(run).frame as Frame, owner: this.marking.owner(run), keepsCore: false };
    this.marking.remove(run);
    return job;
  }

  /** Moves on to the next combination of choices. Returns false after the last. */
  backtrack(): boolean {
    for (; this.decided > 0; this.decided--) {
      const last = this.decided - 1;
      const chances = this.offered[last];
      while (++this.taken[last] < chances.length) if (chances[this.taken[last]] > 0) return true;
    }
    return false;
  }

  /** Whether `step` has been passed so often in no time that it may be in an endless loop. */
  repeats(step: number): boolean {
    const { passed } = this;
    const again = passed.indexOf(step) !== passed.lastIndexOf(step);
    passed.push(step);
    return again;
  }

  record(kind: Happening, index: number): void {
    const event = eventOf(kind, index);
    let next = this.trail.after.get(event);
    if (!next) {
      next = { id: this.trails.length, event, before: this.trail, after: new Map() };
      this.trail.after.set(event, next);
      this.trails.push(next);
    }
    this.trail = next;
  }

  /** Whether to tag the passage that begins here. Several may begin at once, so both answers get full weight. */
  tags(span: Probe["span"], index: number): boolean {
    if (this.tag !== "wanted" || this.probe?.span !== span || this.probe.index !== index) return false;
    if (this.choose(BOTH) === 1) return false;
    this.tag = "placed";
    return true;
  }

  /** Notes that the tagged frame has come to the end of a span. */
  ends(span: Probe["span"]): void {
    if (this.probe?.span === span) this.tag = "ended";
  }
}

const BOTH = [1, 1];
