import type { Diagnostic } from "../model/diagnostic";
import type { ElementRef } from "../model/element";
import { type Network, NONE } from "../model/network";
import { reachable } from "./plan";

/** Whether an AND join waits for requests to several entries, rather than for the branches of one fork. */
function joinsAcrossEntries(network: Network, link: number): boolean {
  const { links, tasks } = network;
  if (links.join[link] !== "and") return false;
  return tasks.entries[links.task[link]].some((entry) => {
    const reached = new Set(reachable(network, network.entries.start[entry]));
    const inputs = links.from[link].filter((activity) => reached.has(activity)).length;
    return inputs > 0 && inputs < links.from[link].length;
  });
}

/** An error for each part of the model that the layered solver has no sound method for. */
export function unsupportedParts(network: Network): Diagnostic[] {
  const { tasks, links } = network;
  const parts: Diagnostic[] = [];
  const refuse = (element: ElementRef, what: string): unknown =>
    parts.push({
      severity: "error",
      code: "needs-simulation",
      message: `${what}, which the layered solver cannot solve. Simulate the model instead (strata simulate).`,
      element,
    });
  const kinds: Partial<Record<string, string>> = {
    semaphore: "is a semaphore",
    rwlock: "is a read-write lock",
    poll: "polls its entries",
  };
  tasks.name.forEach((name, task) => {
    const kind = kinds[tasks.scheduling[task]];
    if (kind) refuse({ kind: "task", name }, `Task "${name}" ${kind}`);
  });
  for (let link = 0; link < links.count; link++) {
    if (links.precedence[link] === NONE || !joinsAcrossEntries(network, link)) continue;
    const task = tasks.name[links.task[link]];
    refuse(
      { kind: "precedence", task, index: links.precedence[link] },
      `Task "${task}" joins requests to several entries`,
    );
  }
  return parts;
}
