import type { LockRole } from "../../model/model";
import type { Network } from "../../model/network";
import type { Path } from "./path";
import { isQueued, Kind, type Leaf, REPLIED, STRAND } from "./terms";

/** The role whose token each releasing role gives back. */
const GRANTED_BY: Partial<Record<LockRole, LockRole>> = { signal: "wait", "r-unlock": "r-lock", "w-unlock": "w-lock" };

export function grantsLock(role: LockRole | undefined): boolean {
  return role !== undefined && !GRANTED_BY[role];
}

/** Threads of a task that are held, for entries with one of `roles` if those are given. */
export function heldThreads({ marking, network }: Path, task: number, roles?: readonly LockRole[]): number {
  const { entries } = network;
  let held = 0;
  for (let run = 0; run < marking.runs; run++) {
    const { holds } = marking.leaf(run);
    for (let i = 0; i < holds.length; i++) {
      if (entries.task[holds[i]] !== task) continue;
      if (!roles || roles.includes(entries.lock[holds[i]] as LockRole)) held += marking.count(run);
    }
  }
  return held;
}

/** Messages in a task's buffer: those that queue, and those in service that have not passed their reply. */
export function buffered({ marking, network }: Path, task: number): number {
  return marking.total((leaf) => {
    if (!leaf.frame) return isQueued(leaf) && leaf.resource === task;
    let root = leaf.frame;
    while (root.caller) root = root.caller;
    return network.entries.task[root.entry] === task && !(root.flags & (REPLIED | STRAND));
  });
}

/** The entry whose token a request to `entry` gives back, if it is one that releases a lock. */
export function grantOf({ tasks, entries }: Network, entry: number): number | undefined {
  const granting = GRANTED_BY[entries.lock[entry] as LockRole];
  return granting && tasks.entries[entries.task[entry]].find((other) => entries.lock[other] === granting);
}

/** The run of the held token that a request to `entry` would give back, or -1. */
export function tokenFor({ marking, network }: Path, entry: number): number {
  const grant = grantOf(network, entry);
  return marking.find(({ kind, detail }) => kind === Kind.token && detail === grant);
}

/** The role of the lock's entry that a queued request is for. */
function roleOf({ network, plan }: Path, { detail }: Leaf): LockRole | undefined {
  return network.entries.lock[plan.portEntry[detail >> 1]];
}

/** The run of the first request in one of a lock's queues, or -1. */
function firstAtLock(path: Path, task: number, role: LockRole): number {
  return path.marking.find(
    (leaf) => leaf.kind === Kind.request && leaf.resource === task && roleOf(path, leaf) === role,
  );
}

/** The readers or writers that a read-write lock has let in. Each is out again as soon as its unlock arrives. */
function insiders(path: Path, task: number, role: "r-lock" | "w-lock"): number {
  const queued = path.marking.total((leaf) => {
    if (!isQueued(leaf) || leaf.resource !== task) return 0;
    const own = roleOf(path, leaf) as LockRole;
    return leaf.kind === Kind.entered ? Number(own === role) : -Number(GRANTED_BY[own] === role);
  });
  return queued + heldThreads(path, task, [role]);
}

/** The run of the next request that a read-write lock lets in, or -1. Writers go before readers. */
export function nextToEnter(path: Path, task: number): number {
  if (insiders(path, task, "w-lock") > 0) return -1;
  const writer = firstAtLock(path, task, "w-lock");
  if (writer < 0) return firstAtLock(path, task, "r-lock");
  return insiders(path, task, "r-lock") > 0 ? -1 : writer;
}

/** Whether there is a token or a thread for a request to `entry`. */
function hasRoom(path: Path, entry: number): boolean {
  const { entries, tasks } = path.network;
  const task = entries.task[entry];
  switch (entries.lock[entry]) {
    case undefined:
    case "wait":
      return heldThreads(path, task) < tasks.threads[task];
    case "w-lock":
      return heldThreads(path, task, ["w-lock", "w-unlock"]) < 1;
    case "r-lock":
      return heldThreads(path, task, ["r-lock", "r-unlock"]) < tasks.threads[task];
    default:
      return tokenFor(path, entry) >= 0;
  }
}

/** Whether a request to `entry` waits at a join across entries. */
export function isParked({ marking, plan, network }: Path, entry: number): boolean {
  if (!plan.joinsEntries[network.entries.task[entry]]) return false;
  return marking.find(({ kind, frame }) => kind === Kind.parked && frame?.entry === entry) >= 0;
}

/** The run of the first request in a task's queue that can be served now, or -1. */
export function nextRequest(path: Path, task: number, takersOnly = false): number {
  const { marking, plan } = path;
  for (let run = 0; run < marking.runs; run++) {
    const leaf = marking.leaf(run);
    if (!isQueued(leaf) || leaf.resource !== task) continue;
    const entry = plan.portEntry[leaf.detail >> 1];
    const role = roleOf(path, leaf);
    const isBarred = role === "r-lock" || role === "w-lock" ? leaf.kind !== Kind.entered : takersOnly;
    if (isBarred || isParked(path, entry)) continue;
    if (hasRoom(path, entry)) return run;
    if (!role) break;
  }
  return -1;
}

/** Whether a request to `entry` would have to wait, and would find `limit` others waiting. */
export function isFull(path: Path, entry: number, limit: number): boolean {
  const task = path.network.entries.task[entry];
  const role = path.network.entries.lock[entry];
  const waiting = path.marking.total((leaf) => {
    return isQueued(leaf) && leaf.resource === task && (!role || grantsLock(roleOf(path, leaf)));
  });
  if (waiting < limit) return false;
  const isShut =
    (role === "r-lock" || role === "w-lock") &&
    (firstAtLock(path, task, "w-lock") >= 0 ||
      insiders(path, task, "w-lock") > 0 ||
      (role === "w-lock" && insiders(path, task, "r-lock") > 0));
  return isShut || isParked(path, entry) || !hasRoom(path, entry);
}
