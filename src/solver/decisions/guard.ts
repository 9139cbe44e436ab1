import { bufferOf } from "../../model/buffer";
import { type Network, NONE } from "../../model/network";
import type { Station, Visit } from "../graph";
import type { Unknown } from "../layer";
import type { Outcome } from "./outcome";

export function isOneWay({ kind }: Visit): boolean {
  return kind === "async" || kind === "arrival";
}

/** The decision that guards a visit, or NONE. */
export function decisionOf({ calls }: Network, { kind, call }: Visit): number {
  return kind === "sync" ? calls.decision[call] : NONE;
}

function canTurnAway(network: Network, visit: Visit): boolean {
  return isOneWay(visit) ? bufferOf(network, visit.station.index) < Infinity : decisionOf(network, visit) !== NONE;
}

/** Whether a decision or a full buffer can turn requests away from the station. */
export function isGuarded(network: Network, station: Station): boolean {
  return station.visits.some((visit) => canTurnAway(network, visit));
}

/** Whether some requests to the station go on after their callers have given up. */
export function hasOrphans(network: Network, station: Station): boolean {
  return station.visits.some((visit) => network.decisions.onResponse[decisionOf(network, visit)]);
}

/**
 * The dynamic parameters of a visit to a guarded task (Li, section 6.4). They are unknowns of the fixed point,
 * in forms that are never negative, and are substituted into the visit and its abort path whenever one changes.
 */
export class Guard {
  /** What the last solution of its station found. */
  outcome: Outcome | undefined = undefined;
  readonly decision: number;
  private readonly abortPath: Visit | undefined;
  private readonly values = { abortOdds: 0, late: 0, retries: 0, lost: 0, haste: 0, orphanOdds: 0, deviation: 0 };

  constructor(
    private readonly network: Network,
    readonly visit: Visit,
  ) {
    this.decision = decisionOf(network, visit);
    const isOwnPath = ({ kind, call }: Visit): boolean => kind === "abort" && call === visit.call;
    this.abortPath = this.decision === NONE ? undefined : visit.work?.calls.find(isOwnPath);
  }

  unknowns(): Unknown[] {
    const { values, visit } = this;
    const substitute = (): void => this.substitute();
    const names = canTurnAway(this.network, visit) ? (Object.keys(values) as (keyof typeof values)[]) : [];
    return names.map((name) => ({
      get value() {
        return values[name];
      },
      set value(value) {
        values[name] = value;
        substitute();
      },
      get scale() {
        return name === "lost" || name === "deviation" ? visit.station.scale : 1;
      },
    }));
  }

  get retries(): number {
    return this.values.retries;
  }

  /** The rate of its attempts. It is never quite 0, so that it can weigh a mean. */
  get attempts(): number {
    return this.visit.made * (1 + this.retries) + 1e-100;
  }

  /** Mean time on the abort path. */
  get abortTime(): number {
    return this.abortPath?.to ? this.abortPath.wait + this.abortPath.to.response : this.abortDelay;
  }

  private get abortDelay(): number {
    return this.decision === NONE || this.abortPath ? 0 : this.network.decisions.abortDelay[this.decision];
  }

  adopt(outcome: Outcome, extraWait: number): void {
    const { values, visit, abortDelay } = this;
    const { abort, success, late, lost, giveUp } = outcome;
    const odds = (share: number, rest: number): number => Math.min(1e12, share / Math.max(0, rest));
    const delayVariance = abort * abortDelay * ((2 - abort) * abortDelay + 2 * Math.max(0, giveUp - lost));
    this.outcome = outcome;
    visit.wait = outcome.wait + extraWait;
    if (!canTurnAway(this.network, visit)) return;
    values.abortOdds = odds(abort, success);
    values.late = late;
    values.retries = outcome.retries;
    values.lost = lost;
    values.haste = odds(1 - outcome.successShare, outcome.successShare);
    values.orphanOdds = odds(outcome.orphanShare, 1 - outcome.orphanShare);
    values.deviation = Math.sqrt(outcome.lostVariance + delayVariance);
    this.substitute();
  }

  /** Until the next substitution, a call that can abort takes no time, and any other only its service. */
  assumeFastest(): void {
    const { visit, abortPath, decision } = this;
    if (decision === NONE) return;
    const { maxRetries, onResponse } = this.network.decisions;
    visit.delay = 0;
    visit.brevity = 1;
    visit.completed = maxRetries[decision] < Infinity || onResponse[decision] ? 0 : 1;
    if (abortPath) abortPath.completed = 0;
  }

  private substitute(): void {
    const { visit, abortPath } = this;
    const { abortOdds, late, lost, haste, orphanOdds, deviation } = this.values;
    const success = 1 / (1 + abortOdds);
    const abort = abortOdds * success;
    visit.served = success + late;
    visit.completed = success;
    visit.brevity = 1 / (1 + haste);
    visit.attached = 1 / (1 + orphanOdds);
    visit.lost = lost;
    visit.delay = lost + abort * this.abortDelay;
    visit.delayVariance = deviation ** 2;
    if (abortPath) abortPath.served = abortPath.completed = abort;
  }
}
