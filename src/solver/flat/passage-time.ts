import { sum } from "../../queueing/network";
import type { RequestGraph, Service, Visit, Work } from "../graph";
import { waitVariance } from "../holding";
import { type Complex, gamma, ONE, plus, power, repeated, sometimes, tailAt, times } from "./laplace";

/**
 * Distributions of times from a layered solution. Slices, calls, branches and loops are composed exactly, as
 * Laplace transforms. Each wait has the solution's mean and variance, and is taken as independent of the others.
 */

/** The transforms of a graph's times at one point s. */
class Transforms {
  private readonly responses = new Map<Service, Complex>();

  constructor(
    private readonly graph: RequestGraph,
    private readonly s: Complex,
  ) {}

  /** A wait that varies much is none or else exponential; one that varies little is gamma. */
  wait(visit: Visit): Complex {
    const [mean, variance] = [visit.wait, waitVariance(visit)];
    if (variance <= mean * mean) return gamma(this.s, mean, variance);
    const ifAny = (variance / mean + mean) / 2;
    return mean > 0 ? sometimes(mean / ifAny, gamma(this.s, ifAny, ifAny * ifAny)) : ONE;
  }

  response(service: Service): Complex {
    let response = this.responses.get(service);
    if (!response) {
      const onward = service.forwards.reduce(
        (total, forward) => plus(total, forward.count, plus(this.call(forward), -1, ONE)),
        ONE,
      );
      response = times(this.step(service, service.plan.reply), onward);
      this.responses.set(service, response);
    }
    return response;
  }

  step(service: Service, index: number): Complex {
    const step = service.plan.steps[index];
    if (step.kind === "work") return this.work(service.works[step.work]);
    if (step.kind === "parallel" || step.kind === "excess")
      return gamma(this.s, service.stepMean[index], service.stepVariance[index]);
    const parts = step.parts.map((part) => this.step(service, part));
    if (step.kind === "sequence") return parts.reduce(times, ONE);
    const weights = this.graph.network.links.weights[step.link];
    return step.kind === "loop"
      ? repeated(weights, parts)
      : parts.reduce((total, part, i) => plus(total, weights[i], part), [0, 0]);
  }

  private call(visit: Visit): Complex {
    const served = times(this.wait(visit), this.response(visit.to as Service));
    return times(gamma(this.s, visit.delay, visit.delayVariance), sometimes(visit.completed, served));
  }

  private work({ activity, compute, calls }: Work): Complex {
    const { activities } = this.graph.network;
    const slice = compute
      ? times(
          this.wait(compute),
          gamma(this.s, compute.holding, Math.max(0, compute.holdingSquare - compute.holding ** 2)),
        )
      : ONE;
    const blocking = calls.filter((visit) => visit.kind === "sync" && visit.count > 0);
    const rounds = blocking.map((visit) => {
      const abort = calls.find((other) => other.kind === "abort" && other.call === visit.call);
      return times(times(this.call(visit), abort ? this.call(abort) : ONE), slice);
    });
    const counts = blocking.map((visit) => visit.count);
    const allRounds = activities.deterministic[activity]
      ? rounds.map((round, i) => power(round, counts[i])).reduce(times, ONE)
      : repeated(counts, rounds);
    const think = activities.thinkTime[activity];
    return times(times(gamma(this.s, think, think * think), slice), allRounds);
  }
}

/** One way in which a passage can go, and how often it does. */
interface Way {
  readonly flow: number;
  readonly mean: number;
  readonly variance: number;
  transform(at: Transforms): Complex;
}

function stepWay(service: Service, step: number, flow: number): Way {
  return {
    flow,
    mean: service.stepMean[step],
    variance: service.stepVariance[step],
    transform: (at) => at.step(service, step),
  };
}

function waysOf(service: Service, span: "response" | "service" | "activity", index: number): Way[] {
  if (span === "activity") {
    return service.works.flatMap((work, step) =>
      work.activity === index ? [stepWay(service, step, service.flow * work.executions)] : [],
    );
  }
  if (service.entry !== index) return [];
  if (span === "service" || service.station.isUsers) return [stepWay(service, service.plan.end, service.flow)];
  return service.incoming.map((visit) => ({
    flow: visit.flow,
    mean: visit.wait + service.response,
    variance: waitVariance(visit) + service.responseVariance,
    transform: (at) => times(at.wait(visit), at.response(service)),
  }));
}

export interface PassageTime {
  readonly mean: number;
  readonly variance: number;
  tailsAt(times: readonly number[]): Iterable<number>;
}

/** The time of an entry's response or service, or of an activity; nothing if it never runs. */
export function passageTime(
  graph: RequestGraph,
  span: "response" | "service" | "activity",
  index: number,
): PassageTime | undefined {
  const ways = graph.services.flatMap((service) => waysOf(service, span, index)).filter((way) => way.flow > 0);
  const flow = sum(ways.map((way) => way.flow));
  if (flow === 0) return undefined;
  const mean = sum(ways.map((way) => way.flow * way.mean)) / flow;
  const variance = Math.max(
    (mean * mean) / 2500,
    sum(ways.map((way) => way.flow * (way.variance + (way.mean - mean) ** 2))) / flow,
  );
  const transform = (s: Complex): Complex => {
    const at = new Transforms(graph, s);
    return ways.reduce((total: Complex, way) => plus(total, way.flow / flow, way.transform(at)), [0, 0]);
  };
  // A narrow distribution has a steep edge, which takes more terms.
  const terms = Math.ceil(20 + (2 * mean) / Math.sqrt(variance || 1));
  return {
    mean,
    variance,
    *tailsAt(moments) {
      for (const time of moments) yield tailAt(time, transform, terms);
    },
  };
}
