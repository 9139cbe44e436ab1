import type { Bottleneck } from "../../insight/bottleneck";
import type { Cause } from "../../insight/breakdown";
import type { Diagnosis, Finding } from "../../insight/diagnosis";
import type { Resource } from "../../insight/resources";
import { formatNumber, formatPercent } from "../controls/format";

function nameOf({ element: { kind, name } }: Resource): string {
  return `${{ task: "the thread pool of", processor: "processor", group: "the cap of group" }[kind]} "${name}"`;
}

const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

function howBusy({ element, capacity, saturation }: Resource): string {
  if (element.kind === "group") return `${formatPercent(saturation)} of it is used`;
  const noun = element.kind === "task" ? "thread" : "core";
  const subject = capacity === 1 ? `its ${noun} is` : `its ${formatNumber(capacity)} ${noun}s are`;
  return saturation > 1.001
    ? `${subject} asked for ${formatPercent(saturation)} of what is there`
    : `${subject} ${formatPercent(saturation)} busy`;
}

/** Why a pool is full though what it runs on is not. */
function poolCause({ blockedShare = 0, below }: Finding): string {
  const waits =
    blockedShare >= 0.05
      ? `Threads spend ${formatPercent(blockedShare)} of their busy time waiting for replies or delays. `
      : "";
  const room = below
    ? `The busiest thing below it, ${nameOf(below)}, is at ${formatPercent(below.saturation)}.`
    : "Nothing below it is limited.";
  return waits + room;
}

export function headlineOf(bottleneck: Bottleneck | undefined): string {
  if (!bottleneck) return "Nothing limits this model.";
  return bottleneck.saturated ? `The bottleneck is ${nameOf(bottleneck)}.` : "Nothing is saturated.";
}

/** The sentences that explain the headline. */
export function explain({ bottleneck, findings }: Diagnosis): string[] {
  if (!bottleneck) return ["No processor or thread pool of finite size is in use."];
  if (!bottleneck.saturated) return [`The first limit in sight is ${nameOf(bottleneck)}: ${howBusy(bottleneck)}.`];
  const reasons = [
    `${capitalized(howBusy(bottleneck))}. ${bottleneck.element.kind === "task" ? poolCause(bottleneck) : ""}`.trim(),
  ];
  const blocked = findings.filter(({ state }) => state === "blocked");
  const [first] = blocked;
  if (blocked.length === 1 && first.below) {
    reasons.push(
      `${capitalized(nameOf(first))} is ${formatPercent(first.saturation)} busy, but it is held up by ${nameOf(first.below)} below it.`,
    );
  } else if (blocked.length > 1) {
    reasons.push(`${blocked.length} thread pools look full, but are held up by something saturated below them.`);
  }
  const others = findings.filter(({ state }) => state === "saturated");
  if (others.length > 0)
    reasons.push(
      `${others.length === 1 ? `${capitalized(nameOf(others[0]))} is` : `${others.length} other resources are`} saturated too.`,
    );
  return reasons;
}

export function describeState({ state, below }: Finding): string {
  return {
    bottleneck: "Bottleneck",
    saturated: "Saturated",
    blocked: `Blocked on ${below?.element.name ?? "its servers"}`,
    spare: "",
  }[state];
}

export const CAUSES: Record<Cause, { words: string; colour: string }> = {
  running: { words: "running", colour: "var(--series-1)" },
  "processor-queue": { words: "processor queue", colour: "var(--series-4)" },
  "thread-queue": { words: "thread queue", colour: "var(--series-2)" },
  delay: { words: "pure delay", colour: "var(--series-3)" },
  decision: { words: "queue, retries, aborts", colour: "var(--series-5)" },
  other: { words: "other waits", colour: "var(--series-6)" },
};
