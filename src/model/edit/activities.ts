import type { Draft } from "immer";
import type { ElementRef, WorkRef } from "../element";
import { isReference, type Model, type Precedence, type Task } from "../model";
import { change, dropIfEmpty, type Edit, removeWhere } from "./draft";
import { activitiesFrom, draftOf, entriesRunning, findElement, targetsOf, taskOfEntry } from "./find";
import { freeName } from "./names";
import { missing, refuse } from "./refuse";

export type ActivityRef = Extract<WorkRef, { kind: "activity" }>;

export type LinkRef = Extract<ElementRef, { kind: "precedence" }>;

type Link = Draft<Precedence>;

const linkAfter = (task: Draft<Task>, name: string): Link | undefined =>
  task.precedences.find(({ from }) => from.includes(name));
const linkBefore = (task: Draft<Task>, name: string): Link | undefined =>
  task.precedences.find((link) => targetsOf(link).includes(name));

function sequence(from: string, to: string): Link {
  return { join: "single", from: [from], fork: "single", to: [{ activity: to }] };
}

function newActivity(task: Draft<Task>, demand: number, wanted = "a1"): string {
  const name = freeName(wanted, new Set(task.activities.map((activity) => activity.name)));
  task.activities.push({ name, demand, calls: [] });
  return name;
}

function retarget(link: Link, from: string, to: string): void {
  if (link.end === from) link.end = to;
  for (const branch of link.to) if (branch.activity === from) branch.activity = to;
}

/** Makes `last` take the place of `first` before whatever followed it. At the graph's end, the replies move too. */
function handOver(task: Draft<Task>, first: string, last: string): void {
  const next = linkAfter(task, first);
  if (next) {
    next.from[next.from.indexOf(first)] = last;
    return;
  }
  const [giver, taker] = [first, last].map((name) => task.activities.find((activity) => activity.name === name));
  if (!giver?.replies || !taker) return;
  taker.replies = giver.replies;
  delete giver.replies;
}

/** Runs `build` on the draft of a task, and refers to the activity whose name it returns. */
function editGraph(model: Model, task: string, build: (task: Draft<Task>) => string): Edit<ActivityRef> {
  let name = "";
  const edited = change(model, (draft) => {
    name = build(draftOf(draft, { kind: "task", name: task }));
  });
  return { model: edited, ref: { kind: "activity", task, name } };
}

/** Turns the phases of an entry into a sequence of activities that does the same. Refers to the first. */
export function phasesToActivities(model: Model, entryName: string): Edit<ActivityRef> {
  const ref = { kind: "entry", name: entryName } as const;
  const owner = taskOfEntry(model, entryName) ?? missing(ref);
  return editGraph(model, owner.name, (task) => {
    const entry = task.entries.find(({ name }) => name === entryName) ?? missing(ref);
    if (entry.start !== undefined) return entry.start;
    if (entry.phases[0]?.phase !== 1) entry.phases.unshift({ phase: 1, demand: 0, calls: [] });
    const names = entry.phases.map(({ phase, name, ...work }) => {
      const free = newActivity(task, 0, name ?? `${entryName}_ph${phase}`);
      const replies = phase === 1 && repliesAreDue(model, owner, entryName) ? { replies: [entryName] } : {};
      Object.assign(task.activities[task.activities.length - 1], work, replies);
      return free;
    });
    task.precedences.push(...names.slice(1).map((name, index) => sequence(names[index], name)));
    entry.phases = [];
    entry.start = names[0];
    return names[0];
  });
}

/** Users answer nobody, and neither does an entry that gets only messages or open arrivals. */
function repliesAreDue(model: Model, task: Task, entry: string): boolean {
  if (isReference(task.scheduling)) return false;
  const work = model.tasks.flatMap(({ entries, activities }) => [
    ...entries.flatMap(({ phases }) => phases),
    ...activities,
  ]);
  const kinds = work.flatMap(({ calls }) => calls.filter(({ to }) => to === entry).map(({ kind }) => kind));
  const open = findElement(model, { kind: "entry", name: entry })?.arrivalRate !== undefined;
  return kinds.includes("sync") || !(open || kinds.includes("async"));
}

/** Adds an activity: in sequence after another, or else on its own. */
export function addActivity(model: Model, taskName: string, after?: string): Edit<ActivityRef> {
  return editGraph(model, taskName, (task) => {
    const name = newActivity(task, 0.01);
    if (after !== undefined) {
      handOver(task, after, name);
      task.precedences.push(sequence(after, name));
    }
    return name;
  });
}

/** Adds, after an activity, two branches and their join, or a loop's body and its end. Refers to the first branch. */
export function addFork(model: Model, after: ActivityRef, kind: "and" | "or" | "loop"): Edit<ActivityRef> {
  if (!findElement(model, after)) missing(after);
  return editGraph(model, after.task, (task) => {
    const branches = Array.from({ length: kind === "loop" ? 1 : 2 }, () => newActivity(task, 0.01));
    const last = newActivity(task, 0);
    handOver(task, after.name, last);
    const weight = { and: {}, or: { weight: 0.5 }, loop: { weight: 2 } }[kind];
    const to = branches.map((activity) => ({ activity, ...weight }));
    task.precedences.push({
      join: "single",
      from: [after.name],
      fork: kind,
      to,
      ...(kind === "loop" && { end: last }),
    });
    if (kind !== "loop")
      task.precedences.push({ join: kind, from: branches, fork: "single", to: [{ activity: last }] });
    return branches[0];
  });
}

/** Scales the probabilities of an OR fork to a sum of 1. Those given by parameters are left to the user. */
function normalize({ to }: Link): void {
  const weights = to.map(({ weight }) => weight ?? 1 / Math.max(1, to.length - 1));
  if (!weights.every((weight) => typeof weight === "number")) return;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let left = 1;
  to.forEach((branch, index) => {
    const share = index === to.length - 1 ? left : total > 0 ? weights[index] / total : 1 / to.length;
    branch.weight = Number(share.toFixed(4));
    left -= branch.weight;
  });
}

function setFork(link: Link, fork: Precedence["fork"]): void {
  if (link.fork === "loop" && fork !== "loop" && link.end !== undefined) {
    link.to.push({ activity: link.end });
    delete link.end;
  }
  if (fork !== link.fork) for (const branch of link.to) delete branch.weight;
  link.fork = fork;
  if (fork === "or") normalize(link);
  if (fork === "loop") for (const branch of link.to) branch.weight ??= 1;
}

/** Changes the kind of a fork or join, and gives its branches the weights that the new kind needs. */
export function setLinkKind(
  model: Model,
  ref: LinkRef,
  { fork, join }: Partial<Pick<Precedence, "fork" | "join">>,
): Model {
  return change(model, (draft) => {
    const link = draftOf(draft, ref);
    if (fork === "single" && targetsOf(link).length > 1)
      refuse("A sequence leads to one activity. Delete the other branches first.", ref);
    if (join === "single" && link.from.length > 1)
      refuse("A sequence follows one activity. Delete the other branches first.", ref);
    if (fork) setFork(link, fork);
    if (join) link.join = join;
    if (link.join !== "and") delete link.quorum;
  });
}

function extendFork(link: Link, activity: string, kind: "and" | "or"): void {
  link.to.push({ activity });
  setFork(link, link.to.length === 1 && link.fork !== "loop" ? "single" : link.fork === "single" ? kind : link.fork);
}

/** The kind of the innermost fork whose branches lead to both activities. Those of two entries join by AND. */
function joinKind(task: Task, first: string, second: string): "and" | "or" {
  const forks = task.precedences
    .filter(({ fork }) => fork === "and" || fork === "or")
    .map((link) => ({ link, reach: new Set(targetsOf(link).flatMap((name) => [...activitiesFrom(task, name)])) }))
    .filter(({ reach }) => reach.has(first) && reach.has(second))
    .sort((a, b) => a.reach.size - b.reach.size);
  return forks[0]?.link.fork === "or" ? "or" : "and";
}

/**
 * Makes `to` follow `from`. A second successor makes a fork of the given kind, and a second predecessor the join
 * that matches its fork. An activity stands in one list on each side, so an empty one is put between where needed.
 */
export function linkActivities(model: Model, from: ActivityRef, to: string, kind: "and" | "or" = "and"): Model {
  const owner = findElement(model, { kind: "task", name: from.task }) ?? missing(from);
  for (const ref of [from, { ...from, name: to }]) if (!findElement(model, ref)) missing(ref);
  if (activitiesFrom(owner, to).has(from.name))
    refuse(`Activity "${to}" comes before "${from.name}". To repeat work, add a loop.`, from);
  if (owner.entries.some(({ start }) => start === to))
    refuse(`Activity "${to}" starts an entry, so nothing can come before it.`, from);
  return change(model, (draft) => {
    const task = draftOf(draft, { kind: "task", name: from.task });
    const after = linkAfter(task, from.name);
    let before = linkBefore(task, to);
    if (after && after === before) return;
    if (!before) {
      if (after) extendFork(after, to, kind);
      else task.precedences.push(sequence(from.name, to));
      return;
    }
    let source = from.name;
    if (after) {
      source = newActivity(task, 0);
      extendFork(after, source, kind);
    }
    if (before.fork !== "single") {
      const bridge = newActivity(task, 0);
      retarget(before, to, bridge);
      before = task.precedences[task.precedences.push(sequence(bridge, to)) - 1];
    }
    if (before.join === "single") before.join = joinKind(task, before.from[0], source);
    before.from.push(source);
  });
}

/** Adds a branch to a fork, or beside a sequence. It ends at the join of its siblings, if they have one. */
export function addBranch(model: Model, ref: LinkRef): Edit<ActivityRef> {
  const link = findElement(model, ref) ?? missing(ref);
  return editGraph(model, ref.task, (task) => {
    const reaches = link.fork === "loop" ? [] : link.to.map(({ activity }) => activitiesFrom(task, activity));
    const alone = (name: string): boolean => reaches.filter((reach) => reach.has(name)).length === 1;
    const join = task.precedences.find(
      ({ from }) => reaches.length > 1 && reaches.every((reach) => from.some((name) => reach.has(name) && alone(name))),
    );
    const name = newActivity(task, 0.01);
    extendFork(task.precedences[ref.index], name, "and");
    join?.from.push(name);
    return name;
  });
}

/** Makes an entry run the graph from an activity. Its phases would be lost, so they must be empty of calls. */
export function setStart(model: Model, entryName: string, activity: ActivityRef): Model {
  const ref = { kind: "entry", name: entryName } as const;
  if (taskOfEntry(model, entryName)?.name !== activity.task)
    refuse("An entry starts an activity of its own task.", ref);
  return change(model, (draft) => {
    const entry = draftOf(draft, ref);
    if (entry.phases.some(({ calls }) => calls.length > 0)) {
      refuse(`The phases of entry "${entryName}" make calls. Convert them to activities instead.`, ref);
    }
    if (linkBefore(draftOf(draft, { kind: "task", name: activity.task }), activity.name)) {
      refuse(`Activity "${activity.name}" follows another, so it cannot start an entry.`, activity);
    }
    entry.phases = [];
    entry.start = draftOf(draft, activity).name;
  });
}

/** Makes an activity answer an entry, by default the one that runs it, or stop doing so. */
export function setReply(model: Model, ref: ActivityRef, replies: boolean, entry?: string): Model {
  const name = entry ?? entriesRunning(model, ref).at(0) ?? refuse(`No entry runs activity "${ref.name}".`, ref);
  return change(model, (draft) => {
    const activity = draftOf(draft, ref);
    if ((activity.replies?.includes(name) ?? false) === replies) return;
    activity.replies = replies
      ? [...(activity.replies ?? []), name]
      : activity.replies?.filter((other) => other !== name);
    dropIfEmpty(activity, "replies");
  });
}

/** Takes an activity out of its graph and closes the gap. An entry left with no activity returns to phases. */
export function removeActivity(task: Draft<Task>, name: string): void {
  const index = task.activities.findIndex((activity) => activity.name === name);
  if (index < 0) return;
  const [{ replies = [] }] = task.activities.splice(index, 1);
  const [before, after] = [linkBefore(task, name), linkAfter(task, name)];
  const alone = after?.from.length === 1;
  const heir = alone && after.fork === "single" ? after.to.at(0)?.activity : undefined;
  const elder = before?.fork === "single" && before.from.length === 1 ? before.from[0] : undefined;

  const elders = before?.join === "or" ? before.from : before?.from.slice(0, 1);
  const repliers =
    heir !== undefined && elder === undefined
      ? [heir]
      : before?.fork === "single" || before?.end === name
        ? elders
        : [];
  for (const replier of task.activities.filter((activity) => replies.length > 0 && repliers?.includes(activity.name))) {
    replier.replies = [...new Set([...(replier.replies ?? []), ...replies])];
  }
  for (const entry of task.entries.filter(({ start }) => start === name)) {
    if (heir !== undefined) entry.start = heir;
    else {
      delete entry.start;
      entry.phases = [{ phase: 1, demand: 0, calls: [] }];
    }
  }
  if (before && heir !== undefined) retarget(before, name, heir);
  else if (before && after && elder !== undefined) {
    after.from[after.from.indexOf(name)] = elder;
    before.from = [];
  } else if (before && after && alone && before.fork === "single") {
    Object.assign(
      after,
      { join: before.join, from: [...before.from] },
      before.quorum !== undefined && { quorum: before.quorum },
    );
    before.from = [];
  }
  for (const link of task.precedences) {
    if (link.from.includes(name)) {
      removeWhere(link.from, (other) => other === name);
      if (link.from.length === 1) {
        link.join = "single";
        delete link.quorum;
      }
    }
    if (!targetsOf(link).includes(name)) continue;
    if (link.end === name) delete link.end;
    removeWhere(link.to, ({ activity }) => activity === name);
    setFork(link, link.to.length > (link.fork === "loop" ? 0 : 1) ? link.fork : "single");
    if (link.to.length === 0) link.from = [];
  }
  removeWhere(task.precedences, ({ from }) => from.length === 0);
}
