// The one account of a board's measurements, from which every count, mean and table is made.
import { InputError, orInputError } from '../../src/base/errors.js';
import type { LeftOut, ListedMeasurement } from '../../src/report/document/measurement.js';
import type { SessionReader } from '../session/reader.js';
import type { Figures, Headline, RecordOf } from '../session/records.js';
import { standingOf } from '../session/standing.js';
import { isSimulated, type Measurement } from '../session/state.js';
import { figuresOf } from './figures.js';

export interface Listed {
  listed: ListedMeasurement;
  swept: RecordOf<'swept'>;
  headline?: Headline;
}

const NOT_ANALYSED = 'It has not been analysed yet. The next "measure" or "run" on the session does that.';

/** The journal of linkpath 0.1 has only a headline, so the rest is read from the result, once. */
function storedFigures(session: SessionReader, outcome: RecordOf<'analyzed'>): Figures | undefined {
  if (outcome.figures) return outcome.figures;
  const result = orInputError(() => session.readResult(outcome));
  return result instanceof InputError ? undefined : (outcome.figures = figuresOf(result));
}

function listOne(session: SessionReader, measurement: Measurement): Listed {
  const { swept, outcome, voided } = measurement;
  const { board, number, timeMs, serial = null, lot = null, note = null } = swept;
  const analyzed = outcome?.type === 'analyzed' ? outcome : undefined;
  const { settings = null, quoted = [], limits = [] } = (analyzed && storedFigures(session, analyzed)) ?? {};
  const failure = outcome?.type === 'analysis-failed' ? outcome.reason : analyzed ? null : NOT_ANALYSED;
  const { verdict, flagged } = standingOf(measurement);
  const listed = {
    board,
    number,
    timeMs,
    serial,
    lot,
    note,
    retestOf: null,
    verdict,
    flagged,
    reason: voided?.why ?? failure,
    simulated: isSimulated(session.state.calibrations[swept.calibration]),
    settings,
    leftOut: null,
    quoted,
    limits,
  };
  return { listed, swept, headline: analyzed?.headline };
}

/** Serial numbers often start again with each lot, so they name one specimen only where the lots do not differ. */
const mayShareLot = (a: ListedMeasurement, b: ListedMeasurement): boolean =>
  a.lot === null || b.lot === null || a.lot === b.lot;

/** Sets `retestOf`, and returns the measurements that an unflagged retest has replaced. */
function linkRetests(all: ListedMeasurement[]): Set<ListedMeasurement> {
  const bySerial = new Map<string, ListedMeasurement[]>();
  const replaced = new Set<ListedMeasurement>();
  for (const each of all) {
    if (each.serial === null || each.verdict === 'void') continue;
    const sameSerial = bySerial.get(each.serial) ?? [];
    const earlier = sameSerial.filter((other) => mayShareLot(each, other));
    each.retestOf = earlier.at(-1)?.number ?? null;
    if (each.flagged.length === 0) for (const other of earlier) replaced.add(other);
    bySerial.set(each.serial, [...sameSerial, each]);
  }
  return replaced;
}

/** In order. The means take the settings of the latest measurement that is neither void nor flagged. */
export function listBoard(session: SessionReader, board: string): Listed[] {
  const all = session.state.measurementsOf(board).map((measurement) => listOne(session, measurement));
  const replaced = linkRetests(all.map(({ listed }) => listed));
  const latest = all.findLast(({ listed }) => listed.verdict !== 'void' && listed.flagged.length === 0);
  const leftOut = ({ listed, headline }: Listed): LeftOut | null => {
    if (listed.verdict === 'void') return 'void';
    if (listed.flagged.length > 0) return 'flagged';
    if (listed.settings !== latest?.listed.settings || headline?.frequencyHz !== latest.headline?.frequencyHz)
      return 'other-settings';
    return replaced.has(listed) ? 'retested' : null;
  };
  for (const each of all) each.listed.leftOut = leftOut(each);
  return all;
}

/** Every board's, in the order in which they were taken. */
export const listSession = (session: SessionReader): Listed[] =>
  [...session.state.measurements.keys()]
    .flatMap((board) => listBoard(session, board))
    .sort((a, b) => inJournalOrder(a.swept, b.swept));

type Stamped = Pick<RecordOf<'swept'>, 'segment' | 'operations'>;

export const inJournalOrder = (a: Stamped, b: Stamped): number => a.segment - b.segment || a.operations - b.operations;
