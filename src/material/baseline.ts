// The smooth curve that a passive line's γ follows, against which resonances and noise show.
import { NormalEquations } from '../math/normal-equations.js';
import type { ComplexArray } from '../math/complex.js';
import { pick, thinned } from '../math/points.js';
import { addTo, filled, inQuadrature, plus, product, quotient, scaled } from '../math/vectors.js';
import { median } from '../math/statistics.js';
import type { GammaSweep } from './gamma-sweep.js';

const MAX_POINTS = 160;
const RELAXATIONS_PER_DECADE = 4;
/** Nepers or radians. Smaller residuals all weigh alike. */
const MIN_RESIDUAL = 1e-3;
const ABSOLUTE_ROUNDS = 6;
const BIWEIGHT_ROUNDS = 3;

/** A part of γ at x = f/ftop, as its α and β. */
type Shape = (x: Float64Array) => Partial<ComplexArray>;

const constant = (x: Float64Array, value: number): Float64Array => filled(x.length, value);
const cube = (x: Float64Array): Float64Array => product(product(x, x), x);

const dispersion =
  (knee: number): Shape =>
  (x) => ({ im: quotient(cube(x), plus(product(x, x), constant(x, knee))) });

const relaxation =
  (corner: number): Shape =>
  (x) => {
    const denominator = constant(x, 1);
    addTo(denominator, product(x, x), 1 / corner ** 2);
    const im = quotient(x, denominator);
    return { re: product(scaled(x, 1 / corner, denominator), im), im };
  };

/** With the relaxations, what a γ is made of. None has a peak, and neither has a sum of them with positive weights. */
const FIXED_SHAPES: Shape[] = [
  // Delay and leakage.
  (x) => ({ im: x }),
  (x) => ({ re: constant(x, 1) }),
  // Copper, with and without its inductance.
  (x) => ({ re: x.map(Math.sqrt), im: x.map(Math.sqrt) }),
  (x) => ({ re: x.map(Math.sqrt) }),
  // A microstrip's dispersion, which levels off, and its radiation.
  dispersion(0.1),
  dispersion(1),
  (x) => ({ im: cube(x) }),
  (x) => ({ re: product(x, x) }),
];

/** γl at some points. */
interface Sample extends ComplexArray {
  x: Float64Array;
}

/** Every α, then every β. */
function rowsOf({ re, im }: Partial<ComplexArray>, points: number): Float64Array {
  const rows = new Float64Array(2 * points);
  if (re) rows.set(re);
  if (im) rows.set(im, points);
  return rows;
}

function residualOf(sample: Sample, partOf: (shape: number) => Partial<ComplexArray>, sizes: number[]): ComplexArray {
  const [re, im] = [sample.re.slice(), sample.im.slice()];
  for (const [k, size] of sizes.entries()) {
    const part = size === 0 ? {} : partOf(k);
    if (part.re) addTo(re, part.re, -size);
    if (part.im) addTo(im, part.im, -size);
  }
  return { re, im };
}

/** By least absolute distance and then by Tukey's biweight, so that a resonance does not pull the fit. */
function fitSizes(sample: Sample, shapes: Shape[]): number[] {
  const points = sample.x.length;
  const parts = shapes.map((shape) => shape(sample.x));
  const [target, ...columns] = [sample, ...parts].map((part) => rowsOf(part, points));
  let rootWeights = filled(points, 1);
  for (let round = 0; ; round++) {
    const weights = rowsOf({ re: rootWeights, im: rootWeights }, points);
    const weighted = columns.map((column) => product(column, weights));
    const sizes = NormalEquations.ofColumns(weighted, product(target, weights)).solveNonNegative();
    if (round === ABSOLUTE_ROUNDS + BIWEIGHT_ROUNDS) return sizes;
    const { re, im } = residualOf(sample, (k) => parts[k], sizes);
    const distances = inQuadrature(re, im);
    const cutoff = 8 * Math.max(median(distances), MIN_RESIDUAL);
    rootWeights = distances.map((distance) =>
      round < ABSOLUTE_ROUNDS ? Math.max(distance, MIN_RESIDUAL) ** -0.5 : Math.max(0, 1 - (distance / cutoff) ** 2),
    );
  }
}

/** γl at the points `at`, less a passive line's curve through the points `through`. */
export function residualOfBaseline(
  { frequencyHz, gamma, lengthM }: GammaSweep,
  through: number[],
  at = through,
): ComplexArray {
  const topHz = frequencyHz[through[through.length - 1]];
  const decades = Math.min(3, Math.log10(topHz / frequencyHz[through[0]])) + 1;
  const relaxations = Array.from({ length: Math.ceil(decades * RELAXATIONS_PER_DECADE) }, (_, k) =>
    relaxation(3 * 10 ** (-k / RELAXATIONS_PER_DECADE)),
  );
  const shapes = [...FIXED_SHAPES, ...relaxations];
  const sampleAt = (points: number[]): Sample => ({
    x: scaled(pick(frequencyHz, points), 1 / topHz),
    re: scaled(pick(gamma.re, points), lengthM),
    im: scaled(pick(gamma.im, points), lengthM),
  });
  const sample = sampleAt(at);
  return residualOf(sample, (k) => shapes[k](sample.x), fitSizes(sampleAt(thinned(through, MAX_POINTS)), shapes));
}
