import { existsSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import { AppendFile, finishedLines } from '../session/append-file.js';

const operationSchema = z.object({
  op: z.string(),
  /** The resource, for an operation on an instrument. */
  on: z.string().optional(),
  /** What was asked. Replay requires it to be the same. */
  sent: z.string().optional(),
  /** For people only. */
  about: z.string().optional(),
  got: z.unknown().optional(),
  error: z.object({ name: z.string(), message: z.string() }).optional(),
  /** The user had asked to stop by the time it ended. */
  aborted: z.literal(true).optional(),
  /** When it ended, from the start of the segment. */
  ms: z.number(),
});

/** One line of a transcript. */
export type Operation = z.infer<typeof operationSchema>;
export type Call = Pick<Operation, 'op' | 'on' | 'sent' | 'about'>;

/** Holds operations until `flush`, which comes before each journal line. */
export class TranscriptWriter {
  count = 0;
  private pending: string[] = [];
  private readonly file: AppendFile;

  constructor(path: string) {
    this.file = new AppendFile(path, 0);
  }

  add(operation: Operation): void {
    this.pending.push(`${JSON.stringify(operation)}\n`);
    this.count++;
  }

  flush(): void {
    this.file.append(this.pending.splice(0).join(''));
  }

  close(): void {
    this.file.close();
  }
}

/** The first `count` operations. What follows them was never committed. */
export function* readTranscript(path: string, count: number): Generator<Operation, void> {
  const refuse = (cause: string): InputError =>
    new InputError(`${path}${cause}. "linkpath reanalyze" needs no transcript, only the raw sweeps.`);
  if (!existsSync(path)) throw refuse(' is missing');
  let line = 0;
  for (const { text } of finishedLines(path)) {
    let operation: Operation;
    line++;
    try {
      operation = operationSchema.parse(JSON.parse(text));
    } catch {
      throw refuse(`, line ${line}: the operation is damaged`);
    }
    yield operation;
    if (line === count) return;
  }
  throw refuse(` ends after line ${line}, but the journal counts on ${count}`);
}
