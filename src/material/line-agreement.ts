// Two lines always fit one γ. Three or more must lie on one straight line over their lengths, and how far they miss
// it is the only evidence there is of a wrong length or a poor contact.
import { DB_PER_NEPER } from '../base/constants.js';
import { finding, type Finding } from '../base/findings/findings.js';
import { CORRUPT_MISMATCH, type UnwrappedLine } from '../calibration/line-phase.js';
import { acrossBlocks } from '../math/blocks.js';
import type { ComplexArray } from '../math/complex.js';
import { pick, thinned } from '../math/points.js';
import { mean, median } from '../math/statistics.js';
import { TURN_RAD } from '../math/unwrap.js';
import { scaled } from '../math/vectors.js';
import { formatLength, formatNumber, listOf } from '../text/display.js';
import type { GammaSweep } from './gamma-sweep.js';
import type { Tolerances } from './types.js';
import { ESTIMATE_TO_HALF_WIDTH } from './launch-difference.js';

/** Each is one standard deviation between lines that are as alike as a board shop makes them. */
const PANEL_DELAY_SPREAD = 0.0015;
const PANEL_LOSS_SPREAD = 0.05;
const LAUNCH_DELAY_S = 0.35e-12;
const CONTACT_LOSS_NP = 0.005;
/** A misfit of more standard deviations than this is a contradiction. */
const MAX_SIGMAS = 3.5;
/** A line is no suspect if it would have to be so many times as far off as another. */
const MAX_ERROR_RATIO = 5;
const MAX_POINTS = 200;
const LOSS_BLOCKS = 6;

/** What three or more lines show of their own errors. */
export interface LineAgreement {
  /** 95 % half-widths of α·Δl and β·Δl, at each usable point. */
  error: ComplexArray;
  findings: Finding[];
}

/** One line's delay or loss, over its stated length. */
interface Reading {
  name: string;
  lengthM: number;
  value: number;
  /** The standard deviation of `value` among good lines. */
  sigma: number;
}

function fitStraight(readings: Reading[], weightOf: (reading: Reading) => number = () => 1) {
  const sum = (part: (reading: Reading) => number): number =>
    readings.reduce((total, reading) => total + weightOf(reading) * part(reading), 0);
  const [centreM, centre] = [sum((r) => r.lengthM) / sum(() => 1), sum((r) => r.value) / sum(() => 1)];
  const spread = sum((r) => (r.lengthM - centreM) ** 2);
  const slope = sum((r) => (r.lengthM - centreM) * r.value) / spread;
  const missOf = ({ lengthM, value }: Reading): number => value - centre - slope * (lengthM - centreM);
  return { slope, spread, missOf, squares: sum((reading) => missOf(reading) ** 2) };
}

/** The misfit as so many standard deviations of one number, from its χ² by Wilson and Hilferty's cube root. */
function sigmasOf(readings: Reading[]): number {
  const freedom = readings.length - 2;
  if (freedom < 1) return 0;
  const { squares } = fitStraight(readings, ({ sigma }) => sigma ** -2);
  if (freedom === 1) return Math.sqrt(squares);
  return (Math.cbrt(squares / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}

/** The lines of which any one, if it alone is off, explains the misfit. Each with its miss and the slope without it. */
function suspectsAmong(readings: Reading[]): { reading: Reading; miss: number; slope: number; explains: boolean }[] {
  const trials = readings.flatMap((reading) => {
    const others = readings.filter((other) => other !== reading);
    const { slope, missOf, squares } = fitStraight(others);
    const explains = sigmasOf(others) <= MAX_SIGMAS;
    return Number.isFinite(slope) ? { reading, miss: missOf(reading), slope, squares, explains } : [];
  });
  const whole = fitStraight(readings).squares;
  const best = Math.min(...trials.map(({ squares }) => squares));
  const likely = trials.filter(({ squares }) => squares <= best + (whole - best) / 4);
  const leastMiss = Math.min(...likely.map(({ miss }) => Math.abs(miss)));
  return likely.filter(({ miss }) => Math.abs(miss) <= MAX_ERROR_RATIO * leastMiss);
}

/** The 95 % half-width that the misfit gives the slope, beyond that of readings that are each good to `tolerance`. */
function slopeError(readings: Reading[], tolerance: number): number {
  const { slope, squares, spread } = fitStraight(readings);
  const freedom = readings.length - 2;
  const excess = 1 - (freedom * tolerance ** 2) / squares;
  if (!(excess > 0)) return 0;
  const oneLineOff = suspectsAmong(readings).map((suspect) => ESTIMATE_TO_HALF_WIDTH * Math.abs(suspect.slope - slope));
  return Math.sqrt(excess) * Math.max(2 * Math.sqrt(squares / freedom / spread), ...oneLineOff);
}

function describeMisfit(readings: Reading[], describe: (reading: Reading, miss: number, slope: number) => string) {
  const suspects = suspectsAmong(readings).filter(({ explains }) => explains);
  if (suspects.length === 0) return 'No one line explains it.';
  return `They would agree if ${suspects.map(({ reading, miss, slope }) => describe(reading, miss, slope)).join(', or if ')}.`;
}

/** `differences` are against `base`, the shortest line, on the grid of `sweep`, whose usable points are `points`. */
export function compareLines(
  base: { name: string; lengthM: number },
  differences: UnwrappedLine[],
  sweep: GammaSweep,
  points: number[],
  tolerances: Tolerances,
): LineAgreement {
  const { frequencyHz, gamma, lengthM } = sweep;
  const isSound = (i: number): boolean => differences.every(({ ratio }) => ratio.mismatch[i] <= CORRUPT_MISMATCH);
  const readingsOf = (valueOf: (line: UnwrappedLine) => number, sigmaOf: (lengthM: number) => number): Reading[] =>
    [
      { ...base, value: 0 },
      ...differences.map((line) => ({ name: line.name, lengthM: base.lengthM + line.lengthM, value: valueOf(line) })),
    ].map(({ name, lengthM, value }) => ({ name, lengthM, value, sigma: sigmaOf(lengthM) }));

  const sample = thinned(points.filter(isSound), MAX_POINTS);
  const delaySPerM = median(sample.map((i) => gamma.im[i] / (TURN_RAD * frequencyHz[i])));
  // A delay is read as the length of line that would make it.
  const delays = readingsOf(
    ({ phaseRad }) => median(sample.map((i) => phaseRad[i] / gamma.im[i])),
    (m) => Math.hypot(tolerances.lengthM / 2, PANEL_DELAY_SPREAD * m, LAUNCH_DELAY_S / delaySPerM),
  );
  const lossesOver = (some: number[]): Reading[] => {
    const alpha = mean(some.map((i) => gamma.re[i]));
    return readingsOf(
      ({ lossNp }) => mean(some.map((i) => lossNp[i])),
      (m) => Math.hypot(CONTACT_LOSS_NP, PANEL_LOSS_SPREAD * alpha * Math.max(m, lengthM)),
    );
  };
  const lossNp = acrossBlocks(points.length, Math.max(8, points.length / LOSS_BLOCKS), (start, end) => {
    const some = thinned(points.slice(start, end).filter(isSound), MAX_POINTS);
    return lengthM * slopeError(lossesOver(some), tolerances.repeatabilityDb / DB_PER_NEPER);
  });
  const share = slopeError(delays, tolerances.lengthM);

  const findings: Finding[] = [];
  const names = listOf(delays.map(({ name }) => name));
  const losses = lossesOver(sample);
  if (sigmasOf(delays) > MAX_SIGMAS) {
    const cause = describeMisfit(
      delays,
      ({ name, lengthM }, miss, slope) =>
        `${name} were ${formatLength(lengthM + miss / slope)} long and not ${formatLength(lengthM)}`,
    );
    const message = `The delays of ${names} do not follow their lengths. ${cause} Check the lengths. The intervals are widened for it.`;
    findings.push(finding('lines-disagree', message));
  } else if (sigmasOf(losses) > MAX_SIGMAS) {
    const cause = describeMisfit(
      losses,
      ({ name }, miss) =>
        `${name} lost ${formatNumber(Math.abs(miss) * DB_PER_NEPER, 2)} dB ${miss > 0 ? 'less' : 'more'}`,
    );
    const message = `The losses of ${names} do not follow their lengths. ${cause} Check the contacts. The intervals are widened for it.`;
    findings.push(finding('lines-disagree', message));
  }
  return { error: { re: lossNp, im: scaled(pick(gamma.im, points), share * lengthM) }, findings };
}
