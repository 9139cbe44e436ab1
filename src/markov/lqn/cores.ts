import { NONE } from "../../model/network";
import type { Job, Path } from "./path";
import { BETWEEN, type Frame, Kind, type Leaf, STRAND } from "./terms";

/**
 * Gives slices their cores. Under `lqsim` ties each claim is settled as it is made, as in the simulator. Under
 * `random` ties the claims of one instant are collected, and join their lines in every order.
 */
export class Cores {
  /** A processor at which the rule for ties has mattered, or NONE. */
  tiedAt = NONE;
  /** The job whose slice has just ended, for as long as it has its core. */
  private holder: Job | undefined;
  /** Processors whose lines may be able to move once the due slices have joined them. */
  private readonly touched: number[] = [];

  constructor(private readonly path: Path) {}

  processorOf({ entry }: Frame): number {
    return this.path.network.tasks.processor[this.path.network.entries.task[entry]];
  }

  /** Whether slices take turns at this processor. */
  queues(processor: number): boolean {
    const rule = this.path.plan.rule[processor];
    return rule !== "delay" && rule !== "shared";
  }

  /** The run of the first slice in line, or -1. */
  firstInLine(processor: number): number {
    return this.path.marking.find((leaf) => leaf.kind === Kind.ready && leaf.resource === processor);
  }

  /** The job's slice has ended, and it still has the core. */
  hold(job: Job): void {
    this.holder = this.path.plan.rule[this.processorOf(job.frame)] === "shared" ? undefined : job;
  }

  hasCore(job: Job): boolean {
    return job === this.holder;
  }

  /** Runs the job's next slice, on the core that it has or after waiting for one. */
  compute(job: Job): void {
    const { marking, terms, plan } = this.path;
    const { frame, owner } = job;
    const processor = this.processorOf(frame);
    if (job === this.holder) {
      this.holder = undefined;
      if (plan.rule[processor] === "preemptive" && this.rivalry(job) > 0) this.displace(frame, owner, NONE);
      else this.run(frame, owner, NONE);
      this.move(processor);
    } else if (!this.queues(processor)) this.run(frame, owner, NONE);
    else if (plan.ties === "random") marking.add(terms.leaf(Kind.due, frame), owner);
    else {
      marking.add(terms.leaf(Kind.ready, frame, NONE), owner);
      this.dispatch(processor);
    }
  }

  /** The job leaves its core, if it has one. */
  release(job: Job): void {
    if (job !== this.holder) return;
    this.holder = undefined;
    this.move(this.processorOf(job.frame));
  }

  /** Between two activities or requests a thread lets those that wait go first, and so do slices of no length. */
  computeInTurn(job: Job): void {
    const { marking, terms, plan } = this.path;
    const processor = this.processorOf(job.frame);
    if (plan.ties === "random" || (job === this.holder && this.rivalry(job) >= 0)) this.release(job);
    const isLate =
      plan.ties === "lqsim" &&
      plan.rule[processor] === "fifo" &&
      job !== this.holder &&
      (marking.last()?.kind ?? 0) >= Kind.late &&
      this.idle(processor) <= 0;
    if (isLate) marking.add(terms.leaf(Kind.late, job.frame), job.owner);
    else this.compute(job);
  }

  /** Every line is looked at again, as when cores have been added. */
  touchAll(): void {
    for (let processor = 0; processor < this.path.network.processors.count; processor++) this.touch(processor);
  }

  forgetTouched(): void {
    this.touched.length = 0;
  }

  /** Makes one of the steps that were put off until nothing else was due, and says whether there was one. */
  catchUp(): boolean {
    const { marking } = this.path;
    const kind = marking.last()?.kind;
    if (kind === Kind.due) this.placeDueSlice();
    else if (kind === Kind.late) this.compute(this.path.take(marking.find((leaf) => leaf.kind === Kind.late)));
    else if (this.touched.length > 0) this.dispatch(this.touched.pop() as number);
    else return false;
    return true;
  }

  /** Slices that are being served. */
  running(processor: number): number {
    const { marking } = this.path;
    let running = 0;
    for (let run = 0; run < marking.runs; run++) {
      if (isOnCore(marking.leaf(run), processor)) running += marking.count(run);
    }
    return running;
  }

  private idle(processor: number): number {
    const inHand = this.holder && this.processorOf(this.holder.frame) === processor ? 1 : 0;
    return this.path.network.processors.cores[processor] - this.running(processor) - inHand;
  }

  private priorityOf({ frame }: Job): number {
    return this.path.network.tasks.priority[this.path.network.entries.task[frame.entry]];
  }

  /** By how much the first in line outranks the job; negative if nobody waits. */
  private rivalry(job: Job): number {
    const processor = this.processorOf(job.frame);
    const first = this.firstInLine(processor);
    if (first < 0) return -1;
    const rule = this.path.plan.rule[processor];
    return rule === "fifo" || rule === "random" ? 0 : this.path.marking.leaf(first).priority - this.priorityOf(job);
  }

  private touch(processor: number): void {
    if (!this.touched.includes(processor)) this.touched.push(processor);
  }

  private move(processor: number): void {
    if (!this.queues(processor)) return;
    if (this.path.plan.ties === "random") this.touch(processor);
    else this.dispatch(processor);
  }

  private run(frame: Frame, owner: number, stage: number): void {
    const { path } = this;
    const slice = frame.flags & BETWEEN ? undefined : path.plan.slice[frame.activity];
    if (slice) {
      path.marking.add(path.terms.leaf(Kind.run, frame, stage === NONE ? path.choose(slice.initial) : stage), owner);
      return;
    }
    const leaf = path.terms.leaf(Kind.now, frame, NONE);
    if (path.plan.ties === "random" && this.queues(leaf.resource)) {
      const isRival = ({ kind, resource }: Leaf): boolean =>
        resource === leaf.resource && (kind === Kind.ready || kind >= Kind.due);
      if (path.marking.find(isRival) >= 0) this.tiedAt = leaf.resource;
    }
    path.marking.add(leaf, owner);
  }

  private placeDueSlice(): void {
    const { path } = this;
    const { marking } = path;
    const processor = (marking.last() as Leaf).resource;
    const isDue = (leaf: Leaf): boolean => leaf.kind === Kind.due && leaf.resource === processor;
    const passesOthers =
      path.plan.rule[processor] !== "fifo" && this.touched.includes(processor) && this.firstInLine(processor) >= 0;
    // The branches of a fork come in random order under either rule.
    const isBranch = (leaf: Leaf): boolean => ((leaf.frame as Frame).flags & (STRAND | BETWEEN)) === STRAND;
    const rivals = marking.total((leaf) => isDue(leaf) && !isBranch(leaf));
    if (passesOthers || (rivals > 0 && marking.total(isDue) > 1)) this.tiedAt = processor;
    const { frame, owner } = path.take(path.pick(isDue));
    marking.add(path.terms.leaf(Kind.ready, frame, NONE), owner);
    this.touch(processor);
  }

  /** Hands out the cores that are free, and those that can be taken from a lower priority. */
  private dispatch(processor: number): void {
    if (this.firstInLine(processor) < 0) return;
    for (let idle = this.idle(processor); idle > 0 && this.grant(processor); ) idle--;
    if (this.path.plan.rule[processor] !== "preemptive") return;
    for (let victim = this.victim(processor); victim >= 0; victim = this.victim(processor)) {
      const { detail } = this.path.marking.leaf(victim);
      const { frame, owner } = this.path.take(victim);
      this.displace(frame, owner, this.path.plan.slice[frame.activity]?.rate.length === 1 ? NONE : detail);
    }
  }

  /** Starts the next slice in line, and says whether there was one. */
  private grant(processor: number): boolean {
    const { path } = this;
    let next = this.firstInLine(processor);
    if (next < 0) return false;
    if (path.plan.rule[processor] === "random")
      next = path.pick((leaf) => leaf.kind === Kind.ready && leaf.resource === processor);
    const stage = path.marking.leaf(next).detail;
    const { frame, owner } = path.take(next);
    this.run(frame, owner, stage);
    return true;
  }

  /** The first in line gets the core of a frame, which goes back to the head of its priority. */
  private displace(frame: Frame, owner: number, stage: number): void {
    this.grant(this.processorOf(frame));
    this.path.marking.add(this.path.terms.leaf(Kind.ready, frame, stage), owner, 0, true);
  }

  /** The run of any slice of the lowest priority, if the first in line outranks it and none of them ends just now. */
  private victim(processor: number): number {
    const { path, holder } = this;
    const { marking } = path;
    const first = this.firstInLine(processor);
    if (first < 0) return -1;
    let lowest = marking.leaf(first).priority;
    let ending = holder && this.processorOf(holder.frame) === processor ? this.priorityOf(holder) : Infinity;
    for (let run = 0; run < marking.runs; run++) {
      const leaf = marking.leaf(run);
      if (!isOnCore(leaf, processor)) continue;
      if (leaf.kind === Kind.now) ending = Math.min(ending, leaf.priority);
      else lowest = Math.min(lowest, leaf.priority);
    }
    if (lowest === marking.leaf(first).priority || ending <= lowest) return -1;
    return path.pick((leaf) => isOnCore(leaf, processor) && leaf.priority === lowest);
  }
}

function isOnCore({ kind, resource }: Leaf, processor: number): boolean {
  return (kind === Kind.run || kind === Kind.now) && resource === processor;
}
