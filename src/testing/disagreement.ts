import type { Figure, Results } from "../model/results";

/** The means of a Results, by their paths. The wait for a core of each phase of a graph is left to each engine. */
function means({ tasks, entries, activities, calls, joins, decisions, processors }: Results): Map<string, Figure> {
  const found = new Map<string, Figure>();
  const graphs = new Set(activities.map(({ task }) => task));
  const visit = (path: string, part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    if ("value" in part) found.set(path, part as Figure);
    else for (const [key, inner] of Object.entries(part)) visit(`${path} ${inner?.name ?? inner?.phase ?? key}`, inner);
  };
  const phased = entries.map((entry) =>
    graphs.has(entry.task) ? { ...entry, phases: entry.phases.map(({ processorWait: _, ...rest }) => rest) } : entry,
  );
  const named = activities.map((activity) => ({ ...activity, name: `${activity.task}.${activity.name}` }));
  const taken = decisions.map((one) => (one.successProbability.value < 1 ? one : { ...one, abortTime: undefined }));
  visit("", { tasks, entries: phased, activities: named, calls, joins, decisions: taken, processors });
  return found;
}

/**
 * The figures of `exact` that are further from `simulated` than `intervals` of its 95% intervals plus `slack`, which is
 * relative to the figure but at least that share of one unit of time.
 */
export function disagreements(exact: Results, simulated: Results, intervals: number, slack: number): string[] {
  const truth = means(exact);
  return [...means(simulated)].flatMap(([path, { value, interval = 0 }]) => {
    const own = truth.get(path)?.value;
    if (own === undefined || Math.abs(own - value) <= intervals * interval + slack * Math.max(1, own)) return [];
    return [`${path.trim()}: ${own.toPrecision(4)} against ${value.toPrecision(4)} ± ${interval.toPrecision(2)}`];
  });
}
