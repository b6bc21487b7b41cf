import { InputError, messageOf } from '../src/errors.js';
import { analyzeSweep, headlineOf, withinLimits, type Analysis, type BoardResult } from './analysis.js';
import { suggest } from './bench/suggest.js';
import type { Bench, Board } from './bench/types.js';
import type { Context } from './context.js';
import { resultFolder } from './session/layout.js';
import type { JournalEntry, RecordOf } from './session/records.js';
import type { SessionWriter } from './session/writer.js';
import type { PathLoader } from './stored-calibration.js';

export function boardNamed({ boards }: Bench, name: string): Board {
  const board = boards.find((candidate) => candidate.name === name);
  if (board) return board;
  const names = boards.map((other) => other.name);
  throw new InputError(
    `The session's bench.yaml has no board "${name}". ${names.length > 0 ? suggest(name, names) : 'Add it under boards.'}`,
  );
}

export type Outcome = Extract<JournalEntry, { type: 'analyzed' | 'analysis-failed' }>;

/** Writes a measurement's results. Whatever goes wrong in the analysis is an outcome, so that a night goes on. */
export function writeResult(
  output: Pick<SessionWriter, 'writeFolder'>,
  { board, number }: RecordOf<'swept'>,
  analyze: () => Analysis,
): { outcome: Outcome; result?: BoardResult } {
  let analysis: Analysis;
  try {
    analysis = analyze();
  } catch (error) {
    return { outcome: { type: 'analysis-failed', board, number, reason: messageOf(error) } };
  }
  const { result, files } = analysis;
  output.writeFolder(resultFolder(board, number), files);
  return {
    result,
    outcome: {
      type: 'analyzed',
      board,
      number,
      headline: headlineOf(result),
      withinLimits: withinLimits(result),
      flags: result.flagged,
    },
  };
}

export function analyzeAndStore(
  context: Context,
  paths: PathLoader,
  swept: RecordOf<'swept'>,
): ReturnType<typeof writeResult> {
  const { session, bench } = context;
  const written = writeResult(session, swept, () =>
    analyzeSweep(session, paths(swept.calibration, swept.path), boardNamed(bench, swept.board), swept),
  );
  const { outcome } = written;
  const timeMs = context.journal(outcome);
  context.publish(outcome.type === 'analyzed' ? { ...outcome, type: 'measured', timeMs } : { ...outcome, timeMs });
  return written;
}

/** A crash can fall between a sweep and its result. */
export function finishPendingAnalyses(context: Context, paths: PathLoader): void {
  for (const measurements of context.state.measurements.values()) {
    for (const { swept, outcome } of measurements) if (!outcome) analyzeAndStore(context, paths, swept);
  }
}
