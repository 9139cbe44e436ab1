import { type Network, NONE } from "../model/network";

/** Mean executions of each activity in one request of an entry: up to its reply, or else to its end. */
export function visitsOf(
  { entries, activities, links }: Network,
  entry: number,
  untilReply: boolean,
): Map<number, number> {
  const successors = (activity: number): { to: number; weight: number }[] => {
    const link = activities.next[activity];
    if (link === NONE || (untilReply && activities.replies[activity].includes(entry))) return [];
    // An AND join fires once for all of its branches together.
    const share = links.join[link] === "and" ? 1 / links.from[link].length : 1;
    const branches = links.to[link].map((to, at) => ({ to, weight: share * links.weights[link][at] }));
    return links.end[link] === NONE ? branches : [...branches, { to: links.end[link], weight: share }];
  };
  const start = entries.start[entry];
  const unmet = new Map([[start, 0]]);
  for (const activity of unmet.keys()) {
    for (const { to } of successors(activity)) unmet.set(to, (unmet.get(to) ?? 0) + 1);
  }
  const counts = new Map([[start, 1]]);
  const ready = [start];
  for (const activity of ready) {
    for (const { to, weight } of successors(activity)) {
      counts.set(to, (counts.get(to) ?? 0) + weight * (counts.get(activity) ?? 0));
      unmet.set(to, (unmet.get(to) ?? 0) - 1);
      if (unmet.get(to) === 0) ready.push(to);
    }
  }
  return counts;
}
