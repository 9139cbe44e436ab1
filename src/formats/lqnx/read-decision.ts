import type { ElementRef } from "../../model/element";
import type { Decision, Entry } from "../../model/model";
import { DECISION_TYPES, TIMEOUT_ENDS } from "../annotations/decision";
import { type Draft, defined, tableOf } from "../draft";
import type { XmlNode } from "./parse-xml";
import { shape, type TreeReader } from "./tree-reader";
import { DECISION_NUMBERS } from "./vocabulary";

const DECISION = shape(DECISION_NUMBERS, "name type fromEntry timeout-on decision-entry");
const TYPES = new Map<string, Decision["type"] | "inf-retry">([...DECISION_TYPES, ["inf-retry", "inf-retry"]]);
const PATHS = tableOf({ success: "success", succ: "success", abort: "abort", retry: "retry" } as const);
const PATH_FIELDS = { success: "resource", abort: "abortTo", retry: "retryTo" } as const;

export function readDecision(reader: TreeReader, node: XmlNode): Draft<Decision> {
  const name = reader.name(node, { kind: "model" });
  const ref: ElementRef = { kind: "decision", name };
  reader.required(node, "type", ref);
  const type = reader.keyword(node, "type", TYPES, ref) ?? "abort";
  const decision: Draft<Decision> = defined({
    name,
    type: type === "inf-retry" ? "retry" : type,
    resource: "",
    from: node.attributes.fromEntry,
    timeoutOn: reader.keyword(node, "timeout-on", TIMEOUT_ENDS, ref),
    decisionEntry: node.attributes["decision-entry"],
  });
  const seen = new Set<string>();
  reader.element(node, ref, DECISION, decision, (child) => {
    if (child.name !== "path") return false;
    reader.wrapper(child, ref, ["name", "type", "toEntry"]);
    reader.required(child, "type", ref);
    const path = reader.keyword(child, "type", PATHS, ref);
    if (!path) return true;
    if (seen.has(path)) {
      const message = `Decision "${name}" has two ${path} paths. Delete one.`;
      reader.source.report("error", "duplicate-path", message, child, { element: ref });
      return true;
    }
    seen.add(path);
    const { toEntry, name: pathName } = child.attributes;
    if (toEntry) decision[PATH_FIELDS[path]] = toEntry;
    if (pathName !== undefined) decision.pathNames = { ...decision.pathNames, [path]: pathName };
    return true;
  });
  if (type === "inf-retry") decision.maxRetries = -1;
  if (decision.resource === "") {
    const message = `Decision "${name}" guards no entry. Add <path type="success" toEntry="…"/>.`;
    reader.source.report("error", "missing-path", message, node, { element: ref, field: "resource" });
  }
  return decision;
}

/** Takes out the placeholders with which lqns 6 writes a decision, and says what each was. */
export function readDialectDecision(
  reader: TreeReader,
  node: XmlNode,
  entries: ReadonlyMap<string, Draft<Entry>>,
): Decision {
  const decision = readDecision(reader, node);
  const { name, from, retryTo, abortTo } = decision;
  const ignored = (message: string): void =>
    reader.source.report("warning", "ignored-placeholder", message, node, { element: { kind: "decision", name } });
  if (from !== undefined && !entries.has(from)) {
    delete decision.from;
    ignored(`Decision "${name}" comes from "${from}", which is no entry. That is ignored, and it guards every caller.`);
  }
  if (retryTo !== undefined && !entries.has(retryTo)) {
    ignored(
      `The retry path of decision "${name}" goes to "${retryTo}", which is no entry. That is ignored: callers sleep and try again.`,
    );
  }
  if (decision.type !== "timeout" && decision.timeout === 0) delete decision.timeout;
  const resource = entries.get(decision.resource);
  if (resource?.forwards.some(({ to }) => to === abortTo)) {
    resource.forwards = resource.forwards.filter(({ to }) => to !== abortTo);
    ignored(
      `The forwarding from "${resource.name}" to "${abortTo}" only stands for the abort path of decision "${name}", so it is ignored.`,
    );
  }
  return decision;
}
