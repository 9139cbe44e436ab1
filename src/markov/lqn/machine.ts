import { NONE } from "../../model/network";
import { heldThreads } from "./admission";
import { Control } from "./control";
import { Cores } from "./cores";
import { Path } from "./path";
import { openPort, type Plan } from "./plan";
import { type Frame, Kind, type Terms } from "./terms";

/** The timed events of a layered network, and the order of what follows an event at once. */
export class Machine {
  readonly path: Path;
  readonly cores: Cores;
  readonly control: Control;
  private readonly forks: boolean;

  constructor(
    private readonly plan: Plan,
    terms: Terms,
  ) {
    this.path = new Path(plan, terms);
    this.cores = new Cores(this.path);
    this.control = new Control(this.path, this.cores);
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
      this.control.admit(task, true);
      if (!tasks.isReference[task]) continue;
      const present =
        heldThreads(this.path, task) + marking.total(({ kind, detail }) => kind === Kind.idle && detail === task);
      // Users who do not think wake one at a time, or every order of them would be a path.
      for (let user = present; user < tasks.threads[task]; user++) marking.add(terms.leaf(Kind.idle, undefined, task));
    }
    this.cores.touchAll();
    this.settle();
  }

  /** The rate at which some token of a run of the marking ends; 0 if it only waits. */
  rate(run: number): number {
    const { marking } = this.path;
    const { network, instant, slice, rule } = this.plan;
    const { kind, frame, detail, resource } = marking.leaf(run);
    const count = marking.count(run);
    if (marking.last()?.kind === Kind.now) return run === this.firstNow() ? instant : 0;
    if (kind > Kind.run) return 0;
    if (kind === Kind.source) return network.entries.arrivalRate[detail];
    if (kind === Kind.run) {
      const rate = slice[(frame as Frame).activity]?.rate[detail] ?? 0;
      const share =
        rule[resource] === "shared"
          ? Math.min(1, network.processors.cores[resource] / this.cores.running(resource))
          : 1;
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
    if (this.path.marking.leaf(run).kind === Kind.now) this.cores.touchAll();
    this.end(run);
    this.settle();
  }

  /** Makes the steps that take no time. Where they may repeat without end, it leaves a state that lasts an instant. */
  settle(): void {
    const { path, cores } = this;
    for (;;) {
      if (path.marking.last()?.kind === Kind.now) {
        const run = this.firstNow();
        if (path.repeats((path.marking.leaf(run).frame as Frame).activity)) break;
        this.end(run);
      } else if (!cores.catchUp()) break;
    }
    cores.forgetTouched();
    if (this.forks) path.marking.canonicalize();
  }

  private firstNow(): number {
    const { marking } = this.path;
    let run = marking.runs;
    while (run > 0 && marking.leaf(run - 1).kind === Kind.now) run--;
    return run;
  }

  private end(run: number): void {
    const { path, control, cores } = this;
    const { kind, detail } = path.marking.leaf(run);
    if (kind === Kind.source) {
      control.post(openPort(path.network, detail));
      return;
    }
    const job = path.take(run);
    const stage = kind === Kind.run ? (this.plan.slice[job.frame.activity]?.next[detail] ?? NONE) : NONE;
    if (stage !== NONE) path.marking.add(path.terms.leaf(Kind.run, job.frame, stage), job.owner);
    else if (kind === Kind.run || (kind === Kind.now && detail === NONE)) {
      cores.hold(job);
      control.endSlice(job);
    } else if (kind !== Kind.idle) cores.compute(job);
    else if (!control.retires(detail)) control.startCycle(detail, true);
  }
}
