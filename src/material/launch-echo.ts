// A launch with ΔC more than its twin delays the wave by τ = ΔC·Z/2, and reflects jωτ more: an echo in the difference
// of the two lines' S11. Whatever the lines share at their far end is in that difference too, but twice, with opposite
// signs and G = exp(−2γΔl) apart. So an echo without such a partner is one that only one line has.
import { at, complexArray, div, exp, magnitudeAt, mul, scale, type ComplexArray } from '../math/complex.js';
import { median } from '../math/statistics.js';
import { trackPhase, TURN_RAD } from '../math/unwrap.js';
import { inQuadrature, plus, product, quotient, scaled } from '../math/vectors.js';
import type { MeasuredLine } from '../calibration/types.js';
import type { TwoPort } from '../rf/two-port.js';
import type { GammaSweep } from './gamma-sweep.js';

const MIN_POINTS = 12;
/** Enough to resolve the echoes of a metre of line, or of a bench's cables. */
const MAX_POINTS = 1600;
const MAX_TIMES = 4 * MAX_POINTS;
/** From here on, echoes of echoes would count as a difference. */
const MAX_REFLECTION_DIFFERENCE = 0.45;
/** One way. Beyond it the partner of an echo is lost in noise. */
const MAX_LOSS_NP = 1.5;

/** Adds re + j·im to each of `sums`, turned by one step more for each. */
function addTurning(sums: ComplexArray, re: number, im: number, stepRad: number): void {
  const { re: sumsRe, im: sumsIm } = sums;
  const cos = Math.cos(stepRad);
  const sin = Math.sin(stepRad);
  for (let k = 0; k < sumsRe.length; k++) {
    sumsRe[k] += re;
    sumsIm[k] += im;
    const turned = re * cos - im * sin;
    im = re * sin + im * cos;
    re = turned;
  }
}

/** Σ values·exp(jωt) at `count` times, `stepS` apart. */
function echoesOf(values: ComplexArray, omegas: number[], stepS: number, count: number): ComplexArray {
  const echoes = complexArray(count);
  for (let i = 0; i < omegas.length; i++) addTurning(echoes, values.re[i], values.im[i], omegas[i] * stepS);
  return echoes;
}

/** The time in which the line's last echo is back; where the grid is too coarse to tell, all that it tells apart. */
function roundTripS({ frequencyHz, s21 }: TwoPort, differenceS: number, periodS: number): number {
  const wrappedRad = s21.re.subarray(0, MAX_POINTS).map((re, i) => Math.atan2(s21.im[i], re));
  const delayS = -trackPhase(frequencyHz.subarray(0, MAX_POINTS), wrappedRad).slopeRadPerHz / TURN_RAD;
  return delayS > 0.9 * differenceS ? 2.2 * delayS : periodS;
}

/**
 * The delay in seconds by which the launches of two lines can differ, both ends together, from what one reflects and
 * the other does not. `points` are the usable ones of `sweep`, whose grid is that of the lines. An echo as
 * large as `impedanceStep` is put down to the traces.
 */
export function loneEchoDelayS(
  short: MeasuredLine,
  long: MeasuredLine,
  sweep: GammaSweep,
  points: number[],
  impedanceStep: number,
): number {
  const { frequencyHz: f, gamma } = sweep;
  const differenceM = long.lengthM - short.lengthM;
  // Raw sweeps see each echo through the test set, which the shorter line's S21 shows.
  const lowest = (values: Float64Array): Float64Array => values.subarray(0, MAX_POINTS);
  const gain = quotient(
    scaled(lowest(gamma.re), -short.lengthM).map(Math.exp),
    inQuadrature(lowest(short.sweep.s21.re), short.sweep.s21.im),
  );
  const differences = (['s11', 's22'] as const).map((port) => ({
    re: product(plus(lowest(long.sweep[port].re), short.sweep[port].re, -1), gain),
    im: product(plus(lowest(long.sweep[port].im), short.sweep[port].im, -1), gain),
  }));
  const isBeyondReach = (i: number): boolean =>
    gamma.re[i] * differenceM > MAX_LOSS_NP ||
    Math.max(magnitudeAt(differences[0], i), magnitudeAt(differences[1], i)) > MAX_REFLECTION_DIFFERENCE;
  const top = points.find((i) => i >= MAX_POINTS || isBeyondReach(i)) ?? points[points.length - 1];
  // A gap would smear the echoes, so points that were left out of the fit count here.
  const used = Array.from({ length: Math.min(top + 1, MAX_POINTS) }, (_, i) => i).filter((i) =>
    Number.isFinite(gamma.re[i] + gamma.im[i]),
  );
  if (used.length < MIN_POINTS) return 0;

  const last = used[used.length - 1];
  const spanHz = f[last] - f[0];
  const omegas = used.map((i) => TURN_RAD * f[i]);
  const widthsHz = used.map((i) => f[Math.min(i + 1, last)] - f[Math.max(i - 1, 0)]);
  // Least squares for τ, under a Hann window.
  const weights = used.map((i, k) => widthsHz[k] * omegas[k] * Math.sin((Math.PI * (f[i] - f[0])) / spanHz) ** 2);
  const total = weights.reduce((sum, weight, k) => sum + weight * omegas[k], 0);
  const periodS = 2 / median(widthsHz);
  const stepS = 1 / (4 * spanHz);
  const searchS = roundTripS(long.sweep, (gamma.im[last] * differenceM) / (TURN_RAD * f[last]), periodS);
  const count = Math.min(MAX_TIMES, Math.ceil(Math.min(periodS, searchS) / stepS) + 1);
  const stepEchoS = (impedanceStep * weights.reduce((sum, weight) => sum + weight)) / total;
  const roundTrips = complexArray(used.length, (k) => exp(scale(at(gamma, used[k]), -2 * differenceM)));

  const delayOf = (difference: ComplexArray): number => {
    const here = complexArray(used.length, (k) => scale(at(difference, used[k]), weights[k] / total));
    const [own, ...partners] = [
      here,
      ...[mul, div].map((shift) => complexArray(used.length, (k) => shift(at(here, k), at(roundTrips, k)))),
    ].map((values) => echoesOf(values, omegas, stepS, count));
    const lone = own.re.map((re, k) =>
      Math.min(magnitudeAt(own, k), ...partners.map((other) => Math.hypot(re + other.re[k], own.im[k] + other.im[k]))),
    );
    const largest = lone.reduce((most, value) => Math.max(most, value));
    return Math.sqrt(Math.max(0, largest ** 2 - stepEchoS ** 2));
  };
  return delayOf(differences[0]) + delayOf(differences[1]);
}
