import { statfsSync } from 'node:fs';
import { InputError } from '../../src/errors.js';
import { formatDuration, formatNumber } from '../../src/formats/display.js';
import type { Board } from '../bench/types.js';
import type { BoardSetup } from '../board-setup.js';
import type { Context } from '../context.js';
import type { RequestOf } from '../session/records.js';
import { boardNamed } from '../store-result.js';

/** Raw sweep, transcript and results, with a margin. */
const BYTES_PER_POINT = 1100;
const RESERVE_BYTES = 20e6;

export function boardsToRun({ bench, state }: Context, { board }: RequestOf<'run'>): Board[] {
  if (board !== undefined) return [boardNamed(bench, board)];
  if (bench.boards.length === 0) throw new InputError("The session's bench.yaml has no board. Add one under boards.");
  if (bench.rfSwitch || bench.boards.length === 1) return bench.boards;
  const resumed = state.runs.at(-1);
  if (resumed && !resumed.ended) return resumed.boards.map((name) => boardNamed(bench, name));
  throw new InputError(
    'Without a switch only one board can be connected, and the bench file has several. Name it with --board.',
  );
}

const gigabytes = (bytes: number): string => `${formatNumber(bytes / 1e9, 2)} GB`;

function freeBytesIn(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

/** Refuses a run that would fill the disk. One with no end is told how long the space lasts. */
export function checkDiskSpace(context: Context, setups: BoardSetup[], rounds: number, roundS: number): void {
  const { folder } = context.session;
  const freeBytes = context.world.lookUp('free-disk-bytes', () => freeBytesIn(folder));
  const roundBytes = setups.reduce((sum, { path }) => sum + path.thru.frequencyHz.length * BYTES_PER_POINT, 0);
  const neededBytes = RESERVE_BYTES + roundBytes * (Number.isFinite(rounds) ? rounds : 1);
  if (neededBytes > freeBytes) {
    throw new InputError(
      `The run needs about ${gigabytes(neededBytes)}, and the disk of ${folder} has ${gigabytes(freeBytes)} free. Free some space, or measure less often.`,
    );
  }
  const use = Number.isFinite(rounds)
    ? `the run needs about ${gigabytes(neededBytes)}`
    : `enough for ${formatDuration(((freeBytes - RESERVE_BYTES) / roundBytes) * roundS)}`;
  context.publish({ type: 'notice', message: `The disk has ${gigabytes(freeBytes)} free; ${use}.` });
}
