import { decisionOn } from "../model/edit/add";
import { type CallRef, type ElementRef, elementKey } from "../model/element";
import { groupBy } from "../model/group-by";
import type { Call, Model, Task, Value } from "../model/model";
import type { ArrowStyle, Word } from "./marks";
import type { PlannedNode } from "./plan";
import { isEndless, pathKey } from "./shapes/decision";
import { byPhase } from "./shapes/entry";
import { inputText, type Look, nameText, numberText } from "./shapes/shape";
import { visitsFrom } from "./visits";

/** One end of a link: a node, and the key of one of its exits or entrances. Links to processors use no port. */
export interface End {
  readonly node: string;
  readonly port?: string;
}

/** An arc before it has a route. */
export interface Link {
  readonly id: string;
  /** What it stands for. The calls that several phases make to one entry share an arc. */
  readonly refs: readonly ElementRef[];
  readonly style: Exclude<ArrowStyle, "flow">;
  readonly from: End;
  /** Absent for a call to no entry, and for an abort path that is only a delay. */
  readonly to?: End;
  readonly label?: Word;
  /** Which way out of a decision it is. */
  readonly path?: "success" | "abort";
}

/** A call as seen from the entry or activity that its arc leaves. */
interface Made {
  readonly ref: CallRef;
  readonly call: Call;
  readonly port: string;
  /** How often its hidden activity runs for each request. */
  readonly visits?: number;
}

function callsMade(task: Task, folded: boolean, number: (value: Value) => number): Made[] {
  const made = (from: CallRef["from"], calls: readonly Call[], port: ElementRef, visits?: number): Made[] =>
    calls.map((call) => ({
      ref: { kind: "call", from, to: call.to, call: call.kind },
      call,
      port: elementKey(port),
      visits,
    }));
  const activityRef = (name: string): CallRef["from"] => ({ kind: "activity", task: task.name, name });
  const ofEntries = task.entries.flatMap(({ name, phases, start }) => {
    const port = { kind: "entry", name } as const;
    const own = phases.flatMap(({ phase, calls }) => made({ kind: "phase", entry: name, phase }, calls, port));
    if (!folded || start === undefined) return own;
    const visits = visitsFrom(task, start, number);
    const reached = task.activities.filter((activity) => visits.has(activity.name));
    return [
      ...own,
      ...reached.flatMap((activity) =>
        made(activityRef(activity.name), activity.calls, port, visits.get(activity.name)),
      ),
    ];
  });
  if (folded) return ofEntries;
  return [
    ...ofEntries,
    ...task.activities.flatMap(({ name, calls }) => made(activityRef(name), calls, activityRef(name))),
  ];
}

function amountWord(calls: readonly Made[], look: Look): Word {
  if (calls.some(({ visits }) => visits !== undefined && (visits !== 1 || calls.length > 1))) {
    const total = calls.reduce((sum, { call, visits = 1 }) => sum + visits * look.numberOf(call.mean), 0);
    return { font: "value", text: Number.isNaN(total) ? "(…)" : `(${numberText(total, 3)})` };
  }
  const phases = calls.map(({ ref, call }) => ({
    phase: ref.from.kind === "phase" ? ref.from.phase : 1,
    text: inputText(call.mean, look),
  }));
  return { font: "value", text: `(${byPhase(phases)})`, field: "amount" };
}

/** The fan-out and fan-in between replicated tasks, to follow a number of calls. */
function fanText(caller: Task, server: Task, look: Look): string {
  const out = caller.fanOut?.find(({ task }) => task === server.name)?.count ?? 1;
  const into = server.fanIn?.find(({ task }) => task === caller.name)?.count ?? 1;
  return (out === 1 ? "" : ` O=${inputText(out, look)}`) + (into === 1 ? "" : ` I=${inputText(into, look)}`);
}

function hostLinks(model: Model, nodes: readonly PlannedNode[]): Link[] {
  const ids = new Set(nodes.map(({ id }) => id));
  const groups = nodes.filter(({ ref }) => ref.kind === "group");
  const guests = [
    ...model.tasks.flatMap(({ processor }, at) => (nodes[at].group ? [] : [{ node: nodes[at].id, processor }])),
    ...model.groups.map(({ processor }, at) => ({ node: groups[at].id, processor })),
  ];
  return guests.flatMap(({ node, processor }): Link[] => {
    const ref = { kind: "processor", name: processor } as const;
    const host = elementKey(ref);
    return ids.has(host)
      ? [{ id: `host:${node}`, refs: [ref], style: "host", from: { node }, to: { node: host } }]
      : [];
  });
}

/** All arcs of a model. `nodes` begins with its tasks, in their order. */
export function linksOf(model: Model, nodes: readonly PlannedNode[], folded: ReadonlySet<string>, look: Look): Link[] {
  const servers = new Map<string, { task: Task; end: End }>();
  model.tasks.forEach((task, at) => {
    for (const { name } of task.entries) {
      if (!servers.has(name))
        servers.set(name, { task, end: { node: nodes[at].id, port: elementKey({ kind: "entry", name }) } });
    }
  });
  const links = new Map<string, Link>();
  const add = (link: Omit<Link, "id">, entry?: string): void => {
    const id = `${link.style}:${link.from.node}:${link.from.port}:${link.to?.port}:${entry}`;
    const lost = entry !== undefined && !link.to;
    const label = lost && link.label ? { ...link.label, text: `${link.label.text} ${nameText(entry)}?` } : link.label;
    links.set(id, { ...link, id, label });
  };

  model.tasks.forEach((task, at) => {
    const node = nodes[at].id;
    const made = callsMade(task, folded.has(task.name), look.numberOf);
    for (const calls of groupBy(made, ({ port, call }) => `${call.kind}:${port}:${call.to}`).values()) {
      const [{ ref, port, call }] = calls;
      const server = servers.get(call.to);
      const decision = decisionOn(model, ref);
      const guard = decision && elementKey({ kind: "decision", name: decision.name });
      const amount = amountWord(calls, look);
      const label = server ? { ...amount, text: amount.text + fanText(task, server.task, look) } : amount;
      const to = guard ? { node: guard, port: guard } : server?.end;
      add({ refs: calls.map((one) => one.ref), style: call.kind, from: { node, port }, to, label }, call.to);
    }
    for (const { name, forwards } of task.entries) {
      for (const { to, probability } of forwards) {
        const from = { node, port: elementKey({ kind: "entry", name }) };
        const label: Word = { font: "value", text: `(${inputText(probability, look)})`, field: "amount" };
        add(
          { refs: [{ kind: "forward", from: name, to }], style: "forward", from, to: servers.get(to)?.end, label },
          to,
        );
      }
    }
  });

  const guards = nodes.filter(({ ref }) => ref.kind === "decision");
  model.decisions.forEach((decision, at) => {
    for (const path of isEndless(decision) ? (["success"] as const) : (["success", "abort"] as const)) {
      const entry = path === "success" ? decision.resource : decision.abortTo;
      const from = { node: guards[at].id, port: pathKey(decision, path) };
      const to = entry === undefined ? undefined : servers.get(entry)?.end;
      add({ refs: [guards[at].ref], style: "sync", from, to, label: { font: "detail", text: path }, path }, entry);
    }
  });
  return [...hostLinks(model, nodes), ...links.values()];
}
