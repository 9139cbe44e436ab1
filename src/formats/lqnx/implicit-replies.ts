import type { Activity, Model, Precedence, Task } from "../../model/model";
import { append, type Draft } from "../draft";
import { walk } from "../walk";

/** The activities at which a request that starts at `start` ends. Loop bodies return, so they are no ends. */
function lastActivities(
  start: string,
  linkAfter: ReadonlyMap<string, Precedence>,
  budget: { steps: number },
): string[] {
  const reached = new Set([start]);
  const ends: string[] = [];
  let openForks = 0;
  const passed = new Set<Precedence>();
  for (const name of reached) {
    const link = linkAfter.get(name);
    budget.steps -= 1 + (link?.to.length ?? 0);
    if (budget.steps < 0) return [];
    const next = link?.fork === "loop" ? [link.end ?? []].flat() : (link?.to ?? []).map(({ activity }) => activity);
    if (next.length === 0) ends.push(name);
    if (!link || passed.has(link)) continue;
    passed.add(link);
    // A reply before a last loop would leave the loop out of the response.
    if (link.fork === "loop" && next.length === 0) return [];
    if (link.fork === "and") openForks += next.length - 1;
    if (link.join === "and" && next.length > 0) openForks -= link.from.length - 1;
    for (const activity of next) reached.add(activity);
  }
  return openForks > 0 ? [] : ends;
}

/** Entries may share activities. Following each through them this many times at most keeps the time linear. */
const MOST_SHARING = 8;

function addReplies(task: Task, awaited: ReadonlySet<string>): void {
  const answered = new Set(task.activities.flatMap(({ replies = [] }) => replies));
  const silent = task.entries.filter(({ name }) => awaited.has(name) && !answered.has(name));
  if (silent.length === 0) return;
  const activities = new Map<string, Draft<Activity>>(task.activities.map((activity) => [activity.name, activity]));
  const linkAfter = new Map(task.precedences.flatMap((link) => link.from.map((name) => [name, link] as const)));
  const budget = {
    steps: MOST_SHARING * task.precedences.reduce((steps, { to }) => steps + to.length, task.activities.length),
  };
  for (const { name, start } of silent) {
    const ends = start === undefined ? [] : lastActivities(start, linkAfter, budget);
    for (const end of ends) {
      const activity = activities.get(end);
      if (activity) append(activity, "replies", name);
    }
  }
}

/**
 * LINE and other tools write no replies: a request is answered when its graph ends. Where parallel
 * branches end apart, no one end is meant, and the missing reply is left for the checks to report.
 */
export function addImplicitReplies(model: Model): void {
  const graphs = model.tasks.filter((task) => task.activities.length > 0);
  if (graphs.length === 0) return;
  const awaited = new Set<string>();
  walk(model, ({ kind, element }) => {
    if (kind === "forward" || (kind === "call" && element.kind === "sync")) awaited.add(element.to);
  });
  for (const task of graphs) addReplies(task, awaited);
}
