import { flaggedBy } from '../../src/base/findings/findings.js';
import { verdictOf } from '../../src/checks/verdict.js';
import { bannerOfTrouble } from '../../src/report/chapters/measurements.js';
import { verdictsOf } from '../../src/report/document/measurement.js';
import type { Banner, ReportData } from '../../src/report/document/types.js';
import { isSimulated, type SessionState } from '../session/state.js';
import { localTime } from './report-boards.js';

type Parts = Omit<ReportData, 'verdict'>;

const NO_CHECK = 'The calibration has not been checked since the run began.';

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The page lists a message once, however many boards carry it. */
function countWarnings({ boards, calibrations = [], warnings = [] }: Parts): number {
  const ofBoards = boards.flatMap((board) => [...(board.result?.warnings ?? []), ...(board.warnings ?? [])]);
  const ofCalibrations = calibrations.flatMap(({ health }) => health.warnings);
  return new Set([...warnings, ...ofBoards, ...ofCalibrations].map(({ message }) => message)).size;
}

/** Why the latest finished calibration should not be used, if it should not. */
function faultOfCalibration({ calibrations }: SessionState): string | undefined {
  const latest = calibrations.findLast(({ verdicts }) => verdicts);
  if (latest?.verdicts?.some(({ passed }) => !passed)) return 'The latest calibration failed.';
  return latest?.failedCheck === undefined ? undefined : 'The last check of the calibration failed.';
}

function bannerOfCalibration(state: SessionState, { measurements = [] }: Parts, atWork: boolean): Banner {
  const none = measurements.length > 0 ? 'Every measurement is void.' : atWork ? '' : 'No board has been measured yet.';
  const fault = faultOfCalibration(state);
  if (fault) return { status: 'fail', sentence: `${fault} ${none}`.trim() };
  const finished = state.calibrations.some(({ verdicts }) => verdicts);
  return {
    status: 'incomplete',
    sentence: finished ? `The calibration passed. ${none}`.trim() : 'The calibration is not finished.',
  };
}

function bannerOfMeasurements(state: SessionState, parts: Parts): Banner {
  const { boards, night, warnings = [], measurements = [] } = parts;
  const missed = night?.counts.missed ?? 0;
  const unfinished = [
    faultOfCalibration(state),
    state.runs.at(-1)?.ended === false && 'The run has not reached its end.',
    missed > 0 && `The run has ${plural(missed, 'missed slot')}.`,
  ].filter((sentence) => typeof sentence === 'string');
  const trouble = bannerOfTrouble(measurements);
  if (trouble) return { ...trouble, sentence: [trouble.sentence, ...unfinished].join(' ') };
  const status = verdictOf({ flagged: flaggedBy(warnings) });
  if (status !== 'pass') return { status, sentence: 'A file of the session is missing or damaged.' };

  const standing = verdictsOf(measurements).length;
  const limited = boards.some(({ limits }) => limits?.length) ? 'Every limit is met' : 'No limits were set';
  const warned = countWarnings(parts);
  const straddled = measurements.filter(
    ({ verdict, limits }) => verdict === 'pass' && limits.some(({ straddles }) => straddles),
  ).length;
  const voided = measurements.length - standing;
  const sentence = [
    `${limited} in ${plural(standing, 'measurement')}, ${warned > 0 ? `but mind ${plural(warned, 'warning')}` : 'and there is no warning'}.`,
    ...(voided > 0 ? [`${voided} more ${voided === 1 ? 'is' : 'are'} void.`] : []),
    ...(straddled > 0 ? [`In ${plural(straddled, 'measurement')} an interval straddles a limit.`] : []),
    ...(state.runs.at(-1)?.checked === false ? [NO_CHECK] : []),
    ...unfinished,
  ].join(' ');
  return { status: unfinished.length > 0 ? 'incomplete' : 'pass', sentence };
}

/**
 * The worst of every measurement that is not void, so a later one hides nothing. A page that is written while a
 * command is `atWork` says so, and stays true if that command is killed or fills the disk.
 */
export function sessionBanner(state: SessionState, parts: Parts, atWork: boolean): Banner {
  const measured = verdictsOf(parts.measurements ?? []).length > 0;
  const { status, sentence } = measured
    ? bannerOfMeasurements(state, parts)
    : bannerOfCalibration(state, parts, atWork);
  const simulated = state.calibrations.some(isSimulated);
  if (!atWork) return { status, sentence, simulated };
  const dated = `This is the state at ${localTime(state.lastMs ?? 0)}, with a command still at work. "linkpath report" adds what has been stored since.`;
  // A failure holds whatever came after it. Good news does not, so its date comes first.
  if (status === 'fail' || status === 'in-doubt') return { status, sentence: `${sentence} ${dated}`, simulated };
  return { status: 'incomplete', sentence: `${dated} ${sentence}`, simulated };
}
