import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK_BYTES = 1 << 18;
const LINE_FEED = 10;

/** The finished lines of a file, in constant memory. A last line with no line feed was torn by a crash and is left out. */
export function* finishedLines(path: string): Generator<{ text: string; endByte: number }, void> {
  const file = openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let pending = Buffer.alloc(0);
    let endByte = 0;
    for (let count; (count = readSync(file, chunk)) > 0;) {
      pending = Buffer.concat([pending, chunk.subarray(0, count)]);
      for (let end; (end = pending.indexOf(LINE_FEED)) >= 0; pending = pending.subarray(end + 1)) {
        endByte += end + 1;
        yield { text: pending.toString('utf8', 0, end), endByte };
      }
    }
  } finally {
    closeSync(file);
  }
}
