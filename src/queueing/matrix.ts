/** Dense matrices, by rows. */
export type Matrix = Float64Array[];

export function zeros(rows: number, columns: number): Matrix {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

export function identity(size: number): Matrix {
  return zeros(size, size).map((row, i) => row.fill(1, i, i + 1));
}

/** a + factor · b */
export function plus(a: Matrix, b: Matrix, factor = 1): Matrix {
  return a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));
}

export function product(a: Matrix, b: Matrix): Matrix {
  return a.map((row) => {
    const result = new Float64Array(b[0].length);
    row.forEach((factor, k) => {
      const other = b[k];
      if (factor !== 0) for (let j = 0; j < result.length; j++) result[j] += factor * other[j];
    });
    return result;
  });
}

/** Factorizes a square matrix with partial pivoting, and returns the function that solves a · x = b. */
export function factorize(matrix: Matrix): (b: Float64Array) => Float64Array {
  const size = matrix.length;
  const rows = matrix.map((row) => row.slice());
  const order = [...rows.keys()];
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best], order[k], order[best]] = [rows[best], rows[k], order[best], order[k]];
    const pivot = rows[k];
    for (let i = k + 1; i < size; i++) {
      const row = rows[i];
      if (row[k] === 0) continue;
      row[k] /= pivot[k];
      for (let j = k + 1; j < size; j++) row[j] -= row[k] * pivot[j];
    }
  }
  return (b) => {
    const x = Float64Array.from(order, (i) => b[i]);
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}

export function inverse(matrix: Matrix): Matrix {
  const columns = identity(matrix.length).map(factorize(matrix));
  return columns.map((_, i) => Float64Array.from(columns, (column) => column[i]));
}
