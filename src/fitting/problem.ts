import { EPS0_F_PER_M } from '../rf/constants.js';
import type { DebyeModel, PermittivityTable } from './types.js';

/** How far τ may range beyond 1/ω at each band edge. */
const TAU_MARGIN = 10;

/** Below this fraction of ε′, ε″ is rounding error and must not be magnified into a signal. */
const LEAST_LOSS = 1e-6;

/** The least-squares problem of equation (15). Rows hold every ε′, then every ε″. */
export interface Problem {
  omega: Float64Array;
  epsReal: Float64Array;
  epsImag: Float64Array;
  /** One per row. */
  weights: Float64Array;
  /** Bounds of ln τ. */
  minLogTau: number;
  maxLogTau: number;
}

export function extent(values: Float64Array): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

function largestMagnitude(values: Float64Array): number {
  const { min, max } = extent(values);
  return Math.max(-min, max);
}

export function problemOf({ frequencyHz, epsReal, epsImag }: PermittivityTable): Problem {
  const omega = frequencyHz.map((f) => 2 * Math.PI * f);
  const realScale = Math.max(largestMagnitude(epsReal), Number.EPSILON);
  const imagScale = Math.max(largestMagnitude(epsImag), LEAST_LOSS * realScale);
  const weights = new Float64Array(2 * omega.length).fill(1 / realScale).fill(1 / imagScale, omega.length);
  const { min, max } = extent(omega);
  const [minLogTau, maxLogTau] = [-Math.log(max * TAU_MARGIN), Math.log(TAU_MARGIN / min)];
  return { omega, epsReal, epsImag, weights, minLogTau, maxLogTau };
}

/**
 * Averages the points within each of `bins` equal steps of ln ω. Each mean weighs as much as its points did, so the
 * optimum barely moves, and noise is averaged where picking every nth point would keep it.
 */
export function thinned(problem: Problem, bins: number): Problem {
  const { omega, epsReal, epsImag, weights } = problem;
  if (omega.length <= bins) return problem;
  const { min, max } = extent(omega);
  const [start, width] = [Math.log(min), Math.log(max / min) / bins];
  const sums = Array.from({ length: bins }, () => ({ count: 0, logOmega: 0, real: 0, imag: 0 }));
  for (let i = 0; i < omega.length; i++) {
    const logOmega = Math.log(omega[i]);
    const sum = sums[Math.min(bins - 1, Math.floor((logOmega - start) / width))];
    sum.count++;
    sum.logOmega += logOmega;
    sum.real += epsReal[i];
    sum.imag += epsImag[i];
  }
  const used = sums.filter(({ count }) => count > 0);
  return {
    ...problem,
    omega: Float64Array.from(used, (sum) => Math.exp(sum.logOmega / sum.count)),
    epsReal: Float64Array.from(used, (sum) => sum.real / sum.count),
    epsImag: Float64Array.from(used, (sum) => sum.imag / sum.count),
    weights: Float64Array.from(
      [weights[0], weights[omega.length]].flatMap((weight) => used.map(({ count }) => weight * Math.sqrt(count))),
    ),
  };
}

/** Weighted data minus model, by row. Writes into `rows` where that is given. */
export function residuals(
  { omega, epsReal, epsImag, weights }: Problem,
  { epsInf, sigmaSPerM, terms }: DebyeModel,
  rows: Float64Array = new Float64Array(weights.length),
): Float64Array {
  const points = omega.length;
  const conduction = sigmaSPerM / EPS0_F_PER_M;
  for (let i = 0; i < points; i++) {
    let real = epsInf;
    let imag = conduction / omega[i];
    for (let term = 0; term < terms.length; term++) {
      const omegaTau = omega[i] * terms[term].tauS;
      const part = terms[term].deltaEps / (1 + omegaTau * omegaTau);
      real += part;
      imag += part * omegaTau;
    }
    rows[i] = weights[i] * (epsReal[i] - real);
    rows[points + i] = weights[points + i] * (epsImag[i] - imag);
  }
  return rows;
}
