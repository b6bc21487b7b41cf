import { existsSync, readFileSync } from 'node:fs';
import { InputError, LinkpathError } from '../src/errors.js';
import { VERSION } from '../src/version.js';
import type { Bench } from './bench/types.js';
import type { Context } from './context.js';
import { Recorder } from './recording/tape.js';
import { TranscriptWriter } from './recording/transcript.js';
import { worldOnTape, type World } from './recording/world.js';
import { sessionReporter, writeSessionOutputs } from './report.js';
import { BENCH, transcriptPath } from './session/layout.js';
import type { JournalEntry, Request } from './session/records.js';
import { SessionWriter } from './session/writer.js';
import type { Audience, Station } from './station.js';

export interface BenchFile {
  bench: Bench;
  text: string;
}

/** One procedure's turn on a session, live or replayed. */
export interface Segment<T> {
  session: SessionWriter;
  benchFile: BenchFile;
  request: Request;
  events: Audience['events'];
  world(transcript: TranscriptWriter): World;
  procedure(context: Context): Promise<T>;
}

function keepBenchFile(session: SessionWriter, text: string): void {
  const path = session.pathOf(BENCH);
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) session.writeFile(BENCH, text);
}

export async function runSegment<T>(segment: Segment<T>): Promise<T> {
  const { session, benchFile, request, events } = segment;
  const { state } = session;
  const number = state.segments + 1;
  const transcript = new TranscriptWriter(session.pathOf(transcriptPath(number)));
  try {
    const world = segment.world(transcript);
    const journal = (entry: JournalEntry): number => {
      // Reading the clock is an operation of its own, so a replay runs out of tape just where the journal ends.
      const timeMs = world.clock.nowMs();
      session.guarded(() => transcript.flush());
      session.append({ ...entry, timeMs, segment: number, operations: transcript.count });
      return timeMs;
    };
    const context: Context = {
      session,
      state,
      bench: benchFile.bench,
      world,
      journal,
      publish: (event) => events?.next(event),
    };
    keepBenchFile(session, benchFile.text);
    journal({
      type: 'opened',
      request,
      version: VERSION,
      bench: benchFile.text === state.benchText ? undefined : benchFile.text,
    });
    const report = sessionReporter(session, benchFile.bench);
    context.publish({
      type: 'opened',
      bench: benchFile.bench,
      segment: number,
      activeS: state.activeMs / 1000,
      report,
    });

    let outcome: T;
    try {
      outcome = await segment.procedure(context);
    } catch (error) {
      // Bad input can come from outside the recording, such as a damaged file, and a replay would not meet it.
      if (error instanceof LinkpathError && !(error instanceof InputError))
        journal({ type: 'closed', error: error.message });
      else if (!session.failed) transcript.flush();
      throw error;
    }
    journal({ type: 'closed' });
    return outcome;
  } finally {
    transcript.close();
  }
}

/** Runs a procedure on a real station, recording it. The report is brought up to date however it ends. */
export async function runLive<T>(
  folder: string,
  request: Request,
  station: Station,
  procedure: Segment<T>['procedure'],
  given?: BenchFile,
): Promise<T> {
  const session = SessionWriter.open(folder);
  try {
    const benchFile = given ?? session.readBench();
    const stopRequest = station.signal ?? new AbortController().signal;
    const world = (transcript: TranscriptWriter): World =>
      worldOnTape(new Recorder(transcript, station.clock, stopRequest), () => station);
    try {
      return await runSegment({ session, benchFile, request, events: station.events, world, procedure });
    } finally {
      if (!session.failed) writeSessionOutputs(session, benchFile.bench);
    }
  } finally {
    session.close();
  }
}
