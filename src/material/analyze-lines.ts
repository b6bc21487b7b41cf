import { InputError, orInputError } from '../base/errors.js';
import { finding, type Finding } from '../base/findings/findings.js';
import { propagationOfLines, solveLines, type SolvedLines } from '../calibration/propagation.js';
import type { MeasuredLine } from '../calibration/types.js';
import type { ComplexArray } from '../math/complex.js';
import { pick } from '../math/points.js';
import { mean } from '../math/statistics.js';
import { inQuadrature, scaled } from '../math/vectors.js';
import { formatFrequency } from '../text/display.js';
import { analyze } from './analysis.js';
import { bandOf, inBand } from './chosen-band.js';
import type { GammaSweep } from './gamma-sweep.js';
import { compareLaunches } from './launch-difference.js';
import { unequalResonance } from './launch-resonance.js';
import { compareLines } from './line-agreement.js';
import { checkScattering } from './line-checks.js';
import type { Settings } from './settings.js';
import type { MaterialResult, MeasurementContext } from './types.js';
import { findUsableBand, MIN_POINTS, type UsableBand } from './usable-band.js';

/** A line as it was measured, and the two-port from which its γ is taken. They differ only for a pair. */
export interface LineWithWave extends MeasuredLine {
  wave: MeasuredLine['sweep'];
}

/** The lines up to one frequency. */
interface Solution {
  /** From the bottom of the sweep, like `solved`. */
  lines: LineWithWave[];
  solved: SolvedLines;
  /** Only the chosen band. */
  sweep: GammaSweep;
  /** Of the launches, where the band ends below it. */
  resonanceHz?: number;
}

const wavesOf = (lines: LineWithWave[]): MeasuredLine[] => lines.map((line) => ({ ...line, sweep: line.wave }));

function solveUpTo(given: LineWithWave[], band: Pick<Settings, 'fromHz' | 'toHz'>): Solution {
  const lines = given.map(({ name, lengthM, sweep, wave }) => ({
    name,
    lengthM,
    sweep: bandOf(sweep, band, name).fromBottom,
    wave: bandOf(wave, band, name).fromBottom,
  }));
  const solved = solveLines(wavesOf(lines));
  return { lines, solved, sweep: inBand(solved.propagation, bandOf(given[0].sweep, band, given[0].name)) };
}

/** The band below a resonance that the launches do not share, if they have one. */
function belowResonance(whole: Solution, { fromHz }: Settings): (Solution & { finding: Finding }) | undefined {
  const resonance = unequalResonance(whole.lines);
  if (!resonance) return undefined;
  const [resonanceAt, usableTo] = [resonance.resonanceHz, resonance.usableToHz].map((hz) => formatFrequency(hz, 2));
  const cause = `The launches resonate near ${resonanceAt}, as via stubs do, and not alike on all lines, so they cancel only below ${usableTo}.`;
  if (!(whole.sweep.frequencyHz[MIN_POINTS - 1] <= resonance.usableToHz)) {
    throw new InputError(`${cause} The band has too few points there. Start it lower.`);
  }
  return {
    ...solveUpTo(whole.lines, { fromHz, toHz: resonance.usableToHz }),
    resonanceHz: resonance.resonanceHz,
    finding: finding(
      'launch-resonance',
      `${cause} The points above are left out. Back-drilled vias would reach higher.`,
    ),
  };
}

/** What the lines show of their own inconsistency: 95 % half-widths of γ·Δl at the usable points, and its causes. */
function inconsistencyOf(
  { lines, solved, sweep, resonanceHz }: Solution,
  { usable, residual }: UsableBand,
  { tolerances }: Settings,
): { error: ComplexArray; findings: Finding[] } {
  const { propagation, differences } = solved;
  const points = usable.map((i) => i + propagation.frequencyHz.length - sweep.frequencyHz.length);
  const sorted = lines.toSorted((a, b) => a.lengthM - b.lengthM);
  const [short, long] = [sorted[0], sorted[sorted.length - 1]];
  if (lines.length === 2) return compareLaunches(short, long, propagation, { usable: points, residual }, resonanceHz);
  const agreement = compareLines(short, differences, propagation, points, tolerances);
  // Among four or more, launches that differ show in the misfit itself. Three can miss them.
  if (lines.length > 3) return agreement;

  const ends = orInputError(() => propagationOfLines(wavesOf([short, long])));
  const launches = compareLaunches(
    short,
    long,
    ends instanceof InputError ? propagation : ends,
    { usable: points },
    resonanceHz,
  );
  return {
    error: {
      re: inQuadrature(launches.error.re, agreement.error.re),
      im: inQuadrature(launches.error.im, agreement.error.im),
    },
    findings: [...agreement.findings, ...launches.findings],
  };
}

/** The 95 % half-width of β, as a share, if each line has a Dk of its own and the longest one's is wanted. */
function panelShare(lengthsM: number[], panelDk: number): number {
  const [centreM, longestM] = [mean(lengthsM), Math.max(...lengthsM)];
  const spread = Math.hypot(...lengthsM.map((m) => m - centreM)) ** 2;
  const longest = lengthsM.indexOf(longestM);
  const weights = lengthsM.map((m, k) => ((m - centreM) * m) / spread - Number(k === longest));
  return (Math.hypot(...weights) * panelDk) / 2;
}

/** `characterizeLines`, for options that are already checked. Without `panelDk`, all lines have one Dk. */
export function analyzeLines(
  lines: LineWithWave[],
  settings: Settings,
  context: MeasurementContext,
  panelDk = 0,
): MaterialResult {
  for (const { sweep, name } of lines) checkScattering(bandOf(sweep, settings, name).chosen, name, true);
  const whole = solveUpTo(lines, settings);
  const below = belowResonance(whole, settings);
  const solution = below ?? whole;
  const band = findUsableBand(solution.sweep, settings, 'The difference between the lines', {});
  const inconsistency = inconsistencyOf(solution, band, settings);

  const { gamma, frequencyHz, lengthM } = whole.sweep;
  gamma.re.set(solution.sweep.gamma.re);
  gamma.im.set(solution.sweep.gamma.im);
  const exclusions = band.exclusions.concat(
    new Array<'resonance'>(frequencyHz.length - band.exclusions.length).fill('resonance'),
  );

  // γ is the slope of a straight line through the lengths, each with its own error.
  const centreM = mean(lines.map((line) => line.lengthM));
  const spreadM = Math.hypot(...lines.map((line) => line.lengthM - centreM));
  const panelRad = scaled(
    pick(gamma.im, band.usable),
    lengthM *
      panelShare(
        lines.map((line) => line.lengthM),
        panelDk,
      ),
  );
  return analyze(whole.sweep, { ...band, exclusions }, settings, {
    ...context,
    warnings: [
      ...(context.warnings ?? []),
      ...solution.solved.propagation.warnings,
      ...inconsistency.findings,
      ...(below ? [below.finding] : []),
    ],
    lengthToleranceFactor: lengthM / spreadM,
    inconsistency: { ...inconsistency.error, im: inQuadrature(inconsistency.error.im, panelRad) },
  });
}
