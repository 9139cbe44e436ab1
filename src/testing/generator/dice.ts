import { createHash } from "node:crypto";

/** Random choices that depend on a text seed alone, so that a generated model never changes with an engine. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: string) {}

  uniform(least = 0, most = 1): number {
    const digest = createHash("sha1")
      .update(`${this.seed} ${this.throws++}`)
      .digest();
    return least + ((most - least) * digest.readUInt32LE()) / 2 ** 32;
  }

  chance(probability = 0): boolean {
    return this.uniform() < probability;
  }

  between([least, most]: readonly [number, number]): number {
    return Math.floor(this.uniform(least, most + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between([0, items.length - 1])];
  }

  /** Uniform in the logarithm, to three digits. */
  scale(least: number, most: number): number {
    return Number((least * (most / least) ** this.uniform()).toPrecision(3));
  }
}
