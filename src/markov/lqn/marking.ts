import { modelError } from "../../model/diagnostic";
import { withRoom } from "../chain/growing";
import type { Leaf } from "./terms";

/**
 * Threads that fork, and their forks, are labelled, so that their strands can find them. A token packs a leaf with the label of
 * the thread or fork that it works for (its owner) and, if it is one, its own. Label 0 is none.
 */
const LABEL_BITS = 6;
const LABELS = 1 << LABEL_BITS;

export const leafId = (token: number): number => token >>> (2 * LABEL_BITS);
const ownerIn = (token: number): number => (token >>> LABEL_BITS) & (LABELS - 1);
const labelIn = (token: number): number => token & (LABELS - 1);
const pack = (id: number, owner: number, label: number): number => (((id << LABEL_BITS) | owner) << LABEL_BITS) | label;

function scramble(a: number, b: number): number {
  const mixed = Math.imul(a ^ Math.imul(b + 1, 0x85ebca6b), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** The state that is being changed: runs of equal tokens, as pairs of a token and its count. */
export class Marking {
  words: Int32Array = new Int32Array(64);
  runs = 0;

  constructor(private readonly leaves: readonly Leaf[]) {}

  load(words: Int32Array, start: number, end: number): void {
    this.words = withRoom(this.words, end - start);
    for (let i = start; i < end; i++) this.words[i - start] = words[i];
    this.runs = (end - start) >> 1;
  }

  leaf(run: number): Leaf {
    return this.leaves[leafId(this.words[2 * run])];
  }

  last(): Leaf | undefined {
    return this.runs > 0 ? this.leaf(this.runs - 1) : undefined;
  }

  count(run: number): number {
    return this.words[2 * run + 1];
  }

  owner(run: number): number {
    return ownerIn(this.words[2 * run]);
  }

  label(run: number): number {
    return labelIn(this.words[2 * run]);
  }

  /** The first run that passes the test, or -1. */
  find(test: (leaf: Leaf, run: number) => boolean): number {
    for (let run = 0; run < this.runs; run++) if (test(this.leaf(run), run)) return run;
    return -1;
  }

  /** The sum of `weight` over all tokens. */
  total(weight: (leaf: Leaf, run: number) => number | boolean): number {
    let total = 0;
    for (let run = 0; run < this.runs; run++) total += this.count(run) * Number(weight(this.leaf(run), run));
    return total;
  }

  /** Adds a token, at the back of its queue if it has one. */
  add(leaf: Leaf, owner = 0, label = 0, atFront = false): void {
    const token = pack(leaf.id, owner, label);
    if (this.words.length < 2 * this.runs + 2) this.words = withRoom(this.words, 2 * this.runs + 2);
    const { words } = this;
    let run = 0;
    if (leaf.order === 0) while (run < this.runs && words[2 * run] < token && this.leaf(run).order === 0) run++;
    else for (run = this.runs; run > 0 && this.leaf(run - 1).order >= leaf.order + (atFront ? 0 : 1); ) run--;
    if (run < this.runs && words[2 * run] === token) words[2 * run + 1]++;
    else if (run > 0 && words[2 * run - 2] === token) words[2 * run - 1]++;
    else {
      for (let i = 2 * this.runs++ - 1; i >= 2 * run; i--) words[i + 2] = words[i];
      words[2 * run] = token;
      words[2 * run + 1] = 1;
    }
  }

  /** Takes one token out of a run. */
  remove(run: number): void {
    const { words } = this;
    if (--words[2 * run + 1] > 0) return;
    let gap = 2;
    if (run > 0 && run + 1 < this.runs && words[2 * run - 2] === words[2 * run + 2]) {
      words[2 * run - 1] += words[2 * run + 3];
      gap = 4;
    }
    this.runs -= gap >> 1;
    for (let i = 2 * run; i < 2 * this.runs; i++) words[i] = words[i + gap];
  }

  freeLabel(): number {
    for (let label = 1; label < LABELS; label++) if (this.find((_, run) => this.label(run) === label) < 0) return label;
    throw modelError(
      "too-many-states",
      `The exact method follows at most ${LABELS - 1} forks and forking requests at once.`,
    );
  }

  /** Renames the labels by what their threads are doing, so that states that differ only in labels are one. */
  canonicalize(): void {
    const { words, runs } = this;
    const labels: number[] = [];
    for (let run = 0; run < runs; run++) if (this.label(run) > 0) labels.push(this.label(run));
    if (labels.length === 0 || (labels.length === 1 && labels[0] === 1)) return;
    let signature: number[] = [];
    for (let round = 0; round < 3; round++) {
      const refined: number[] = [];
      for (let run = 0; run < runs; run++) {
        const [leaf, owner, label] = [this.leaf(run), this.owner(run), this.label(run)];
        const own = scramble(scramble(leaf.id, this.count(run)), leaf.order === 0 ? -1 : run);
        if (owner > 0) refined[owner] = (refined[owner] ?? 0) + scramble(own, signature[label] ?? 0);
        if (label > 0) refined[label] = (refined[label] ?? 0) + scramble(own + 1, signature[owner] ?? 0);
      }
      signature = refined;
    }
    labels.sort((a, b) => signature[a] - signature[b]);
    for (let run = 0; run < runs; run++) {
      const [old, count] = [words[2 * run], words[2 * run + 1]];
      const token = pack(leafId(old), labels.indexOf(ownerIn(old)) + 1, labels.indexOf(labelIn(old)) + 1);
      let at = run;
      if (this.leaf(run).order === 0) {
        for (; at > 0 && words[2 * at - 2] > token; at--) words.copyWithin(2 * at, 2 * at - 2, 2 * at);
      }
      words[2 * at] = token;
      words[2 * at + 1] = count;
    }
  }
}
