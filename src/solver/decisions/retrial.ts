import { type Block, blocksUpTo, UNBOUNDED } from "../chain/blocks";
import { RootFinder } from "../station/root";
import { Fate, type Rung } from "./ladder";
import { OrbitLevel } from "./orbit-level";
import { type OrbitWeights, orbitWeights } from "./orbit-weights";
import { type Orbit, orbitOf, type RetryPolicy } from "./retries";

/** A task's queue and the orbit of requests that wait to retry, as one chain: rungs of the queue on levels of the orbit. */

/** First attempts of one kind. Some follow their caller's last request so soon that they do not come at a random time. */
export interface Arrivals {
  readonly rule: number;
  /** Its rate over that of all departures. */
  readonly perDeparture: number;
  /** The shares that find the place which their last request has just left; that request still in its second phase; and the refusal that it met. */
  readonly vacated: number;
  readonly lingering: number;
  readonly repeated: number;
}

export interface RetrialModel {
  readonly rungs: readonly Rung[];
  /** By rule; absent where failures do not enter the orbit. */
  readonly policies: readonly (RetryPolicy | undefined)[];
  readonly streams: readonly Arrivals[];
  /** Each stream's rate without its prompt returns, up to a common factor, on a rung while so many are in orbit. */
  ratesAt(rung: number, orbiting: number): readonly number[];
  /** The most that can be in orbit, and a number that will not be passed. */
  readonly capacity: number;
  readonly reach: number;
}

/** Two steady states: the share of attempts that fail in each, and the probability of the stormy one. */
export interface Storm {
  readonly calm: number;
  readonly stormy: number;
  readonly share: number;
}

/** The retries under one rule. */
export interface Retries {
  /** Of one retry. */
  readonly fate: Fate;
  /** The probability that a retry is the last and fails. */
  readonly abort: number;
  readonly pause: number;
}

export interface RetrialSolution {
  /** By rung. */
  readonly probability: Float64Array;
  /** By stream: of its first attempts. */
  readonly fates: readonly Fate[];
  readonly retries: readonly (Retries | undefined)[];
  readonly storm?: Storm;
}

/** The orbit's part under one rule, on one level. `rate` is that of its retries, for each request in the whole orbit. */
interface Part extends Orbit {
  readonly rate: number;
}

export class RetrialChain {
  private readonly levels: readonly Block[];
  private readonly level: OrbitLevel;
  /** By rung, the rates at which prompt returns add a request, and fail and enter the orbit. */
  private readonly returnsIn: number[];
  private readonly returnsUp: number[];
  /** The rules whose failures enter the orbit. */
  private readonly orbiting: number[];
  /** By level, then by stream and rung. */
  private readonly rates: Float64Array[];

  constructor(private readonly model: RetrialModel) {
    const { rungs, policies, streams, capacity, reach } = model;
    this.orbiting = policies.flatMap((policy, rule) => (policy ? [rule] : []));
    const highest = this.orbiting.length > 0 ? Math.min(capacity, reach, UNBOUNDED) : 0;
    this.levels = blocksUpTo(highest, [{ at: capacity }], true);
    const returning = (
      rung: number,
      kind: "vacated" | "lingering",
      share: (fate: Fate, rule: number) => number,
    ): number => {
      const found = rungs[kind === "vacated" ? rung - 1 : rung]?.fates;
      const perDeparture = streams.reduce(
        (sum, own) => sum + (found ? own.perDeparture * own[kind] * share(found[own.rule], own.rule) : 0),
        0,
      );
      return rungs[rung].departures * perDeparture;
    };
    const starts = (fate: Fate): number => fate.success + fate.late;
    const orbits = (fate: Fate, rule: number): number => (policies[rule] ? fate.refused + fate.late : 0);
    this.returnsIn = rungs.map((_, rung) => returning(rung, "lingering", starts));
    this.returnsUp = rungs.map((_, rung) => returning(rung, "vacated", orbits) + returning(rung, "lingering", orbits));
    // A departure whose caller is let in again at once changes nothing.
    this.level = new OrbitLevel(
      rungs.map((own, rung) => ({ ...own, departures: own.departures - returning(rung, "vacated", starts) })),
    );
    this.rates = this.levels.map(({ middle }) => {
      const rates = new Float64Array(streams.length * rungs.length);
      for (let rung = 0; rung < rungs.length; rung++) {
        model.ratesAt(rung, middle).forEach((rate, stream) => {
          rates[stream * rungs.length + rung] = rate;
        });
      }
      return rates;
    });
  }

  /** Sets a level's rates to those of first attempts. With `returning`, late ones stay on the level. */
  private addFirstAttempts(index: number, factor: number, returning: boolean): void {
    const { rungs, streams, policies } = this.model;
    const { births, up } = this.level;
    const rates = this.rates[index];
    births.set(this.returnsIn);
    up.set(this.returnsUp);
    streams.forEach(({ rule }, stream) => {
      const orbits = policies[rule] !== undefined;
      for (let rung = 0; rung < rungs.length; rung++) {
        const { refused, late, success } = rungs[rung].fates[rule];
        const rate = factor * rates[stream * rungs.length + rung];
        births[rung] += rate * (orbits && !returning ? success : success + late);
        if (orbits) up[rung] += rate * (refused + late);
      }
    });
  }

  /** The orbit on a level as one of its requests meets it, when each of the others retries at `scale` times `guess`. */
  private partsAt(index: number, factor: number, guess: readonly Part[], scale: number): Part[] {
    const { rungs, policies, streams } = this.model;
    const { level, orbiting } = this;
    const others = this.levels[index].middle - 1;
    this.addFirstAttempts(index, factor, true);
    guess.forEach(({ rate }, part) => {
      for (let rung = 0; rung < rungs.length; rung++) {
        const { late, success } = rungs[rung].fates[orbiting[part]];
        level.births[rung] += others * scale * rate * (late + success);
      }
    });
    level.settle();
    let population = 0;
    const parts = orbiting.map((rule) => {
      const congestion = level.congestion(rule);
      const orbit = orbitOf(policies[rule] as RetryPolicy, congestion);
      const first = streams.reduce(
        (sum, own, stream) => (own.rule === rule ? sum + this.rates[0][stream * rungs.length] : sum),
        1e-100,
      );
      const rate = first * (congestion.failure + 1e-100) * orbit.retries;
      population += rate * orbit.pause;
      return { ...orbit, rate };
    });
    for (const part of parts) part.rate /= population;
    return parts;
  }

  /** Where a failure on the level below lands, by the distribution that `partsAt` left. */
  private landing(index: number): Float64Array {
    const { rungs, streams, policies } = this.model;
    const { probability, top } = this.level;
    const landing = new Float64Array(rungs.length + 1);
    let total = 0;
    streams.forEach(({ rule }, stream) => {
      for (let rung = 0; policies[rule] && rung < rungs.length; rung++) {
        const { refused, late } = rungs[rung].fates[rule];
        const weight = probability[rung] * this.rates[index - 1][stream * rungs.length + rung] + 1e-200;
        landing[rung] += weight * (refused + late * (1 - top[rung]));
        landing[rung + 1] += weight * late * top[rung];
        total += weight * (refused + late);
      }
    });
    if (!(total > 0)) landing[rungs.length - 1] = total = 1;
    return landing.subarray(0, rungs.length).map((flow) => flow / total);
  }

  /** From the lowest level up. Under backoff the sleeps and the congestion decide each other. */
  private describeOrbit(factor: number): { parts: Part[][]; landings: (Float64Array | undefined)[] } {
    const parts: Part[][] = [[]];
    const landings: (Float64Array | undefined)[] = [undefined];
    const backsOff = this.model.policies.some((policy) => policy && policy.backoff !== 1);
    const total = (list: readonly Part[]): number => list.reduce((sum, { rate }) => sum + rate, 0);
    for (let index = 1; index < this.levels.length; index++) {
      const guess = parts[index - 1];
      const residual = (logScale: number): number => {
        parts[index] = this.partsAt(index, factor, guess, Math.exp(logScale));
        return logScale - Math.log(total(parts[index]) / total(guess));
      };
      if (backsOff && index > 1) new RootFinder(-80, 80).find(residual, 1e-10);
      else residual(0);
      landings.push(this.landing(index));
    }
    return { parts, landings };
  }

  private addRetries(index: number, parts: readonly Part[]): void {
    const { rungs } = this.model;
    const { births, down, downAndIn } = this.level;
    down.fill(0);
    downAndIn.fill(0);
    parts.forEach(({ rate, last, succeeds, fails }, part) => {
      const attempts = this.levels[index].middle * rate;
      for (let rung = 0; rung < rungs.length; rung++) {
        const { refused, late, success } = rungs[rung].fates[this.orbiting[part]];
        births[rung] += attempts * fails * late * (1 - last);
        downAndIn[rung] += attempts * (succeeds * success + fails * late * last);
        down[rung] += attempts * fails * refused * last;
      }
    });
  }

  /** The distribution on each level, and the levels' probabilities. */
  private passLevels(
    factor: number,
    parts: readonly Part[][],
    landings: readonly (Float64Array | undefined)[],
  ): [Float64Array[], OrbitWeights] {
    const { level, levels } = this;
    if (levels.length === 1) {
      this.addFirstAttempts(0, factor, true);
      level.settle();
      return [[level.probability], { probability: [1] }];
    }
    const [distributions, up, down]: [Float64Array[], number[], number[]] = [[], [], []];
    const descending = new Float64Array(this.model.rungs.length);
    for (let index = levels.length - 1; index >= 0; index--) {
      this.addFirstAttempts(index, factor, false);
      this.addRetries(index, parts[index]);
      const isTop = index === levels.length - 1;
      level.pass(descending, landings[index], isTop);
      distributions[index] = level.probability.slice();
      down[index] = level.flowDown();
      up[index] = isTop ? down[index] : level.flowUp();
    }
    return [distributions, orbitWeights(levels, up, down)];
  }

  private retriesOf(
    part: number,
    parts: readonly Part[][],
    distributions: readonly Float64Array[],
    weights: readonly number[],
  ): Retries {
    const { rungs } = this.model;
    const rule = this.orbiting[part];
    const [succeeding, failing] = [new Float64Array(rungs.length), new Float64Array(rungs.length)];
    let [attempts, aborts, time] = [0, 0, 0];
    for (let index = 1; index < this.levels.length; index++) {
      const { rate, last, succeeds, fails, pause } = parts[index][part];
      const flow = (weights[index] + (index === 1 ? 1e-100 : 0)) * this.levels[index].middle * rate;
      for (let rung = 0; rung < rungs.length; rung++) {
        const { refused, late, success } = rungs[rung].fates[rule];
        const here = flow * distributions[index][rung];
        const all = here * (succeeds * success + fails * (refused + late));
        succeeding[rung] += here * succeeds;
        failing[rung] += here * fails;
        attempts += all;
        time += all * pause;
        aborts += here * fails * (refused + late) * last;
      }
    }
    const fate = new Fate();
    rungs.forEach(
      ({ fates }, rung) => void fate.add(fates[rule], succeeding[rung] / attempts, failing[rung] / attempts),
    );
    return { fate, abort: aborts / attempts, pause: time / attempts };
  }

  /** The steady state when first attempts arrive at `factor` times the model's rates. */
  solve(factor: number): RetrialSolution {
    const { rungs, streams, policies } = this.model;
    const { parts, landings } = this.describeOrbit(factor);
    const [distributions, { probability: weights, storm }] = this.passLevels(factor, parts, landings);
    const probability = new Float64Array(rungs.length);
    const seen = new Float64Array(streams.length * rungs.length);
    distributions.forEach((distribution, index) => {
      const rates = this.rates[index];
      for (let rung = 0; rung < rungs.length; rung++) {
        const weight = weights[index] * distribution[rung];
        probability[rung] += weight;
        for (let at = rung; at < seen.length; at += rungs.length) seen[at] += weight * rates[at];
      }
    });
    const departures = rungs.map((own, rung) => probability[rung] * own.departures + 1e-300);
    const allDepartures = departures.reduce((sum, flow) => sum + flow, 0);
    const fates = streams.map(({ rule, vacated, lingering, repeated }, stream) => {
      const arrivals = probability.map((weight, rung) => seen[stream * rungs.length + rung] + 1e-200 * weight);
      const all = arrivals.reduce((sum, flow) => sum + flow, 0);
      const fate = new Fate();
      const random = 1 - vacated - lingering - repeated;
      fate.refused = repeated;
      rungs.forEach(({ fates: byRule }, rung) => {
        const prompt = vacated * (departures[rung + 1] ?? 0) + lingering * departures[rung];
        fate.add(byRule[rule], (random * arrivals[rung]) / all + prompt / allDepartures);
      });
      return fate;
    });
    const retries = policies.map(
      (policy, rule) => policy && this.retriesOf(this.orbiting.indexOf(rule), parts, distributions, weights),
    );
    const failing = (index: number): number =>
      1 -
      Math.min(
        ...this.orbiting.map((rule) =>
          distributions[index].reduce((sum, p, rung) => sum + p * rungs[rung].fates[rule].success, 0),
        ),
      );
    return {
      probability,
      fates,
      retries,
      storm: storm && { calm: failing(storm.calm), stormy: failing(storm.stormy), share: storm.share },
    };
  }
}
