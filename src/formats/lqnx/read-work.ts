import type { CallRef, ElementRef, WorkRef } from "../../model/element";
import { describeElement } from "../../model/element";
import type { Call, Work } from "../../model/model";
import type { CallFan } from "../call-fans";
import { type Draft, tableOf } from "../draft";
import type { XmlNode } from "./parse-xml";
import { shape, type TreeReader } from "./tree-reader";
import { WORK_NUMBERS } from "./vocabulary";

const WORK = shape(WORK_NUMBERS, "name phase bound-to-entry first-activity call-order");
const CALL = shape({ "calls-mean": "mean" }, "dest fanin fanout");
const CALL_KINDS = tableOf<Call["kind"]>({ "synch-call": "sync", "asynch-call": "async" });
const CALL_ORDERS = tableOf({
  stochastic: "stochastic",
  deterministic: "deterministic",
  list: "deterministic",
} as const);

export function readCallFan(reader: TreeReader, node: XmlNode, ref: ElementRef, fans: CallFan[]): void {
  if (node.attributes.fanout === undefined && node.attributes.fanin === undefined) return;
  const [fanOut, fanIn] = [reader.value(node, "fanout", ref, "fanOut"), reader.value(node, "fanin", ref, "fanIn")];
  fans.push({ to: node.attributes.dest, fanOut, fanIn, span: node });
}

/** A list names each call once for every time it is made. */
function readCallList(reader: TreeReader, list: XmlNode, from: WorkRef, work: Draft<Work>, calls: Call[]): void {
  const counted = new Map<string, Draft<Call>>();
  reader.children(list, from, work, (node) => {
    const kind = CALL_KINDS.get(node.name);
    const to = kind && reader.required(node, "dest", from);
    if (kind === undefined || to === undefined) return kind !== undefined;
    const call = counted.get(kind + to) ?? { kind, to, mean: 0 };
    counted.set(kind + to, call);
    call.mean = Number(call.mean) + 1;
    return true;
  });
  for (const call of counted.values()) calls.push(call);
  work.callOrder = "deterministic";
  const message = `The call list of ${describeElement(from)} is read as exact numbers of calls. Their order is not kept.`;
  reader.source.report("warning", "call-list", message, list, { element: from });
}

/** Fills in a phase or an activity. One with no demand has none. */
export function readWork(reader: TreeReader, node: XmlNode, from: WorkRef, work: Draft<Work>, fans: CallFan[]): void {
  const calls: Call[] = [];
  work.calls = calls;
  if (reader.keyword(node, "call-order", CALL_ORDERS, from) === "deterministic") work.callOrder = "deterministic";
  reader.element(node, from, WORK, work, (child) => {
    const kind = CALL_KINDS.get(child.name);
    if (kind) {
      const to = reader.required(child, "dest", from);
      if (to === undefined) return true;
      reader.required(child, "calls-mean", from);
      const call: Draft<Call> = { kind, to, mean: 1 };
      const ref: CallRef = { kind: "call", from, to, call: kind };
      reader.element(child, ref, CALL, call);
      readCallFan(reader, child, ref, fans);
      calls.push(call);
    } else if (child.name === "call-list") {
      readCallList(reader, child, from, work, calls);
    } else if (child.name === "service-time-distribution") {
      const histogram = reader.histogram(child, from);
      if (histogram) work.histogram = histogram;
    } else return false;
    return true;
  });
}
