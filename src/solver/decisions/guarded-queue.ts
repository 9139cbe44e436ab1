import { modelError } from "../../model/diagnostic";
import { type Network, NONE } from "../../model/network";
import { SourceCurve } from "../chain/source-curve";
import type { Station, Visit } from "../graph";
import type { Unknown } from "../layer";
import { disciplineOf, type StationQueue } from "../station/queue";
import { quickReturns } from "../station/returns";
import { canBlock } from "../station/sources";
import { Survey } from "../station/survey";
import { receiveFlows } from "../traffic";
import { decisionOf, Guard, isOneWay } from "./guard";
import { buildLadder, fateWhenIdle, type Rule, type Rung, type Threads } from "./ladder";
import { independentOutcome, type Outcome, outcomeOf } from "./outcome";
import { type Arrivals, RetrialChain, type RetrialSolution, type Storm } from "./retrial";
import { meanSleep, type RetryPolicy } from "./retries";
import { policyOf, ruleOf, total } from "./rules";

/** Stands in for the flow of a visit that has none, so that it still has times and probabilities. */
const IDLE = 1e-100;

/** The queue of a task that turns requests away, by decisions or by a full buffer. */
export class GuardedQueue implements StationQueue {
  readonly survey: Survey;
  /** One for each visit to the task. */
  readonly guards: readonly Guard[];
  readonly unknowns: readonly Unknown[];
  /** Present if the last solution found two steady states. */
  storm: Storm | undefined = undefined;
  private readonly curve: SourceCurve;
  /** The guards of each rule; and for each guard, its rule and its stream in the survey. */
  private readonly byRule: Guard[][] = [];
  private readonly ruleIndex: readonly number[];
  private readonly streamIndex: readonly number[];

  constructor(
    private readonly network: Network,
    private readonly station: Station,
  ) {
    const { visits } = station;
    if (new Set(visits.map(disciplineOf(network, station).rankOf)).size > 1) {
      const name = network.tasks.name[station.index];
      const message = `Task "${name}" both turns requests away and serves them by priority, which the layered solver cannot solve. Simulate the model instead (strata simulate).`;
      throw modelError("needs-simulation", message, { kind: "task", name });
    }
    this.survey = new Survey(station, visits);
    this.curve = new SourceCurve(this.survey);
    this.guards = visits.map((visit) => new Guard(network, visit));
    this.unknowns = this.guards.flatMap((guard) => guard.unknowns());
    const kinds = visits.map((visit) => (isOneWay(visit) ? "buffer" : decisionOf(network, visit)));
    const distinct = [...new Set(kinds)];
    this.ruleIndex = kinds.map((kind) => distinct.indexOf(kind));
    this.byRule = distinct.map((_, rule) => this.guards.filter((_, guard) => this.ruleIndex[guard] === rule));
    const streamOf = new Map(
      this.survey.streams.flatMap(({ index, visits: own }) => own.map((visit) => [visit, index] as const)),
    );
    this.streamIndex = visits.map((visit) => streamOf.get(visit) ?? 0);
  }

  private threads(): Threads {
    const { servers, capacity, company, busy, throughput } = this.station;
    const { crowding, variability } = this.curve.occupancy;
    const holding = busy / throughput;
    const alone = holding / (1 + crowding * company);
    const departures = (present: number): number => {
      const working = Math.min(present, servers);
      return working / (alone * (1 + crowding * (working - 1)));
    };
    return { count: servers, capacity, holding, departures, grain: Math.max(0.25, variability) };
  }

  /**
   * Finds the calls that follow their caller's last one before the task has changed much. Where a failure takes time,
   * returns after it offset as many after a success, since equal returns keep the product form.
   */
  private arrivals(threads: Threads, policies: readonly RetryPolicy[]): Arrivals[] {
    const { guards, survey } = this;
    const memory =
      1 /
      (threads.departures(Math.min(threads.count, threads.capacity, 1e9)) + total(guards, (guard) => guard.attempts));
    const callers = guards
      .filter(({ visit }) => !isOneWay(visit))
      .map(({ visit, abortTime }) => ({
        slot: survey.sources.slotOf(visit),
        flow: visit.made,
        held: visit.held + visit.made * (1 - visit.completed) * abortTime,
        visits: [visit],
      }));
    const within = (time: number): number => (time > 0 ? quickReturns(survey.sources, callers, time) : 0);
    const served = total(guards, ({ visit }) => visit.flow + IDLE);
    return guards.map(({ decision, visit, retries, abortTime }, index) => {
      const rule = this.ruleIndex[index];
      const perDeparture = visit.made / served;
      if (decision === NONE) return { rule, perDeparture, vacated: 0, lingering: 0, repeated: 0 };
      // The caller's last call may have been to another entry of the task.
      const peers = guards.filter(
        (other, at) => this.streamIndex[at] === this.streamIndex[index] && !isOneWay(other.visit),
      );
      const meanOf = (of: (last: Visit) => number): number =>
        total(peers, ({ visit: last }) => (last.made + IDLE) * of(last)) /
        total(peers, ({ visit: last }) => last.made + IDLE);
      const completed = meanOf((last) => last.completed);
      const secondPhase = meanOf((last) => last.completed * (last.holding - last.blocking)) / completed;
      const lingering = within(secondPhase);
      const vacated = within(secondPhase + memory) - lingering;
      const again = (within(memory) * memory) / (memory + abortTime);
      if (policies[rule].lag === 0 && policies[rule].retries === 0) {
        return {
          rule,
          perDeparture,
          vacated: completed * vacated,
          lingering: completed * lingering,
          repeated: (1 - completed) * again,
        };
      }
      const offset = Math.min(vacated, (again * (1 - completed)) / (1 - completed + retries + 1e-9));
      const scale = completed / (1 - offset);
      return { rule, perDeparture, vacated: scale * (vacated - offset), lingering: scale * lingering, repeated: 0 };
    });
  }

  /** By rung, the requests that hold their makers. Those that go on after their timeout do not. */
  private heldOn(
    rungs: readonly Rung[],
    rules: readonly Rule[],
    orbits: readonly (RetryPolicy | undefined)[],
  ): number[] {
    const { busy, servers } = this.station;
    const work = this.byRule.map((guards) => total(guards, ({ visit }) => visit.flow * visit.holding) / busy);
    return rungs.map(({ present, fates }, rung) => {
      const joined = rungs[Math.max(0, rung - 1)].fates;
      const orphans = total(joined, ({ orphaned, response }, rule) =>
        response > 0 ? (work[rule] * orphaned) / response : 0,
      );
      // The orbit holds a request from the start of an attempt that will time out, so the rung must not count it again.
      const doomed = total(fates, ({ refused, late }, rule) => {
        const policy = orbits[rule];
        return policy?.lag ? rules[rule].share * (refused + late) * (1 - 1 / (1 + policy.retries)) : 0;
      });
      return (present - Math.min(present, servers) * orphans) * (1 - doomed);
    });
  }

  /** An orbit that the retries allowed cannot fill. */
  private reach(orbits: readonly (RetryPolicy | undefined)[]): number {
    return total(orbits, (policy, rule) => {
      if (!policy) return 0;
      const longest = policy.lag + Math.max(meanSleep(policy, 0), meanSleep(policy, policy.retries - 1));
      return 40 + 4 * total(this.byRule[rule], ({ visit }) => visit.made + IDLE) * policy.retries * longest;
    });
  }

  solve(): void {
    const { network, station, guards, byRule, ruleIndex } = this;
    receiveFlows(station, 1);
    const allAttempts = total(guards, (guard) => guard.attempts);
    const rules = byRule.map((own) => ruleOf(network, own, allAttempts));
    const policies = byRule.map(([{ decision }]) => policyOf(network, decision));
    const feelsLoad = canBlock(station) || rules.some(({ room, response }) => room < station.capacity || response);
    if (feelsLoad && station.busy > IDLE) {
      this.solveChain(rules, policies);
      return;
    }
    const outcomes = rules.map((rule, index) => independentOutcome(policies[index], fateWhenIdle(rule)));
    guards.forEach((guard, index) => void guard.adopt(outcomes[ruleIndex[index]], 0));
    this.storm = undefined;
    station.company = station.fullProbability = station.waitSpread = 0;
    receiveFlows(station, 1);
  }

  private solveChain(rules: readonly Rule[], policies: readonly RetryPolicy[]): void {
    const { station, guards, ruleIndex, streamIndex, curve } = this;
    curve.prepare();
    const threads = this.threads();
    const orbits = policies.map((policy) => (policy.retries > 0 && policy.lag + policy.sleep > 0 ? policy : undefined));
    const rungs = buildLadder(threads, rules);
    const held = this.heldOn(rungs, rules, orbits);
    const made = guards.map(({ visit }) => visit.made + IDLE);
    const served = total(guards, ({ visit }, index) => made[index] * visit.served);
    const streams = this.arrivals(threads, policies);
    const relative = new Float64Array(this.survey.streams.length);
    const ratesAt = (rung: number, orbiting: number): number[] => {
      curve.ratesAt(held[rung] + orbiting, relative);
      return streams.map(
        ({ vacated, lingering, repeated }, index) =>
          (1 - vacated - lingering - repeated) * made[index] * relative[streamIndex[index]],
      );
    };
    const chain = new RetrialChain({
      rungs,
      policies: orbits,
      streams,
      ratesAt,
      capacity: station.capacity,
      reach: this.reach(orbits),
    });

    let solution = undefined as RetrialSolution | undefined;
    let outcomes: Outcome[] = [];
    let carried = 1;
    const { surplus } = curve.calibrate((factor) => {
      solution = chain.solve(factor);
      const { probability, fates, retries } = solution;
      outcomes = ruleIndex.map((rule, index) => outcomeOf(policies[rule], fates[index], retries[rule]));
      const working = total(rungs, ({ present }, rung) => probability[rung] * Math.min(present, station.servers));
      carried =
        working /
        total(outcomes, ({ success, late }, index) => made[index] * (success + late) * guards[index].visit.holding);
      const timeHeld = ({ lost, success, successShare, wait }: Outcome, index: number): number =>
        made[index] * (lost + success * successShare * (wait + guards[index].visit.blocking));
      return { carried, held: total(outcomes, timeHeld) };
    });
    guards.forEach((guard, index) => void guard.adopt(outcomes[index], surplus / served));
    this.storm = solution?.storm;
    this.describe(rungs, solution?.probability ?? [], outcomes);
    receiveFlows(station, carried);
  }

  /** Tells the station what its chain found, for the stations around it. */
  private describe(rungs: readonly Rung[], probability: ArrayLike<number>, outcomes: readonly Outcome[]): void {
    const { station, guards } = this;
    const { servers } = station;
    const mean = (of: (rung: Rung) => number): number => total(rungs, (rung, index) => probability[index] * of(rung));
    const justFull = mean(({ present }) => Number(present === servers));
    const beyond = mean(({ present }) => Number(present > servers));
    station.company =
      mean(({ present, departures }) => departures * (Math.min(present, servers) - 1)) /
      (mean(({ departures }) => departures) || 1);
    station.fullProbability = justFull + beyond;
    station.backlogOdds = Math.min(1e12, beyond / (justFull + 1e-300));
    const sum = (of: (outcome: Outcome) => number): number =>
      total(outcomes, (outcome, index) => (guards[index].visit.flow + IDLE) * of(outcome));
    const waits = sum(({ wait }) => wait);
    station.waitSpread =
      waits > 0 ? Math.max(0, sum(({ waitSquare }) => waitSquare) / waits - waits / sum(() => 1)) : 0;
  }

  /** For the throughput bounds: a request that can abort may take no time at all. */
  assumeFastest(): void {
    for (const guard of this.guards) guard.assumeFastest();
  }
}
