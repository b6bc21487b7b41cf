// What a probe can tell about a bench file before anyone has connected a standard.
import { portsOf } from '../../drivers/common/ports.js';
import type { AppliedStimulus, Vna } from '../../drivers/common/vna.js';
import type { Clock } from '../../src/base/clock.js';
import { InputError, orInputError } from '../../src/base/errors.js';
import { formatDuration, formatFrequencyRange, listOf } from '../../src/text/display.js';
import type { Bench } from '../bench-file/types.js';
import { ownPortsOf } from '../plan/kitless-route.js';
import { planCalibration, routesOf, stimulusOf } from '../plan/plan.js';
import type { Checklist } from './checklist.js';

function describeSweep(applied: AppliedStimulus): string {
  const { frequencyHz } = applied;
  const range = formatFrequencyRange(frequencyHz[0], frequencyHz[frequencyHz.length - 1]);
  return `${frequencyHz.length} points, ${range}, ports ${listOf(portsOf(applied))}`;
}

/** Before any stimulus is loaded, since it sweeps the analyzer as its user left it. */
export async function checkOwnCalibration(vna: Vna, bench: Bench, list: Checklist): Promise<void> {
  const plan = orInputError(() => planCalibration(bench, routesOf(bench, {}), vna));
  const isAdopted = !(plan instanceof InputError) && plan.switchError === 'adopted';
  const hasPair = bench.boards.some(({ pairs }) => pairs !== undefined);
  if (!hasPair && !isAdopted) return;
  const ports = ownPortsOf({ paths: [{ pair: hasPair }], stimulus: stimulusOf(bench) });
  await list.optional(
    'Try its own calibration',
    () => vna.sweepAsSet({ ports, corrected: true, signal: list.options.signal }),
    ({ network }) => `${network.frequencyHz.length} points, ports ${listOf(ports)}`,
  );
}

export async function checkBench(vna: Vna, bench: Bench, clock: Clock, list: Checklist): Promise<void> {
  const { signal } = list.options;
  await list.optional(
    'Plan the calibration',
    () => Promise.resolve().then(() => planCalibration(bench, routesOf(bench, {}), vna)),
    ({ switchError }) => `switch error: ${switchError}`,
  );
  const applied = await list.optional("Load the bench's sweep", () => vna.configure(stimulusOf(bench)), describeSweep);
  if (!applied) return list.skip("Time the bench's sweep", 'the sweep could not be loaded');
  const timeSweep = async (): Promise<number> => {
    const startMs = clock.monotonicMs();
    await vna.acquire({ signal });
    return (clock.monotonicMs() - startMs) / 1000;
  };
  await list.optional(
    "Time the bench's sweep",
    timeSweep,
    (takenS) => `${formatDuration(takenS)} with transfer; the analyzer expects ${formatDuration(applied.acquisitionS)}`,
  );
  await list.optional('Glance at S21 and S12', () => vna.acquire({ signal, glanceAt: ['s21', 's12'] }));
}
