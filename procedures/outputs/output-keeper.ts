import { StorageError } from '../../src/base/errors.js';
import type { Finding } from '../../src/base/findings/findings.js';
import type { ReportData } from '../../src/report/document/types.js';
import { renderReport } from '../../src/report/render.js';
import type { Bench } from '../bench-file/types.js';
import { REPORT, STAGED } from '../session/layout.js';
import type { JournalEntry } from '../session/records.js';
import { standingOf } from '../session/standing.js';
import type { SessionWriter } from '../session/writer.js';
import { replaceOutput } from './replace-output.js';
import type { Origin } from './report-source.js';
import { originOf, outputsOf, reportOf } from './session-outputs.js';

/** Writing earns a rest of this many times its own duration, which leaves a run without pauses 97 % of the thread. */
const REST_RATIO = 30;

/** Keeps the report and the CSV files of a session true through one turn, however that ends. */
export class OutputKeeper {
  private readonly origin: Origin;
  private readonly seen = new Set<string>();
  // The computer's own timer: these files are no part of the recording, so replay need not follow it.
  private restUntilMs = -Infinity;

  constructor(
    private readonly session: SessionWriter,
    bench: Bench,
  ) {
    this.origin = originOf(session, bench);
    // One more pass after others is no news to hurry with.
    const earlier = [...session.state.measurements.values()].flat();
    if (earlier.some((each) => standingOf(each).verdict === 'pass')) this.seen.add('pass');
  }

  /** The report as the session stands. */
  readonly report = (): ReportData => reportOf(this.origin);

  /** Call once `entry` is in the journal. */
  follow(entry: JournalEntry): void {
    const news = this.newsIn(entry);
    if (news === undefined || (this.seen.has(news) && performance.now() < this.restUntilMs)) return;
    this.seen.add(news);
    const startMs = performance.now();
    try {
      // Opening changes no number: only the page has to say that a command is at work.
      const { origin } = this;
      this.write(news === 'opened' ? { [REPORT]: renderReport(reportOf(origin, true)) } : outputsOf(origin, true));
    } catch (error) {
      // Nothing here may end the night. A fault that lasts comes again in `finish`.
      if (!(error instanceof StorageError)) return void (this.restUntilMs = Infinity);
    }
    this.restUntilMs = performance.now() + REST_RATIO * (performance.now() - startMs);
  }

  /** Gives a finding for each file that another program holds. */
  finish(): Finding[] {
    let findings: Finding[] = [];
    this.session.guarded(() => (findings = this.write(outputsOf(this.origin))));
    return findings;
  }

  private write(files: Record<string, string>): Finding[] {
    const { session } = this;
    return Object.entries(files).flatMap(([name, content]) =>
      replaceOutput(session.pathOf(name), content, session.pathOf(STAGED)),
    );
  }

  /** The kind of change that an entry makes to the files. The first of each kind is written without waiting. */
  private newsIn(entry: JournalEntry): string | undefined {
    const { state } = this.session;
    const { request } = state;
    switch (entry.type) {
      case 'opened':
        return request?.procedure === 'measure' || request?.procedure === 'run' ? entry.type : undefined;
      case 'checked':
        return entry.passed ? undefined : entry.type;
      case 'missed':
        return entry.type;
      case 'analyzed':
      case 'analysis-failed':
        // A single measurement is followed by `finish` at once.
        if (request?.procedure === 'measure' && !request.next) return undefined;
        return standingOf(state.measurementsOf(entry.board)[entry.number - 1]).verdict;
      default:
        return undefined;
    }
  }
}
