import type { SimulatedBench } from '../physics/bench.js';
import type { Dialect, Output } from './bus-interface.js';
import type { Channel } from './channel.js';
import type { AnalyzerModel } from './models.js';
import type { Sweeper } from './sweeper.js';
import type { Timers } from './timers.js';

export interface AnalyzerParts {
  model: AnalyzerModel;
  bench: SimulatedBench;
  timers: Timers;
  output: Output;
}

/** An analyzer of any dialect, as the hands at the bench see it. */
export interface Analyzer extends Dialect {
  /** The one that the front panel works on. */
  readonly channel: Channel;
  readonly sweeper: Sweeper;
  setPoints(count: number): void;
  preset(): void;
  /** Call after working the front panel. */
  keyPressed(): void;
  powerOn(): void;
  /** Every setting and calibration that a user would want back, as plain data. */
  describe(): Record<string, unknown>;
}

/** Leaves a channel as its last user might have: another sweep, a list, and a calibration of their own. */
export function loadUserState(channel: Channel, bench: SimulatedBench): void {
  Object.assign(channel.settings, {
    linear: { startHz: 300e6, stopHz: 3e9, points: 101 },
    segments: [
      { startHz: 800e6, stopHz: 1e9, points: 21 },
      { startHz: 2.4e9, stopHz: 2.5e9, points: 11 },
    ],
    ifBandwidthHz: 1000,
    averages: 8,
  });
  channel.setPower(-12);
  channel.calibrate(bench, channel.model.onePath ? 1 : 2);
}
