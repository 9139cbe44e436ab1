import { bufferOf } from "../../model/buffer";
import { NONE } from "../../model/network";
import { buffered, grantsLock, heldThreads, isFull, nextRequest, nextToEnter, tokenFor } from "./admission";
import type { Cores } from "./cores";
import { Graphs } from "./graphs";
import { Happening, type Job, type Path } from "./path";
import { abortMark, abortPort, successMark } from "./plan";
import { BETWEEN, type Frame, KEEPS_CORE, Kind, type Nest, REPLIED, STRAND, TAGGED, unmarked } from "./terms";

/**
 * The life of a request: sent, queued, run as slices between calls, answered, finished. Each step goes on until it
 * leaves a leaf in the marking. Cores are claimed and given up in the order in which the simulator does it.
 */
export class Control {
  /** Asynchronous requests are dropped when the marking holds this many tokens, but for those of the `spared` ports. */
  mostTokens = Infinity;
  spared: ReadonlySet<number> = new Set();
  /** Whether a task may have more users than it should, after a step down in load. */
  retiring = false;

  private readonly graphs: Graphs;

  constructor(
    private readonly path: Path,
    private readonly cores: Cores,
  ) {
    this.graphs = new Graphs(path, cores, this);
  }

  retires(task: number): boolean {
    if (!this.retiring) return false;
    const idle = this.path.marking.total(({ kind, detail }) => kind === Kind.idle && detail === task);
    return idle + heldThreads(this.path, task) >= this.path.network.tasks.threads[task];
  }

  startCycle(task: number, hasThought: boolean): void {
    const own = this.path.network.tasks.entries[task];
    const entry = own[own.length === 1 ? 0 : this.path.choose(own.map(() => 1 / own.length))];
    this.serve(entry, undefined, 0, this.path.tags("response", entry), hasThought);
  }

  /** Starts every request at a task that can start, on a thread that `wasIdle` or comes straight from other work. */
  admit(task: number, wasIdle: boolean, takersOnly = false): void {
    const { path } = this;
    for (let run = nextRequest(path, task, takersOnly); run >= 0; run = nextRequest(path, task, takersOnly)) {
      const { frame, detail } = path.marking.leaf(run);
      const entry = path.plan.portEntry[detail >> 1];
      const role = path.network.entries.lock[entry];
      const { owner } = path.take(run);
      if (role && !grantsLock(role)) path.marking.remove(tokenFor(path, entry));
      this.serve(entry, frame, owner, (detail & 1) === 1, wasIdle);
    }
  }

  private serve(entry: number, caller: Frame | undefined, owner: number, tagged: boolean, wasIdle: boolean): void {
    const { path } = this;
    const { marking, terms } = path;
    const start = path.network.entries.start[entry];
    path.record(Happening.serviceBegins, entry);
    const flags = tagged || path.tags("service", entry) || path.tags("first", entry) ? TAGGED : 0;
    // A thread of a pool leaves its core between requests. Once it has one again, it need not give way a second time.
    const isWorker = this.isPool(entry) && !path.network.tasks.isReference[path.network.entries.task[entry]];
    const keepsCore = wasIdle || (isWorker && !path.plan.hasWork[start]);
    const job = { frame: terms.frame(caller, entry, start, flags), owner, keepsCore };
    if (path.plan.forks[entry]) {
      job.owner = marking.freeLabel();
      marking.add(terms.leaf(Kind.thread, job.frame), owner, job.owner);
      job.frame = terms.frame(undefined, entry, start, STRAND);
    }
    this.begin(job, start, undefined);
  }

  /** The job starts an activity, inside these loops. */
  begin(job: Job, activity: number, nest: Nest | undefined): void {
    const { path } = this;
    const timed = path.plan.countsAs[activity];
    for (let passed = activity; passed !== timed; passed++) {
      path.record(Happening.activityBegins, passed);
      if (path.tags("activity", passed)) path.tag = "ended";
    }
    path.record(Happening.activityBegins, timed);
    const { activities } = path.network;
    if (activities.entry[timed] === NONE) path.record(Happening.runsFor, job.frame.entry * activities.count + timed);
    if (path.tags("activity", timed)) job.frame = path.terms.withFlags(job.frame, job.frame.flags | TAGGED);
    this.enter(job, activity, nest);
  }

  private enter(job: Job, activity: number, nest: Nest | undefined): void {
    const { path, cores } = this;
    const { caller, entry, flags } = job.frame;
    const hasWork = path.plan.hasWork[activity];
    const thinks = path.network.activities.thinkTime[activity] > 0;
    const keeps = !hasWork && (job.keepsCore || thinks);
    const own = (flags & ~(BETWEEN | KEEPS_CORE)) | (keeps ? KEEPS_CORE : 0);
    job.frame = path.terms.frame(caller, entry, activity, own, nest);
    if (thinks) {
      cores.release(job);
      path.marking.add(path.terms.leaf(Kind.think, job.frame), job.owner);
    } else if (!hasWork && !job.keepsCore && !cores.hasCore(job) && this.leadsOn(activity)) this.endActivity(job);
    else if (job.keepsCore || !hasWork) cores.compute(job);
    else cores.computeInTurn(job);
  }

  /** Whether another activity surely follows. A thread that has yet to give way does so at the first with work. */
  private leadsOn(activity: number): boolean {
    const { activities, links } = this.path.network;
    const link = activities.next[activity];
    if (link === NONE || links.join[link] === "and") return false;
    return links.fork[link] === "loop" ? links.end[link] !== NONE : links.to[link].length > 0;
  }

  /** A slice has ended: the job makes a call, or its activity is over. */
  endSlice(job: Job): void {
    const { path } = this;
    const { activities, calls } = path.network;
    const { caller, entry, activity, flags, nest, step } = job.frame;
    if (flags & BETWEEN) {
      this.graphs.checkJoin(job);
      return;
    }
    const fixed = activities.deterministic[activity];
    const call = fixed
      ? path.plan.callSequence[activity].at(step)
      : activities.calls[activity].at(path.choose(path.plan.callChances[activity]));
    if (call === undefined) {
      this.endActivity(job);
      return;
    }
    if (fixed) job.frame = path.terms.frame(caller, entry, activity, flags, nest, step + 1);
    if (calls.kind[call] === "async") {
      this.whileHeld(job, 0, () => this.post(call));
      this.cores.compute(job);
    } else if (calls.decision[call] === NONE) this.call(job, call, job.frame);
    else this.attempt(job, call);
  }

  /** Keeps the threads and the label of a job in the marking, for what it does to other tasks. */
  private whileHeld<Result>({ frame, owner }: Job, label: number, act: () => Result): Result {
    const { marking, terms } = this.path;
    const leaf = terms.leaf(Kind.sending, frame);
    marking.add(leaf, owner, label);
    const result = act();
    marking.remove(marking.find((other) => other === leaf));
    return result;
  }

  /** Under priorities a single server competes for its caller's core, and a pool is an instant late for it. */
  private call(job: Job, port: number, caller: Frame): void {
    const { path, cores } = this;
    if (path.plan.rule[cores.processorOf(job.frame)] === "fifo" || this.isPool(path.plan.portEntry[port]))
      cores.release(job);
    this.send(port, caller, job.owner);
    cores.release(job);
  }

  private isPool(entry: number): boolean {
    return this.path.network.tasks.threads[this.path.network.entries.task[entry]] > 1;
  }

  private attempt(job: Job, call: number): void {
    const { path } = this;
    const { calls, decisions } = path.network;
    const decision = calls.decision[call];
    if (!this.whileHeld(job, 0, () => isFull(path, calls.to[call], decisions.queueLimit[decision]))) {
      this.call(job, call, path.terms.marked(job.frame, successMark(path.network, decision)));
      return;
    }
    path.record(Happening.aborted, decision);
    this.cores.release(job);
    const kind = decisions.abortDelay[decision] > 0 ? Kind.abort : Kind.now;
    if (decisions.abortTo[decision] === NONE) path.marking.add(path.terms.leaf(kind, job.frame, decision), job.owner);
    else
      this.call(
        job,
        abortPort(path.network, decision),
        path.terms.marked(job.frame, abortMark(path.network, decision)),
      );
  }

  /** Sends a request that nobody waits for. */
  post(port: number): void {
    const { path } = this;
    const task = path.network.entries.task[path.plan.portEntry[port]];
    const room = bufferOf(path.network, task);
    if (room < Infinity && buffered(path, task) >= room) path.record(Happening.lost, port);
    else if (room === Infinity && !this.spared.has(port) && path.marking.total(() => 1) >= this.mostTokens)
      path.record(Happening.truncated, port);
    else this.send(port, undefined, 0);
  }

  send(port: number, caller: Frame | undefined, owner: number, tagged = false): void {
    const { path } = this;
    const entry = path.plan.portEntry[port];
    const task = path.network.entries.task[entry];
    path.record(Happening.sent, port);
    const tag = tagged || path.tags("response", entry) ? 1 : 0;
    path.marking.add(path.terms.leaf(Kind.request, caller, 2 * port + tag), owner);
    // As in lqsim, a writer is in line for the processor before the reader who lets it in.
    if (path.network.entries.lock[entry] === "r-unlock") this.letIn(task);
    this.admit(task, true);
    if (path.network.tasks.scheduling[task] === "rwlock") this.letIn(task);
  }

  /** A read-write lock lets in all that it can. */
  private letIn(task: number): void {
    const { path } = this;
    for (let run = nextToEnter(path, task); run >= 0; run = nextToEnter(path, task)) {
      const { frame, detail } = path.marking.leaf(run);
      path.marking.add(path.terms.leaf(Kind.entered, frame, detail), path.take(run).owner);
      this.admit(task, true, true);
    }
  }

  private endActivity(job: Job): void {
    const { path } = this;
    const { activities, entries, tasks } = path.network;
    const { activity, entry, flags } = job.frame;
    const replies = tasks.isReference[entries.task[entry]] ? [] : activities.replies[activity];
    job.keepsCore = (flags & KEEPS_CORE) !== 0;
    if (path.plan.countsAs[activity] !== activity) {
      if (replies.length > 0) this.reply(job);
      this.enter(job, activity + 1, undefined);
      return;
    }
    if (flags & TAGGED) path.ends("activity");
    if (activities.entry[activity] !== NONE && activities.next[activity] === NONE) {
      this.finish(job);
      return;
    }
    for (const answered of replies) {
      if (flags & STRAND) this.graphs.answer(job, answered);
      else if (answered === entry && !(flags & REPLIED)) this.replyAndGoOn(job, job);
    }
    this.graphs.leave(job);
  }

  /** `worker` answers `request` and has more to do. If the caller is on its processor, either may go first. */
  replyAndGoOn(worker: Job, request: Job, label = 0): void {
    const { path, cores } = this;
    const { caller } = request.frame;
    const isTied = caller && cores.processorOf(caller) === cores.processorOf(worker.frame);
    if (isTied && path.plan.ties === "lqsim" && path.choose(EVEN) === 0) worker.keepsCore = true;
    this.reply(request, label);
  }

  /** Answers or forwards a request, whose job goes on without its caller. */
  reply(job: Job, label = 0): void {
    const { path, cores } = this;
    const { frame, owner } = job;
    const { entry, caller } = frame;
    const timesResponse = (frame.flags & TAGGED) !== 0 && path.probe?.span === "response";
    const forward = caller && path.network.entries.forwards[entry].at(path.choose(path.plan.forwardChances[entry]));
    if (frame.flags & TAGGED) path.ends("first");
    if (timesResponse && forward === undefined) path.ends("response");
    const tagged = (frame.flags & TAGGED && !timesResponse) || path.tags("second", entry);
    job.frame = path.terms.frame(undefined, entry, frame.activity, REPLIED | (tagged ? TAGGED : 0), frame.nest);
    job.owner = 0;
    if (!caller) return;
    if (forward !== undefined) {
      if (path.plan.ties === "lqsim" && this.outrunsPool(frame, path.plan.portEntry[forward])) job.keepsCore = true;
      this.whileHeld(job, label, () => this.send(forward, path.terms.marked(caller, entry), owner, timesResponse));
    } else cores.compute({ frame: unmarked(caller), owner, keepsCore: false });
  }

  /** A request reaches a pool an instant late, so a second phase that nobody else waits for goes first. */
  private outrunsPool(frame: Frame, entry: number): boolean {
    const { entries, tasks } = this.path.network;
    const processor = this.cores.processorOf(frame);
    return (
      this.isPool(entry) && tasks.processor[entries.task[entry]] === processor && this.cores.firstInLine(processor) < 0
    );
  }

  /** A request's work is over, and its thread takes the next. */
  finish(job: Job): void {
    const { path, cores } = this;
    const { entries, tasks } = path.network;
    const { entry } = job.frame;
    const task = entries.task[entry];
    const isUser = tasks.isReference[task];
    const isGated = entries.lock[entry] !== undefined || path.plan.joinsEntries[task];
    if (path.plan.rule[tasks.processor[task]] === "fifo") cores.release(job);
    const isKept = path.plan.joinsEntries[task] && this.graphs.keepsRequest(job);
    if (!isKept && !isUser && !(job.frame.flags & REPLIED)) this.reply(job);
    if (job.frame.flags & TAGGED && !(isKept && path.probe?.span === "response")) path.tag = "ended";
    path.record(Happening.serviceEnds, task);
    if (grantsLock(entries.lock[entry])) path.marking.add(path.terms.leaf(Kind.token, undefined, entry));
    if (!isUser && this.isPool(entry)) cores.release(job);
    if (isUser) this.rest(task);
    else this.admit(task, isGated);
    cores.release(job);
  }

  private rest(task: number): void {
    const { marking, terms, network } = this.path;
    if (this.retires(task)) return;
    if (network.tasks.thinkTime[task] > 0) marking.add(terms.leaf(Kind.idle, undefined, task));
    else this.startCycle(task, false);
  }
}

const EVEN = [0.5, 0.5];
