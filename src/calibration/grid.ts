import { InputError } from '../errors.js';
import { formatFrequency } from '../formats/display.js';
import type { ComplexArray } from '../rf/complex.js';
import type { TwoPort } from '../rf/two-port.js';

/** Files round their frequencies differently, to seven digits at worst. */
export const SAME_FREQUENCY = 1e-6;
const MAX_RANGES_NAMED = 4;
const MAX_SAMPLES = 64;

function describeGrid(frequencyHz: Float64Array): string {
  if (frequencyHz.length === 0) return 'no points';
  const [from, to] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]].map((hz) => formatFrequency(hz, 6));
  return frequencyHz.length === 1 ? `1 point at ${from}` : `${frequencyHz.length} points from ${from} to ${to}`;
}

export function requireRisingGrid(frequencyHz: Float64Array, name: string): void {
  if (frequencyHz.length === 0) throw new InputError(`There are no points in ${name}.`);
  for (let i = 0; i < frequencyHz.length; i++) {
    if (frequencyHz[i] < Infinity && (i === 0 ? frequencyHz[i] >= 0 : frequencyHz[i] > frequencyHz[i - 1])) continue;
    throw new InputError(
      `The frequencies of ${name} do not rise at point ${i + 1} (${formatFrequency(frequencyHz[i], 9)}). ` +
        'Sort the points and remove repeats.',
    );
  }
}

export function requireSameGrid(
  actual: Float64Array,
  name: string,
  expected: Float64Array,
  expectedName: string,
): void {
  if (actual === expected) return;
  const refuse = (difference: string): never => {
    throw new InputError(
      `The frequency grids differ: ${difference}. Measure both with the same sweep; nothing is interpolated.`,
    );
  };
  if (actual.length !== expected.length)
    refuse(`${name} has ${describeGrid(actual)}, but ${expectedName} has ${describeGrid(expected)}`);
  for (let i = 0; i < actual.length; i++) {
    if (Math.abs(actual[i] - expected[i]) <= SAME_FREQUENCY * expected[i]) continue;
    const [found, wanted] = [actual[i], expected[i]].map((hz) => formatFrequency(hz, 9));
    refuse(`point ${i + 1} is at ${found} in ${name}, but at ${wanted} in ${expectedName}`);
  }
}

/** The points from `start` up to, but without, `end`. */
export interface PointRange {
  start: number;
  end: number;
}

/** Zeros in one buffer: allocating a typed array costs as much as solving several points. */
export function complexArrays(count: number, length: number): ComplexArray[] {
  const buffer = new Float64Array(2 * count * length);
  const part = (k: number): Float64Array => buffer.subarray(k * length, (k + 1) * length);
  return Array.from({ length: count }, (_, k) => ({ re: part(2 * k), im: part(2 * k + 1) }));
}

export function emptySweep(frequencyHz: Float64Array): TwoPort {
  const [s11, s21, s12, s22] = complexArrays(4, frequencyHz.length);
  return { frequencyHz, s11, s21, s12, s22 };
}

/** A view, not a copy. */
export function sliceValues({ re, im }: ComplexArray, { start, end }: PointRange): ComplexArray {
  return { re: re.subarray(start, end), im: im.subarray(start, end) };
}

/** A view, not a copy. */
export function sliceSweep({ frequencyHz, s11, s21, s12, s22 }: TwoPort, range: PointRange): TwoPort {
  return {
    frequencyHz: frequencyHz.subarray(range.start, range.end),
    s11: sliceValues(s11, range),
    s21: sliceValues(s21, range),
    s12: sliceValues(s12, range),
    s22: sliceValues(s22, range),
  };
}

/** Up to `MAX_SAMPLES` evenly spread points of the range at which a phase is smooth. */
export function samplePoints({ smooth }: { smooth: number[] }, { start, end }: PointRange): number[] {
  const first = smooth.findIndex((i) => i >= start);
  const last = smooth.findLastIndex((i) => i < end);
  if (first < 0 || last < first) return [];
  const count = Math.min(MAX_SAMPLES, last - first + 1);
  const samples = [smooth[first]];
  for (let k = 1; k < count; k++) samples.push(smooth[first + Math.round((k * (last - first)) / (count - 1))]);
  return samples;
}

/** A finding must hold at so many points in a row; noise alone seldom does. */
export const SUSTAINED = 3;

/**
 * The frequencies at which `applies` holds, as in "200 MHz to 1 GHz and 6.2 GHz", or undefined if there are none.
 * Stretches of fewer than `minRun` points are passed over, unless the sweep itself is that short.
 */
export function frequenciesWhere(
  frequencyHz: Float64Array,
  applies: (index: number) => boolean,
  { start = 0, end = frequencyHz.length, minRun = 1 } = {},
): string | undefined {
  const runs: [number, number][] = [];
  // A stretch that is long enough cannot fall between two probes.
  const stride = Math.max(1, Math.min(minRun, end - start));
  for (let i = start + stride - 1; i < end; i += stride) {
    if (!applies(i)) continue;
    let first = i;
    while (first > start && applies(first - 1)) first--;
    while (i < end && applies(i)) i++;
    if (i - first >= stride) runs.push([frequencyHz[first], frequencyHz[i - 1]]);
  }
  if (runs.length === 0) return undefined;
  const shown = runs.length > MAX_RANGES_NAMED + 1 ? runs.slice(0, MAX_RANGES_NAMED) : runs;
  const parts = shown.map(([from, to]) => formatFrequency(from) + (to > from ? ` to ${formatFrequency(to)}` : ''));
  if (shown !== runs)
    parts.push(`${runs.length - shown.length} more stretches up to ${formatFrequency(runs[runs.length - 1][1])}`);
  return listOf(parts);
}

/** "a, b and c" */
export function listOf(parts: string[]): string {
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts[parts.length - 1]}`;
}
