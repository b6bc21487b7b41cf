import { median } from '../statistics.js';
import { NormalEquations } from './normal-equations.js';
import { thinned, type GammaSweep } from './sweep.js';

const MOST_TERMS = 6;
const MOST_POINTS = 200;
/** Nepers or radians. Smaller residuals all weigh alike. */
const LEAST_RESIDUAL = 1e-3;
const ABSOLUTE_ROUNDS = 8;
const BIWEIGHT_ROUNDS = 4;

/** Chebyshev polynomials at x in [−1, 1]. */
function fillBasis(row: number[], x: number): number[] {
  for (let k = 0; k < row.length; k++) row[k] = k === 0 ? 1 : k === 1 ? x : 2 * x * row[k - 1] - row[k - 2];
  return row;
}

/**
 * The distance of γl at each point from a smooth curve through the given ones: a polynomial in √f, fitted by
 * least absolute distance and then by Tukey's biweight, so that a resonance does not pull it.
 */
export function distanceFromBaseline({ frequencyHz, gamma, lengthM }: GammaSweep, through: number[]): Float64Array {
  const points = thinned(through, MOST_POINTS);
  const [low, high] = [through[0], through[through.length - 1]].map((i) => Math.sqrt(frequencyHz[i]));
  const row = new Array<number>(Math.max(3, Math.min(MOST_TERMS, Math.floor(points.length / 3)))).fill(0);
  const basisAt = (i: number): number[] => fillBasis(row, (2 * Math.sqrt(frequencyHz[i]) - low - high) / (high - low));

  let alphaTerms: number[] = [];
  let betaTerms: number[] = [];
  const distanceAt = (i: number): number => {
    const basis = basisAt(i);
    let alpha = gamma.re[i];
    let beta = gamma.im[i];
    for (let k = 0; k < basis.length; k++) {
      alpha -= alphaTerms[k] * basis[k];
      beta -= betaTerms[k] * basis[k];
    }
    return Math.sqrt(alpha * alpha + beta * beta) * lengthM;
  };

  let weights = points.map(() => 1);
  for (let round = 0; round <= ABSOLUTE_ROUNDS + BIWEIGHT_ROUNDS; round++) {
    [alphaTerms, betaTerms] = [gamma.re, gamma.im].map((values) => {
      const equations = new NormalEquations(row.length);
      points.forEach((i, place) => equations.add(basisAt(i), values[i], weights[place]));
      return equations.solve();
    });
    const distances = points.map(distanceAt);
    const cutoff = 8 * Math.max(median(distances), LEAST_RESIDUAL);
    weights = distances.map((distance) =>
      round < ABSOLUTE_ROUNDS ? 1 / Math.max(distance, LEAST_RESIDUAL) : Math.max(0, 1 - (distance / cutoff) ** 2) ** 2,
    );
  }
  return frequencyHz.map((_, i) => distanceAt(i));
}
