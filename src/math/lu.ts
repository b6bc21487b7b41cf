/** Factors a dense matrix, stored by rows, in place. The function that comes back solves A·x = b for any b. */
export function luSolver(matrix: Float64Array, size: number): (rhs: Float64Array) => Float64Array {
  const order = Int32Array.from({ length: size }, (_, i) => i);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(matrix[order[i] * size + k]) > Math.abs(matrix[order[best] * size + k])) best = i;
    }
    const pivotRow = order[best];
    order[best] = order[k];
    order[k] = pivotRow;
    for (let i = k + 1; i < size; i++) eliminate(matrix, order[i] * size, pivotRow * size, k, size);
  }
  return (rhs) => {
    const x = new Float64Array(size);
    for (let i = 0; i < size; i++) x[i] = rhs[order[i]] - dotOfRuns(matrix, order[i] * size, x, 0, i);
    for (let i = size - 1; i >= 0; i--) {
      const diagonal = order[i] * size + i;
      x[i] = (x[i] - dotOfRuns(matrix, diagonal + 1, x, i + 1, size - i - 1)) / matrix[diagonal];
    }
    return x;
  };
}

function eliminate(matrix: Float64Array, row: number, pivotRow: number, column: number, size: number): void {
  const factor = (matrix[row + column] /= matrix[pivotRow + column]);
  subtractRun(matrix, row + column + 1, matrix, pivotRow + column + 1, size - column - 1, factor);
}

/** Takes `factor` times `count` values of `b` from `j` away from those of `a` from `i`. */
export function subtractRun(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  count: number,
  factor: number,
): void {
  const end = i + count;
  // Four at a time, as the loop's own checks cost as much as one of them.
  for (; i + 3 < end; i += 4, j += 4) {
    a[i] -= factor * b[j];
    a[i + 1] -= factor * b[j + 1];
    a[i + 2] -= factor * b[j + 2];
    a[i + 3] -= factor * b[j + 3];
  }
  for (; i < end; i++, j++) a[i] -= factor * b[j];
}

/** The dot product of `count` values of `a` from `i` and of `b` from `j`. */
export function dotOfRuns(a: Float64Array, i: number, b: Float64Array, j: number, count: number): number {
  // Two sums, so that each addition need not wait for the one before.
  let even = 0;
  let odd = 0;
  const end = i + count;
  for (; i + 3 < end; i += 4, j += 4) {
    even += a[i] * b[j] + a[i + 2] * b[j + 2];
    odd += a[i + 1] * b[j + 1] + a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) even += a[i] * b[j];
  return even + odd;
}
