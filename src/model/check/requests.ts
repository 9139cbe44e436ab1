import type { CallRef, ElementRef, ForwardRef } from "../element";
import { isReference, type Task, type Value } from "../model";
import { findCycles } from "./cycles";
import { successorsIn } from "./links";
import { append, forEachWork, type Scope } from "./scope";
import { circuit, subject } from "./words";

/** A call or a forwarding to an entry that exists. */
export interface Request {
  readonly ref: CallRef | ForwardRef;
  readonly kind: "sync" | "async" | "forward";
  readonly mean: Value;
  readonly from: Task;
  readonly to: Task;
}

/** The requests to each entry, by its name. */
export type Incoming = ReadonlyMap<string, readonly Request[]>;

export function gatherRequests(scope: Scope): Incoming {
  const incoming = new Map<string, Request[]>();
  for (const from of scope.model.tasks) {
    const add = (seen: Set<string>, ref: CallRef | ForwardRef, kind: Request["kind"], mean: Value): void => {
      const to = scope.owners.get(ref.to);
      if (to) append(incoming, ref.to, { ref, kind, mean, from, to });
      if (seen.has(kind + ref.to)) {
        scope.error("duplicate-call", ref, `${subject(ref)} is given twice. Keep one, with the sum of their numbers.`);
      }
      seen.add(kind + ref.to);
    };
    forEachWork(from, ({ calls }, work) => {
      const seen = new Set<string>();
      for (const { kind, to, mean } of calls) add(seen, { kind: "call", from: work, to, call: kind }, kind, mean);
    });
    for (const { name, forwards } of from.entries) {
      const seen = new Set<string>();
      for (const { to, probability } of forwards)
        add(seen, { kind: "forward", from: name, to }, "forward", probability);
    }
  }
  return incoming;
}

function checkReceiver(scope: Scope, task: Task, incoming: Incoming): void {
  const unanswerable = new Set<string>();
  for (const { name, lock, arrivalRate } of task.entries) {
    const requests = (incoming.get(name) ?? []).filter((request) => request.mean !== 0);
    const sent = requests.find((request) => request.kind === "async");
    const awaited = requests.some((request) => request.kind !== "async");
    if (isReference(task.scheduling)) {
      for (const { ref } of requests) {
        const message = `${subject(ref)} goes to reference task "${task.name}", which stands for users and accepts no requests. Call a server, or make the task one.`;
        scope.error("reference-receives", ref, message);
      }
    } else if (sent && (lock === "wait" || lock === "r-lock" || lock === "w-lock")) {
      const message = `${subject(sent.ref)} is asynchronous, so its sender would not wait for the lock. Make it synchronous.`;
      scope.error("async-lock", sent.ref, message);
    } else if (sent && awaited) {
      const message = `Entry "${name}" gets both synchronous and asynchronous calls. Strata allows that; for lqns, give each kind an entry of its own.`;
      scope.warn("mixed-requests", { kind: "entry", name }, message);
    }
    if (!awaited && (sent || arrivalRate)) unanswerable.add(name);
  }
  for (const { name, replies = [] } of task.activities) {
    for (const entry of replies.filter((replied) => unanswerable.has(replied))) {
      const element: ElementRef = { kind: "activity", task: task.name, name };
      const message = `${subject(element)} replies to entry "${entry}", but all of its requests are asynchronous, so no one waits. Remove the reply, or make a call synchronous.`;
      scope.error("reply-to-async", element, message, "replies");
    }
  }
}

/** An entry or an activity, with those to which it passes work. Activities are nodes too, so the graph stays linear in size. */
interface Node {
  readonly entry?: string;
  readonly next: Node[];
}

function workGraph(scope: Scope): Map<string, Node> {
  const entries = new Map([...scope.entries.keys()].map((entry): [string, Node] => [entry, { entry, next: [] }]));
  const link = (from: Node | undefined, to: Node | undefined): unknown => to && from?.next.push(to);
  for (const task of scope.model.tasks) {
    const activities = new Map(task.activities.map(({ name }): [string, Node] => [name, { next: [] }]));
    const successors = successorsIn(task);
    for (const [name, node] of activities) for (const next of successors(name)) link(node, activities.get(next));
    for (const { name, start, forwards } of task.entries) {
      if (start !== undefined) link(entries.get(name), activities.get(start));
      for (const { to, probability } of forwards) if (probability !== 0) link(entries.get(name), entries.get(to));
    }
    forEachWork(task, ({ calls }, ref) => {
      const from = ref.kind === "phase" ? entries.get(ref.entry) : activities.get(ref.name);
      for (const { to, mean } of calls) if (mean !== 0) link(from, entries.get(to));
    });
  }
  return entries;
}

function allowsCycles({ model }: Scope): boolean {
  const pragma = model.pragmas.findLast(({ name }) => name.toLowerCase() === "cycles");
  return pragma !== undefined && /^(t|true|y|yes|allow|)$/i.test(pragma.value);
}

/** Returns whether it found any. */
function checkCallCycles(scope: Scope, graph: ReadonlyMap<string, Node>): boolean {
  const cycles = findCycles(graph.values(), (node) => node.next)
    .map((cycle) => cycle.flatMap((node) => node.entry ?? []))
    .filter((entries) => entries.length > 0);
  for (const entries of cycles) {
    const element: ElementRef = { kind: "entry", name: entries[0] };
    const cause = entries.length === 1 ? "calls itself" : `is in a cycle of calls: ${circuit(entries)}`;
    const message = `${subject(element)} ${cause}. Remove a call, or allow cycles with the pragma cycles=yes.`;
    scope.error(entries.length === 1 ? "self-call" : "call-cycle", element, message);
  }
  return cycles.length > 0;
}

function checkDeadlocks(scope: Scope, incoming: Incoming): void {
  const blockedBy = new Map<Task, Task[]>();
  const limited = (task: Task): boolean => task.scheduling !== "inf" && task.multiplicity !== Infinity;
  for (const requests of incoming.values()) {
    for (const { kind, mean, from, to } of requests) if (kind === "sync" && mean !== 0) append(blockedBy, from, to);
  }
  for (const cycle of findCycles(blockedBy.keys(), (task) => blockedBy.get(task) ?? [])) {
    const task = cycle.find(limited);
    if (!task) continue;
    const message = `Task "${task.name}" can come to wait for itself: ${circuit(cycle.map(({ name }) => name))}. That deadlocks when all of its threads do. Move the inner entry to a task of its own.`;
    scope.warn("deadlock-risk", { kind: "task", name: task.name }, message);
  }
}

function checkWorkload(scope: Scope, incoming: Incoming, graph: ReadonlyMap<string, Node>): void {
  const { tasks, decisions } = scope.model;
  const sources = tasks.flatMap((task) =>
    task.entries.filter((entry) => entry.arrivalRate || isReference(task.scheduling)),
  );
  if (sources.length === 0 && !tasks.some((task) => isReference(task.scheduling))) {
    const cause =
      tasks.length === 0
        ? "The model has no tasks."
        : "Nothing makes requests: the model has no reference task and no open arrivals.";
    scope.error("no-workload", { kind: "model" }, `${cause} Add users, or give an entry an arrival rate.`);
    return;
  }
  const roots = [...sources.map(({ name }) => name), ...decisions.flatMap(({ abortTo }) => abortTo ?? [])];
  const reached = new Set(roots.flatMap((name) => graph.get(name) ?? []));
  for (const node of reached) for (const next of node.next) reached.add(next);
  for (const [name, node] of graph) {
    if (reached.has(node)) continue;
    const cause = incoming.has(name) ? "none of its callers ever calls it" : "nothing calls it";
    scope.warn(
      "unused",
      { kind: "entry", name },
      `Entry "${name}" gets no requests, since ${cause}. Call it, or remove it.`,
    );
  }
  for (const { name, scheduling, entries, activities } of tasks) {
    if (!isReference(scheduling) || entries.length === 0) continue;
    if ([...entries.flatMap((entry) => entry.phases), ...activities].some((work) => work.calls.length > 0)) continue;
    scope.warn(
      "unused",
      { kind: "task", name },
      `Reference task "${name}" calls no other task, so it loads only its own processor.`,
    );
  }
}

/** Checks who calls whom. */
export function checkRequests(scope: Scope, incoming: Incoming): void {
  const graph = workGraph(scope);
  for (const task of scope.model.tasks) checkReceiver(scope, task, incoming);
  checkWorkload(scope, incoming, graph);
  if (allowsCycles(scope) || !checkCallCycles(scope, graph)) checkDeadlocks(scope, incoming);
}
