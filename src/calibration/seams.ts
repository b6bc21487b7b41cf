// Where two bands meet, each corrects the same points with its own line. A board's γ comes from its sweep and the
// thru's alone, so lines that merely reflect differently change S11 and S22 but not Dk or Df. Loss that is no part of
// the line, as in a poor contact, does enter Df.
import { formatFrequency, formatNumber, formatPercent } from '../text/display.js';
import { abs, at, div, magnitudeAt, mul, ONE, sub, type Complex, type ComplexArray } from '../math/complex.js';
import { thinned, indicesWhere } from '../math/points.js';
import { selectPoints, S_PARAMETERS, type TwoPort } from '../rf/two-port.js';
import { median } from '../math/statistics.js';
import { DB_PER_NEPER, DEG_PER_RAD } from '../base/constants.js';
import { finding, type Finding } from '../base/findings/findings.js';
import { marginRad, MIN_PHASE_MARGIN_DEG, type ServedBand } from './bands.js';
import { applyErrorModel, emptyErrorModel, flipReflectSign, solveErrorModel, type ErrorModel } from './error-model.js';
import { fitImpedanceStep, type CrossCorrected } from './impedance-step.js';
import type { Solution } from './kit-checks.js';
import { isSweptAt } from './partial-lines.js';
import type { Seam } from './types.js';

/** −34 dB: several times what sound connectors repeat to, and enough to show as a step in a plot. */
export const MAX_DISAGREEMENT = 0.02;
/** −12 dB: standards that differ by more are not of one kit. */
const MAX_HARMLESS_DISAGREEMENT = 0.25;
/** What 1 Ω in a contact absorbs. */
const MAX_EXCESS_LOSS_NP = 0.01;
/** The ripple that switch terms of 0.15 leave between port matches of 0.1. */
const SWITCH_ERROR_NP = 0.03;
const POINTS_EACH_SIDE = 2;

/** An impedance step is fitted from the bottom of the sweep, where launches do not show, to this far above the seam. */
const FIT_UP_TO_RATIO = 2;
const MAX_FIT_POINTS = 40;
const MIN_FIT_POINTS = 5;
/** Of the reflections, in rms. */
const MAX_UNEXPLAINED = 0.5;

/** Some points, solved with one line alone. */
interface OneLine {
  model: ErrorModel;
  sweep: TwoPort;
  lengthM: number;
  /** exp(γl) */
  growth: ComplexArray;
}

/** Medians over the points around a seam. */
interface Comparison {
  /** The largest difference in any S-parameter between the two corrections. */
  disagreement: number;
  /** How far the shorter line's loss is from its share of the longer one's. */
  excessLossNp: number;
}

type Cause = Pick<Seam, 'cause' | 'impedanceRatio'>;

/** The reflect's sign follows the whole calibration's. */
function solveWith({ kit, model: whole }: Solution, { line }: ServedBand, points: number[]): OneLine {
  const [thru, sweep, reflect] = [kit.thru, kit.lines[line], kit.reflect].map((each) =>
    selectPoints(each.sweep, points),
  );
  const model = emptyErrorModel(points.length);
  const [, { growth }] = solveErrorModel(model, [thru, sweep], reflect);
  points.forEach((point, i) => {
    if (div(at(model.reflect, i), at(whole.reflect, point)).re < 0) flipReflectSign(model, i);
  });
  return { model, sweep, growth, lengthM: kit.lines[line].lengthM };
}

function pointsAround(below: ServedBand, above: ServedBand): number[] {
  const start = Math.max(below.start, below.end - 1 - POINTS_EACH_SIDE);
  return Array.from({ length: Math.min(above.end, below.end + POINTS_EACH_SIDE) - start }, (_, k) => start + k);
}

/** Corrects the reflect and both lines with each band's solution. */
function compareBands(solution: Solution, below: ServedBand, above: ServedBand): Comparison {
  const points = pointsAround(below, above);
  const overPoints = (valueAt: (i: number) => number): number =>
    median(points.map((_, i) => valueAt(i)).filter(Number.isFinite));
  const [lower, upper] = [below, above].map((band) => solveWith(solution, band, points));
  const corrected = [selectPoints(solution.kit.reflect.sweep, points), lower.sweep, upper.sweep].map((probe) =>
    [lower, upper].map(({ model }) => applyErrorModel(model, probe)),
  );
  const [shorter, longer] = [lower, upper].sort((a, b) => Math.abs(a.lengthM) - Math.abs(b.lengthM));
  const lossNp = ({ growth }: OneLine): number => overPoints((i) => Math.log(magnitudeAt(growth, i)));
  return {
    disagreement: overPoints((i) =>
      Math.max(...corrected.flatMap(([a, b]) => S_PARAMETERS.map((name) => abs(sub(at(a[name], i), at(b[name], i)))))),
    ),
    excessLossNp: Math.abs(lossNp(shorter) - (lossNp(longer) * shorter.lengthM) / longer.lengthM),
  };
}

function crossCorrect(solution: Solution, below: ServedBand, above: ServedBand, points: number[]): CrossCorrected[] {
  const [lower, upper] = [below, above].map((band) => solveWith(solution, band, points));
  const { s11, s22 } = applyErrorModel(lower.model, upper.sweep);
  const roundTrip = ({ growth }: OneLine, i: number): Complex => div(ONE, mul(at(growth, i), at(growth, i)));
  return points
    .map((point, i): CrossCorrected => ({
      gamma: at(solution.gamma, point),
      roundTrips: [roundTrip(lower, i), roundTrip(upper, i)],
      reflections: [at(s11, i), at(s22, i)],
    }))
    .filter(({ gamma, reflections }) => [gamma, ...reflections].every((value) => Number.isFinite(abs(value))));
}

/** The upper line's impedance over the lower one's, if that explains the seam. */
function impedanceRatioAt(solution: Solution, below: ServedBand, above: ServedBand): number | undefined {
  const { frequencyHz } = solution.kit;
  const { phaseRad } = solution.lines[below.line];
  const usable = indicesWhere(
    solution.range.end,
    (i) =>
      frequencyHz[i] <= FIT_UP_TO_RATIO * below.toHz && marginRad(phaseRad[i]) * DEG_PER_RAD >= MIN_PHASE_MARGIN_DEG,
  );
  const fitted = crossCorrect(solution, below, above, thinned(usable, MAX_FIT_POINTS));
  if (fitted.length < MIN_FIT_POINTS) return undefined;
  const step = fitImpedanceStep(fitted);
  const atSeam = crossCorrect(solution, below, above, pointsAround(below, above));
  return [fitted, atSeam].every((points) => step.unexplainedAt(points) <= MAX_UNEXPLAINED) ? step.ratio : undefined;
}

function causeOf(solution: Solution, below: ServedBand, above: ServedBand, found: Comparison): Cause {
  const { disagreement, excessLossNp } = found;
  if (disagreement <= MAX_DISAGREEMENT) return {};
  // A mismatch without loss still costs about its square in transmission.
  const allowedNp = MAX_EXCESS_LOSS_NP + disagreement ** 2 + (solution.kit.isTrlStar ? SWITCH_ERROR_NP : 0);
  if (!(excessLossNp <= allowedNp && disagreement <= MAX_HARMLESS_DISAGREEMENT)) return { cause: 'fault' };
  const impedanceRatio = impedanceRatioAt(solution, below, above);
  return impedanceRatio === undefined ? { cause: 'launches' } : { cause: 'impedance', impedanceRatio };
}

function findingsOf(
  { frequencyHz, cause, impedanceRatio }: Seam,
  found: Comparison,
  below: string,
  above: string,
): Finding[] {
  if (cause === undefined) return [];
  const { disagreement, excessLossNp } = found;
  const place = `At the seam at ${formatFrequency(frequencyHz)}`;
  const size = formatNumber(disagreement, 2);
  if (impedanceRatio !== undefined) {
    const step = `${formatPercent(Math.abs(impedanceRatio - 1))} ${impedanceRatio > 1 ? 'above' : 'below'}`;
    // Two lines that agree with each other can still both differ from the thru.
    const thru = Math.abs(impedanceRatio - 1) < disagreement / 2 ? ", and both differ from the thru's" : '';
    const message =
      `${place}, the impedance of ${above} is about ${step} that of ${below}${thru}. Each band refers to its own ` +
      `line, so S11 and S22 step by up to ${size} there. Dk and Df are not affected.`;
    return [finding('impedance-step', message)];
  }
  const seen =
    `${place}, the bands of ${below} and ${above} ` +
    (Number.isNaN(disagreement) ? 'cannot be compared' : `disagree by ${size} in S`);
  if (cause === 'launches') {
    const message =
      `${seen}, since the standards' launches or impedances differ. S11 and S22 are uncertain by that much, and Dk and ` +
      'Df hardly at all. The multiline method averages the lines.';
    return [finding('seam', message)];
  }
  const why =
    disagreement <= MAX_HARMLESS_DISAGREEMENT
      ? `Their losses are ${formatNumber(excessLossNp * DB_PER_NEPER, 2)} dB apart for their lengths, as with a poor ` +
        'contact, which puts Df off.'
      : 'That is more than standards of one kit differ by.';
  return [
    finding('seam', `${seen}.`),
    finding('seam-fault', `${seen}. ${why} Clean these two lines and the thru, and connect them again.`),
  ];
}

/** `solution` must have its reflect's sign by now. */
export function checkSeams(solution: Solution, bands: ServedBand[]): { seams: Seam[]; warnings: Finding[] } {
  const nameOf = ({ line }: ServedBand): string => solution.kit.lines[line].name;
  const checked = bands.slice(1).map((above, k): { seam?: Seam; warnings: Finding[] } => {
    const below = bands[k];
    const isShared = (i: number): boolean => [below, above].every(({ line }) => isSweptAt(solution.lines[line], i));
    if (!pointsAround(below, above).some(isShared)) {
      const message =
        `${nameOf(below)} and ${nameOf(above)} share no point at the seam at ${formatFrequency(below.toHz)}, so their ` +
        'bands were not compared, and a poor contact could go unseen. Sweep both lines at that frequency.';
      return { warnings: [finding('seam-unchecked', message)] };
    }
    const found = compareBands(solution, below, above);
    const why = causeOf(solution, below, above, found);
    const agrees = why.cause === undefined || why.cause === 'impedance';
    const seam = { frequencyHz: below.toHz, disagreement: found.disagreement, agrees, ...why };
    return { seam, warnings: findingsOf(seam, found, nameOf(below), nameOf(above)) };
  });
  return { seams: checked.flatMap(({ seam }) => seam ?? []), warnings: checked.flatMap(({ warnings }) => warnings) };
}

const CAUSE_WORDS = { impedance: 'a step in impedance', launches: 'unlike launches', fault: 'a faulty standard' };

/** A few words on why a seam's bands differ, or that they agree. */
export const describeSeam = ({ cause, agrees }: Seam): string =>
  cause ? CAUSE_WORDS[cause] : agrees ? 'agrees' : 'disagrees';
