import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Subject } from 'rxjs';
import { runOvernight } from '../../procedures/live.js';
import type { RunOptions } from '../../procedures/options.js';
import type { RunSummary } from '../../procedures/outputs/summary.js';
import type { ProcedureEvent } from '../../procedures/runtime/events.js';
import type { Station } from '../../procedures/runtime/station.js';
import { messageOf } from '../../src/base/errors.js';
import type { RunProgress } from '../../src/report/document/types.js';
import type { Screen } from '../terminal/screen.js';
import { Notifier } from './notify.js';

const PARTING_REMARKS = {
  sound: { status: 'pass', text: 'The first round was clean. You can leave.' },
  'in-doubt': { status: 'in-doubt', text: 'The first round was not clean. Find out why before you leave.' },
  earlier: undefined,
} as const;

/** A run, with the bench file's `notify` program told of it, and its progress kept for a page. */
export class WatchedRun {
  progress: RunProgress;
  private notifier?: Notifier;
  private fault?: string;

  constructor(private readonly options: RunOptions) {
    this.progress = { state: 'starting', everyS: options.everyS, endsMs: options.until?.timeMs };
  }

  async perform(station: Station, events: Subject<ProcedureEvent>, screen: Screen): Promise<RunSummary> {
    // Left alone, V8 lets a long run's garbage grow to several times its live data before it collects.
    setFlagsFromString('--heap-growing-percent=25');
    events.subscribe((event) => {
      if (event.type === 'opened') {
        const { notify } = event.bench.run;
        const complain = (message: string): void => screen.say(message, 'bad');
        this.notifier = notify && new Notifier(notify, resolve(this.options.session), complain);
      }
      this.notifier?.notify(event);
      this.follow(event);
    });
    const { everyS } = this.options;
    // The news goes out from here, since what follows waits for the terminal.
    try {
      const summary = await runOvernight(this.options, station);
      this.progress = { state: summary.interrupted ? 'stopped' : 'ended', everyS };
      this.notifier?.notify({ type: 'run-ended', summary });
      return summary;
    } catch (error) {
      this.progress = { state: 'stopped', everyS, remark: { status: 'fail', text: messageOf(error) } };
      this.notifier?.notify({ type: 'run-failed', message: messageOf(error) });
      throw error;
    }
  }

  /** Resolves once every notification has gone out. */
  async settled(): Promise<void> {
    await this.notifier?.settled();
  }

  private follow(event: ProcedureEvent): void {
    const update = (change: Partial<RunProgress>): void => {
      this.progress = { ...this.progress, ...change, ...(this.fault !== undefined && { state: 'fault' }) };
    };
    switch (event.type) {
      case 'run-started':
        return update({ endsMs: event.endsMs ?? undefined, remark: PARTING_REMARKS[event.firstRound] });
      case 'slot-due':
        return update({ state: 'waiting', nextMs: event.dueMs });
      case 'progress':
        return update({ state: 'measuring', nextMs: undefined });
      case 'fault':
        this.fault = event.message;
        return update({
          remark: {
            status: 'fail',
            text: `${event.message} The run goes on, and keeps trying. Check the analyzer, its link and the cables.`,
          },
        });
      case 'recovered':
      case 'measured':
        // What was said of the first round is old news once another has come.
        this.fault = undefined;
        return update({ state: 'measuring', remark: undefined });
      default:
    }
  }
}
