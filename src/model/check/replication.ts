import type { Fan, Task, Value } from "../model";
import type { Incoming } from "./requests";
import type { Scope } from "./scope";

function fanCounts(fans: readonly Fan[] = []): Map<string, Value> {
  return new Map(fans.toReversed().map(({ task, count }) => [task, count]));
}

function replicas(count: number): string {
  return count === 1 ? "1 replica" : `${count} replicas`;
}

function checkHost(scope: Scope, task: Task): void {
  const hosts = scope.processors.get(task.processor)?.replication;
  if (hosts === undefined) return;
  scope.relations.push({
    values: [task.replication ?? 1, hosts],
    code: "processor-replication",
    element: { kind: "task", name: task.name },
    field: "replication",
    fault: ([own, processors]) =>
      own % processors > 0
        ? `Task "${task.name}" has ${replicas(own)}, which cannot be spread evenly over the ${processors} of processor "${task.processor}". Give the task a multiple of ${processors}.`
        : undefined,
  });
}

function checkPair(scope: Scope, from: Task, to: Task, fanOut: Value = 1, fanIn: Value = 1): void {
  const values = [from.replication ?? 1, fanOut, to.replication ?? 1, fanIn];
  if (values.every((value) => value === 1)) return;
  scope.relations.push({
    values,
    code: "fan-mismatch",
    element: { kind: "task", name: from.name },
    field: "fanOut",
    fault: ([callers, out, servers, into]) => {
      if (out > servers) {
        return `Task "${from.name}" fans out to ${out} replicas of "${to.name}", which has ${servers}. Lower the fan-out, or add replicas.`;
      }
      if (callers * out === servers * into) return undefined;
      return `Task "${from.name}" has ${replicas(callers)} with a fan-out of ${out} to "${to.name}", which has ${replicas(servers)} with a fan-in of ${into}. Replicas times fan must be equal at both ends, not ${callers * out} and ${servers * into}.`;
    },
  });
}

/** Checks that replicas pair up: tasks with their processors, and callers with the tasks that they call. */
export function checkReplication(scope: Scope, incoming: Incoming): void {
  const fanOuts = new Map(scope.model.tasks.map((task) => [task, task.fanOut && fanCounts(task.fanOut)]));
  for (const to of scope.model.tasks) {
    checkHost(scope, to);
    const fanIns = to.fanIn && fanCounts(to.fanIn);
    const requests = to.entries.flatMap(({ name }) => incoming.get(name) ?? []);
    for (const from of new Set(requests.filter(({ mean }) => mean !== 0).map((request) => request.from))) {
      checkPair(scope, from, to, fanOuts.get(from)?.get(to.name), fanIns?.get(from.name));
    }
  }
}
