import { isDeepStrictEqual } from 'node:util';
import { CheckFailedError, InstrumentError, InterruptedError } from '../../src/errors.js';
import { formatDuration } from '../../src/formats/display.js';
import { Analyzer } from '../analyzer.js';
import { circumstancesOf, setUpBoard } from '../board-setup.js';
import { fixtureLengthM } from '../calibrate/connection-step.js';
import type { Context } from '../context.js';
import { Positions } from '../positions.js';
import { RfSwitch } from '../rf-switch.js';
import { Sensors } from '../sensors.js';
import type { RequestOf } from '../session/records.js';
import type { RunState } from '../session/state.js';
import { finishPendingAnalyses } from '../store-result.js';
import { pathLoader } from '../stored-calibration.js';
import { applyStimulus } from '../take-measurement.js';
import { Night, NOT_RUNNING, recordMissesBefore, type Rig, type Turn } from './night.js';
import { boardsToRun, checkDiskSpace } from './preflight.js';
import { summarize, type RunSummary } from './summary.js';

const NO_CHECK_STANDARD =
  'There is no check standard. A moved cable or a drifting match will be flagged, but a gain or delay that drifts alike in both directions cannot be told from a change in the board.';

/** The run that the same command left unfinished. Any other is closed first. */
function unfinishedRun(
  context: Context,
  { everyS, until, count }: RequestOf<'run'>,
  boards: string[],
): RunState | undefined {
  const run = context.state.runs.at(-1);
  if (!run || run.ended) return undefined;
  const { schedule } = run;
  const endMs = schedule.until?.timeMs ?? Infinity;
  const over = context.world.clock.nowMs() >= endMs;
  const same = isDeepStrictEqual(
    [schedule.everyS, schedule.until?.label, schedule.count, run.boards],
    [everyS, until?.label, count, boards],
  );
  if (same && !over) return run;
  if (over && schedule.everyS > 0) {
    const wanting = run.boards.filter(
      (board) => context.state.measurementsOf(board).length < (schedule.count ?? Infinity),
    );
    recordMissesBefore(
      context,
      run,
      wanting,
      Math.ceil((endMs - run.originMs) / (schedule.everyS * 1000)),
      NOT_RUNNING,
    );
  }
  context.journal({ type: 'run-ended' });
  return undefined;
}

/** How many more slots the run will take; `Infinity` if it has no end. */
function roundsLeft(
  { state }: Context,
  { count = Infinity, until }: RequestOf<'run'>,
  boards: string[],
  nowMs: number,
  roundS: number,
): number {
  const byCount = count - Math.min(...boards.map((board) => state.measurementsOf(board).length));
  return Math.max(0, Math.min(byCount, Math.ceil(((until?.timeMs ?? Infinity) - nowMs) / (roundS * 1000))));
}

/** A run in which no board works must not be left for the night. */
function assertAnyMeasured(turns: Turn[]): void {
  const failures = turns.filter((turn) => turn !== 'measured');
  if (turns.length === 0 || failures.length < turns.length) return;
  const [{ failure, instrument }] = failures;
  throw new (instrument ? InstrumentError : CheckFailedError)(
    `The first measurement failed, so the run has not started. ${failure}`,
  );
}

async function workThrough(
  context: Context,
  rig: Rig,
  request: RequestOf<'run'>,
  resumed: RunState | undefined,
): Promise<void> {
  const { state, world, bench } = context;
  const { everyS, until, count } = request;
  const { setups, checks } = rig;
  const boards = setups.map(({ board }) => board.name);
  const notice = (message: string): void => context.publish({ type: 'notice', message });

  const acquisitionS = await applyStimulus(rig.analyzer, setups[0].path);
  // Key presses from before the run are no fault of it.
  await rig.analyzer.disturbances();
  const slotS = (setups.length + checks.length) * (acquisitionS + (bench.rfSwitch?.settleS ?? 0));
  const roundS = Math.max(everyS, slotS, 0.1);
  const startMs = world.clock.nowMs();
  for (const message of new Set(
    setups.flatMap((setup) => circumstancesOf(context, setup, startMs).map(({ message }) => message)),
  ))
    notice(message);
  checkDiskSpace(context, setups, roundsLeft(context, request, boards, startMs, roundS), roundS);
  if (checks.length === 0) notice(NO_CHECK_STANDARD);
  if (everyS > 0 && slotS > everyS)
    notice(
      `One round takes about ${formatDuration(slotS)}, which is longer than the interval. Some slots will be missed.`,
    );

  if (!resumed) context.journal({ type: 'run-started', everyS, until, count, boards });
  const run = state.runs[state.runs.length - 1];
  const night = new Night(context, rig, run);
  let slot = night.nextSlot();
  const notYetDue = slot !== undefined && night.timetable.elapsedMs() < slot * everyS * 1000;
  if (slot !== undefined && !notYetDue) {
    const beforeMs = night.timetable.elapsedMs();
    assertAnyMeasured(await night.takeSlot(slot, false));
    const tookS = (night.timetable.elapsedMs() - beforeMs) / 1000;
    announceStart(context, request, boards, Math.max(everyS, tookS, 0.001));
    slot = night.nextSlot();
  } else announceStart(context, request, boards, roundS);
  for (; slot !== undefined; slot = night.nextSlot()) await night.takeSlot(slot, true);
  context.journal({ type: 'run-ended' });
}

function announceStart(context: Context, request: RequestOf<'run'>, boards: string[], roundS: number): void {
  const timeMs = context.world.clock.nowMs();
  const rounds = roundsLeft(context, request, boards, timeMs, roundS);
  const endsMs = Math.min(timeMs + rounds * roundS * 1000, request.until?.timeMs ?? Infinity);
  context.publish({
    type: 'run-started',
    timeMs,
    everyS: request.everyS,
    endsMs: Number.isFinite(endsMs) ? endsMs : null,
  });
}

export async function runProcedure(context: Context, request: RequestOf<'run'>): Promise<RunSummary> {
  const { session, state } = context;
  const paths = pathLoader(session);
  const setups = boardsToRun(context, request).map((board) =>
    setUpBoard(context, paths, board, request.acceptFailedCalibration),
  );
  const boards = setups.map(({ board }) => board.name);
  const { calibration } = setups[0].path;
  const checks = calibration.plan.paths.flatMap(({ position, board }, index) =>
    position !== undefined && board === undefined ? [paths(calibration.index, index)] : [],
  );
  const positions = new Positions(session, calibration);
  finishPendingAnalyses(context, paths);
  const resumed = unfinishedRun(context, request, boards);
  const firstRun = resumed?.index ?? state.runs.length;

  // With the count reached and the analyzer given back, the same command has only the summary left to give.
  if (
    !resumed &&
    !state.savedState &&
    boards.every((board) => state.measurementsOf(board).length >= (request.count ?? Infinity))
  ) {
    return summarize(state, boards, firstRun - 1, false);
  }
  try {
    await Analyzer.borrow(context, request.resource, (analyzer) => {
      const fixtures = [
        ...setups.map(({ board, path }) => ({ position: path.position, lengthM: board.lengthM })),
        ...checks.map(({ position, index }) => ({
          position,
          lengthM: fixtureLengthM({ context, calibration }, index),
        })),
      ];
      context.publish({ type: 'run-starting', fixtures });
      return RfSwitch.use(context, (rfSwitch) =>
        Sensors.use(context, (sensors) =>
          workThrough(context, { analyzer, rfSwitch, sensors, positions, paths, setups, checks }, request, resumed),
        ),
      );
    });
  } catch (error) {
    if (!(error instanceof InterruptedError)) throw error;
    return summarize(state, boards, firstRun, true);
  }
  return summarize(state, boards, firstRun, false);
}
