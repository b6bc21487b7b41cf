import { dotOfRuns, subtractRun } from './lu.js';

/** A symmetric matrix that keeps each row from its first entry that is not zero to the diagonal. */
export class Skyline {
  /** Entry (i, j) is at `offset[i] + j`. */
  private readonly offset: Int32Array;
  private readonly values: Float64Array;

  /** `first` is the first column of each row. */
  constructor(private readonly first: Int32Array) {
    this.offset = new Int32Array(first.length);
    let count = 0;
    for (let i = 0; i < first.length; i++) {
      this.offset[i] = count - first[i];
      count += i - first[i] + 1;
    }
    this.values = new Float64Array(count);
  }

  clear(): void {
    this.values.fill(0);
  }

  /** Adds to the entry in `row` and `column`, where the column is not beyond the row. */
  add(row: number, column: number, value: number): void {
    this.values[this.offset[row] + column] += value;
  }

  /** Replaces a positive-definite matrix by its Cholesky factor, which fills the same outline. */
  factor(): void {
    for (let i = 0; i < this.first.length; i++) this.factorRow(i);
  }

  /** After `factor`, overwrites b with the x of A·x = b. */
  solve(x: Float64Array): void {
    const { first, offset, values } = this;
    for (let i = 0; i < x.length; i++) {
      x[i] = (x[i] - dotOfRuns(values, offset[i] + first[i], x, first[i], i - first[i])) / values[offset[i] + i];
    }
    for (let i = x.length - 1; i >= 0; i--) this.substituteBack(x, i);
  }

  private factorRow(i: number): void {
    const { first, offset, values } = this;
    const row = offset[i];
    for (let j = first[i]; j <= i; j++) {
      const from = Math.max(first[i], first[j]);
      const rest = values[row + j] - dotOfRuns(values, row + from, values, offset[j] + from, j - from);
      values[row + j] = j < i ? rest / values[offset[j] + j] : Math.sqrt(rest);
    }
  }

  private substituteBack(x: Float64Array, i: number): void {
    const { values } = this;
    const row = this.offset[i];
    const known = (x[i] /= values[row + i]);
    subtractRun(x, this.first[i], values, row + this.first[i], i - this.first[i], known);
  }
}
