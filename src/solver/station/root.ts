/**
 * The root of an increasing function within [lowest, highest], or the end at which it is nearest. Secant steps
 * are kept inside a bracket. The function's last call is at the value returned.
 */
export class RootFinder {
  /** Where the last search ended, and the slope there: the next begins from them. */
  at = 0;
  private slope = 1;

  constructor(
    private readonly lowest: number,
    private readonly highest: number,
  ) {}

  find(residual: (x: number) => number, tolerance: number): number {
    let low = -Infinity;
    let high = Infinity;
    let reach = 1;
    let x = Math.min(this.highest, Math.max(this.lowest, this.at));
    let value = residual(x);
    for (let step = 0, lastSize = Infinity; step < 100 && Math.abs(value) > tolerance; step++) {
      if (value < 0) low = x;
      else high = x;
      if (low >= this.highest || high <= this.lowest || high - low < 1e-14) break;
      let next = x - value / this.slope;
      if (high - low < Infinity) {
        const isSlow = step % 3 === 2 && Math.abs(value) > lastSize / 4;
        if (isSlow || !(next > low && next < high)) next = (low + high) / 2;
      } else {
        next = Math.min(x + reach, this.highest, Math.max(x - reach, this.lowest, next));
        reach *= 3;
      }
      if (step % 3 === 0) lastSize = Math.abs(value);
      const nextValue = residual(next);
      const slope = (nextValue - value) / (next - x);
      this.slope = slope > 0 && slope < Infinity ? slope : this.slope / 10;
      x = next;
      value = nextValue;
    }
    this.at = x;
    this.slope = Math.max(this.slope, 1e-12);
    return value;
  }
}
