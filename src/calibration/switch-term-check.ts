// Whether measured switch terms make sense. An analyzer that cannot read both reference receivers at once still answers,
// with noise.
import { finding, type Finding } from '../base/findings/findings.js';
import { magnitudeAt } from '../math/complex.js';
import { indicesWhere, pickComplex, thinned, type PointRange } from '../math/points.js';
import { median, quantile } from '../math/statistics.js';
import type { SwitchTerms } from '../rf/error-terms.js';
import { selectPoints, type TwoPort } from '../rf/two-port.js';
import { formatPercent } from '../text/display.js';
import { lineRatios } from './line-solver.js';
import { removeSwitchError } from './switch-error.js';

/** Γf·Γr·S21·S12 is the product of the two idle ports' reflections, whatever the receivers' gains. These are −6 dB each. */
const MAX_LOOP_GAIN = 0.25;
/** Switch error that leaves the two directions this near to each other is too small to matter. */
const HARMLESS_MISMATCH = 0.004;
/** True terms leave only noise and drift. Mere noise in their place leaves it all. */
const MAX_SHARE_LEFT = 0.9;
const MAX_POINTS = 200;

const ADVICE =
  'Check that forward and reverse are not exchanged, and that the analyzer is warm. Some analyzers cannot measure them at all: use an asymmetric standard instead.';

/** How far the two directions of the lines typically differ, each line against the first sweep. */
function mismatchOf(sweeps: TwoPort[]): number {
  const values: number[] = [];
  for (const { mismatch } of lineRatios(sweeps).slice(1)) {
    for (let i = 0; i < mismatch.length; i++) if (Number.isFinite(mismatch[i])) values.push(mismatch[i]);
  }
  return median(values);
}

/** The thru alone shows terms that no passive port has. A line shows whether they make it reciprocal, as true ones do. */
export function checkSwitchTerms(
  switchTerms: SwitchTerms,
  thru: TwoPort,
  lines: TwoPort[],
  { start, end }: PointRange,
): Finding[] {
  const points = thinned(
    indicesWhere(end, (i) => i >= start),
    MAX_POINTS,
  );
  const { forward, reverse } = switchTerms;
  const loopGains = points.map(
    (i) => magnitudeAt(forward, i) * magnitudeAt(reverse, i) * magnitudeAt(thru.s21, i) * magnitudeAt(thru.s12, i),
  );
  if (quantile(loopGains.filter(Number.isFinite), 0.75) > MAX_LOOP_GAIN) {
    const message = `The switch terms make no sense: they say that the analyzer's idle port reflects more than half of the signal. ${ADVICE}`;
    return [finding('switch-terms-implausible', message)];
  }
  if (lines.length === 0) return [];

  const raw = [thru, ...lines].map((sweep) => selectPoints(sweep, points));
  const atPoints = {
    frequencyHz: raw[0].frequencyHz,
    forward: pickComplex(forward, points),
    reverse: pickComplex(reverse, points),
  };
  const after = mismatchOf(raw.map((sweep) => removeSwitchError(sweep, { switchTerms: atPoints })));
  if (!(after > HARMLESS_MISMATCH)) return [];
  const before = mismatchOf(raw);
  if (!(after > MAX_SHARE_LEFT * before)) return [];
  const message =
    `The switch terms do not remove the switch error: with them a line's two directions differ by ${formatPercent(after)}, ` +
    `and without them by ${formatPercent(before)}. Df would be off by several per cent. ${ADVICE}`;
  return [finding('switch-terms-implausible', message)];
}
