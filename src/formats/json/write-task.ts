import type { ElementRef, WorkRef } from "../../model/element";
import type { Call, Entry, Fan, Precedence, Task, Work } from "../../model/model";
import { wordsOf } from "../draft";
import { ENTRY_NUMBERS, FORK_NAMES, JOIN_NAMES, SEMAPHORE_ROLES, TASK_NUMBERS, WORK_NUMBERS } from "../lqnx/vocabulary";
import { withInfScheduling } from "../unlimited";
import { type JsonObject, jsonValue, listOrNothing, numbers, type ObjectWriter } from "./object-writer";
import { DETERMINISTIC, RWLOCK_WORDS, SIDE_KEYS, WORK_KEYS } from "./vocabulary";

const SIDES = wordsOf(SIDE_KEYS);
const RWLOCKS = wordsOf<string>(RWLOCK_WORDS);

function work(out: ObjectWriter, element: Work, from: WorkRef, own: JsonObject): JsonObject {
  const calls = (kind: Call["kind"]): readonly JsonObject[] | undefined =>
    listOrNothing(
      element.calls
        .filter((call) => call.kind === kind)
        .map((call) =>
          out.of(
            call,
            { kind: "call", from, to: call.to, call: kind },
            { destination: call.to, "mean-calls": jsonValue(call.mean) },
          ),
        ),
    );
  return out.of(
    element,
    from,
    {
      ...own,
      ...numbers(element, WORK_NUMBERS, WORK_KEYS),
      [DETERMINISTIC]: element.callOrder === "deterministic" || undefined,
    },
    { histogram: out.histogram(element.histogram, from), "synch-call": calls("sync"), "asynch-call": calls("async") },
  );
}

function entry(out: ObjectWriter, element: Entry): JsonObject {
  const { name, lock, histograms = [] } = element;
  const locks = lock && (SEMAPHORE_ROLES.has(lock) ? { semaphore: lock } : { rwlock: RWLOCKS.get(lock) });
  const histogram: unknown[] = [];
  for (const { phase, ...request } of histograms)
    histogram[phase - 1] = out.histogram(request, { kind: "phase", entry: name, phase });
  const forwarding = element.forwards.map((forward) =>
    out.of(
      forward,
      { kind: "forward", from: name, to: forward.to },
      { destination: forward.to, "mean-calls": jsonValue(forward.probability) },
    ),
  );
  const phases = element.phases.map((phase) => {
    const ref: WorkRef = { kind: "phase", entry: name, phase: phase.phase };
    out.annotations.set(ref, "name", phase.name);
    return work(out, phase, ref, { phase: phase.phase });
  });
  return out.of(
    element,
    { kind: "entry", name },
    { name, "start-activity": element.start, ...numbers(element, ENTRY_NUMBERS), ...locks },
    { histogram: listOrNothing(histogram), forwarding: listOrNothing(forwarding), phase: listOrNothing(phases) },
  );
}

function precedence(out: ObjectWriter, link: Precedence, ref: ElementRef): JsonObject {
  const { join, from, fork, to, end } = link;
  const isWeighted = fork === "or" || fork === "loop";
  const branches: unknown[] = to.map(({ activity, weight = 1 }) =>
    isWeighted ? { [activity]: jsonValue(weight) } : activity,
  );
  if (fork === "loop" && end !== undefined) branches.push({ [end]: null });
  return out.of(link, ref, {
    [SIDES.get(JOIN_NAMES.get(join) as string) as string]: from,
    quorum: join === "and" ? jsonValue(link.quorum) : undefined,
    histogram: out.histogram(link.histogram, ref),
    [SIDES.get(FORK_NAMES.get(fork) as string) as string]: listOrNothing(branches),
  });
}

const fans = (list: readonly Fan[] | undefined): unknown =>
  listOrNothing(list?.map(({ task, count }) => ({ [task]: jsonValue(count) })));

/** `references` names the processor or group of a task that cannot be nested in them. */
export function taskObject(out: ObjectWriter, original: Task, references: JsonObject = {}): JsonObject {
  const task = withInfScheduling(original);
  const { name, scheduling } = task;
  const ref: ElementRef = { kind: "task", name };
  const activities = task.activities.map((activity) =>
    work(
      out,
      activity,
      { kind: "activity", task: name, name: activity.name },
      { name: activity.name, "reply-to": listOrNothing(activity.replies) },
    ),
  );
  return out.of(
    task,
    ref,
    {
      name,
      ...references,
      scheduling,
      ...numbers(task, TASK_NUMBERS),
      "fan-out": fans(task.fanOut),
      "fan-in": fans(task.fanIn),
    },
    {
      histogram: out.histogram(task.histogram, ref),
      entry: task.entries.map((element) => entry(out, element)),
      activity: listOrNothing(activities),
      precedence: listOrNothing(
        task.precedences.map((link, index) => precedence(out, link, { kind: "precedence", task: name, index })),
      ),
    },
  );
}
