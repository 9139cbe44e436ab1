import type { TraceEvent, TraceLegend } from "../../engine/trace";

function sentWords({ via, parent }: TraceEvent, entry: string): string {
  if (via === "user") return `A user begins ${entry}`;
  if (via === "arrival") return `A request arrives at ${entry}`;
  const verb = { sync: "calls", async: "sends a message to", forward: "is forwarded to", abort: "calls" }[via];
  return `#${parent} ${verb} ${entry}`;
}

/** The event in a sentence; nothing for one that its neighbours already tell. */
export function narrate(event: TraceEvent, { entries, tasks, processors, decisions }: TraceLegend): string | undefined {
  const { name: entry, task } = entries[event.entry];
  const who = `${entry} #${event.request}`;
  const processor = processors[tasks[task].processor].name;
  switch (event.kind) {
    case "sent":
      return `${sentWords(event, entry)} #${event.request}.`;
    case "queued":
      return `It queues for a thread of ${tasks[task].name}.`;
    case "started":
      return event.via === "user" ? undefined : `${who} gets a thread.`;
    case "ready":
      return `${who} waits for ${processor}.`;
    case "running":
      return `${who} runs on ${processor}.`;
    case "thinking":
      return `${who} pauses for its think time.`;
    case "forked":
      return `${who} forks.`;
    case "replied":
      return event.to ? `${who} replies to #${event.to}.` : undefined;
    case "finished":
      return event.via === "user" ? `${who} is done, and its user thinks.` : `${who} frees its thread.`;
    case "lost":
      return "The buffer is full, so it is lost.";
    case "refused":
      return `${decisions[event.decision]} turns it away.`;
    case "timed-out":
      return `${who} times out${event.leaves ? " and leaves the queue" : ", but its work runs on"}.`;
    case "sleeping":
      return `${who} sleeps before it retries.`;
    case "retried":
      return `${who} retries.`;
    case "aborted":
      return `${who} takes the abort path.`;
    default:
      return undefined;
  }
}
