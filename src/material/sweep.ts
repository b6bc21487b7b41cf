import type { ComplexArray } from '../rf/complex.js';
import type { TwoPort } from '../rf/two-port.js';

/** γ per metre along frequency, and the length over which it was measured. */
export interface GammaSweep {
  frequencyHz: Float64Array;
  gamma: ComplexArray;
  lengthM: number;
}

export function indicesWhere(count: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) if (test(i)) indices.push(i);
  return indices;
}

function pick(values: Float64Array, indices: readonly number[]): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function pickComplex({ re, im }: ComplexArray, indices: readonly number[]): ComplexArray {
  return { re: pick(re, indices), im: pick(im, indices) };
}

export function pickGamma({ frequencyHz, gamma, lengthM }: GammaSweep, indices: readonly number[]): GammaSweep {
  return {
    frequencyHz: pick(frequencyHz, indices),
    gamma: pickComplex(gamma, indices),
    lengthM,
  };
}

/** At most `most` of the items, evenly spread, with both ends. */
export function thinned<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** A view of the points from `start` up to `end`. */
export function sliceNetwork(network: TwoPort, start: number, end: number): TwoPort {
  const slice = ({ re, im }: ComplexArray): ComplexArray => ({
    re: re.subarray(start, end),
    im: im.subarray(start, end),
  });
  const { frequencyHz, s11, s21, s12, s22 } = network;
  return {
    frequencyHz: frequencyHz.subarray(start, end),
    s11: slice(s11),
    s21: slice(s21),
    s12: slice(s12),
    s22: slice(s22),
  };
}

export function magnitudeAt({ re, im }: ComplexArray, index: number): number {
  return Math.sqrt(re[index] * re[index] + im[index] * im[index]);
}

/** Splits `count` points into equal blocks of at least `size`, as [start, end) pairs. */
function blocksOf(count: number, size: number): [number, number][] {
  const blocks = Math.max(1, Math.floor(count / size));
  return Array.from({ length: blocks }, (_, b) => [
    Math.round((b * count) / blocks),
    Math.round(((b + 1) * count) / blocks),
  ]);
}

/** One value per block, joined by straight lines between the blocks' centres. */
export function acrossBlocks(
  count: number,
  size: number,
  valueOf: (start: number, end: number) => number,
): Float64Array {
  const values = blocksOf(count, size).map(([start, end]) => valueOf(start, end));
  const last = values.length - 1;
  return new Float64Array(count).map((_, i) => {
    const position = Math.min(last, Math.max(0, ((i + 0.5) * values.length) / count - 0.5));
    const below = Math.floor(position);
    return values[below] + (position - below) * (values[Math.min(last, below + 1)] - values[below]);
  });
}
