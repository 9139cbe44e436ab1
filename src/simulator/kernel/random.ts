import { Shape } from "../terms";

/** Marsaglia and Tsang's ziggurat for the exponential density: 256 layers of equal area. */
const TAIL: f64 = 7.69711747013105;
const LAYER_AREA: f64 = 3.949659822581557e-3;
/** For each layer: its right edge, and the density there. */
const EDGES: usize = memory.data(258 * 16, 16);

function edge(layer: i32): f64 {
  return load<f64>((<usize>layer) << 4, EDGES);
}

function height(layer: i32): f64 {
  return load<f64>((<usize>layer) << 4, EDGES + 8);
}

for (let layer = 0; layer <= 256; layer++) {
  let x: f64 = 0;
  if (layer === 0) x = LAYER_AREA / Math.exp(-TAIL);
  else if (layer === 1) x = TAIL;
  else if (layer < 256) x = -Math.log(LAYER_AREA / edge(layer - 1) + height(layer - 1));
  store<f64>(EDGES + 16 * layer, x);
  store<f64>(EDGES + 16 * layer, Math.exp(-x), 8);
}

/** The 64-bit constants of SplitMix64. */
const INCREMENT: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_FACTOR: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_FACTOR: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;

function mix(state: u64): u64 {
  let bits = (state ^ (state >> 30)) * FIRST_FACTOR;
  bits = (bits ^ (bits >> 27)) * SECOND_FACTOR;
  return bits ^ (bits >> 31);
}

/** The top 52 bits as a number in [0, 1). */
function fraction(bits: u64): f64 {
  return reinterpret<f64>((bits >> 12) | ((<u64>0x3ff) << 52)) - 1;
}

/** One stream of random numbers (Steele, Lea and Flood's SplitMix64). */
export class Random {
  private state: u64;

  /** Streams start at scattered points of one cycle of 2^64 numbers. */
  constructor(seed: u64, stream: u64) {
    this.state = mix(mix(seed + INCREMENT) + stream);
  }

  /** In [0, 1). */
  uniform(): f64 {
    return fraction(this.bits());
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: i32): i32 {
    return <i32>(((this.bits() >> 32) * <u64>count) >> 32);
  }

  /** With mean 1. */
  exponential(): f64 {
    const bits = this.bits();
    const layer = <i32>(bits & 255);
    const x = fraction(bits) * edge(layer);
    return x < edge(layer + 1) ? x : this.outsideLayer(layer, x);
  }

  /** With mean 1. `parameter` is the shape of a gamma or Pareto distribution, or the chance of the longer exponential. */
  shaped(shape: Shape, parameter: f64): f64 {
    if (shape === Shape.Constant) return 1;
    if (shape === Shape.Uniform) return 2 * this.uniform();
    if (shape === Shape.Gamma) return this.gamma(parameter) / parameter;
    if (shape === Shape.Pareto) return ((parameter - 1) / parameter) * Math.exp(this.exponential() / parameter);
    // Two exponentials that each carry half of the mean.
    return (0.5 * this.exponential()) / (this.uniform() < parameter ? parameter : 1 - parameter);
  }

  private bits(): u64 {
    this.state += INCREMENT;
    return mix(this.state);
  }

  private outsideLayer(layer: i32, x: f64): f64 {
    if (layer === 0) return TAIL + this.exponential();
    const y = height(layer) + this.uniform() * (height(layer + 1) - height(layer));
    return y < Math.exp(-x) ? x : this.exponential();
  }

  /** With scale 1, by Marsaglia and Tsang's squeeze. `shape` is at least 1. */
  private gamma(shape: f64): f64 {
    const d = shape - 1.0 / 3.0;
    const c = 1 / Math.sqrt(9 * d);
    while (true) {
      const x = this.normal();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** By rejection from the exponential, which is cheap here. */
  private normal(): f64 {
    while (true) {
      const x = this.exponential();
      if (2 * this.exponential() > (x - 1) * (x - 1)) return copysign<f64>(x, this.uniform() - 0.5);
    }
  }
}
