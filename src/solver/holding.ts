import { type Network, NONE } from "../model/network";
import type { RequestGraph, Service, Visit, Work } from "./graph";
import { type Moments, quorumOf, slowerOf } from "./order-statistics";
import type { Step } from "./plan";

/** From waits to holding times, with their variances, from the bottom of the graph upward. */

/** What waiting adds to the variance of a visit. Sharing stretches each slice in proportion to its length. */
export function waitVariance({ wait, holding, holdingSquare, extraSpread, station }: Visit): number {
  if (wait === Infinity) return Infinity;
  if (!station.isShared || !(holding > 0)) return wait * (station.waitSpread + extraSpread);
  // The half makes this exact for M/M/1 with processor sharing at light load.
  return wait * (station.waitSpread / 2 + extraSpread + (holdingSquare / holding ** 2 - 1) * (wait + 2 * holding));
}

/** Mean time for which one call blocks its maker. */
export function callTime(visit: Visit): number {
  if (visit.kind === "async" || !visit.to) return 0;
  return visit.delay + visit.completed * visit.brevity * (visit.wait + visit.to.response);
}

function callVariance(visit: Visit): number {
  if (visit.kind === "async" || !visit.to) return 0;
  const { completed, to, wait } = visit;
  const variance = waitVariance(visit) + to.responseVariance + (1 - completed) * (wait + to.response) ** 2;
  return visit.delayVariance + completed * visit.brevity ** 2 * variance;
}

/** Adds the delays of `count` visits that all threads of the service's task suffer at once. */
function addCommonDelays(service: Service, count: number, { wait, extraSpread, jam, jamMoment, to }: Visit): void {
  if (!(count > 0)) return;
  // The wait may have been set since the jam was found.
  const within = jam > wait ? wait / jam : 1;
  service.stallVariance += count * wait * extraSpread;
  service.jam += count * within * jam;
  service.jamMoment += count * within * jamMoment;
  if (!to || !(to.holding > 0)) return;
  const awaited = (count * to.firstPhase) / to.holding;
  service.stallVariance += awaited * to.stallVariance;
  service.jam += awaited * to.jam;
  service.jamMoment += awaited * to.jamMoment;
}

/** One execution is a slice, then calls that are each followed by a slice. A stochastic number of calls is geometric. */
function timeWork({ activities }: Network, service: Service, work: Work, step: number): void {
  const { compute, activity } = work;
  const run = compute ? compute.holding + compute.wait : 0;
  const runVariance = compute ? compute.holdingSquare - compute.holding ** 2 + waitVariance(compute) : 0;
  let rounds = 0;
  let variance = runVariance;
  let squares = 0;
  let behindSiblings = compute ? compute.count * compute.behindSiblings : 0;
  if (compute) addCommonDelays(service, work.executions * compute.count, compute);
  for (const visit of work.calls) {
    if (visit.kind === "async" || visit.count === 0) continue;
    const resumes = visit.kind === "sync";
    const round = callTime(visit) + (resumes ? run : 0);
    rounds += visit.count * round;
    variance += visit.count * (callVariance(visit) + (resumes ? runVariance : 0));
    squares += visit.count * round * round;
    behindSiblings += visit.count * (visit.behindSiblings + (visit.to?.behindSiblings ?? 0));
    addCommonDelays(service, work.executions * visit.count, visit);
  }
  if (!activities.deterministic[activity]) variance += squares + rounds * rounds;
  work.behindSiblings = behindSiblings;
  const think = activities.thinkTime[activity];
  service.stepMean[step] = think + run + rounds;
  service.stepVariance[step] = think * think + variance;
}

/** The variance of the first wait of a step, as far as other customers cause it. */
function foundVariance(service: Service, index: number): number {
  const step = service.plan.steps[index];
  if (step.kind !== "work")
    return step.kind === "sequence" && step.parts.length > 0 ? foundVariance(service, step.parts[0]) : 0;
  const { compute } = service.works[step.work];
  if (!compute) return 0;
  return Math.max(0, compute.wait - compute.behindSiblings) * compute.station.waitSpread;
}

const coreTime = ({ compute }: Work): number =>
  compute ? (compute.count * compute.holding) / compute.station.servers : 0;
const behindSiblings = (work: Work): number => work.behindSiblings;

/** The sum of a figure over the works that a step is sure to run. */
function sumOver(service: Service, index: number, of: (work: Work) => number): number {
  const step = service.plan.steps[index];
  if (step.kind === "work") return of(service.works[step.work]);
  return step.kind === "sequence" ? step.parts.reduce((sum, part) => sum + sumOver(service, part, of), 0) : 0;
}

function timeParallel({ links }: Network, service: Service, join: number, parts: readonly number[]): Moments {
  const times = parts.map((part) => ({ mean: service.stepMean[part], variance: service.stepVariance[part] }));
  // The branches reach their processor together, so the queue that they find there is the same for all.
  let shared = 0;
  let common = Math.min(...times.map((time) => time.variance));
  for (const part of parts) common = Math.min(common, foundVariance(service, part));
  // Branches that wait for each other are slow together, which adds to their means but not to their differences.
  times.forEach((time, branch) => {
    const alone = time.mean > 0 ? Math.max(0, 1 - sumOver(service, parts[branch], behindSiblings) / time.mean) : 1;
    const own = (time.variance - common) * alone ** 2;
    shared += (time.variance - own) / times.length;
    time.variance = own;
  });
  const quorum = join === NONE ? 0 : links.quorum[join];
  const { mean, variance } = quorum > 0 && quorum < parts.length ? quorumOf(times, quorum) : times.reduce(slowerOf);
  // However they overlap, their processor must do the work of all.
  const least =
    quorum > 0 && quorum < parts.length ? 0 : parts.reduce((sum, part) => sum + sumOver(service, part, coreTime), 0);
  return { mean: Math.max(mean, least), variance: variance + shared };
}

function timeStep(network: Network, service: Service, step: Step, index: number): void {
  if (step.kind === "work") {
    timeWork(network, service, service.works[step.work], index);
    return;
  }
  const { stepMean, stepVariance } = service;
  const { parts } = step;
  let mean = 0;
  let variance = 0;
  if (step.kind === "sequence") {
    for (const part of parts) {
      mean += stepMean[part];
      variance += stepVariance[part];
    }
  } else if (step.kind === "parallel") {
    ({ mean, variance } = timeParallel(network, service, step.join, parts));
  } else if (step.kind === "excess") {
    mean = Math.max(0, stepMean[parts[0]] - stepMean[parts[1]]);
    variance = mean > 0 ? Math.max(0, stepVariance[parts[0]] - stepVariance[parts[1]]) : 0;
  } else {
    const weights = network.links.weights[step.link];
    for (let branch = 0; branch < parts.length; branch++) {
      mean += weights[branch] * stepMean[parts[branch]];
      variance += weights[branch] * (stepVariance[parts[branch]] + stepMean[parts[branch]] ** 2);
    }
    variance = Math.max(0, variance + (step.kind === "loop" ? 1 : -1) * mean * mean);
  }
  stepMean[index] = mean;
  stepVariance[index] = variance;
}

function timeService(network: Network, service: Service): void {
  const { plan, stepMean, stepVariance } = service;
  service.stallVariance = service.jam = service.jamMoment = 0;
  for (let index = 0; index < plan.steps.length; index++) timeStep(network, service, plan.steps[index], index);
  service.holding = Math.max(stepMean[plan.end], stepMean[plan.reply]);
  service.holdingVariance = stepVariance[plan.end];
  service.firstPhase = stepMean[plan.reply];
  service.firstPhaseVariance = stepVariance[plan.reply];
  service.behindSiblings = plan.forks.length > 0 ? 0 : service.works[0].behindSiblings;
  let onward = 0;
  let onwardSquare = 0;
  for (const forward of service.forwards) {
    const time = callTime(forward);
    onward += forward.count * time;
    onwardSquare += forward.count * (callVariance(forward) + time * time);
  }
  service.response = service.firstPhase + onward;
  service.responseVariance = service.firstPhaseVariance + Math.max(0, onwardSquare - onward * onward);
  for (const visit of service.incoming) {
    visit.holding = service.holding;
    visit.holdingSquare = service.holdingVariance + service.holding ** 2;
    visit.blocking = service.firstPhase;
  }
}

export function updateHoldingTimes({ network, services }: RequestGraph): void {
  for (let index = services.length - 1; index >= 0; index--) timeService(network, services[index]);
}
