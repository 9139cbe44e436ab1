import { targetsOf } from "../model/edit/find";
import type { Precedence, Task, Value } from "../model/model";

/**
 * The mean executions of each activity for one request that begins at `start`, so that a folded graph can be shown
 * as an entry with a total demand and mean numbers of calls. NaN where a faulty graph has no such mean.
 */
export function visitsFrom(task: Task, start: string, number: (value: Value) => number): Map<string, number> {
  const after = new Map(task.precedences.flatMap((link) => link.from.map((name) => [name, link] as const)));
  const reached = new Set([start]);
  for (const name of reached) {
    const link = after.get(name);
    if (link) for (const next of targetsOf(link)) reached.add(next);
  }
  const visits = new Map([[start, 1]]);
  const passed = new Set<Precedence>();
  for (const name of visits.keys()) {
    const link = after.get(name);
    const inputs = link?.from.filter((other) => reached.has(other)).map((other) => visits.get(other)) ?? [];
    if (!link || passed.has(link) || !inputs.every((input) => input !== undefined)) continue;
    passed.add(link);
    const flow = link.join === "and" ? Math.max(...inputs) : inputs.reduce((sum, input) => sum + input, 0);
    for (const { activity, weight = 1 } of link.to) visits.set(activity, flow * number(weight));
    if (link.end !== undefined) visits.set(link.end, flow);
  }
  return new Map([...reached].map((name) => [name, visits.get(name) ?? Number.NaN]));
}
