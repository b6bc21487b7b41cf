import { NormalEquations } from '../fitting/normal-equations.js';
import { complexArray, magnitudeAt, type ComplexArray } from '../rf/complex.js';
import { thinned } from '../rf/points.js';
import { median } from '../statistics.js';
import type { GammaSweep } from './sweep.js';

const MOST_POINTS = 160;
const RELAXATIONS_PER_DECADE = 4;
/** Nepers or radians. Smaller residuals all weigh alike. */
const LEAST_RESIDUAL = 1e-3;
const ABSOLUTE_ROUNDS = 6;
const BIWEIGHT_ROUNDS = 3;
const FIXED_SHAPES = 8;

/** What a γ is made of, at x = f/ftop. None of these has a peak, and neither has a sum of them with positive weights. */
function fillShapes({ re, im }: ComplexArray, x: number, relaxations: number[]): void {
  // Delay and leakage.
  im[0] = x;
  re[1] = 1;
  // Copper, with and without its inductance.
  re[2] = im[2] = re[3] = Math.sqrt(x);
  // A microstrip's dispersion, which levels off, and its radiation.
  im[4] = (x * x * x) / (0.1 + x * x);
  im[5] = (x * x * x) / (1 + x * x);
  im[6] = x * x * x;
  re[7] = x * x;
  for (let k = 0; k < relaxations.length; k++) {
    const ratio = x / relaxations[k];
    im[FIXED_SHAPES + k] = x / (1 + ratio * ratio);
    re[FIXED_SHAPES + k] = ratio * im[FIXED_SHAPES + k];
  }
}

/**
 * γl at the given points less a passive line's curve through them, and zero elsewhere. That is fitted by least
 * absolute distance and then by Tukey's biweight, so that a resonance does not pull it.
 */
export function residualOfBaseline({ frequencyHz, gamma, lengthM }: GammaSweep, through: number[]): ComplexArray {
  const topHz = frequencyHz[through[through.length - 1]];
  const decades = Math.min(3, Math.log10(topHz / frequencyHz[through[0]])) + 1;
  const relaxations = Array.from(
    { length: Math.ceil(decades * RELAXATIONS_PER_DECADE) },
    (_, k) => 3 * 10 ** (-k / RELAXATIONS_PER_DECADE),
  );
  const shapes = complexArray(FIXED_SHAPES + relaxations.length);
  const residual = complexArray(frequencyHz.length);
  const subtract = (sizes: number[], indices: readonly number[]): void => {
    for (const i of indices) {
      fillShapes(shapes, frequencyHz[i] / topHz, relaxations);
      let re = gamma.re[i] * lengthM;
      let im = gamma.im[i] * lengthM;
      for (let k = 0; k < sizes.length; k++) {
        re -= sizes[k] * shapes.re[k];
        im -= sizes[k] * shapes.im[k];
      }
      residual.re[i] = re;
      residual.im[i] = im;
    }
  };

  const points = thinned(through, MOST_POINTS);
  let weights = points.map(() => 1);
  let sizes: number[] = [];
  for (let round = 0; round <= ABSOLUTE_ROUNDS + BIWEIGHT_ROUNDS; round++) {
    const equations = new NormalEquations(shapes.re.length);
    points.forEach((i, place) => {
      fillShapes(shapes, frequencyHz[i] / topHz, relaxations);
      equations.add(shapes.re, gamma.re[i] * lengthM, weights[place]);
      equations.add(shapes.im, gamma.im[i] * lengthM, weights[place]);
    });
    sizes = equations.solveNonNegative();
    subtract(sizes, points);
    const distances = points.map((i) => magnitudeAt(residual, i));
    const cutoff = 8 * Math.max(median(distances), LEAST_RESIDUAL);
    weights = distances.map((distance) =>
      round < ABSOLUTE_ROUNDS ? 1 / Math.max(distance, LEAST_RESIDUAL) : Math.max(0, 1 - (distance / cutoff) ** 2) ** 2,
    );
  }
  subtract(sizes, through);
  return residual;
}
