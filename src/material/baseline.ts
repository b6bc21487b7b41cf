import { abs, complex, complexArray, put, type Complex, type ComplexArray } from '../rf/complex.js';
import { median } from '../statistics.js';
import { NormalEquations } from './normal-equations.js';
import { thinned, type GammaSweep } from './sweep.js';

const MOST_POINTS = 160;
const RELAXATIONS_PER_DECADE = 4;
/** Nepers or radians. Smaller residuals all weigh alike. */
const LEAST_RESIDUAL = 1e-3;
const ABSOLUTE_ROUNDS = 6;
const BIWEIGHT_ROUNDS = 3;

/** What a γ is made of, at x = f/ftop. None of these has a peak, and neither has a sum of them with positive weights. */
function shapesAt(x: number, relaxations: number[]): Complex[] {
  const root = Math.sqrt(x);
  const shapes = [
    // Delay and leakage.
    complex(0, x),
    complex(1, 0),
    // Copper, with and without its inductance.
    complex(root, root),
    complex(root, 0),
    // A microstrip's dispersion, which levels off, and its radiation.
    complex(0, (x * x * x) / (0.1 + x * x)),
    complex(0, (x * x * x) / (1 + x * x)),
    complex(0, x * x * x),
    complex(x * x, 0),
  ];
  for (const corner of relaxations) {
    const ratio = x / corner;
    shapes.push(complex((x * ratio) / (1 + ratio * ratio), x / (1 + ratio * ratio)));
  }
  return shapes;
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
  const pointAt = (i: number): { shapes: Complex[]; measured: Complex } => ({
    shapes: shapesAt(frequencyHz[i] / topHz, relaxations),
    measured: complex(gamma.re[i] * lengthM, gamma.im[i] * lengthM),
  });

  let sizes: number[] = [];
  const residualOf = ({ shapes, measured }: ReturnType<typeof pointAt>): Complex => {
    let { re, im } = measured;
    for (let k = 0; k < shapes.length; k++) {
      re -= sizes[k] * shapes[k].re;
      im -= sizes[k] * shapes[k].im;
    }
    return complex(re, im);
  };

  const points = thinned(through, MOST_POINTS).map(pointAt);
  let weights = points.map(() => 1);
  for (let round = 0; round <= ABSOLUTE_ROUNDS + BIWEIGHT_ROUNDS; round++) {
    const equations = new NormalEquations(points[0].shapes.length);
    points.forEach(({ shapes, measured }, i) => equations.addComplex(shapes, measured, weights[i]));
    sizes = equations.solveNonNegative();
    const distances = points.map((point) => abs(residualOf(point)));
    const cutoff = 8 * Math.max(median(distances), LEAST_RESIDUAL);
    weights = distances.map((distance) =>
      round < ABSOLUTE_ROUNDS ? 1 / Math.max(distance, LEAST_RESIDUAL) : Math.max(0, 1 - (distance / cutoff) ** 2) ** 2,
    );
  }
  const residual = complexArray(frequencyHz.length);
  for (const i of through) put(residual, i, residualOf(pointAt(i)));
  return residual;
}
