import { InputError } from '../errors.js';
import { formatFrequency } from '../formats/display.js';
import type { ComplexArray } from '../rf/complex.js';
import type { TwoPort } from '../rf/two-port.js';

/** Files round their frequencies differently, to seven digits at worst. */
export const SAME_FREQUENCY = 1e-6;
const MAX_RANGES_NAMED = 4;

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
  for (let i = start; i < end; i++) {
    const first = i;
    while (i < end && applies(i)) i++;
    if (i > first && i - first >= Math.min(minRun, end - start)) runs.push([frequencyHz[first], frequencyHz[i - 1]]);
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
