// Launches cancel between two lines only if they are alike. Where they differ by reflections ρa and ρb, one at each
// end, the cascade of one line with the inverse of the other has the trace
//   2·cosh(γΔl + jφ)·(1 + u) + a ripple of another period,   u = (|ρa|² + |ρb|²)/2,   |φ| ≤ |ρa| + |ρb| ≤ 2·√u.
// φ grows with frequency as a delay does, so it hides in Dk, and u hides in Df. But u also makes γ ripple in step with
// βΔl, and each ρ is an echo. Real lines ripple and echo for other reasons too, so only what both allow counts.
import { finding, type Finding } from '../base/findings/findings.js';
import type { MeasuredLine } from '../calibration/types.js';
import { add, at, complex, exp, mul, scale, sub, type ComplexArray } from '../math/complex.js';
import { NormalEquations } from '../math/normal-equations.js';
import { evenlySpread, pick, pickComplex, thinned } from '../math/points.js';
import { TURN_RAD } from '../math/unwrap.js';
import { product, scaled } from '../math/vectors.js';
import { formatPercent, formatShortTime } from '../text/display.js';
import { residualOfBaseline } from './baseline.js';
import type { GammaSweep } from './gamma-sweep.js';
import { loneEchoDelayS } from './launch-echo.js';
import type { UsableBand } from './usable-band.js';

const MIN_POINTS = 12;
const MAX_POINTS = 1000;
/** Launches that are each 10 fF rms from their design pass this in one or two of a hundred pairs of lines. */
const MAX_USUAL_DELAY_S = 1.5e-12;
/** The u of traces 3.5 Ω apart. Less may come from the traces themselves. */
const MAX_USUAL_RIPPLE = 0.035 ** 2;
/** Two traces 1.5 Ω apart make this echo, and no delay. */
const USUAL_IMPEDANCE_STEP = 0.015;
/** Where lines show their own error, an interval must hold that estimate with room to spare. */
export const ESTIMATE_TO_HALF_WIDTH = 1.25;

/** What unlike launches do to γ. */
export interface LaunchDifference {
  /** 95 % half-widths of α·Δl and β·Δl, at each usable point. */
  error: ComplexArray;
  findings: Finding[];
}

type Band = Pick<UsableBand, 'usable' | 'residual'>;

/** u at the highest usable point, and its standard error. */
function rippleOf(sweep: GammaSweep, { usable: points, residual: known }: Band): { u: number; error: number } {
  const { frequencyHz, gamma, lengthM } = sweep;
  const topHz = frequencyHz[points[points.length - 1]];
  const sample = thinned(points, MAX_POINTS);
  const residual = known
    ? pickComplex(known, evenlySpread(points.length, MAX_POINTS))
    : residualOfBaseline(sweep, points, sample);
  const unknowns = 8;
  const equations = new NormalEquations(unknowns);
  for (let place = 0; place < sample.length; place++) {
    const x = frequencyHz[sample[place]] / topHz;
    const measured = scale(at(gamma, sample[place]), lengthM);
    const smooth = sub(measured, at(residual, place));
    const up = exp(smooth);
    const down = exp(scale(smooth, -1));
    const cosh = add(up, down);
    const sinh = sub(up, down);
    const turned = mul(sinh, complex(0, 1));
    // A launch reflects in proportion to frequency, and a step of impedance evenly. The rest lets the curve move.
    const moves = [sinh, turned, scale(sinh, x), scale(turned, x), scale(sinh, x * x), scale(turned, x * x)];
    const excess = sub(add(exp(measured), exp(scale(measured, -1))), cosh);
    equations.addComplex([scale(cosh, x * x), cosh, ...moves], excess, Math.exp(-4 * Math.max(0, smooth.re)));
  }
  const variance = (equations.residualSquares() / (2 * sample.length - unknowns)) * equations.variance(0);
  return { u: equations.solve()[0], error: Math.sqrt(variance) };
}

/**
 * `sweep` is the γ of these two lines alone, on their grid, and `band` is its usable part. `resonanceHz` is that of
 * the launches' stubs, if they are known to differ in it.
 */
export function compareLaunches(
  short: MeasuredLine,
  long: MeasuredLine,
  sweep: GammaSweep,
  band: Band,
  resonanceHz = Infinity,
): LaunchDifference {
  const points = band.usable;
  const omegas = scaled(pick(sweep.frequencyHz, points), TURN_RAD);
  const step = resonanceHz < Infinity ? 0 : USUAL_IMPEDANCE_STEP;
  const echoS = points.length < MIN_POINTS ? 0 : loneEchoDelayS(short, long, sweep, points, step);
  if (!(echoS > 0)) return { error: { re: scaled(omegas, 0), im: scaled(omegas, 0) }, findings: [] };

  const ripple = rippleOf(sweep, band);
  const delayOf = (u: number): number => (2 * Math.sqrt(Math.max(0, u))) / omegas[omegas.length - 1];
  const rippleS = delayOf(ripple.u + 2 * ripple.error);
  const delayS = rippleS < echoS ? rippleS : echoS;
  // A stub's admittance is tan θ, so a small change of its length counts as 1/cos²θ.
  const phaseRad = omegas.map(
    (omega) => (ESTIMATE_TO_HALF_WIDTH * delayS * omega) / Math.cos(omega / (4 * resonanceHz)) ** 2,
  );
  const error = { re: scaled(product(phaseRad, phaseRad), 1 / 4), im: phaseRad };
  if (!(
    Math.min(echoS, delayOf(ripple.u)) > MAX_USUAL_DELAY_S && ripple.u > Math.max(MAX_USUAL_RIPPLE, 3 * ripple.error)
  )) {
    return { error, findings: [] };
  }
  const lineDelayS = (sweep.gamma.im[points[points.length - 1]] * sweep.lengthM) / omegas[omegas.length - 1];
  const message =
    `The launches of ${short.name} and ${long.name} are not alike: one reflects what the other does not, and γ ` +
    `ripples with it. That adds or takes up to ${formatShortTime(delayS, 2)} of delay, or ` +
    `${formatPercent((2 * delayS) / lineDelayS)} of Dk. The intervals are widened for it. Check the connectors; ` +
    'a larger difference in length makes it count less.';
  return { error, findings: [finding('launches-differ', message)] };
}
