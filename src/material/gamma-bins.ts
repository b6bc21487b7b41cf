import { apparentPermittivity } from '../lines/line-model.js';
import { at, complex, complexArray, log, type Complex } from '../math/complex.js';
import { mean, median, RAYLEIGH_MEDIAN } from '../math/statistics.js';
import { filled, inQuadrature, plus, product, quotient, scaled } from '../math/vectors.js';
import type { GammaSweep } from './gamma-sweep.js';

/** Of ln f. The mean over such a bin is within 0.1 % of the copper's part at its centre. */
const BIN_WIDTH = Math.log(1.17);
/** Of the line's loss: no model follows a real line more closely. */
const MODEL_ACCURACY = 0.003;
/** In nepers and radians, for data without noise. */
const MIN_NOISE = 1e-5;
/** Points either side of a bin that help to tell its noise. */
const NOISE_REACH = 8;

/** Neighbouring points of a sweep, averaged. */
export interface GammaBin {
  /** The geometric mean of its points', which run from `fromHz` to `toHz`. */
  frequencyHz: number;
  fromHz: number;
  toHz: number;
  /** ln(−γ²/k0²), in which the laminate's part and the copper's add. */
  logApparent: Complex;
  /** βl/2: what a change in `logApparent` does to γl. */
  halfPhase: number;
  /** The standard deviation of each part of γl. */
  noise: number;
}

/** At each inner point, how far γl lies off the straight line between its neighbours, in units of one point's noise. */
function bendsOf({ frequencyHz: f, gamma, lengthM }: GammaSweep): Float64Array {
  if (f.length < 3) return new Float64Array(0);
  const from = (values: Float64Array, first: number): Float64Array => values.subarray(first, first + f.length - 2);
  const ones = filled(f.length - 2, 1);
  const after = quotient(plus(from(f, 1), from(f, 0), -1), plus(from(f, 2), from(f, 0), -1));
  const before = plus(ones, after, -1);
  const [alpha, beta] = [gamma.re, gamma.im].map((part) =>
    plus(from(part, 1), plus(product(before, from(part, 0)), product(after, from(part, 2))), -1),
  );
  return scaled(quotient(inQuadrature(alpha, beta), inQuadrature(ones, inQuadrature(before, after))), lengthM);
}

/** A sweep's usable points in bins 17 % wide. */
export function binsOf(sweep: GammaSweep): GammaBin[] {
  const { frequencyHz, gamma, lengthM } = sweep;
  const bends = bendsOf(sweep);
  const logF = frequencyHz.map(Math.log);
  const logs = complexArray(frequencyHz.length, (i) => log(apparentPermittivity(frequencyHz[i], at(gamma, i))));
  const bins: GammaBin[] = [];
  for (let start = 0, end = 0; start < frequencyHz.length; start = end) {
    while (end < frequencyHz.length && logF[end] - logF[start] < BIN_WIDTH) end++;
    const meanOf = (values: Float64Array): number => mean(values.subarray(start, end));
    const scatter = median(bends.subarray(Math.max(0, start - NOISE_REACH), end + NOISE_REACH)) / RAYLEIGH_MEDIAN || 0;
    bins.push({
      frequencyHz: Math.exp(meanOf(logF)),
      fromHz: frequencyHz[start],
      toHz: frequencyHz[end - 1],
      logApparent: complex(meanOf(logs.re), meanOf(logs.im)),
      halfPhase: (meanOf(gamma.im) * lengthM) / 2,
      noise: Math.hypot(scatter / Math.sqrt(end - start), MODEL_ACCURACY * meanOf(gamma.re) * lengthM, MIN_NOISE),
    });
  }
  return bins;
}
