import type { Entry, Model, Task, Work } from "../../model/model";

/** The share of each task's and processor's capacity that one request a second to `first` would take without queueing. */
function loadsOf(model: Model, first: Entry): Map<string, number> {
  const homes = new Map(model.tasks.flatMap((task) => task.entries.map((entry) => [entry.name, { task, entry }])));
  const loads = new Map<string, number>();
  const add = (name: string, load: number): unknown => loads.set(name, (loads.get(name) ?? 0) + load);
  const run = (task: Task, work: Work, rate: number): number => {
    const processor = model.processors.find(({ name }) => name === task.processor);
    if (processor?.scheduling !== "inf")
      add(task.processor, (rate * Number(work.demand)) / Number(processor?.multiplicity));
    return work.calls.reduce((time, { to, mean, kind }) => {
      const response = serve(to, rate * Number(mean));
      return kind === "sync" ? time + Number(mean) * response : time;
    }, Number(work.demand));
  };
  const serve = (name: string, rate: number): number => {
    const { task, entry } = homes.get(name) as { task: Task; entry: Entry };
    // Branches count as if they ran one after another, which errs on the light side.
    const times = [...entry.phases, ...task.activities].map((work) => run(task, work, rate));
    const holding = times.reduce((sum, time) => sum + time);
    if (task.scheduling !== "ref") add(task.name, (rate * holding) / Number(task.multiplicity));
    return entry.forwards.reduce(
      (time, { to, probability }) => time + Number(probability) * serve(to, rate * Number(probability)),
      entry.start === undefined ? times[0] : holding,
    );
  };
  serve(first.name, 1);
  return loads;
}

/** The load on the busiest resource when each entry gets its rate. */
export function peakLoad(model: Model, rates: readonly (readonly [Entry, number])[]): number {
  const total = new Map<string, number>();
  for (const [entry, rate] of rates) {
    for (const [name, load] of loadsOf(model, entry)) total.set(name, (total.get(name) ?? 0) + rate * load);
  }
  return Math.max(...total.values());
}
