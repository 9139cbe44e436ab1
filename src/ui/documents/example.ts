import { EMPTY_MODEL, type Entry, type Model, type Phase, type Task } from "../../model/model";

function entry(name: string, demand: number, calls: Record<string, number> = {}, rest: Partial<Phase> = {}): Entry {
  const synchronous = Object.entries(calls).map(([to, mean]) => ({ kind: "sync", to, mean }) as const);
  return { name, phases: [{ phase: 1, demand, calls: synchronous, ...rest }], forwards: [] };
}

function task(name: string, processor: string, entries: Entry[], rest: Partial<Task>): Task {
  return { name, processor, scheduling: "fcfs", entries, activities: [], precedences: [], ...rest };
}

/** What a first visit opens on. Its web server runs out of threads while both processors have time to spare. */
export const FIRST_MODEL: Model = {
  ...EMPTY_MODEL,
  name: "Web shop",
  description:
    "In each visit, a customer browses four pages and buys once. The web server holds a thread while it queries the database.",
  timeUnit: "s",
  parameters: [{ name: "$customers", value: 60, min: 1, max: 200, step: 1 }],
  processors: [
    { name: "devices", scheduling: "inf" },
    { name: "web_cpu", scheduling: "ps", multiplicity: 2 },
    { name: "db_cpu", scheduling: "ps" },
  ],
  tasks: [
    task("Customers", "devices", [entry("visit", 0, { browse: 4, buy: 1 }, { callOrder: "deterministic" })], {
      scheduling: "ref",
      multiplicity: "$customers",
      thinkTime: 10,
    }),
    task("WebServer", "web_cpu", [entry("browse", 0.04, { read: 2 }), entry("buy", 0.08, { read: 1, write: 1 })], {
      multiplicity: 2,
    }),
    task("Database", "db_cpu", [entry("read", 0.01), entry("write", 0.04)], { multiplicity: 4 }),
  ],
};
