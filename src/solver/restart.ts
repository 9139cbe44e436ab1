/** Where the next solution of a sweep begins: the last ones, carried on as a polynomial while the steps stay equal. */
export class Restart {
  private solutions: Float64Array[] = [];

  remember(solution: Float64Array): void {
    this.solutions = [solution, ...this.solutions.slice(0, 2)];
  }

  get isWarm(): boolean {
    return this.solutions.length > 0;
  }

  forget(): void {
    this.solutions = [];
  }

  /** `equalSteps` counts the steps, this one included, by which the parameters have moved alike. */
  guess(size: number, equalSteps: number): Float64Array {
    this.solutions = this.solutions.filter(({ length }) => length === size);
    const known = Math.min(this.solutions.length, Math.max(1, equalSteps));
    const weights = [[], [1], [2, -1], [3, -3, 1]][known];
    const guess = new Float64Array(size);
    weights.forEach((weight, age) => {
      const solution = this.solutions[age];
      for (let index = 0; index < size; index++) guess[index] += weight * solution[index];
    });
    for (let index = 0; index < size; index++) guess[index] = Math.max(0, guess[index]);
    return guess;
  }
}
