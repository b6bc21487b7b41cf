import type { Cancel, Timers } from './timers.js';

const LATE_START_S = 1;

/** Runs triggered sweeps, one at a time. */
export class Sweeper {
  /** The next trigger is reported complete at once, although its sweep has not begun. */
  lateBusy = false;
  private running?: { cancel?: Cancel };
  private late?: { endsS: number; capture: () => void };

  constructor(
    private readonly timers: Timers,
    private readonly onIdle: () => void,
  ) {}

  get busy(): boolean {
    return this.running !== undefined;
  }

  /** Replaces any sweep under way. `capture` fills the data arrays when the sweep ends. */
  start(durationS: number, capture: () => void): void {
    this.abort();
    if (this.lateBusy) {
      this.lateBusy = false;
      this.late = { endsS: this.timers.nowS() + LATE_START_S + durationS, capture };
      return this.onIdle();
    }
    const running: { cancel?: Cancel } = {};
    this.running = running;
    running.cancel = this.timers.afterWork(durationS, () => {
      this.running = undefined;
      capture();
      this.onIdle();
    });
  }

  /** Stays busy until it is aborted: no simulated source supplies a manual or external trigger. */
  awaitTrigger(): void {
    this.abort();
    this.running = {};
  }

  /** Call before reading data: a sweep that started late may have ended by now. */
  catchUp(): void {
    if (!this.late || this.timers.nowS() < this.late.endsS) return;
    const { capture } = this.late;
    this.late = undefined;
    capture();
  }

  abort(): void {
    this.running?.cancel?.();
    this.running = this.late = undefined;
  }
}
