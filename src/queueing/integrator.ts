import { factorize, identity, type Matrix, plus, zeros } from "./matrix";

/** The right-hand side of an autonomous system. */
export type Drift = (state: Float64Array) => Float64Array;

/** Beside those that end on a time that was asked for. */
const MOST_STEPS = 3000;
const JACOBIAN_LIFE = 5;
const MOST_ROCKING = 12;
const GAMMA = 1 / (2 + Math.SQRT2);

/**
 * Shampine and Reichelt's Rosenbrock pair of orders 2 and 3. It is L-stable, so fast rates do not shorten its steps,
 * and it chooses each step to keep the error within `tolerance`, relative to `scale` or to the value if that is larger.
 */
export class StiffIntegrator {
  time = 0;
  steps = 0;
  private step = Number.NaN;
  private known: Matrix | undefined;
  private age = 0;
  private rocking = 0;

  constructor(
    private readonly drift: Drift,
    public state: Float64Array,
    private readonly scale: number,
    private readonly tolerance = 1e-5,
  ) {}

  /** Returns false if it gives up before `end`. */
  advanceTo(end: number): boolean {
    if (Number.isNaN(this.step) && end > 0) this.step = 1e-6 * end;
    while (this.time < end) {
      const slope = this.drift(this.state);
      // The method keeps its order with an old Jacobian, so a new one is made only now and then, or after a failure.
      let fresh = false;
      for (let failed = false; ; failed = true) {
        if (!fresh && (failed || !this.known || ++this.age > JACOBIAN_LIFE))
          [this.known, this.age, fresh] = [this.jacobian(slope), 0, true];
        if (++this.steps > MOST_STEPS) return false;
        const last = this.step >= end - this.time;
        const step = last ? end - this.time : this.step;
        const { next, error } = this.attempt(step, slope, this.known as Matrix);
        if (!(error <= 1) && !fresh) continue;
        if (!(last && error <= 1))
          this.step = step * (error >= 0 ? Math.min(5, Math.max(0.1, 0.8 / Math.cbrt(error))) : 0.1);
        if (!(error <= 1)) continue;
        if (last) this.steps--;
        // Astride a corner of the drift, the method can rock in place at one length of step. Short steps get it over.
        this.rocking = Math.abs(this.step / step - 1) < 0.1 && !last ? this.rocking + 1 : 0;
        if (this.rocking > MOST_ROCKING) this.step /= 100;
        [this.state, this.time] = [next, last ? end : this.time + step];
        break;
      }
    }
    return true;
  }

  private jacobian(slope: Float64Array): Matrix {
    const jacobian = zeros(slope.length, slope.length);
    this.state.forEach((value, j) => {
      const nudge = 1e-8 * Math.max(Math.abs(value), 1e-2 * this.scale);
      this.drift(this.state.with(j, value + nudge)).forEach((moved, i) => {
        jacobian[i][j] = (moved - slope[i]) / nudge;
      });
    });
    return jacobian;
  }

  private attempt(step: number, slope: Float64Array, jacobian: Matrix): { next: Float64Array; error: number } {
    const { state } = this;
    const solve = factorize(plus(identity(state.length), jacobian, -step * GAMMA));
    const first = solve(slope);
    const middle = this.drift(state.map((value, i) => value + (step * first[i]) / 2));
    const second = solve(middle.map((value, i) => value - first[i])).map((value, i) => value + first[i]);
    const next = state.map((value, i) => value + step * second[i]);
    const third = solve(
      this.drift(next).map(
        (value, i) => value - (6 + Math.SQRT2) * (second[i] - middle[i]) - 2 * (first[i] - slope[i]),
      ),
    );
    // Filtering the estimate keeps stiff components, which the method damps, from being taken for error.
    const errors = solve(first.map((value, i) => (step / 6) * (value - 2 * second[i] + third[i])));
    const allowed = (i: number): number => this.tolerance * Math.max(Math.abs(next[i]), this.scale);
    return { next, error: errors.reduce((most, error, i) => Math.max(most, Math.abs(error) / allowed(i)), 0) };
  }
}
