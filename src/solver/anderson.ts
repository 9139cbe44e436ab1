import { dot } from "../markov/chain/vectors";

/** Earlier steps that are combined. */
const MEMORY = 6;
const RIDGE = 1e-9;

/** Solves a small symmetric positive definite system in place, by elimination. */
function solveNormalEquations(matrix: number[][], right: number[]): number[] {
  const size = right.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row][pivot] / matrix[pivot][pivot];
      for (let column = pivot; column < size; column++) matrix[row][column] -= factor * matrix[pivot][column];
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) right[row] -= matrix[row][column] * right[column];
    right[row] /= matrix[row][row];
  }
  return right;
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let index = 0; index < a.length; index++) result[index] = a[index] - b[index];
  return result;
}

/** Anderson acceleration of x ← x + r(x): the next point combines the last few so that their steps r cancel in least squares. */
export class Anderson {
  private moves: Float64Array[] = [];
  private changes: Float64Array[] = [];
  /** The products of `changes` with each other. */
  private products: number[][] = [];
  private last: { point: Float64Array; step: Float64Array } | undefined;

  forget(): void {
    this.moves = [];
    this.changes = [];
    this.products = [];
    this.last = undefined;
  }

  /** Keeps what it has learnt of the map, for a nearby one. */
  moveOn(): void {
    this.last = undefined;
  }

  private remember(move: Float64Array, change: Float64Array): void {
    const { moves, changes, products } = this;
    if (moves.length === MEMORY) for (const list of [moves, changes, products, ...products]) list.shift();
    const row = changes.map((earlier) => dot(earlier, change));
    for (let index = 0; index < row.length; index++) products[index].push(row[index]);
    products.push([...row, dot(change, change) * (1 + RIDGE) + 1e-300]);
    moves.push(move);
    changes.push(change);
  }

  next(point: Float64Array, step: Float64Array): Float64Array {
    const { last, moves, changes } = this;
    if (last) this.remember(difference(point, last.point), difference(step, last.step));
    this.last = { point, step };
    const weights = solveNormalEquations(
      this.products.map((row) => [...row]),
      changes.map((change) => dot(change, step)),
    );
    const next = new Float64Array(point.length);
    for (let index = 0; index < next.length; index++) next[index] = point[index] + step[index];
    for (let earlier = 0; earlier < weights.length; earlier++) {
      const weight = weights[earlier];
      const move = moves[earlier];
      const change = changes[earlier];
      for (let index = 0; index < next.length; index++) next[index] -= weight * (move[index] + change[index]);
    }
    return next;
  }
}
