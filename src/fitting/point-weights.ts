import { evenlySpread, risingOrder } from '../math/points.js';
import { median, RAYLEIGH_MEDIAN } from '../math/statistics.js';
import { filled } from '../math/vectors.js';
import type { PermittivityTable } from './types.js';

/** Fewer points do not show their noise. */
const MIN_POINTS = 24;
const MAX_SAMPLES = 200;
/** A difference over this many points is zero for a cubic, so a relaxation's curve does not pass for noise. */
const STENCIL = 5;
/** Of the typical ε″. Points with less noise than this all count alike. */
const HARMLESS_NOISE = 0.001;
/** Of the typical ε″. The lowest points are all that tell σ, so they keep their weight until their noise passes this. */
const HARMFUL_NOISE = 0.01;
/** The lowest points are noisy if they have this many times the noise of the sweep as a whole. */
const MIN_NOISE_RISE = 1.5;
/** Of the top frequency. Above it all points count alike, however noisy. */
const MAX_KNEE = 0.25;

/** The noise in ε around some neighbouring points, from their divided difference against ln f. */
function noiseAt({ frequencyHz, epsReal, epsImag }: PermittivityTable, points: number[]): number {
  const factors = points.map((i) =>
    points.reduce((factor, j) => (j === i ? factor : factor / Math.log(frequencyHz[i] / frequencyHz[j])), 1),
  );
  const [real, imag] = [epsReal, epsImag].map((part) => points.reduce((sum, i, k) => sum + factors[k] * part[i], 0));
  return Math.hypot(real, imag) / Math.hypot(...factors) / RAYLEIGH_MEDIAN;
}

/**
 * How much each point counts, from 0 to 1. A line is electrically short at the bottom of a sweep, so the noise in ε grows
 * as 1/f there, while ε matters ever less to S21. Below the frequency at which that noise starts to matter,
 * the weight falls as f. In a table without such noise, every weight is 1.
 */
export function pointWeights(table: PermittivityTable): Float64Array {
  const { frequencyHz, epsImag } = table;
  const count = frequencyHz.length;
  if (count < MIN_POINTS) return filled(count, 1);
  const rising = risingOrder(frequencyHz);
  const typical = (from: number, to: number, valueOf: (points: number[]) => number): number =>
    median(
      evenlySpread(to - from - STENCIL + 1, MAX_SAMPLES)
        .map((place) => valueOf(rising.slice(from + place, from + place + STENCIL)))
        .filter(Number.isFinite),
    );
  const noise = (points: number[]): number => noiseAt(table, points);
  if (!(typical(0, MIN_POINTS / 2, noise) > MIN_NOISE_RISE * typical(0, count, noise))) return filled(count, 1);

  const middle = Math.floor(count / 2);
  const noiseAt1Hz = typical(0, middle, (points) => noise(points) * frequencyHz[points[2]]);
  const loss = typical(middle, count, (points) => Math.abs(epsImag[points[2]]));
  if (noiseAt1Hz / frequencyHz[rising[0]] < HARMFUL_NOISE * loss) return filled(count, 1);
  const kneeHz = Math.min(noiseAt1Hz / (HARMLESS_NOISE * loss), MAX_KNEE * frequencyHz[rising[count - 1]]);
  return kneeHz > 0 ? frequencyHz.map((f) => Math.min(1, f / kneeHz)) : filled(count, 1);
}
