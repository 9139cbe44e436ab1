import { absorptionMoments, evolve } from "../markov/chain/evolve";
import { total } from "../markov/chain/vectors";
import { countsAt } from "../markov/lqn/counts";
import type { Limits } from "../markov/lqn/explore";
import { passageOf } from "../markov/lqn/passage";
import { chainMethod, MAX_STATES, solvedChain } from "../markov/lqn/solved-chain";
import { tabulate } from "../markov/tabulate";
import type {
  Analysis,
  Count,
  Passage,
  Resource,
  StateProbabilities,
  StateRequest,
  TimeDistribution,
} from "../model/analyses";
import { type Diagnostic, type ModelError, modelError } from "../model/diagnostic";
import { describeElement, elementKey } from "../model/element";
import type { Model } from "../model/model";
import type { Network } from "../model/network";
import { marginalAt } from "../solver/flat/marginal";
import { passageTime } from "../solver/flat/passage-time";
import { type AnalysisOptions, analyse, exactlyIfSmall, indexOfName } from "./analysis";
import { solvedGraph } from "./layered-solution";

export interface DistributionOptions extends AnalysisOptions {
  readonly method?: StateRequest["method"];
  /** In percent. By default 50, 75, 90, 95, 99 and 99.9. */
  readonly levels?: readonly number[];
}

/** Probabilities below this are left out of a list of states. */
const NEGLIGIBLE = 1e-12;

function probeOf(
  { entries, activities }: Network,
  passage: Passage,
): { span: "response" | "service" | "activity"; index: number } {
  if (passage.kind === "phase" || passage.kind === "activity") {
    const index = activities.ref.findIndex((ref) => elementKey(ref) === elementKey(passage));
    if (index < 0) throw modelError("undefined-name", `The model has no ${describeElement(passage)}.`);
    return { span: "activity", index };
  }
  return { span: passage.kind, index: indexOfName("entry", entries.name, passage.entry) };
}

function neverRuns(passage: Passage): ModelError {
  const element =
    passage.kind === "phase" || passage.kind === "activity"
      ? passage
      : ({ kind: "entry", name: passage.entry } as const);
  return modelError(
    "unused-element",
    `No request reaches ${describeElement(element)}, so its time has no distribution.`,
    element,
  );
}

/** The distribution of a response time or another passage time, without simulation. */
export function timeDistribution(
  model: Model,
  passage: Passage,
  options: DistributionOptions = {},
): Analysis<TimeDistribution> {
  return analyse(model, options, (network, notes) => {
    const { levels } = options;
    const wrong = levels?.find((level) => !(level > 0 && level <= 99.999));
    if (wrong !== undefined)
      throw modelError("bad-option", `A percentile must be above 0 and at most 99.999, not ${wrong}.`);
    const probe = probeOf(network, passage);
    const exactly = (limits: Limits): TimeDistribution => {
      const chain = solvedChain(network, limits, "lqsim");
      const tagged = passageOf(chain, probe, { ...limits, maxStates: Math.min(MAX_STATES, 4 * limits.maxStates) });
      if (!tagged) throw neverRuns(passage);
      const { generator, start } = tagged;
      const moments = absorptionMoments(generator, start);
      const tailsAt = function* (times: readonly number[]): Iterable<number> {
        for (const remaining of evolve(generator, start, times)) yield total(remaining);
      };
      notes.push(...chain.diagnostics);
      return {
        method: chainMethod(chain.probability.length),
        exact: true,
        mean: moments.mean,
        ...tabulate(moments, tailsAt, levels),
      };
    };
    return exactlyIfSmall(network, options, exactly, () => {
      const time = passageTime(solvedGraph(network, notes), probe.span, probe.index);
      if (!time) throw neverRuns(passage);
      return {
        method: "Transforms of the layered solution",
        exact: false,
        mean: time.mean,
        ...tabulate(time, time.tailsAt, levels),
      };
    });
  });
}

function marginalOf(
  network: Network,
  kind: Resource["kind"],
  index: number,
  count: Count,
  notes: Diagnostic[],
): StateProbabilities["states"] {
  const station = solvedGraph(network, notes).stations[kind === "task" ? index : network.tasks.count + index];
  return marginalAt(station, count).flatMap((probability, n) =>
    probability > NEGLIGIBLE ? [{ counts: [n], probability }] : [],
  );
}

/** The joint probabilities of the counts at these resources; for one resource, its marginal probabilities. */
export function stateProbabilities(
  model: Model,
  resources: readonly Resource[],
  options: StateRequest & AnalysisOptions = {},
): Analysis<StateProbabilities> {
  return analyse(model, options, (network, notes) => {
    const { tasks, processors } = network;
    const { count = "busy" } = options;
    const indices = resources.map(({ kind, name }) =>
      indexOfName(kind, (kind === "task" ? tasks : processors).name, name),
    );
    const servers = resources.map(({ kind }, i) => (kind === "task" ? tasks.threads : processors.cores)[indices[i]]);
    const exactly = (limits: Limits): StateProbabilities => {
      const chain = solvedChain(network, limits, "lqsim");
      const columns = resources.map(({ kind }, i) => countsAt(chain.exploration, kind, indices[i], count));
      const byCounts = new Map<string, { counts: number[]; probability: number }>();
      chain.probability.forEach((probability, state) => {
        const counts = columns.map((column) => column[state]);
        byCounts.set(counts.join(), {
          counts,
          probability: probability + (byCounts.get(counts.join())?.probability ?? 0),
        });
      });
      const states = [...byCounts.values()].filter(({ probability }) => probability > NEGLIGIBLE);
      states.sort((a, b) => a.counts.map((own, i) => own - b.counts[i]).find((difference) => difference !== 0) ?? 0);
      notes.push(...chain.diagnostics);
      return { method: chainMethod(chain.probability.length), exact: true, servers, states };
    };
    return exactlyIfSmall(network, options, exactly, () => {
      if (resources.length !== 1) {
        const message =
          "Joint probabilities need the exact chain, and this model has none that is small. Ask for the exact method, or for one resource at a time.";
        throw modelError("needs-exact", message);
      }
      return {
        method: "Birth-death fit to the layered solution",
        exact: false,
        servers,
        states: marginalOf(network, resources[0].kind, indices[0], count, notes),
      };
    });
  });
}
