/** Earlier steps that are combined. */
const MEMORY = 6;
const RIDGE = 1e-9;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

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

/**
 * Anderson acceleration of x ← g(x): the next point combines the last few so that their residuals g(x) − x
 * cancel in least squares, and moves `damping` of the way along the combined residual.
 */
export class Anderson {
  private moves: Float64Array[] = [];
  private changes: Float64Array[] = [];
  private last: { point: Float64Array; residual: Float64Array } | undefined;

  forget(): void {
    this.moves = [];
    this.changes = [];
    this.last = undefined;
  }

  next(point: Float64Array, residual: Float64Array, damping: number): Float64Array {
    const { last, moves, changes } = this;
    if (last) {
      moves.push(point.map((value, index) => value - last.point[index]));
      changes.push(residual.map((value, index) => value - last.residual[index]));
      if (moves.length > MEMORY) {
        moves.shift();
        changes.shift();
      }
    }
    this.last = { point, residual };
    const matrix = changes.map((a) =>
      changes.map((b) => dot(a, b) * (a === b ? 1 + RIDGE : 1) + (a === b ? 1e-300 : 0)),
    );
    const weights = solveNormalEquations(
      matrix,
      changes.map((change) => dot(change, residual)),
    );
    const next = point.map((value, index) => value + damping * residual[index]);
    weights.forEach((weight, step) => {
      const move = moves[step];
      const change = changes[step];
      for (let index = 0; index < next.length; index++) next[index] -= weight * (move[index] + damping * change[index]);
    });
    return next;
  }
}
