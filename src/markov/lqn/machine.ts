import { NONE } from "../../model/network";
import { heldThreads } from "./admission";
import { Control } from "./control";
import { Path } from "./path";
import { openPort, type Plan } from "./plan";
import { type Frame, Kind, type Leaf, STRAND, type Terms } from "./terms";

/** The timed events of a layered network, its processors, and the order of what follows an event at once. */
export class Machine {
  readonly path: Path;
  readonly control: Control;
  /** A processor at which the rule for ties has mattered, or NONE. */
  tiedAt = NONE;
  private readonly forks: boolean;

  constructor(
    private readonly plan: Plan,
    terms: Terms,
  ) {
    this.path = new Path(plan, terms);
    this.control = new Control(this.path);
    this.forks = plan.forks.includes(true);
  }

  /** Brings the marking up to the network's users and open arrivals. An empty marking also gets its held locks. */
  populate(): void {
    const { marking, terms, network } = this.path;
    const { tasks, entries } = network;
    const empty = marking.runs === 0;
    for (let entry = 0; entry < entries.count; entry++) {
      const source = terms.leaf(Kind.source, undefined, entry);
      if (entries.arrivalRate[entry] > 0 && marking.find((leaf) => leaf === source) < 0) marking.add(source);
      const task = entries.task[entry];
      const taken = empty && entries.lock[entry] === "wait" ? tasks.threads[task] - tasks.initially[task] : 0;
      for (let token = 0; token < taken; token++) marking.add(terms.leaf(Kind.token, undefined, entry));
    }
    for (let task = 0; task < tasks.count; task++) {
      this.path.touchedTasks.push(task);
      this.path.touchedProcessors.push(tasks.processor[task]);
      if (!tasks.isReference[task]) continue;
      const present =
        heldThreads(this.path, task) + marking.total(({ kind, detail }) => kind === Kind.idle && detail === task);
      // Users who do not think wake one at a time, or every order of them would be a path.
      for (let user = present; user < tasks.threads[task]; user++) marking.add(terms.leaf(Kind.idle, undefined, task));
    }
    this.settle();
  }

  /** The rate at which some token of a run of the marking ends; 0 if it only waits. */
  rate(run: number): number {
    const { marking } = this.path;
    const { network, instant, slice, rule } = this.plan;
    const { kind, frame, detail, resource } = marking.leaf(run);
    const count = marking.count(run);
    if (kind > Kind.run) return 0;
    if (kind === Kind.source) return network.entries.arrivalRate[detail];
    if (kind === Kind.run) {
      const rate = slice[(frame as Frame).activity]?.rate[detail] ?? instant;
      const share =
        rule[resource] === "shared" ? Math.min(1, network.processors.cores[resource] / this.running(resource)) : 1;
      return count * rate * share;
    }
    let mean = 0;
    if (kind === Kind.idle) mean = network.tasks.thinkTime[detail];
    else if (kind === Kind.think) mean = network.activities.thinkTime[(frame as Frame).activity];
    else if (kind === Kind.abort) mean = network.decisions.abortDelay[detail];
    return count * (mean > 0 ? 1 / mean : instant);
  }

  /** Ends one token of a run, and makes every step that follows at once. */
  fire(run: number): void {
    const { path, control } = this;
    const { kind, detail, resource } = path.marking.leaf(run);
    const frame = path.marking.leaf(run).frame as Frame;
    const owner = path.marking.owner(run);
    if (kind !== Kind.source) path.marking.remove(run);
    if (kind === Kind.run) {
      const stage = this.plan.slice[frame.activity]?.next[detail] ?? NONE;
      if (stage === NONE) this.endSlice(frame, owner, resource);
      else path.marking.add(path.terms.leaf(Kind.run, frame, stage), owner);
    } else if (kind === Kind.idle) {
      if (!control.retires(detail)) control.startCycle(detail);
    } else if (kind === Kind.source) control.post(openPort(path.network, detail));
    else if (kind === Kind.think) control.work(frame, owner);
    else if (kind === Kind.pause) control.begin(frame, owner);
    else control.resume(frame, owner);
    this.settle();
  }

  private settle(): void {
    const { path, control } = this;
    for (;;) {
      if (this.forks && control.closeThread()) continue;
      if (path.touchedTasks.length > 0) control.admit(path.touchedTasks.shift() as number);
      else if (this.placeDueSlice()) continue;
      else if (path.touchedProcessors.length > 0) this.dispatch(path.touchedProcessors.pop() as number);
      else break;
    }
    if (this.forks) path.marking.canonicalize();
  }

  /** A sender of a message keeps its processor. */
  private endSlice(frame: Frame, owner: number, processor: number): void {
    const sender = this.control.afterSlice(frame, owner);
    if (sender) this.run(sender, owner, processor, NONE);
    else if (this.queues(processor)) this.path.touchedProcessors.push(processor);
  }

  private queues(processor: number): boolean {
    const rule = this.plan.rule[processor];
    return rule !== "delay" && rule !== "shared";
  }

  private run(frame: Frame, owner: number, processor: number, stage: number): void {
    const { path } = this;
    const slice = this.plan.slice[frame.activity];
    if (!slice && !path.repeats(frame.activity)) this.endSlice(frame, owner, processor);
    else {
      const first = stage !== NONE ? stage : slice ? path.choose(slice.initial) : 0;
      path.marking.add(path.terms.leaf(Kind.run, frame, first), owner);
    }
  }

  private running(processor: number): number {
    const { marking } = this.path;
    let running = 0;
    for (let run = 0; run < marking.runs; run++) {
      const leaf = marking.leaf(run);
      if (leaf.kind === Kind.run && leaf.resource === processor) running += marking.count(run);
    }
    return running;
  }

  /** One token, at random, among those that pass the test. */
  private pick(test: (leaf: Leaf) => boolean): number {
    const { marking } = this.path;
    const runs: number[] = [];
    for (let run = 0; run < marking.runs; run++) if (test(marking.leaf(run))) runs.push(run);
    if (runs.length === 1) return runs[0];
    const all = marking.total(test);
    return runs[this.path.choose(runs.map((run) => marking.count(run) / all))];
  }

  /** Takes the next due slice to its processor. The branches of a fork always get there in random order. */
  private placeDueSlice(): boolean {
    const { path } = this;
    const { marking } = path;
    let run = marking.runs;
    while (run > 0 && marking.leaf(run - 1).kind === Kind.due) run--;
    if (run === marking.runs) return false;
    const first = marking.leaf(run);
    const processor = first.resource;
    const queues = this.queues(processor);
    if (run + 1 < marking.runs) {
      const isStrand = (leaf: Leaf): boolean => ((leaf.frame as Frame).flags & STRAND) !== 0;
      const rival = (leaf: Leaf): boolean =>
        leaf.kind === Kind.due &&
        leaf.resource === processor &&
        (queues || !this.plan.slice[(leaf.frame as Frame).activity]);
      const tied = (leaf: Leaf): boolean => rival(leaf) && (this.plan.ties === "random" || isStrand(leaf));
      if (queues && marking.total((leaf) => rival(leaf) && !isStrand(leaf)) > 1) this.tiedAt = processor;
      if (tied(first)) run = this.pick(tied);
    }
    const [{ frame, detail }, owner] = [marking.leaf(run), marking.owner(run)];
    marking.remove(run);
    if (queues && !path.touchedProcessors.includes(processor)) path.touchedProcessors.push(processor);
    if (queues && !(detail === 1 && this.running(processor) < path.network.processors.cores[processor])) {
      marking.add(path.terms.leaf(Kind.ready, frame, NONE), owner);
    } else this.run(frame as Frame, owner, processor, NONE);
    return true;
  }

  /** Gives a core to the next slice, if one is free or can be taken from a lower priority. */
  private dispatch(processor: number): void {
    const { path } = this;
    const { marking } = path;
    const rule = this.plan.rule[processor];
    const isReady = (leaf: Leaf): boolean => leaf.kind === Kind.ready && leaf.resource === processor;
    let next = marking.find(isReady);
    if (next < 0) return;
    let free = path.network.processors.cores[processor] - this.running(processor);
    if (free <= 0) {
      if (rule !== "preemptive" || !this.preempt(processor, marking.leaf(next).priority)) return;
      free = 1;
      next = marking.find(isReady);
    }
    if (rule === "random") next = this.pick(isReady);
    const [{ frame, detail }, owner] = [marking.leaf(next), marking.owner(next)];
    marking.remove(next);
    if (free > 1 || rule === "preemptive") path.touchedProcessors.push(processor);
    this.run(frame as Frame, owner, processor, detail);
  }

  private preempt(processor: number, priority: number): boolean {
    const { marking, terms } = this.path;
    const runsHere = (leaf: Leaf): boolean => leaf.kind === Kind.run && leaf.resource === processor;
    let lowest = priority;
    for (let run = 0; run < marking.runs; run++) {
      if (runsHere(marking.leaf(run))) lowest = Math.min(lowest, marking.leaf(run).priority);
    }
    if (lowest === priority) return false;
    const victim = this.pick((leaf) => runsHere(leaf) && leaf.priority === lowest);
    const [{ frame, detail }, owner] = [marking.leaf(victim), marking.owner(victim)];
    const exponential = this.plan.slice[(frame as Frame).activity]?.rate.length === 1;
    marking.remove(victim);
    marking.add(terms.leaf(Kind.ready, frame, exponential ? NONE : detail), owner, 0, true);
    return true;
  }
}
