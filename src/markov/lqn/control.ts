import { bufferOf } from "../../model/buffer";
import { NONE } from "../../model/network";
import { backlog, buffered, grantsLock, heldThreads, nextRequest, tokenFor, writerWaits } from "./admission";
import { Happening, type Path } from "./path";
import { abortPort } from "./plan";
import { type Frame, Kind, type Nest, REPLIED, STRAND, TAGGED } from "./terms";

/** The flow of control through entries and activities. Each step goes on until it leaves a leaf in the marking. */
export class Control {
  /** Asynchronous requests are dropped when the marking holds this many tokens. */
  mostTokens = Infinity;
  /** Whether a task may have more users than it should, after a step down in load. */
  retiring = false;

  private keepsCore = false;

  constructor(private readonly path: Path) {}

  /** A user has ended a cycle, or is new. */
  rest(task: number): void {
    const { marking, terms, network } = this.path;
    if (this.retires(task)) return;
    if (network.tasks.thinkTime[task] > 0) marking.add(terms.leaf(Kind.idle, undefined, task));
    else this.startCycle(task);
  }

  retires(task: number): boolean {
    if (!this.retiring) return false;
    const idle = this.path.marking.total(({ kind, detail }) => kind === Kind.idle && detail === task);
    return idle + heldThreads(this.path, task) >= this.path.network.tasks.threads[task];
  }

  startCycle(task: number): void {
    const own = this.path.network.tasks.entries[task];
    const entry = own[own.length === 1 ? 0 : this.path.choose(own.map(() => 1 / own.length))];
    this.serve(entry, undefined, 0, this.path.tags("response", entry));
  }

  /** Starts every request at a task that can start. */
  admit(task: number): void {
    const { path } = this;
    for (let run = nextRequest(path, task); run >= 0; run = nextRequest(path, task)) {
      const { frame, detail } = path.marking.leaf(run);
      const owner = path.marking.owner(run);
      const entry = path.plan.portEntry[detail >> 1];
      const role = path.network.entries.lock[entry];
      path.marking.remove(run);
      if (role && !grantsLock(role)) path.marking.remove(tokenFor(path, entry));
      // As in lqsim, a writer is in line for the processor before the reader who lets it in.
      if (role === "r-unlock" && writerWaits(path, task)) this.admit(task);
      this.serve(entry, frame, owner, (detail & 1) === 1);
    }
  }

  private serve(entry: number, caller: Frame | undefined, owner: number, tagged: boolean): void {
    const { path } = this;
    const { marking, terms } = path;
    const start = path.network.entries.start[entry];
    path.record(Happening.serviceBegins, entry);
    const flags = tagged || path.tags("service", entry) || path.tags("first", entry) ? TAGGED : 0;
    const frame = terms.frame(caller, entry, start, flags);
    if (path.plan.forks[entry]) {
      const label = marking.freeLabel();
      marking.add(terms.leaf(Kind.thread, frame), owner, label);
      this.begin(terms.frame(undefined, entry, start, STRAND), label);
    } else this.begin(frame, owner);
  }

  begin(frame: Frame, owner: number): void {
    const { path } = this;
    const { activities } = path.network;
    const { activity } = frame;
    const empty = !path.plan.slice[activity] && activities.calls[activity].length === 0;
    if (empty && activities.thinkTime[activity] === 0 && path.repeats(activity)) {
      path.marking.add(path.terms.leaf(Kind.pause, frame), owner);
      return;
    }
    path.record(Happening.activityBegins, activity);
    const begun = path.tags("activity", activity) ? path.terms.withFlags(frame, frame.flags | TAGGED) : frame;
    if (activities.thinkTime[activity] > 0) path.marking.add(path.terms.leaf(Kind.think, begun), owner);
    else this.work(begun, owner);
  }

  /** An activity has done its thinking. One without demand or calls does not need its processor. */
  work(frame: Frame, owner: number): void {
    const { plan, network } = this.path;
    if (plan.slice[frame.activity] || network.activities.calls[frame.activity].length > 0) this.resume(frame, owner);
    else this.finish(frame, owner);
  }

  /** The next slice of a frame is due. */
  resume(frame: Frame, owner: number): void {
    this.path.marking.add(this.path.terms.leaf(Kind.due, frame, this.keepsCore ? 1 : 0), owner);
  }

  /** Makes the next call or ends the activity. Returns the frame if it has sent a message and goes on at once. */
  afterSlice(before: Frame, owner: number): Frame | undefined {
    const { path } = this;
    const { activities, calls } = path.network;
    const { activity } = before;
    const fixed = activities.deterministic[activity];
    const call = fixed
      ? path.plan.callSequence[activity].at(before.step)
      : activities.calls[activity].at(path.choose(path.plan.callChances[activity]));
    if (call === undefined) {
      this.finish(before, owner);
      return undefined;
    }
    const frame = fixed
      ? path.terms.frame(before.caller, before.entry, activity, before.flags, before.nest, before.step + 1)
      : before;
    if (calls.kind[call] === "async") {
      this.post(call);
      return frame;
    }
    if (calls.decision[call] === NONE) this.send(call, frame, owner);
    else this.attempt(call, frame, owner);
    return undefined;
  }

  private attempt(call: number, frame: Frame, owner: number): void {
    const { path } = this;
    const { calls, entries, decisions } = path.network;
    const decision = calls.decision[call];
    if (backlog(path, entries.task[calls.to[call]]) < decisions.queueLimit[decision]) {
      this.send(call, frame, owner);
      return;
    }
    path.record(Happening.aborted, decision);
    if (decisions.abortTo[decision] !== NONE) this.send(abortPort(path.network, decision), frame, owner);
    else if (decisions.abortDelay[decision] > 0) path.marking.add(path.terms.leaf(Kind.abort, frame, decision), owner);
    else this.resume(frame, owner);
  }

  /** Sends a request that nobody waits for. */
  post(port: number): void {
    const { path } = this;
    const task = path.network.entries.task[path.plan.portEntry[port]];
    const room = bufferOf(path.network, task);
    if (room < Infinity && buffered(path, task) >= room) path.record(Happening.lost, port);
    else if (room === Infinity && path.marking.total(() => 1) >= this.mostTokens)
      path.record(Happening.truncated, port);
    else this.send(port, undefined, 0);
  }

  private send(port: number, caller: Frame | undefined, owner: number, tagged = false): void {
    const { path } = this;
    path.record(Happening.sent, port);
    const tag = tagged || path.tags("response", path.plan.portEntry[port]) ? 1 : 0;
    const request = path.terms.leaf(Kind.request, caller, 2 * port + tag);
    path.marking.add(request, owner);
    path.touchedTasks.push(request.resource);
  }

  private finish(ended: Frame, heldFor: number): void {
    const { path } = this;
    const { activities, entries, tasks } = path.network;
    let [frame, owner] = [ended, heldFor];
    if (frame.flags & TAGGED) path.ends("activity");
    for (const entry of tasks.isReference[entries.task[frame.entry]] ? [] : activities.replies[frame.activity]) {
      if (frame.flags & STRAND) this.replyFromStrand(entry, owner);
      else if (entry === frame.entry && !(frame.flags & REPLIED)) [frame, owner] = [this.reply(frame, owner), 0];
    }
    const link = activities.next[frame.activity];
    if (link === NONE) this.unwind(frame, frame.nest, owner);
    else if (path.network.links.join[link] === "and") this.arrive(link, frame, owner);
    else {
      const { plan } = path;
      const processor = ({ entry }: Frame): number => tasks.processor[entries.task[entry]];
      const besideCaller = ended.caller !== undefined && !frame.caller && processor(ended.caller) === processor(frame);
      this.keepsCore = besideCaller && plan.ties === "lqsim" && path.choose([0.5, 0.5]) === 0;
      this.follow(link, frame, frame.nest, owner);
      this.keepsCore = false;
    }
  }

  /** Answers or forwards the request of a frame, and returns the frame that goes on without it. */
  private reply(frame: Frame, owner: number): Frame {
    const { path } = this;
    const { entry, caller } = frame;
    let tagged = (frame.flags & TAGGED) !== 0;
    const timesResponse = tagged && path.probe?.span === "response";
    const forward = caller && path.network.entries.forwards[entry].at(path.choose(path.plan.forwardChances[entry]));
    if (forward !== undefined) this.send(forward, caller, owner, timesResponse);
    else if (caller) this.resume(caller, owner);
    if (tagged) path.ends("first");
    if (timesResponse && forward === undefined) path.ends("response");
    tagged = (tagged && !timesResponse) || path.tags("second", entry);
    return path.terms.frame(undefined, entry, frame.activity, REPLIED | (tagged ? TAGGED : 0), frame.nest);
  }

  private replyFromStrand(entry: number, label: number): void {
    const { marking, terms } = this.path;
    const run = marking.find(
      ({ kind, frame }, at) =>
        frame?.entry === entry && !(frame.flags & REPLIED) && (kind === Kind.pending || marking.label(at) === label),
    );
    if (run < 0) return;
    const [{ kind, frame }, owner] = [marking.leaf(run), marking.owner(run)];
    marking.remove(run);
    const replied = this.reply(frame as Frame, owner);
    if (kind === Kind.thread) marking.add(terms.leaf(Kind.thread, replied), 0, label);
    else if (replied.flags & TAGGED) this.path.tag = "ended";
  }

  /** Passes control through the fork side of a link. */
  private follow(link: number, frame: Frame, nest: Nest | undefined, owner: number): void {
    const { path } = this;
    const { links } = path.network;
    const start = (activity: number | undefined, inside: Nest | undefined): void => {
      if (activity === undefined || activity === NONE) this.unwind(frame, inside, owner);
      else this.begin(path.terms.frame(frame.caller, frame.entry, activity, frame.flags, inside), owner);
    };
    if (links.fork[link] === "and") {
      const join = path.plan.forkOf.indexOf(link);
      if (join >= 0) path.marking.add(path.terms.leaf(Kind.fork, undefined, join), owner);
      for (const branch of links.to[link]) start(branch, path.terms.nest(link, nest));
      return;
    }
    const branch = links.to[link].at(links.fork[link] === "single" ? 0 : path.choose(path.plan.branchChances[link]));
    if (links.fork[link] !== "loop") start(branch, nest);
    else if (branch === undefined) start(links.end[link], nest);
    else start(branch, path.terms.nest(link, nest));
  }

  private arrive(link: number, frame: Frame, label: number): void {
    const { path } = this;
    const { marking, terms } = path;
    const { links, activities } = path.network;
    const fork = path.plan.forkOf[link];
    const owner = fork === NONE ? 0 : label;
    const here = (kind: Kind): number =>
      marking.find(
        (leaf, run) =>
          leaf.kind === kind &&
          marking.owner(run) === owner &&
          (kind === Kind.fork ? leaf.detail : activities.next[leaf.detail]) === link,
      );
    marking.add(terms.leaf(Kind.arrived, undefined, frame.activity), owner);
    const arrivals = marking.total(
      (leaf, run) =>
        leaf.kind === Kind.arrived && marking.owner(run) === owner && activities.next[leaf.detail] === link,
    );
    if (arrivals === links.from[link].length) while (here(Kind.arrived) >= 0) marking.remove(here(Kind.arrived));
    if (fork === NONE && arrivals === 1) marking.add(terms.leaf(Kind.fork, undefined, link));
    if (arrivals !== (links.quorum[link] || links.from[link].length)) return;
    if (here(Kind.fork) >= 0) marking.remove(here(Kind.fork));
    path.record(Happening.joined, link);
    let { nest } = frame;
    if (fork !== NONE) {
      while (nest && nest.link !== fork) nest = nest.outer;
      nest = nest?.outer;
    }
    this.follow(link, frame, nest, label);
  }

  /** Control has run out: it goes back to the loop that it is in, or else ends. */
  private unwind(frame: Frame, nest: Nest | undefined, owner: number): void {
    if (nest && this.path.network.links.fork[nest.link] === "loop") this.follow(nest.link, frame, nest.outer, owner);
    else if (!(frame.flags & STRAND)) this.release(frame, owner);
  }

  /** Ends one thread whose strands have all ended, and says whether there was one. */
  closeThread(): boolean {
    const { marking, terms, plan } = this.path;
    const worksFor = (label: number): number =>
      marking.find(({ kind }, run) => marking.owner(run) === label && kind !== Kind.fork && kind !== Kind.arrived);
    const run = marking.find(({ kind }, at) => kind === Kind.thread && worksFor(marking.label(at)) < 0);
    if (run < 0) return false;
    const [frame, owner, label] = [marking.leaf(run).frame as Frame, marking.owner(run), marking.label(run)];
    marking.remove(run);
    for (let left = marking.runs - 1; left >= 0; left--) {
      while (left < marking.runs && marking.owner(left) === label) marking.remove(left);
    }
    const { entries, activities } = plan.network;
    const task = entries.task[frame.entry];
    const joinsAcross = marking.find(
      ({ kind, detail }, at) => kind === Kind.arrived && marking.owner(at) === 0 && activities.task[detail] === task,
    );
    if (joinsAcross >= 0 && !(frame.flags & REPLIED)) {
      marking.add(terms.leaf(Kind.pending, frame), owner);
      this.path.record(Happening.serviceEnds, task);
      if (frame.flags & TAGGED && this.path.probe?.span !== "response") this.path.tag = "ended";
      this.path.touchedTasks.push(task);
    } else this.release(frame, owner);
    return true;
  }

  private release(ended: Frame, owner: number): void {
    const { path } = this;
    const { entries, tasks } = path.network;
    const task = entries.task[ended.entry];
    const frame = ended.flags & REPLIED || tasks.isReference[task] ? ended : this.reply(ended, owner);
    if (frame.flags & TAGGED) path.tag = "ended";
    path.record(Happening.serviceEnds, task);
    if (grantsLock(entries.lock[frame.entry])) path.marking.add(path.terms.leaf(Kind.token, undefined, frame.entry));
    if (tasks.isReference[task]) this.rest(task);
    else path.touchedTasks.push(task);
  }
}
