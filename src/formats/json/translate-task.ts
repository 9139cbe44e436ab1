import type { ValueNode } from "@humanwhocodes/momoa";
import type { XmlNode } from "../lqnx/parse-xml";
import { itemsOf, nodeAt, type Translator } from "./translator";
import { CALL_KEYS, DETERMINISTIC, FORWARD_KEYS, RWLOCK_WORDS, SIDE_KEYS, WORK_KEYS } from "./vocabulary";

const isOrderKey = (key: string): boolean => key === DETERMINISTIC || key === "deterministic-calls";

function callOrder(text: string | undefined): string {
  return text === "true" || text === "1"
    ? "DETERMINISTIC"
    : text === "false" || text === "0"
      ? "STOCHASTIC"
      : (text ?? "");
}

function work(json: Translator, object: ValueNode, replies?: XmlNode[]): XmlNode {
  const answered: ValueNode[] = [];
  const node = json.element(object, "activity", WORK_KEYS, (key, value, parent) => {
    if (key === "synch-call" || key === "asynch-call")
      return json.each(value, parent, (call) => json.element(call, key, CALL_KEYS));
    if (isOrderKey(key)) parent.attributes["call-order"] = callOrder(json.text(value, key));
    else if (key === "reply-to" && replies) for (const item of itemsOf(value)) answered.push(item);
    else return false;
    return true;
  });
  for (const item of answered) {
    const reply = nodeAt(item, "reply-entry", { name: json.text(item, "reply-to") ?? "" });
    reply.children.push(nodeAt(item, "reply-activity", { name: node.attributes.name ?? "" }));
    replies?.push(reply);
  }
  return node;
}

/** The short form gives a field of all phases as one list. A zero or null in it makes no phase. */
function addPhaseList(json: Translator, phases: XmlNode, key: string, list: ValueNode): void {
  itemsOf(list).forEach((item, index) => {
    const text = json.text(item, key);
    let phase = phases.children.slice(0, 3).find(({ attributes }) => Number(attributes.phase) === index + 1);
    if (text === undefined || (!phase && (Number(text) === 0 || text === "false"))) return;
    if (!phase) {
      phase = nodeAt(item, "activity", { phase: String(index + 1) });
      phases.children.push(phase);
    }
    if (isOrderKey(key)) phase.attributes["call-order"] = callOrder(text);
    else phase.attributes[WORK_KEYS.get(key) ?? key] = text;
  });
}

function entry(json: Translator, object: ValueNode): XmlNode {
  const phases = nodeAt(object, "entry-phase-activities");
  const lists: [string, ValueNode][] = [];
  let histograms: ValueNode[] = [];
  const node = json.element(object, "entry", undefined, (key, value, parent) => {
    if (key === "phase") return json.each(value, phases, (phase) => work(json, phase));
    if (key === "forwarding") return json.each(value, parent, (forward) => json.element(forward, key, FORWARD_KEYS));
    if (key === "histogram") histograms = itemsOf(value);
    else if (isOrderKey(key) || /^(service-time|host-demand-cvsq|think-time|max-service-time)$/.test(key))
      lists.push([key, value]);
    else return false;
    return true;
  });
  for (const [key, list] of lists) addPhaseList(json, phases, key, list);
  histograms.slice(0, 3).forEach((item, index) => {
    if (item.type !== "Object") return;
    const histogram = json.histogram(item);
    histogram.attributes.phase = String(index + 1);
    const phase = phases.children.find(({ attributes }) => Number(attributes.phase) === index + 1);
    (phase ?? node).children.push(histogram);
  });
  const { attributes } = node;
  attributes.type ??= "PH1PH2";
  if (attributes.rwlock) attributes.rwlock = RWLOCK_WORDS.get(attributes.rwlock) ?? attributes.rwlock;
  node.children.push(phases);
  return node;
}

/** A list of activities, each a name or `{ name: weight }`. The activity after a loop has the weight null. */
function side(json: Translator, key: string, name: string, list: ValueNode): XmlNode {
  const node = nodeAt(list, name);
  for (const item of itemsOf(list)) {
    const pairs = item.type === "Object" ? json.members(item, key) : [[json.text(item, key) ?? "", undefined] as const];
    for (const [activity, value] of pairs) {
      const weight = value && json.text(value, activity);
      if (weight === undefined && key === "loop") node.attributes.end = activity;
      else {
        const weighted = weight === undefined ? {} : { [key === "loop" ? "count" : "prob"]: weight };
        node.children.push(nodeAt(item, "activity", { name: activity, ...weighted }));
      }
    }
  }
  return node;
}

function precedence(json: Translator, object: ValueNode): XmlNode {
  let quorum: string | undefined;
  const node = json.element(object, "precedence", undefined, (key, value, parent) => {
    const name = SIDE_KEYS.get(key);
    if (name) parent.children.push(side(json, key, name, value));
    else if (key === "quorum") quorum = json.text(value, key);
    return name !== undefined || key === "quorum";
  });
  const join = node.children.find(({ name }) => name.startsWith("pre"));
  if (join && quorum !== undefined) join.attributes.quorum = quorum;
  const histogram = node.children.findIndex(({ name }) => name === "service-time-distribution");
  if (join && histogram >= 0) join.children.push(...node.children.splice(histogram, 1));
  return node;
}

export function translateTask(json: Translator, object: ValueNode): XmlNode {
  const graph = nodeAt(object, "task-activities");
  const replies: XmlNode[] = [];
  json.source.countTask(graph);
  const node = json.element(object, "task", undefined, (key, value, parent) => {
    if (key === "entry") return json.each(value, parent, (item) => entry(json, item));
    if (key === "activity") return json.each(value, graph, (item) => work(json, item, replies));
    if (key === "precedence") return json.each(value, graph, (item) => precedence(json, item));
    if (key !== "fan-in" && key !== "fan-out") return false;
    for (const [other, count] of itemsOf(value).flatMap((item) => json.members(item, key))) {
      parent.children.push(
        nodeAt(count, key, { [key === "fan-in" ? "source" : "dest"]: other, value: json.text(count, key) ?? "" }),
      );
    }
    return true;
  });
  for (const reply of replies) graph.children.push(reply);
  node.children.push(graph);
  return node;
}
