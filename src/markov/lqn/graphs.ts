import { NONE } from "../../model/network";
import { isParked } from "./admission";
import type { Control } from "./control";
import type { Cores } from "./cores";
import { Happening, type Job, type Path } from "./path";
import { BETWEEN, type Frame, KEEPS_CORE, Kind, type Leaf, type Nest, REPLIED, STRAND, TAGGED } from "./terms";

/** Activity graphs. A strand that forks waits until its branches, and all that follows their joins, have ended. */
export class Graphs {
  constructor(
    private readonly path: Path,
    private readonly cores: Cores,
    private readonly control: Control,
  ) {}

  /** The job has ended an activity. */
  leave(job: Job): void {
    const { network, plan } = this.path;
    const { activity, nest } = job.frame;
    const link = network.activities.next[activity];
    if (link === NONE) this.endPath(job, nest);
    else if (network.links.join[link] !== "and") this.follow(job, link, nest);
    else if (plan.forkOf[link] === NONE) this.meetOtherEntries(job, link);
    else this.reachJoin(job, link);
  }

  /** A strand answers its own request, or one that it has joined with. */
  answer(strand: Job, entry: number): void {
    const { path, control } = this;
    const { marking, terms } = path;
    if (entry !== strand.frame.entry) {
      const run = this.partnerOf(strand.frame.entry, entry);
      if (run >= 0) this.endPartner(run, (partner) => control.replyAndGoOn(strand, partner));
      return;
    }
    const run = this.above(strand.owner, ({ kind }) => kind === Kind.thread);
    if ((marking.leaf(run).frame as Frame).flags & REPLIED) return;
    const label = marking.label(run);
    const request = path.take(run);
    control.replyAndGoOn(strand, request, label);
    marking.add(terms.leaf(Kind.thread, request.frame), 0, label);
    if (strand.owner === label && request.keepsCore) strand.keepsCore = true;
  }

  /** The run of the nearest fork or thread, from `label` outward, that passes the test; -1 if its thread does not. */
  private above(label: number, test: (leaf: Leaf) => boolean): number {
    const { marking } = this.path;
    const run = marking.find((_, at) => marking.label(at) === label);
    if (test(marking.leaf(run))) return run;
    return marking.leaf(run).kind === Kind.thread ? -1 : this.above(marking.owner(run), test);
  }

  /** Passes control through the fork side of a link. */
  private follow(job: Job, link: number, nest: Nest | undefined): void {
    const { path, control } = this;
    const { fork, to, end } = path.network.links;
    if (fork[link] === "and" && to[link].length > 0) {
      this.split(job, link, nest);
      return;
    }
    const branch = to[link].at(fork[link] === "single" ? 0 : path.choose(path.plan.branchChances[link]));
    if (branch !== undefined) control.begin(job, branch, fork[link] === "loop" ? path.terms.nest(link, nest) : nest);
    else if (end[link] !== NONE) control.begin(job, end[link], nest);
    else this.endPath(job, nest);
  }

  /** The frame of a strand that stands at a link, whichever way it came. */
  private atLink({ entry }: Frame, link: number, flags = 0, nest?: Nest): Frame {
    return this.path.terms.frame(
      undefined,
      entry,
      this.path.network.links.from[link][0],
      STRAND | BETWEEN | flags,
      nest,
    );
  }

  private split(job: Job, fork: number, nest: Nest | undefined): void {
    const { path, cores } = this;
    const { marking, terms, plan } = path;
    const label = marking.freeLabel();
    const frame = this.atLink(job.frame, fork, nest && job.keepsCore ? KEEPS_CORE : 0, nest);
    marking.add(terms.leaf(Kind.forker, frame, fork), job.owner, label);
    plan.forkOf.forEach((own, join) => {
      if (own === fork) marking.add(terms.leaf(Kind.joining, undefined, join), label);
    });
    const left = [...path.network.links.to[fork]];
    // Order matters only to the line for a core, which `random` ties shuffle anyway, and among slices of no length.
    const isShuffled = cores.queues(cores.processorOf(frame))
      ? plan.ties === "lqsim"
      : left.filter((branch) => !plan.slice[branch]).length > 1;
    while (left.length > 0) {
      const [branch] = left.splice(isShuffled ? path.choose(left.map(() => 1 / left.length)) : 0, 1);
      this.control.begin({ frame, owner: label, keepsCore: true }, branch, undefined);
    }
    cores.release(job);
  }

  /** The job has nothing to follow: it goes round its loop again, or ends. */
  private endPath(job: Job, nest: Nest | undefined): void {
    if (nest) this.follow(job, nest.link, nest.outer);
    else this.end(job);
  }

  private end(job: Job): void {
    const { path } = this;
    if (job.frame.flags & STRAND) {
      const run = this.above(job.owner, () => true);
      if (path.marking.leaf(run).kind === Kind.forker) {
        this.cores.release(job);
        this.leaveFork(job.owner);
        return;
      }
      Object.assign(job, path.take(run));
    }
    this.control.finish(job);
  }

  /** If nothing works for a fork any more, the strand that took it goes on. */
  private leaveFork(label: number): void {
    const { path } = this;
    const { marking } = path;
    const isOwn = (_: Leaf, run: number): boolean => marking.owner(run) === label;
    if (marking.find((leaf, run) => isOwn(leaf, run) && leaf.kind !== Kind.joining && leaf.kind !== Kind.arrived) >= 0)
      return;
    for (let run = marking.find(isOwn); run >= 0; run = marking.find(isOwn)) marking.remove(run);
    const forker = path.take(this.above(label, () => true));
    forker.keepsCore = (forker.frame.flags & KEEPS_CORE) !== 0;
    this.endPath(forker, forker.frame.nest);
  }

  private needed(join: number): number {
    const { from, quorum } = this.path.network.links;
    return Math.min(from[join].length, quorum[join] || Infinity);
  }

  /** The run of the tokens of a kind that a fork has for one of its joins, or -1. */
  private atJoin(kind: Kind, join: number, label: number): number {
    const { marking } = this.path;
    return marking.find((leaf, run) => leaf.kind === kind && leaf.detail === join && marking.owner(run) === label);
  }

  /** The first branch to arrive waits for the rest. As in lqsim, it needs a core to take note of each. */
  private reachJoin(job: Job, join: number): void {
    const { path, cores } = this;
    const { marking, terms } = path;
    const forker = this.above(
      job.owner,
      ({ kind, detail }) => kind === Kind.forker && detail === path.plan.forkOf[join],
    );
    if (forker < 0) {
      this.follow(job, join, job.frame.nest);
      return;
    }
    const label = marking.label(forker);
    marking.add(terms.leaf(Kind.arrived, undefined, join), label);
    const arrived = marking.count(this.atJoin(Kind.arrived, join, label));
    if (arrived === this.needed(join)) {
      marking.remove(this.atJoin(Kind.joining, join, label));
      path.record(Happening.joined, join);
    }
    if (arrived > 1) {
      const waiter = this.atJoin(Kind.waiter, join, label);
      if (waiter >= 0) cores.compute(path.take(waiter));
      this.end(job);
      return;
    }
    cores.release(job);
    cores.compute({ frame: this.atLink(job.frame, join), owner: label, keepsCore: false });
    this.leaveFork(job.owner);
  }

  /** A branch that waits at a join has a core. */
  checkJoin(waiter: Job): void {
    const { marking, terms, network } = this.path;
    const join = network.activities.next[waiter.frame.activity];
    if (marking.count(this.atJoin(Kind.arrived, join, waiter.owner)) >= this.needed(join)) {
      this.follow(waiter, join, undefined);
      return;
    }
    marking.add(terms.leaf(Kind.waiter, waiter.frame, join), waiter.owner);
    this.cores.release(waiter);
  }

  /** The last of the requests to arrive goes on for them all. The others give up their threads. */
  private meetOtherEntries(job: Job, join: number): void {
    const { path } = this;
    const { marking, terms } = path;
    const { entry, activity, nest } = job.frame;
    const parkedAt = (side?: number): number =>
      marking.find(
        ({ kind, detail, frame }) =>
          kind === Kind.parked && detail === join && (side === undefined || frame?.activity === side),
      );
    const sides = path.network.links.from[join].filter((side) => side !== activity && parkedAt(side) >= 0);
    if (sides.length + 1 < this.needed(join)) {
      if (parkedAt() < 0) marking.add(terms.leaf(Kind.joining, undefined, join));
      marking.add(terms.leaf(Kind.parked, terms.frame(undefined, entry, activity, STRAND | BETWEEN), join));
      this.end(job);
      return;
    }
    for (const side of sides) this.adopt(entry, path.take(parkedAt(side)).frame.entry);
    if (sides.length > 0 && parkedAt() < 0) marking.remove(this.atJoin(Kind.joining, join, 0));
    path.record(Happening.joined, join);
    this.follow(job, join, nest);
  }

  /** The run of a request that ends with the one to `holder`, or -1. */
  private partnerOf(holder: number, entry?: number): number {
    return this.path.marking.find(
      ({ kind, detail, frame }) =>
        kind === Kind.pending && detail === holder && (entry === undefined || frame?.entry === entry),
    );
  }

  private adopt(holder: number, partner: number): void {
    if (holder === partner) return;
    for (let run = this.partnerOf(partner); run >= 0; run = this.partnerOf(partner)) {
      const { frame, owner } = this.path.take(run);
      this.path.marking.add(this.path.terms.leaf(Kind.pending, frame, holder), owner);
    }
  }

  private endPartner(run: number, reply: (partner: Job) => void): void {
    const partner = this.path.take(run);
    reply(partner);
    if (partner.frame.flags & TAGGED) this.path.tag = "ended";
  }

  /** A request gives up its thread. Returns whether it is kept for a join across entries; if not, its partners end. */
  keepsRequest({ frame, owner }: Job): boolean {
    const { path } = this;
    if (isParked(path, frame.entry)) {
      const untagged = path.probe?.span === "response" ? frame : path.terms.withFlags(frame, frame.flags & ~TAGGED);
      if (!(frame.flags & REPLIED)) path.marking.add(path.terms.leaf(Kind.pending, untagged, frame.entry), owner);
      return true;
    }
    for (let run = this.partnerOf(frame.entry); run >= 0; run = this.partnerOf(frame.entry))
      this.endPartner(run, (partner) => this.control.reply(partner));
    return false;
  }
}
