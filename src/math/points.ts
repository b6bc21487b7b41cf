// Selects points of a sweep, by range or by index.
import type { ComplexArray } from './complex.js';

/** The points from `start` up to, but without, `end`. */
export interface PointRange {
  start: number;
  end: number;
}

/** A view, not a copy. */
export function sliceValues({ re, im }: ComplexArray, { start, end }: PointRange): ComplexArray {
  return { re: re.subarray(start, end), im: im.subarray(start, end) };
}

export function indicesWhere(count: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) if (test(i)) indices.push(i);
  return indices;
}

export function pick(
  values: Float64Array,
  indices: ArrayLike<number>,
  picked: Float64Array = new Float64Array(indices.length),
): Float64Array {
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function pickComplex({ re, im }: ComplexArray, indices: readonly number[]): ComplexArray {
  return { re: pick(re, indices), im: pick(im, indices) };
}

/** At most `most` of the indices below `count`, with both ends. */
export function evenlySpread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, length - 1)));
}

export function thinned<T>(items: readonly T[], most: number): T[] {
  return evenlySpread(items.length, most).map((i) => items[i]);
}

/** The indices of `values`, from the least to the greatest. */
export function risingOrder(values: Float64Array): number[] {
  const indices: number[] = [];
  let isRising = true;
  for (let i = 0; i < values.length; i++) {
    indices.push(i);
    if (i > 0 && values[i] < values[i - 1]) isRising = false;
  }
  return isRising ? indices : indices.sort((a, b) => values[a] - values[b]);
}

/** The index of the first of some rising values that is above `limit`, or their count. */
export function firstAbove(rising: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] > limit) high = middle;
    else low = middle + 1;
  }
  return low;
}
