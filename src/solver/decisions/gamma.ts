/** ln Γ(x) for x > 0, by Stirling's series after raising x past 12. */
function logGamma(x: number): number {
  let raised = x;
  let product = 1;
  while (raised < 12) product *= raised++;
  const square = 1 / (raised * raised);
  const series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / raised;
  return (raised - 0.5) * Math.log(raised) - raised + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** A constant time is taken as a gamma of this shape, which is within 2% of its mean. */
const LARGEST_SHAPE = 2500;
const PRECISION = 1e-13;

/** A time with mean 1 and a gamma distribution, split at a limit. Both sides keep their relative precision. */
export class GammaSplit {
  /** P(X ≤ limit) and P(X > limit). */
  below = 0;
  above = 0;
  /** E[X; X ≤ limit] and E[X; X > limit]. */
  meanBelow = 0;
  meanAbove = 0;
  private readonly shape: number;
  private readonly logNorm: number;

  constructor(cvSquared: number) {
    this.shape = Math.min(LARGEST_SHAPE, 1 / cvSquared);
    this.logNorm = logGamma(this.shape + 1);
  }

  at(limit: number): this {
    const { shape } = this;
    const x = Math.min(shape * limit, 1e100);
    const term = x > 0 ? Math.exp(shape * Math.log(x) - x - this.logNorm) : 0;
    if (x < shape + 1) {
      let sum = 0;
      for (let k = 1, next = x / (shape + 1); next > PRECISION * sum; next *= x / (shape + ++k)) sum += next;
      this.meanBelow = term * sum;
      this.below = this.meanBelow + term;
      this.above = 1 - this.below;
    } else {
      this.above = term > 0 ? term * shape * this.continuedFraction(x) : 0;
      this.below = 1 - this.above;
      this.meanBelow = this.below - term;
    }
    this.meanAbove = this.above + term;
    return this;
  }

  /** Γ(shape, x) · e^x / x^shape, by Lentz's method. */
  private continuedFraction(x: number): number {
    const { shape } = this;
    let b = x + 1 - shape;
    let c = 1e300;
    let d = 1 / b;
    let fraction = d;
    for (let k = 1; Math.abs(c * d - 1) > PRECISION; k++) {
      const a = k * (shape - k);
      b += 2;
      d = 1 / (b + a * d);
      c = b + a / c;
      fraction *= c * d;
    }
    return fraction;
  }
}
