import { groupBy } from "../model/group-by";
import type { Model } from "../model/model";

const SLICES_PER_DEMAND = 10;

/**
 * A quantum for each time-shared processor that has none, since lqns refuses such a processor. It is a tenth of the
 * mean demand there: short enough for lqsim's round robin to be near processor sharing, long enough to be quick.
 */
export function standInQuanta(model: Model): Map<string, number> {
  const quanta = new Map<string, number>();
  const lacking = model.processors.filter(
    ({ scheduling, quantum, multiplicity }) => /^(ps|cfs)/.test(scheduling) && !quantum && multiplicity !== Infinity,
  );
  if (lacking.length === 0) return quanta;
  const tasksOn = groupBy(model.tasks, (task) => task.processor);
  for (const { name } of lacking) {
    const demands = (tasksOn.get(name) ?? [])
      .flatMap((task) => [...task.entries.flatMap((entry) => entry.phases), ...task.activities])
      .flatMap(({ demand }) => (typeof demand === "number" && demand > 0 ? [demand] : []));
    const quantum = demands.reduce((sum, demand) => sum + demand, 0) / demands.length / SLICES_PER_DEMAND;
    quanta.set(name, quantum > 0 && quantum < 1e300 ? Number(quantum.toPrecision(1)) : 0.1);
  }
  return quanta;
}
