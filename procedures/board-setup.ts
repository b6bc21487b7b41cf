import { CheckFailedError, InputError } from '../src/errors.js';
import { formatDuration } from '../src/formats/display.js';
import type { Warning } from '../src/warning.js';
import type { Board } from './bench/types.js';
import type { Context } from './context.js';
import { latestFinished, pathName, type CalibratedPath, type PathLoader } from './stored-calibration.js';

/** A board, and the calibrated path that it is measured through. */
export interface BoardSetup {
  board: Board;
  path: CalibratedPath;
}

export function setUpBoard(
  { session, state, bench }: Context,
  paths: PathLoader,
  board: Board,
  acceptFailed = false,
): BoardSetup {
  const latest = latestFinished(session);
  // On plain cables, kits can take turns; behind a switch, boards stay where the last calibration left them.
  const ownKit = state.calibrations.findLast(
    ({ verdicts, plan }) => verdicts && plan.paths[0].position === undefined && plan.paths[0].kit.name === board.kit,
  );
  const calibration = bench.rfSwitch ? latest : (ownKit ?? latest);
  const index = calibration.plan.paths.findIndex(
    ({ position, board: name = board.name }) => position === board.position && name === board.name,
  );
  if (index < 0) {
    const where = board.position === undefined ? 'without a switch' : `at position "${board.position}"`;
    throw new InputError(
      `The calibration does not cover board "${board.name}" ${where}. Run "linkpath calibrate" with the present bench file.`,
    );
  }
  const verdict = calibration.verdicts?.[index];
  if (!verdict?.passed && !acceptFailed) {
    throw new CheckFailedError(
      `The calibration of ${pathName(calibration.plan, index)} failed: ${verdict?.problems.join(' ')} ` +
        'Calibrate again, or add --accept-failed-calibration, which marks every result.',
    );
  }
  return { board, path: paths(calibration.index, index) };
}

/** What the sweep of a board cannot show about its circumstances. No message holds a time of day, so results replay. */
export function circumstancesOf({ state, bench }: Context, { board, path }: BoardSetup, nowMs: number): Warning[] {
  const { calibration, index, kit } = path;
  const marks: Warning[] = [];
  const mark = (code: string, message: string): number => marks.push({ code, message });
  const verdict = calibration.verdicts?.[index];
  if (!verdict?.passed)
    mark('calibration-failed', `The calibration failed, and was used all the same: ${verdict?.problems.join(' ')}`);
  if (kit.name !== board.kit) {
    mark(
      'other-kit',
      `The board belongs to kit "${board.kit}", but was corrected with kit "${kit.name}". Df can be far off. Calibrate with its own kit.`,
    );
  }
  const ageS = (nowMs - Math.min(...[...calibration.steps.values()].map(({ timeMs }) => timeMs))) / 1000;
  if (ageS > bench.calibration.maxAgeS) {
    mark(
      'calibration-old',
      `The calibration is ${formatDuration(ageS)} old, and the bench file allows ${formatDuration(bench.calibration.maxAgeS)}.`,
    );
  }
  if (state.lastPowerCycleMs !== undefined && nowMs - state.lastPowerCycleMs < bench.run.warmUpS * 1000) {
    mark(
      'warm-up',
      `The analyzer may still be warming up: it was found restarted less than ${formatDuration(bench.run.warmUpS)} before.`,
    );
  }
  if (calibration.powerCycledMs !== undefined) {
    mark(
      'power-cycled',
      'The analyzer was switched off and on after calibration, and no check standard has passed since. "linkpath calibrate --check" tests it with the thru.',
    );
  }
  if (calibration.lastCheck?.passed === false) mark('check-failed', calibration.lastCheck.message);
  return marks;
}
