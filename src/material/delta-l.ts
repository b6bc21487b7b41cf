import { DB_PER_NEPER, M_PER_INCH } from '../base/constants.js';
import { NormalEquations } from '../math/normal-equations.js';
import { evenlySpread, firstAbove, indicesWhere, pick } from '../math/points.js';
import { mean, standardDeviation } from '../math/statistics.js';
import { product } from '../math/vectors.js';
import type { DeltaLoss, MaterialResult } from './types.js';
import { valueAt } from './value-at.js';

/** Twice the fit's five numbers. With fewer points its residuals say nothing. */
const MIN_POINTS = 10;
const MAX_SEARCH_POINTS = 400;
/** From 0.2 to 0.95. */
const EXPONENTS = Array.from({ length: 76 }, (_, i) => 0.2 + i / 100);
const WINDOW_HZ = 1e9;
/** On a coarse grid, the window widens until it holds this many. */
const MIN_WINDOW_POINTS = 5;

type Measured = Pick<MaterialResult, 'frequencyHz' | 'flags' | 'alphaNpPerM'>;

/** a·x^b + c·x² + d·x by least squares. Only b needs a search. */
function fitRise(x: Float64Array, rise: Float64Array): (x: number) => number {
  const powersOf = (xs: Float64Array, exponent: number): Float64Array => xs.map((value) => value ** exponent);
  const sample = evenlySpread(x.length, MAX_SEARCH_POINTS);
  const [xs, ys] = [pick(x, sample), pick(rise, sample)];
  const [squares, step] = [product(xs, xs), powersOf(xs, EXPONENTS[1] - EXPONENTS[0])];
  const costs: number[] = [];
  // Each power is the one before times a step, which is far quicker than raising it anew.
  for (let powers = powersOf(xs, EXPONENTS[0]); costs.length < EXPONENTS.length; powers = product(powers, step)) {
    costs.push(NormalEquations.ofColumns([powers, squares, xs], ys).residualSquares());
  }
  const b = EXPONENTS[costs.indexOf(Math.min(...costs))];
  const [a, c, d] = NormalEquations.ofColumns([powersOf(x, b), product(x, x), x], rise).solve();
  return (value) => a * value ** b + c * value * value + d * value;
}

/**
 * The Delta-L fit of the loss per inch, at those of `atHz` that lie in the usable band:
 * IL = IL(f0) + a·x^b + c·x² + d·x, where x runs from 0 at the first usable frequency to 1 at the last.
 */
export function deltaLossAt(measured: Measured, atHz: readonly number[]): DeltaLoss[] {
  const { flags: exclusions, alphaNpPerM } = measured;
  const usable = indicesWhere(exclusions.length, (i) => exclusions[i] === null && alphaNpPerM[i] !== null);
  if (usable.length < MIN_POINTS) return [];
  const gridHz = new Float64Array(usable.map((i) => measured.frequencyHz[i]));
  const loss = new Float64Array(usable.map((i) => (alphaNpPerM[i] ?? NaN) * DB_PER_NEPER * M_PER_INCH));
  const xOf = (f: number): number => Math.max(0, f - gridHz[0]) / (gridHz[gridHz.length - 1] - gridHz[0]);
  const riseAt = fitRise(
    gridHz.map(xOf),
    loss.map((value) => value - loss[0]),
  );
  const fitted = (f: number): number => loss[0] + riseAt(xOf(f));

  return atHz
    .filter((frequencyHz) => valueAt(measured, alphaNpPerM, frequencyHz) !== null)
    .map((frequencyHz) => {
      const within = (reachHz: number): number[] => {
        const [from, to] = [-1, 1].map((side) => firstAbove(gridHz, frequencyHz + side * reachHz * (1 + 1e-9)));
        return Array.from({ length: to - from }, (_, place) => from + place);
      };
      let window = within(WINDOW_HZ);
      if (window.length < MIN_WINDOW_POINTS) {
        window = within(gridHz.map((f) => Math.abs(f - frequencyHz)).sort()[MIN_WINDOW_POINTS - 1]);
      }
      const residuals = window.map((i) => loss[i] - fitted(gridHz[i]));
      const dbPerInch = fitted(frequencyHz) + 0;
      const ripple = Math.abs(mean(residuals)) + 3 * standardDeviation(residuals);
      return { frequencyHz, dbPerInch, uncertaintyPercent: (100 * ripple) / Math.max(Math.abs(dbPerInch), 1e-9) };
    });
}

/** At the frequencies at which a result quotes its loss. It serves results that were stored without `deltaL` too. */
export const quotedDeltaLoss = (result: Measured & Pick<MaterialResult, 'lossPerLength'>): DeltaLoss[] =>
  deltaLossAt(
    result,
    result.lossPerLength.map(({ frequencyHz }) => frequencyHz),
  );
