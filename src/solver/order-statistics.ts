/** Order statistics of independent times that are known by mean and variance. */

export interface Moments {
  mean: number;
  variance: number;
}

/** P(T > t) is 1 before `shift` and `mass · exp(−(t − shift) / tail)` from there. It matches any two moments. */
interface Fit {
  readonly shift: number;
  readonly mass: number;
  readonly tail: number;
}

function fitTail({ mean, variance }: Moments): Fit {
  const deviation = Math.sqrt(variance);
  if (deviation <= mean) return { shift: mean - deviation, mass: 1, tail: Math.max(deviation, 1e-9 * mean) };
  const tail = (variance + mean * mean) / (2 * mean);
  return { shift: 0, mass: mean / tail, tail };
}

/** The larger of two times, from max = a + b − min and the closed form of the minimum. */
export function slowerOf(a: Moments, b: Moments): Moments {
  if (!(a.mean > 0)) return b;
  if (!(b.mean > 0)) return a;
  const [early, late] = [fitTail(a), fitTail(b)].sort((x, y) => x.shift - y.shift);
  const survival = early.mass * Math.exp((early.shift - late.shift) / early.tail);
  const tail = 1 / (1 / early.tail + 1 / late.tail);
  const both = survival * late.mass * tail;
  const minimum = early.shift + early.tail * (early.mass - survival) + both;
  const between = early.mass * (early.shift + early.tail) - survival * (late.shift + early.tail);
  const minimumSquare = early.shift ** 2 + 2 * early.tail * between + 2 * both * (late.shift + tail);
  const mean = a.mean + b.mean - minimum;
  const square = a.variance + a.mean ** 2 + b.variance + b.mean ** 2 - minimumSquare;
  return { mean, variance: Math.max(0, square - mean * mean) };
}

/** The time at which `quorum` of the times have ended, by the midpoint rule on P(fewer have ended by t). */
export function quorumOf(times: readonly Moments[], quorum: number): Moments {
  const points = 600;
  const fits = times.filter((time) => time.mean > 0).map(fitTail);
  const needed = quorum - (times.length - fits.length);
  if (needed <= 0) return { mean: 0, variance: 0 };
  const horizon = fits.map(({ shift, tail }) => shift + 16 * tail).sort((a, b) => a - b)[needed - 1];
  const ended = new Float64Array(needed);
  let mean = 0;
  let square = 0;
  for (let point = 0; point < points; point++) {
    // t = horizon · u² puts the points where the probability changes.
    const u = (point + 0.5) / points;
    const time = horizon * u * u;
    ended.fill(0)[0] = 1;
    for (const { shift, mass, tail } of fits) {
      const running = time < shift ? 1 : mass * Math.exp((shift - time) / tail);
      for (let count = needed - 1; count >= 0; count--) {
        ended[count] = ended[count] * running + (count > 0 ? ended[count - 1] * (1 - running) : 0);
      }
    }
    const area = (ended.reduce((sum, probability) => sum + probability) * 2 * horizon * u) / points;
    mean += area;
    square += 2 * time * area;
  }
  return { mean, variance: Math.max(0, square - mean * mean) };
}
