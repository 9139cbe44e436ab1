/** A program's random numbers (sfc32). They are apart from the simulator's, so that tuning those alters no program. */
export class Random {
  private a = 0x9e3779b9;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number) {
    this.b = seed | 0;
    this.c = Math.floor(seed / 2 ** 32) | 0;
    for (let turn = 0; turn < 16; turn++) this.next();
  }

  /** Above 0 and below 1. */
  next(): number {
    const bits = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + bits) | 0;
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }

  /** Standard, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** With scale 1, by rejection from a cubed normal (Marsaglia and Tsang). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.next() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.next()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** Counts the arrivals of a unit-rate process up to time `mean`, and leaps over many at once while it is far off. */
  poisson(mean: number): number {
    let count = 0;
    let left = mean;
    while (left > 400) {
      // A leap of half the time left overshoots with a probability below 1e-26.
      const leap = Math.floor(left / 2);
      left -= this.gamma(leap);
      count += leap;
    }
    const gap = (): number => -Math.log(this.next());
    for (let time = gap(); time < left; time += gap()) count++;
    return count;
  }
}
