import type { ElementRef, WorkRef } from "../../model/element";
import { describeElement } from "../../model/element";
import type { Activity, Branch, Entry, Precedence, Task } from "../../model/model";
import type { CallFan } from "../call-fans";
import { append, type Draft, defined } from "../draft";
import type { Source, Span } from "../source";
import type { XmlNode } from "./parse-xml";
import { readWork } from "./read-work";
import { shape, type TreeReader } from "./tree-reader";
import { FORKS, JOINS } from "./vocabulary";

const PRECEDENCE = shape({}, "");

function readPrecedence(reader: TreeReader, node: XmlNode, ref: ElementRef): Precedence {
  const from: string[] = [];
  const to: Branch[] = [];
  const link: Draft<Precedence> = { join: "single", from, fork: "single", to };
  const seen = new Set<boolean>();
  reader.element(node, ref, PRECEDENCE, link, (side) => {
    const [join, fork] = [JOINS.get(side.name), FORKS.get(side.name)];
    if ((!join && !fork) || seen.has(!join)) return false;
    seen.add(!join);
    const weight = fork === "or" ? "prob" : fork === "loop" ? "count" : undefined;
    reader.wrapper(side, ref, join === "and" ? ["quorum"] : fork === "loop" ? ["end"] : []);
    if (join) link.join = join;
    if (fork) link.fork = fork;
    if (fork === "loop" && side.attributes.end) link.end = side.attributes.end;
    const quorum = join === "and" ? reader.value(side, "quorum", ref, "quorum") : undefined;
    if (quorum) link.quorum = quorum;
    reader.children(side, ref, link, (child) => {
      if (child.name === "service-time-distribution") {
        Object.assign(link, defined({ histogram: reader.histogram(child, ref) }));
        return true;
      }
      if (child.name !== "activity") return false;
      reader.wrapper(child, ref, weight ? ["name", weight] : ["name"]);
      const activity = reader.required(child, "name", ref);
      if (activity === undefined) return true;
      if (join) from.push(activity);
      else to.push(defined({ activity, weight: weight && reader.value(child, weight, ref, "weight") }));
      return true;
    });
    return true;
  });
  return link;
}

/** Makes `activity` the first of an entry's graph, unless the entry has one. */
export function setStart(source: Source, entry: Draft<Entry>, activity: string, span: Span): void {
  if (entry.start === undefined || entry.start === activity) {
    entry.start = activity;
    return;
  }
  const message = `Entry "${entry.name}" starts at both "${entry.start}" and "${activity}". Keep one start, and fork after it.`;
  source.report("error", "duplicate-start", message, span, { element: { kind: "entry", name: entry.name } });
}

export interface Graph {
  readonly node: XmlNode;
  /** The entry that holds the graph, in the form that has one graph to an entry. */
  readonly entry?: Draft<Entry>;
}

/** Reads the activities, precedences and replies of a task whose entries are read. */
export function readGraphs(reader: TreeReader, graphs: readonly Graph[], task: Draft<Task>, fans: CallFan[]): void {
  const { source } = reader;
  const taskRef: ElementRef = { kind: "task", name: task.name };
  const entries = new Map<string, Draft<Entry>>(task.entries.map((entry) => [entry.name, entry]));
  const activities: Draft<Activity>[] = [];
  const precedences: Precedence[] = [];
  const replies: { node: XmlNode; entry: string }[] = [];

  const readActivity = (node: XmlNode): void => {
    const activity: Draft<Activity> = { name: reader.name(node, taskRef), demand: 0, calls: [] };
    const ref: WorkRef = { kind: "activity", task: task.name, name: activity.name };
    readWork(reader, node, ref, activity, fans);
    activities.push(activity);
    const bound = node.attributes["bound-to-entry"];
    const entry = entries.get(bound);
    if (entry) setStart(source, entry, activity.name, node);
    else if (bound) {
      const message = `The ${describeElement(ref)} is bound to "${bound}", which is no entry of that task. Bind it to one of the task's own.`;
      source.report("error", "undefined-name", message, node, { element: ref });
    }
  };
  for (const { node: graph, entry } of graphs) {
    reader.wrapper(graph, taskRef);
    reader.children(graph, taskRef, task, (node) => {
      if (node.name === "activity") readActivity(node);
      else if (node.name === "precedence") {
        precedences.push(
          readPrecedence(reader, node, { kind: "precedence", task: task.name, index: precedences.length }),
        );
      } else if (node.name === "reply-activity" && entry) replies.push({ node, entry: entry.name });
      else if (node.name === "reply-entry") {
        const name = reader.required(node, "name", taskRef);
        reader.children(node, taskRef, task, (reply) => {
          if (reply.name === "reply-activity" && name !== undefined) replies.push({ node: reply, entry: name });
          return reply.name === "reply-activity";
        });
      } else return false;
      return true;
    });
    if (entry && entry.start === undefined) {
      const own = graph.children.filter(({ name }) => name === "activity");
      const first = (own.find(({ attributes }) => "first-activity" in attributes) ?? own[0])?.attributes.name;
      if (first !== undefined) entry.start = first;
    }
  }
  const byName = new Map(activities.map((activity) => [activity.name, activity]));
  for (const { node, entry } of replies) {
    const name = reader.required(node, "name", taskRef);
    if (name === undefined) continue;
    const activity = byName.get(name);
    if (activity) append(activity, "replies", entry);
    else {
      const message = `Entry "${entry}" is answered by "${name}", which is no activity of task "${task.name}". Name one that is.`;
      source.report("error", "undefined-name", message, node, { element: taskRef });
    }
  }
  task.activities = activities;
  task.precedences = precedences;
}
