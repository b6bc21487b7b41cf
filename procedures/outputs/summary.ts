import { worstOf, type Verdict } from '../../src/checks/verdict.js';
import { spreadOf, type Spread } from '../../src/math/spread.js';
import { verdictsOf, type ListedMeasurement } from '../../src/report/document/measurement.js';
import { listSession, type Listed } from '../measure/listing.js';
import type { SessionReader } from '../session/reader.js';
import type { SessionState } from '../session/state.js';

/** One board's counts and spreads over a session. A void measurement counts only in `taken` and `voided`. */
export interface BoardSummary {
  board: string;
  /** Raw sweeps stored. */
  taken: number;
  missed: number;
  /** Those with a result that a finding puts in doubt, a later failed check included. */
  flagged: number;
  /** Those whose verdict is fail. They may be flagged too. */
  outOfLimits: number;
  /** Those with no result. */
  analysisFailed: number;
  voided: number;
  /** Those that the spreads leave out only because they were made under other settings than the latest. */
  otherSettings: number;
  /** How many are in the spreads, which also leave out flagged and retested ones. */
  averaged: number;
  /** Where the spreads are taken. */
  frequencyHz: number | null;
  dk: Spread;
  df: Spread;
  lossDb: Spread;
  /** The worst of its measurements; `null` while it has none. */
  verdict: Verdict | null;
  /** They came from linkpath's simulator. */
  simulated: boolean;
}

/** It covers the whole session, as `--count` does. */
export interface RunSummary {
  boards: BoardSummary[];
  recovered: number;
  interrupted: boolean;
  /** Of the latest run alone: `instrument` if a board was never measured, `check` for any miss, or a verdict other than pass. */
  trouble: 'instrument' | 'check' | null;
  /** No check has followed the run's start, so nothing shows that the calibration held. Check it with the thru. */
  thruCheckDue: boolean;
}

const STATUSES = { pass: 'ok', fail: 'out-of-limits', 'in-doubt': 'straddling' } as const;

export function statusOf({
  verdict,
  reason,
  flagged,
}: ListedMeasurement): (typeof STATUSES)[Verdict] | 'flagged' | 'not-analyzed' | 'void' {
  if (verdict === 'void') return 'void';
  if (reason !== null) return 'not-analyzed';
  return flagged.length > 0 ? 'flagged' : STATUSES[verdict];
}

function summarizeBoard({ incidents }: SessionState, board: string, all: Listed[], run?: number): BoardSummary {
  const inRun = (record: { run?: number }): boolean => run === undefined || record.run === run;
  const measurements = all.filter(({ swept }) => inRun(swept));
  const listed = measurements.map((each) => each.listed);
  const count = (test: (each: ListedMeasurement) => boolean): number => listed.filter(test).length;
  const averaged = measurements
    .map((each) => (each.listed.leftOut === null ? each.headline : undefined))
    .filter((each) => each !== undefined);
  const verdicts = verdictsOf(listed);
  return {
    board,
    taken: listed.length,
    missed: incidents.reduce(
      (sum, record) => sum + (record.type === 'missed' && record.board === board && inRun(record) ? record.slots : 0),
      0,
    ),
    flagged: count((each) => statusOf(each) === 'flagged'),
    outOfLimits: count(({ verdict }) => verdict === 'fail'),
    analysisFailed: count((each) => statusOf(each) === 'not-analyzed'),
    voided: listed.length - verdicts.length,
    otherSettings: count(({ leftOut }) => leftOut === 'other-settings'),
    averaged: averaged.length,
    frequencyHz: (averaged.at(-1) ?? measurements.findLast(({ headline }) => headline)?.headline)?.frequencyHz ?? null,
    dk: spreadOf(averaged.map(({ dk }) => dk)),
    df: spreadOf(averaged.map(({ df }) => df)),
    lossDb: spreadOf(averaged.map(({ lossDb }) => lossDb)),
    verdict: verdicts.length > 0 ? worstOf(verdicts) : null,
    simulated: listed.some(({ simulated }) => simulated),
  };
}

/** Every board that was measured, or was meant to be. */
export const boardsOf = (state: SessionState): string[] => [
  ...new Set([...state.measurements.keys(), ...state.runs.flatMap(({ boards }) => boards)]),
];

export function summarize(
  session: SessionReader,
  boards: string[],
  run: number,
  interrupted: boolean,
  listing = listSession(session),
): RunSummary {
  const { state } = session;
  const listings = boards.map((board) => listing.filter(({ listed }) => listed.board === board));
  const latest = boards.map((board, i) => summarizeBoard(state, board, listings[i], run));
  const neverMeasured = latest.some(({ taken, missed }) => taken === 0 && missed > 0);
  const troubled = latest.some(({ missed, verdict }) => missed > 0 || (verdict ?? 'pass') !== 'pass');
  return {
    boards: boards.map((board, i) => summarizeBoard(state, board, listings[i])),
    recovered: state.runs.reduce((sum, { recoveries }) => sum + recoveries, 0),
    interrupted,
    trouble: neverMeasured ? 'instrument' : troubled ? 'check' : null,
    thruCheckDue:
      latest.some(({ taken }) => taken > 0) &&
      state.runs[run]?.checked === false &&
      state.calibrations.some(({ plan }) => plan.paths.some(({ kit }) => kit)),
  };
}

export const summarizeSession = (session: SessionReader, listing: Listed[]): RunSummary =>
  summarize(session, boardsOf(session.state), session.state.runs.length - 1, false, listing);
