import { withRoom } from "./growing";

/** Numbers the distinct sequences of integers that it is shown, and keeps them end to end in one array. */
export class StateTable {
  count = 0;
  /** State s is `words[starts[s]]` up to `words[starts[s + 1]]`. */
  words: Int32Array = new Int32Array(1024);
  starts: Int32Array = new Int32Array(128);
  private hashes: Int32Array = new Int32Array(128);
  /** Open addressing; a slot holds a state's number plus one. */
  private slots = new Int32Array(256);

  /** The number of the first `length` words of `state`, which is `count - 1` if they are new. */
  numberOf(state: Int32Array, length: number): number {
    let hash = length;
    for (let i = 0; i < length; i++) {
      hash = Math.imul(hash ^ state[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { slots, words, starts, hashes } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = slots[slot] - 1;
      const start = starts[known];
      if (hashes[known] !== hash || starts[known + 1] - start !== length) continue;
      let same = 0;
      while (same < length && words[start + same] === state[same]) same++;
      if (same === length) return known;
    }
    return this.add(state, length, hash, slot);
  }

  at(state: number): Int32Array {
    return this.words.subarray(this.starts[state], this.starts[state + 1]);
  }

  private add(state: Int32Array, length: number, hash: number, slot: number): number {
    const number = this.count++;
    const start = this.starts[number];
    this.words = withRoom(this.words, start + length);
    this.starts = withRoom(this.starts, number + 2);
    this.hashes = withRoom(this.hashes, number + 1);
    for (let i = 0; i < length; i++) this.words[start + i] = state[i];
    this.starts[number + 1] = start + length;
    this.hashes[number] = hash;
    this.slots[slot] = number + 1;
    if (2 * this.count > this.slots.length) this.spread();
    return number;
  }

  private spread(): void {
    const slots = new Int32Array(4 * this.slots.length);
    const mask = slots.length - 1;
    for (let state = 0; state < this.count; state++) {
      let slot = this.hashes[state] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = state + 1;
    }
    this.slots = slots;
  }
}
