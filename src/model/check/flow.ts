import type { ElementRef } from "../element";
import { type Activity, isReference, type Precedence, type Task } from "../model";
import { successorsIn } from "./links";
import { byName, type Scope } from "./scope";
import { sum } from "./tasks";
import { meet, type Thread } from "./threads";
import { listed, subject } from "./words";

/** How control arrives at an activity. */
interface Flow {
  readonly thread: Thread;
  /** The share of requests that come this way, by `branchShares`. */
  readonly share: number;
  /** The entries whose requests come this way, and those of them that may have their reply already. */
  readonly entries: ReadonlySet<string>;
  readonly answered: ReadonlySet<string>;
}

const NO_ENTRIES: ReadonlySet<string> = new Set();
const ROUNDING = 1e-9;

/**
 * Stand-ins for the probabilities of an OR fork, which may be parameters. No two are alike, so two activities
 * have the same share only if they run under the same conditions.
 */
function branchShares(branches: number, link: number): number[] {
  const weights = Array.from({ length: branches }, (_, branch) => 2 + Math.sin(link * Math.SQRT2 + branch + 1));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function union(sets: readonly ReadonlySet<string>[]): ReadonlySet<string> {
  return sets.every((set) => set === sets[0]) ? sets[0] : new Set(sets.flatMap((set) => [...set]));
}

function requestFlow(entries: ReadonlySet<string>, answered: ReadonlySet<string>): Flow {
  return { thread: { depth: 0, inLoop: false, share: 1 }, share: 1, entries, answered };
}

/** Follows requests through the graph of one task, whose links are sound, to check its joins and replies. */
class FlowCheck {
  /** The share of each entry's requests that an activity answers. */
  private readonly replies = new Map<string, number>();
  /** Entries whose replies cannot be counted: their graphs meet others, or have a fault that is reported already. */
  private readonly uncounted = new Set<string>();
  private readonly joinedForks = new Set<Precedence>();

  constructor(
    private readonly scope: Scope,
    private readonly task: Task,
  ) {}

  run(): void {
    const { task } = this;
    const activities = byName(task.activities);
    const waiting = task.precedences.map((): Flow[] => []);
    const linkAfter = new Map(
      task.precedences.flatMap(({ from }, index) => from.map((name) => [name, index] as const)),
    );
    const ready = task.entries.flatMap(({ name, start }): [string, Flow][] =>
      start === undefined ? [] : [[start, requestFlow(new Set([name]), NO_ENTRIES)]],
    );
    for (const [name, arriving] of ready) {
      const leaving = this.reply(activities.get(name) as Activity, arriving);
      const index = linkAfter.get(name);
      if (index === undefined) continue;
      const link = task.precedences[index];
      if (waiting[index].push(leaving) < link.from.length) continue;
      const joined = link.from.length === 1 ? leaving : this.join(link, index, waiting[index]);
      if (!joined) return;
      for (const branch of this.fork(link, index, joined)) ready.push(branch);
    }
    this.countReplies();
    task.precedences.forEach((link, index) => {
      if (link.fork !== "and" || link.to.length < 2 || this.joinedForks.has(link)) return;
      const message = `The branches ${listed(link.to.map((branch) => branch.activity))} in task "${task.name}" never join. The thread is held until all of them end.`;
      this.scope.note("fork-without-join", { kind: "precedence", task: task.name, index }, message);
    });
  }

  private fork(link: Precedence, index: number, flow: Flow): [string, Flow][] {
    const { fork, to, end } = link;
    const shares = fork === "or" ? branchShares(to.length, index) : [];
    const branchFlow = (branch: number): Flow => {
      if (fork === "or") return { ...flow, share: flow.share * shares[branch] };
      if (fork !== "loop" && to.length === 1) return flow;
      const { thread: parent, share } = flow;
      const inLoop = parent.inLoop || fork === "loop";
      return { ...flow, thread: { parent, fork: link, depth: parent.depth + 1, inLoop, share } };
    };
    const branches = to.map(({ activity }, branch): [string, Flow] => [activity, branchFlow(branch)]);
    return end === undefined ? branches : [...branches, [end, flow]];
  }

  private join(link: Precedence, index: number, flows: readonly Flow[]): Flow | undefined {
    const entries = union(flows.map((flow) => flow.entries));
    const answered = union(flows.map((flow) => flow.answered));
    const shares = flows.map((flow) => flow.share);
    const { common: thread, left } = meet(flows.map((flow) => flow.thread));
    const fault = (code: string, rest: string): undefined => {
      const message = `The ${link.join.toUpperCase()} join of ${listed(link.from)} in task "${this.task.name}" ${rest}`;
      this.scope.error(code, { kind: "precedence", task: this.task.name, index }, message);
    };
    const forks = left.flatMap(({ fork }) => fork ?? []);
    if (forks.some(({ fork }) => fork === "loop")) {
      return fault("join-from-loop", "takes the body of a loop. Join from the activity that follows the loop.");
    }
    if (link.join === "and") for (const fork of forks) this.joinedForks.add(fork);
    else if (new Set(forks).size < forks.length || (thread && sum(shares) > thread.share * (1 + ROUNDING))) {
      return fault("fork-join-mismatch", "takes branches that run in parallel. Make it an AND join.");
    }
    if (!thread) {
      if (link.join === "and" && entries.size < sum(flows.map((flow) => flow.entries.size))) {
        return fault("join-path-mismatch", "closes a fork around a join with another entry. Close the fork first.");
      }
      for (const entry of entries) this.uncounted.add(entry);
      return requestFlow(entries, answered);
    }
    if (link.join === "or") return { thread, share: sum(shares), entries, answered };
    if (shares.some((share) => Math.abs(share - shares[0]) > ROUNDING * share)) {
      return fault(
        "fork-join-mismatch",
        "waits for a branch of an OR fork, which may never run. Close that fork with an OR join.",
      );
    }
    return { thread, share: shares[0], entries, answered };
  }

  private reply({ name, replies = [] }: Activity, flow: Flow): Flow {
    if (replies.length === 0) return flow;
    const { scope, task } = this;
    const element: ElementRef = { kind: "activity", task: task.name, name };
    const answered = new Set(flow.answered);
    for (const entry of replies) {
      const fault = (code: string, rest: string): void => {
        this.uncounted.add(entry);
        scope.error(code, element, `${subject(element)} replies to entry "${entry}"${rest}`, "replies");
      };
      const owner = scope.owners.get(entry);
      if (!owner) continue;
      if (owner.name !== task.name) {
        fault("foreign-reply", `, which belongs to task "${owner.name}". A task answers only its own entries.`);
      } else if (isReference(task.scheduling)) {
        fault("reference-replies", ", but a reference task gets no requests. Remove the reply.");
      } else if (!flow.entries.has(entry)) {
        fault(
          "foreign-reply",
          ", whose requests never reach it. Reply from an activity that follows the entry's first.",
        );
      } else if (flow.thread.inLoop) {
        fault("reply-in-loop", " inside a loop, which may run any number of times. Reply before or after the loop.");
      } else if (answered.has(entry)) {
        fault("double-reply", ", which an earlier activity has answered. Remove one of the replies.");
      }
      answered.add(entry);
      this.replies.set(entry, (this.replies.get(entry) ?? 0) + flow.share);
    }
    return { ...flow, answered };
  }

  private countReplies(): void {
    for (const [name, count] of this.replies) {
      if (this.uncounted.has(name)) continue;
      if (count > 1 + ROUNDING) {
        const message = `Entry "${name}" is answered on more than one parallel branch. Keep one reply, or reply after the join.`;
        this.scope.error("double-reply", { kind: "entry", name }, message);
      } else if (count < 1 - ROUNDING) {
        const message = `Entry "${name}" is answered on only some branches of an OR fork. Reply on each of them, or after they join.`;
        this.scope.error("missing-reply", { kind: "entry", name }, message);
      }
    }
  }
}

/** Checks that every activity can be reached, that joins pair with forks, and that each request gets one reply. */
export function checkFlow(scope: Scope, task: Task): void {
  const successors = successorsIn(task);
  const reached = new Set(task.entries.flatMap(({ start }) => start ?? []));
  for (const name of reached) for (const next of successors(name)) reached.add(next);
  const unreached = task.activities.filter(({ name }) => !reached.has(name));
  const wayOut =
    reached.size > 0
      ? "Link it into the graph, or remove it."
      : "Choose a first activity for one of the task's entries.";
  for (const { name } of unreached) {
    const element: ElementRef = { kind: "activity", task: task.name, name };
    scope.error("unreachable-activity", element, `${subject(element)} cannot be reached from any entry. ${wayOut}`);
  }
  if (unreached.length === 0) new FlowCheck(scope, task).run();
}
