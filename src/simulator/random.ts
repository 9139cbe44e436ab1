const BATCH = 256;
const TWO_TO_MINUS_32 = 2 ** -32;

/** Marsaglia and Tsang's ziggurat for the exponential density: 256 layers of equal area. */
const TAIL = 7.69711747013105;
const LAYER_AREA = 3.949659822581557e-3;
const STEPS = 2 ** 24;

function buildZiggurat(): { inside: Int32Array; width: Float64Array; height: Float64Array } {
  const edge = new Float64Array(257);
  edge[0] = LAYER_AREA / Math.exp(-TAIL);
  edge[1] = TAIL;
  for (let layer = 2; layer < 256; layer++) {
    edge[layer] = -Math.log(LAYER_AREA / edge[layer - 1] + Math.exp(-edge[layer - 1]));
  }
  return {
    inside: Int32Array.from({ length: 256 }, (_, layer) => (edge[layer + 1] / edge[layer]) * STEPS),
    width: edge.map((x) => x / STEPS),
    height: edge.map((x) => Math.exp(-x)),
  };
}

const ZIGGURAT = buildZiggurat();

/**
 * One stream of random numbers (Doty-Humphrey's sfc32). Variates are made in batches, so that the
 * generator's state stays in registers and a draw is one array read.
 */
export class Random {
  private readonly state = new Int32Array(4);
  private readonly bits = new Int32Array(BATCH);
  private readonly uniforms = new Int32Array(BATCH);
  private readonly exponentials = new Float64Array(BATCH);
  private uniformsLeft = 0;
  private exponentialsLeft = 0;

  /** Streams of one `seed` are independent of each other. */
  constructor(seed: number, stream: number) {
    this.state.set([stream, seed | 0, Math.floor(seed * TWO_TO_MINUS_32) ^ 0x9e3779b9, 1]);
    this.fill(this.bits);
  }

  /** In [0, 1). */
  uniform(): number {
    if (this.uniformsLeft === 0) this.refillUniforms();
    return this.uniforms[--this.uniformsLeft] * TWO_TO_MINUS_32 + 0.5;
  }

  /** With mean 1. */
  exponential(): number {
    if (this.exponentialsLeft === 0) this.refillExponentials();
    return this.exponentials[--this.exponentialsLeft];
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return (this.uniform() * count) | 0;
  }

  /** With scale 1, by Marsaglia and Tsang's squeeze. `shape` is at least 1. */
  gamma(shape: number): number {
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** By rejection from the exponential, which is cheap here. */
  private normal(): number {
    for (;;) {
      const x = this.exponential();
      if (2 * this.exponential() > (x - 1) * (x - 1)) return this.uniform() < 0.5 ? x : -x;
    }
  }

  private fill(out: Int32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let counter = state[3];
    for (let i = 0; i < BATCH; i++) {
      const next = (((a + b) | 0) + counter) | 0;
      counter = (counter + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + next) | 0;
      out[i] = next;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
  }

  private refillUniforms(): void {
    this.fill(this.uniforms);
    this.uniformsLeft = BATCH;
  }

  private refillExponentials(): void {
    const { bits, exponentials } = this;
    const { inside, width, height } = ZIGGURAT;
    this.fill(bits);
    let made = 0;
    for (let i = 0; i < BATCH; i++) {
      const layer = bits[i] & 255;
      const step = bits[i] >>> 8;
      const x = (step + 0.5) * width[layer];
      if (step < inside[layer]) exponentials[made++] = x;
      else if (layer === 0) exponentials[made++] = TAIL - Math.log(1 - this.uniform());
      else if (height[layer] + this.uniform() * (height[layer + 1] - height[layer]) < Math.exp(-x)) {
        exponentials[made++] = x;
      }
    }
    this.exponentialsLeft = made;
  }
}
