import { calibratedBench, recordsOf, resultOf, SWITCHED } from '../../support/bench.js';

export const MINUTE_MS = 60_000;
export const until = (bench, minutes) => ({ timeMs: bench.clock.nowMs() + minutes * MINUTE_MS, label: 'morning' });
export const switchedBench = () => calibratedBench({ edits: SWITCHED, switchPositions: 3 });
export const flagsBySlot = (bench, board = 'stripline') =>
  recordsOf(bench.session, 'swept')
    .filter((record) => record.board === board)
    .map(({ number }) => resultOf(bench.session, board, number).flagged.join(' '));

/** Each slot of a board, as often as the journal accounts for it. */
export function slotsOf(session, board) {
  const missed = recordsOf(session, 'missed').flatMap((record) =>
    Array.from({ length: record.slots }, (_, i) => ({ ...record, slot: record.slot + i })),
  );
  return [...recordsOf(session, 'swept'), ...missed]
    .filter((record) => record.board === board)
    .sort((a, b) => a.slot - b.slot);
}
