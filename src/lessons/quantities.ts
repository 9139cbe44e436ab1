import { capacityOf, numbersOf } from "../insight/resources";
import type { Row } from "../lqx/host";
import { findElement } from "../model/edit";
import type { Model } from "../model/model";
import { indexResults, type Results } from "../model/results";

/** The results that a lesson's formulas may name. These names are part of the lesson format. */

type Kind = "entry" | "task" | "processor" | "group" | "decision";
type Reader = (name: string, results: Results, model: Model) => number | undefined;

/** A name stands for the first kind that has it, unless it says which: `task:db`. */
function firstOf(readers: Partial<Record<Kind, Reader>>): Reader {
  return (name, results, model) => {
    for (const [kind, read] of Object.entries(readers)) {
      const value = read(name.startsWith(`${kind}:`) ? name.slice(kind.length + 1) : name, results, model);
      if (value !== undefined) return value;
    }
    return undefined;
  };
}

type Index = ReturnType<typeof indexResults>;

function field<Of extends Kind>(kind: Of, key: keyof NonNullable<ReturnType<Index[Of]>>): Reader {
  return (name, results) => {
    const row = indexResults(results)[kind](name) as Record<typeof key, { value: number } | undefined> | undefined;
    return row?.[key]?.value;
  };
}

function share(kind: "task" | "processor" | "group"): Reader {
  return (name, results, model) => {
    const busy = field(kind, "utilization")(name, results, model);
    const holder =
      kind === "group"
        ? findElement(model, { kind: "processor", name: findElement(model, { kind, name })?.processor ?? "" })
        : findElement(model, { kind, name });
    return holder && busy !== undefined ? busy / capacityOf(holder, numbersOf(model)) : undefined;
  };
}

const busy = (kind: "task" | "processor" | "group" | "entry"): Reader => field(kind, "utilization");

export const QUANTITIES: ReadonlyMap<string, Reader> = new Map(
  Object.entries({
    throughput: firstOf({ entry: field("entry", "throughput"), task: field("task", "throughput") }),
    response: field("entry", "responseTime"),
    service: field("entry", "serviceTime"),
    busy: firstOf({ task: busy("task"), processor: busy("processor"), group: busy("group"), entry: busy("entry") }),
    utilization: firstOf({ task: share("task"), processor: share("processor"), group: share("group") }),
    join: (name, { joins }) => joins.find(({ task }) => task === name)?.delay.value,
    loss: field("entry", "openLoss"),
    success: field("decision", "successProbability"),
    successes: field("decision", "successThroughput"),
    retries: field("decision", "meanRetries"),
    wasted: field("decision", "wastedShare"),
  } satisfies Record<string, Reader>),
);

/** What they may say of one column of the table that the model's program plots or prints. */
export const COLUMN_QUANTITIES: ReadonlyMap<string, (values: readonly number[]) => number> = new Map(
  Object.entries({
    count: (values: readonly number[]) => values.length,
    distinct: (values: readonly number[]) => new Set(values).size,
    largest: (values: readonly number[]) => values.reduce((most, value) => Math.max(most, value), -Infinity),
    smallest: (values: readonly number[]) => values.reduce((least, value) => Math.min(least, value), Infinity),
  }),
);

/** The numbers under a heading, in the first table that has it. */
export function columnOf(rows: readonly Row[], heading: string): number[] {
  const having = rows.filter(({ cells }) => Object.hasOwn(cells, heading));
  return having
    .filter(({ table }) => table === having[0].table)
    .map(({ cells }) => cells[heading])
    .filter((cell) => typeof cell === "number");
}

export function readsProgram(formula: string): boolean {
  return [...formula.matchAll(/\b([a-z]+)\(/g)].some(([, name]) => COLUMN_QUANTITIES.has(name));
}
