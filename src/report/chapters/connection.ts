// The raw trace of whatever is on the cables, beside what it should look like.
import { SPEED_OF_LIGHT_M_PER_S } from '../../base/constants.js';
import { arg, at, decibelsOf, div, type ComplexArray } from '../../math/complex.js';
import { TURN_RAD, wrapRad } from '../../math/unwrap.js';
import type { TwoPort } from '../../rf/two-port.js';
import { againstFrequency, type FullCurve, type FullFigure } from '../document/figure.js';

/** What the raw trace of a connection should look like, as far as is known before it is swept. */
export interface ExpectedTrace {
  /** The raw transmission of a thru, measured or estimated. A whole reflection comes back about as strong. */
  level?: ComplexArray;
  /** Set for a line, when `level` is the measured thru: its length beyond that, and the Dk that it may have. */
  line?: { lengthM: number; dk: { min: number; max: number } };
}

const FLOOR_DB = -120;

const decibels = (trace: ComplexArray): Float64Array => decibelsOf(trace, FLOOR_DB);

/** τ = −φ/ω of the line against the thru, with φ on the turn nearest to what the point before predicts. */
function delaysPs({ frequencyHz, s21 }: TwoPort, thru: ComplexArray, expectedS: number): Float64Array {
  let delayS = expectedS;
  return frequencyHz.map((hz, i) => {
    const omega = TURN_RAD * hz;
    delayS -= wrapRad(arg(div(at(s21, i), at(thru, i))) + omega * delayS) / omega;
    return 1e12 * delayS;
  });
}

function delayFigure(sweep: TwoPort, { level, line }: ExpectedTrace, name: string): FullFigure[] {
  if (!level || !line) return [];
  const [minPs, maxPs] = [line.dk.min, line.dk.max].map(
    (dk) => (1e12 * line.lengthM * Math.sqrt(dk)) / SPEED_OF_LIGHT_M_PER_S,
  );
  return [
    {
      id: 'trace-delay',
      title: 'Delay beyond the thru',
      caption: 'The right line runs level, between the two limits.',
      ...againstFrequency(sweep.frequencyHz, 'linear'),
      yAxis: { label: 'Delay', unit: 'ps' },
      curves: [
        { label: name, colour: 'blue', style: 'line', y: delaysPs(sweep, level, (minPs + maxPs) / 2e12) },
        { label: 'Longest expected', colour: 'black', style: 'dashed', y: sweep.frequencyHz.map(() => maxPs) },
        { label: 'Shortest expected', colour: 'green', style: 'dashed', y: sweep.frequencyHz.map(() => minPs) },
      ],
    },
  ];
}

function captionOf(reflects: boolean, { level, line }: ExpectedTrace): string {
  if (!level) return 'A sound connection gives a smooth trace that holds still.';
  if (reflects) return 'A reflect stays within a few dB of the dashed line, and holds still.';
  return line
    ? 'A line slopes smoothly away below the thru, the more the longer it is, and holds still.'
    : 'A thru follows the dashed line, a little below it, and holds still.';
}

/** A parameter that the sweep does not hold is NaN, and gives no curve. */
export function connectionFigures(
  title: string,
  sweep: TwoPort,
  reflects: boolean,
  expected?: ExpectedTrace,
): FullFigure[] {
  const curves: FullCurve[] = reflects
    ? [
        { label: 'Port 1', colour: 'blue', style: 'line', y: decibels(sweep.s11) },
        { label: 'Port 2', colour: 'vermilion', style: 'line', y: decibels(sweep.s22) },
      ]
    : [{ label: 'Connected', colour: 'blue', style: 'line', y: decibels(sweep.s21) }];
  const label = expected?.line ? 'The thru' : 'Expected';
  if (expected?.level) curves.push({ label, colour: 'black', style: 'dashed', y: decibels(expected.level) });
  return [
    {
      id: 'trace-level',
      title,
      caption: expected && captionOf(reflects, expected),
      ...againstFrequency(sweep.frequencyHz, 'linear'),
      yAxis: { label: reflects ? 'Raw reflection' : 'Raw transmission', unit: 'dB' },
      curves,
    },
    ...delayFigure(sweep, expected ?? {}, 'Connected'),
  ];
}
