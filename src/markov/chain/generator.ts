import { withRoom } from "./growing";

/** The target of a transition that leaves the chain. */
export const ABSORBED = -1;

/** The rates of a continuous-time Markov chain, sparse and by target. */
export interface Generator {
  readonly size: number;
  /** Transitions into state s are those from `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  readonly source: Int32Array;
  readonly rate: Float64Array;
  /** Total rate out of each state, absorption included. */
  readonly exit: Float64Array;
}

/** Collects transitions, source by source in ascending order, each with a label of the caller's. */
export class Transitions {
  count = 0;
  sources = 0;
  /** Transitions out of state s are those from `starts[s]` up to `starts[s + 1]`. */
  starts: Int32Array = new Int32Array(128);
  target: Int32Array = new Int32Array(512);
  rate: Float64Array = new Float64Array(512);
  label: Int32Array = new Int32Array(512);

  add(target: number, rate: number, label = 0): void {
    const at = this.count++;
    if (at === this.target.length) {
      this.target = withRoom(this.target, at + 1);
      this.rate = withRoom(this.rate, at + 1);
      this.label = withRoom(this.label, at + 1);
    }
    this.target[at] = target;
    this.rate[at] = rate;
    this.label[at] = label;
  }

  endSource(): void {
    this.starts = withRoom(this.starts, ++this.sources + 1);
    this.starts[this.sources] = this.count;
  }

  /** Transitions from a state to itself change nothing and are left out. */
  toGenerator(): Generator {
    const { sources: size, target } = this;
    const starts = new Int32Array(size + 2);
    const exit = new Float64Array(size);
    for (let from = 0; from < size; from++) {
      for (let t = this.starts[from]; t < this.starts[from + 1]; t++) {
        if (target[t] === from) continue;
        exit[from] += this.rate[t];
        if (target[t] !== ABSORBED) starts[target[t] + 2]++;
      }
    }
    for (let state = 0; state < size; state++) starts[state + 2] += starts[state + 1];
    const source = new Int32Array(starts[size + 1]);
    const rate = new Float64Array(source.length);
    for (let from = 0; from < size; from++) {
      for (let t = this.starts[from]; t < this.starts[from + 1]; t++) {
        if (target[t] === from || target[t] === ABSORBED) continue;
        const at = starts[target[t] + 1]++;
        source[at] = from;
        rate[at] = this.rate[t];
      }
    }
    return { size, starts, source, rate, exit };
  }
}
