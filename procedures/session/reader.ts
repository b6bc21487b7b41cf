import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError, messageOf, systemCodeOf } from '../../src/base/errors.js';
import { parseTwoPort } from '../../src/formats/network-file.js';
import { parseResult } from '../../src/material/result-file.js';
import type { MaterialResult } from '../../src/material/types.js';
import { readTextFile } from '../../src/text/text-file.js';
import type { TwoPort } from '../../src/rf/two-port.js';
import { parseBench, readBench } from '../bench-file/parse.js';
import type { Bench } from '../bench-file/types.js';
import { BENCH, JOURNAL, MANIFEST, resultFolder } from './layout.js';
import { finishedLines } from './append-file.js';
import { parseRecord, type JournalRecord, type StoredFile } from './records.js';
import { SessionState } from './state.js';

/** Format 2 added kinds of record, and routes with no kit. Every record of format 1 is one of format 2 as it stands. */
export const SESSION_FORMAT = 2;

export const sha256 = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

function describeDamage(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error);
  const [{ path, message }] = error.issues;
  return `${path.join('.')}: ${message}`;
}

export function assertSession(folder: string): void {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) {
    throw new InputError(
      `${folder} is not a session: it has no ${MANIFEST}. "linkpath calibrate BENCH.yaml --session DIR" starts one.`,
    );
  }
  let format: number;
  try {
    ({ format } = z.object({ format: z.int().positive() }).parse(JSON.parse(readTextFile(path))));
  } catch (error) {
    throw new InputError(`${path} is damaged (${describeDamage(error)}). Restore it from a copy.`);
  }
  if (format > SESSION_FORMAT) {
    throw new InputError(
      `${path} has session format ${format}, and this linkpath reads up to ${SESSION_FORMAT}. Install a newer linkpath.`,
    );
  }
}

/** A session as its journal describes it. Reading takes no lock and changes nothing. */
export class SessionReader {
  readonly state = new SessionState();
  protected journalBytes = 0;

  /** `onRecord` sees each record once the state includes it. */
  constructor(
    readonly folder: string,
    onRecord?: (record: JournalRecord, state: SessionState) => void,
  ) {
    assertSession(folder);
    const path = this.pathOf(JOURNAL);
    if (!existsSync(path)) return;
    let line = 0;
    for (const { text, endByte } of finishedLines(path)) {
      line++;
      let record: JournalRecord;
      try {
        record = parseRecord(JSON.parse(text));
        this.state.apply(record);
      } catch (error) {
        throw new InputError(
          `${path}, line ${line}: the record is damaged (${describeDamage(error)}). Restore the journal from a copy.`,
        );
      }
      this.journalBytes = endByte;
      onRecord?.(record, this.state);
    }
  }

  pathOf(relative: string): string {
    return join(this.folder, relative);
  }

  /** The session's own bench file, as it stands now. */
  readBench(): { bench: Bench; text: string } {
    return readBench(this.pathOf(BENCH));
  }

  readRaw(
    file: StoredFile,
    remedy = 'Restore it from a copy, or rebuild the session from its transcript with "linkpath replay".',
  ): string {
    const path = this.pathOf(file.path);
    let content: Buffer;
    try {
      content = readFileSync(path);
    } catch (error) {
      throw new InputError(
        `${path} ${systemCodeOf(error) === 'ENOENT' ? 'is missing' : `cannot be read (${messageOf(error)})`}. ${remedy}`,
      );
    }
    if (sha256(content) !== file.sha256)
      throw new InputError(`${path} is damaged or was edited: its checksum differs from the journal's. ${remedy}`);
    return content.toString('utf8');
  }

  /** A measurement's stored `result.json`. */
  readResult({ board, number }: { board: string; number: number }): MaterialResult {
    const path = this.pathOf(`${resultFolder(board, number)}/result.json`);
    return parseResult(readTextFile(path), path);
  }

  readSweep(file: StoredFile): TwoPort {
    return parseTwoPort(this.readRaw(file), this.pathOf(file.path));
  }
}

/** The bench file as the journal holds it, which no later edit of `bench.yaml` can spoil. By default the latest. */
export function benchAsRecorded(session: SessionReader, text = session.state.benchText): Bench {
  return text === undefined
    ? session.readBench().bench
    : parseBench(text, `the bench file in ${session.pathOf(JOURNAL)}`);
}
