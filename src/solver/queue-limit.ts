import { type Diagnostic, modelError } from "../model/diagnostic";
import { QUEUE_LIMIT_METHODS, type QueueLimitMethod } from "../model/methods";
import { type Network, NONE } from "../model/network";
import type { DecisionResult, Results } from "../model/results";
import { queueLimitMva } from "../queueing/queue-limit";
import { decisionOf } from "./decisions/guard";
import type { RequestGraph, Station, Visit } from "./graph";
import { updateHoldingTimes } from "./holding";
import { loadNumbers } from "./load";
import { reportFigures } from "./report";
import { updateFlows } from "./traffic";
import { unfold } from "./unfold";

/** MVA-GQL and MVA-AQL on a layered model that has the form of their multi-tier network. */

export function isQueueLimitMethod(method: string | undefined): method is QueueLimitMethod {
  return method !== undefined && Object.hasOwn(QUEUE_LIMIT_METHODS, method);
}

/** What sets the model apart from one class of sessions at single servers, as a clause. */
function whyNot({ network, stations, services, visits }: RequestGraph): string | undefined {
  const { decisions, groups, tasks, activities } = network;
  const users = stations.filter((station) => station.isUsers);
  const causes: [boolean, string][] = [
    [users.length !== 1 || users[0].services.length !== 1, "it needs one reference task with one entry"],
    [
      visits.some(({ kind }) => kind !== "sync" && kind !== "compute"),
      "it knows only synchronous calls, and no entry on an abort path",
    ],
    [
      services.some(({ plan }) => plan.awaited.includes(false) || plan.forks.length > 0),
      "it knows no second phases or forks",
    ],
    [groups.count > 0 || tasks.replicas.some((count) => count > 1), "it knows no groups or replicas"],
    [tasks.scheduling.some((kind) => kind === "semaphore" || kind === "rwlock"), "it knows no locks"],
    [
      decisions.isTimeout.includes(true) || decisions.maxRetries.some((count) => count > 0),
      "it knows no timeouts or retries",
    ],
    [activities.thinkTime.some((time) => time > 0), "only the sessions may think"],
    [
      visits.some(
        ({ kind, holding, station, from }) =>
          kind === "compute" && holding > 0 && station.servers !== (from?.station.isUsers ? Infinity : 1),
      ),
      "each tier needs a processor with one core, and the sessions an infinite one",
    ],
    [!visits.some((visit) => decisionOf(network, visit) !== NONE), "it has no decision that sets a limit"],
  ];
  return causes.find(([applies]) => applies)?.[1];
}

function admit(graph: RequestGraph, visit: Visit, share: number): void {
  visit.served = visit.completed = share;
  updateHoldingTimes(graph);
  updateFlows(graph);
}

function unaffected(network: Network, limit: Visit, method: string): Diagnostic[] {
  const used = decisionOf(network, limit);
  return network.decisions.name.flatMap((name, decision): Diagnostic[] => {
    if (decision === used) return [];
    const message = `${method} applies only the limit of "${network.decisions.name[used]}", so decision "${name}" never fails here. The default method applies both.`;
    return [{ severity: "warning", code: "decision-ignored", message, element: { kind: "decision", name } }];
  });
}

function overfull({ network, stations }: RequestGraph, method: string): Diagnostic[] {
  return stations.flatMap(({ kind, index, busy, servers }): Diagnostic[] => {
    if (kind !== "task" || busy <= servers + 1) return [];
    const name = network.tasks.name[index];
    const message = `${method} lets requests wait at the tiers rather than for a thread, so the utilization of task "${name}" counts its queue too.`;
    return [{ severity: "warning", code: "threads-ignored", message, element: { kind: "task", name } }];
  });
}

function decisionResults({ network, visits }: RequestGraph): DecisionResult[] {
  const none = { value: 0 };
  return network.decisions.name.map((name, decision) => {
    const guarded = visits.filter((visit) => decisionOf(network, visit) === decision);
    const { completed = 1, delay = 0, to = undefined } = guarded.at(0) ?? {};
    return {
      name,
      successProbability: { value: completed },
      meanRetries: none,
      retriesOfSuccessful: none,
      successTime: { value: delay + (to?.response ?? 0) },
      abortTime: { value: delay },
      successThroughput: { value: guarded.reduce((sum, { flow }) => sum + flow, 0) },
      wastedShare: none,
    };
  });
}

/**
 * The limit is the threads and the queue limit of the outermost decision for MVA-GQL, and of the innermost for
 * MVA-AQL. The paper gives the throughput of the admitted sessions. The others are taken to be dropped each time.
 */
export function solveQueueLimit(network: Network, method: QueueLimitMethod): Results {
  const title = QUEUE_LIMIT_METHODS[method];
  const refuse = (cause: string): never => {
    throw modelError("method-unsuited", `${title} cannot solve this model, because ${cause}. Use the default method.`);
  };
  const graph = unfold(network, "entry");
  loadNumbers(graph);
  const cause = whyNot(graph);
  if (cause) refuse(cause);
  const guarded = graph.visits.filter((visit) => decisionOf(network, visit) !== NONE);
  const limit = guarded[method === "mva-gql" ? 0 : guarded.length - 1];
  const users = graph.stations.find((station) => station.isUsers) as Station;
  const tiers = graph.stations.filter(
    ({ kind, servers, visits }) => kind === "processor" && servers === 1 && visits.some(({ holding }) => holding > 0),
  );

  limit.delay = 1;
  admit(graph, limit, 0);
  const isBypassed = tiers.some(({ busy }) => busy > 0);
  limit.delay = 0;
  admit(graph, limit, 1);
  if (isBypassed || !(Math.abs(limit.flow / users.throughput - 1) < 1e-9)) {
    refuse("each request must pass its limit once, by one call, before it reaches any tier");
  }
  const demands = tiers.map(({ busy }) => busy / users.throughput);
  const thinkTime = network.tasks.thinkTime[users.index] + users.services[0].holding - (limit.to?.response ?? 0);
  const decision = decisionOf(network, limit);
  const dropDelay = network.decisions.abortDelay[decision];
  const sessions = users.servers;
  const room = limit.station.servers + network.decisions.queueLimit[decision];
  const { throughput, residences, admitted } = queueLimitMva({ demands, sessions, thinkTime, dropDelay, limit: room });
  if (admitted < sessions && !(thinkTime + dropDelay > 0)) refuse("dropped sessions would return in no time");

  tiers.forEach((tier, index) => {
    for (const visit of tier.visits) visit.wait = visit.holding * (residences[index] / demands[index] - 1 || 0);
  });
  // Step 8 of the algorithm charges the drop delay to every request.
  limit.delay = dropDelay;
  const dropped = admitted < sessions ? (sessions - admitted) / (thinkTime + dropDelay) : 0;
  admit(graph, limit, throughput / (throughput + dropped));
  const diagnostics = [...unaffected(network, limit, title), ...overfull(graph, title)];
  return {
    engine: "solver",
    method: title,
    converged: true,
    ...reportFigures(graph, []),
    decisions: decisionResults(graph),
    diagnostics,
  };
}
