export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function total(vector: Float64Array): number {
  let result = 0;
  for (let i = 0; i < vector.length; i++) result += vector[i];
  return result;
}

/** Adds `factor` times `addend` to `vector`. */
export function addScaled(vector: Float64Array, factor: number, addend: Float64Array): void {
  for (let i = 0; i < vector.length; i++) vector[i] += factor * addend[i];
}

export function scale(vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
}
