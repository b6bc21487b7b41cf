// One sweep in the user's own channel, with their frequencies and their calibration. Each family supplies the commands.
import { InputError, InstrumentError, throwIfInterrupted } from '../../src/base/errors.js';
import { complexArray, type ComplexArray } from '../../src/math/complex.js';
import type { Network } from '../../src/rf/network.js';
import { requireKnownKeys, requireType } from '../../src/text/require-option.js';
import { checkAcquireOptions } from './acquire-options.js';
import type { Dialogue } from './dialogue.js';
import type { EventRegister } from './events.js';
import { checkPorts, parameterName, parametersOn, type Parameter } from './ports.js';
import { interruptions } from './settings.js';
import type { FreshTraces } from './traces.js';
import { NotCorrectedError, type AsSetOptions, type SweepAsSet } from './vna.js';
import { listOf } from '../../src/text/display.js';

export type CorrectionState = Pick<SweepAsSet, 'correction' | 'interpolated'>;

/** The steps that put a borrowed channel back. They run last first. */
export type Undo = (() => Promise<unknown>)[];

/** The user's channel, held still and ready to be triggered. */
export interface UserChannel extends Pick<SweepAsSet, 'ifBandwidthHz' | 'powerDbm' | 'averages'> {
  /** The user had it in hold. */
  held: boolean;
  sourceOn: boolean;
  /** How many parameters it can show at a time. */
  tracesAtOnce: number;
  correction(): Promise<CorrectionState>;
  show(parameters: Parameter[]): Promise<void>;
  /** Returns once all the averages are taken. */
  sweep(signal?: AbortSignal): Promise<void>;
  /** One of the parameters shown, by its place among them. */
  read(index: number, signal?: AbortSignal): Promise<ComplexArray>;
  readAxis(): Promise<Float64Array>;
}

export interface Lender {
  dialogue: Dialogue;
  errorQuery: string;
  events: EventRegister;
  fresh: FreshTraces;
  /** linkpath's own sweep has taken the place of the user's. */
  configured: boolean;
  /** Adds to `undo` before each change that it makes. */
  borrow(ports: readonly number[], undo: Undo): Promise<UserChannel>;
}

export const notAFrequencySweep = (): InstrumentError =>
  new InstrumentError('The analyzer is not sweeping frequency. Set it to a linear, logarithmic or segmented sweep.');

/** Noise leaves no measured value at exactly zero, which is how analyzers fill in what they have not measured. */
const hasGaps = ({ re, im }: ComplexArray): boolean => re.some((value, i) => value === 0 && im[i] === 0);

function requireCorrected({ correction }: CorrectionState, ports: readonly number[]): void {
  if (correction === 'full') return;
  const causes = {
    off: "The analyzer's correction is off",
    partial: `The analyzer's calibration does not cover ports ${listOf(ports)} in full`,
    unknown: 'The analyzer does not confirm that its calibration is valid for these ports',
  };
  throw new NotCorrectedError(
    `${causes[correction]}. Make a full ${ports.length}-port calibration of ports ${listOf(ports)} in its ` +
      'active channel, or recall one, and leave correction on.',
  );
}

/** `trigger` says which groups of traces get a sweep of their own: a full calibration measures them all in one. */
async function readTraces(
  { fresh }: Lender,
  channel: UserChannel,
  parameters: Parameter[],
  trigger: 'none' | 'first' | 'each',
  { signal, onProgress }: AsSetOptions,
): Promise<ComplexArray[]> {
  const traces: ComplexArray[] = [];
  while (traces.length < parameters.length) {
    throwIfInterrupted(signal);
    const shown = parameters.slice(traces.length, traces.length + channel.tracesAtOnce);
    const sweeps = trigger === 'each' || (trigger === 'first' && traces.length === 0);
    await channel.show(shown);
    if (sweeps && channel.held) fresh.baseline(await channel.read(0, signal));
    if (sweeps) await channel.sweep(signal);
    for (const index of shown.keys()) {
      const trace = await channel.read(index, signal);
      if (sweeps && index === 0 && !hasGaps(trace)) fresh.require(parameterName(shown[0]), trace);
      traces.push(trace);
      onProgress?.(traces.length / parameters.length);
    }
  }
  return traces;
}

function networkOf(frequencyHz: Float64Array, ports: number, columns: ComplexArray[]): Network {
  const s = complexArray(frequencyHz.length * ports * ports);
  columns.forEach(({ re, im }, k) => {
    const offset = (k % ports) * ports + Math.floor(k / ports);
    for (const point of frequencyHz.keys()) {
      s.re[point * ports * ports + offset] = re[point];
      s.im[point * ports * ports + offset] = im[point];
    }
  });
  const referenceOhms = Array.from({ length: ports }, () => ({ re: 50, im: 0 }));
  const stored = { format: 'analyzer', parameter: 'S', notation: 'RI' };
  return { ports, frequencyHz, s, referenceOhms, noise: [], stored, comments: [], warnings: [] };
}

async function sweepBorrowed(
  lender: Lender,
  ports: readonly number[],
  options: AsSetOptions,
  undo: Undo,
): Promise<SweepAsSet> {
  const channel = await lender.borrow(ports, undo);
  const parameters = parametersOn(ports);
  const state = await channel.correction();
  if (options.corrected) requireCorrected(state, ports);
  const isFull = state.correction === 'full';
  const kept =
    options.keepHeld && channel.held && isFull ? await readTraces(lender, channel, parameters, 'none', options) : [];
  const held = kept.length > 0 && !kept.some(hasGaps);
  if (!held && !channel.sourceOn) throw new InstrumentError("The analyzer's source is off. Switch it on.");
  const traces = held ? kept : await readTraces(lender, channel, parameters, isFull ? 'first' : 'each', options);
  const frequencyHz = await channel.readAxis();
  const [interruption] = interruptions(await lender.events.read());
  if (interruption) throw new InstrumentError(`The analyzer's sweep cannot be used: ${interruption}. Sweep again.`);
  if (isFull) requireCorrected(await channel.correction(), ports);
  const missing = parameters.filter((_, i) => hasGaps(traces[i])).map(parameterName);
  if (missing.length > 0) {
    throw new InstrumentError(
      `The analyzer gave zeros for ${missing.join(', ')}, which means that it did not measure them. ` +
        `Check that its calibration covers ports ${listOf(ports)}, and that it can be triggered.`,
    );
  }
  await lender.dialogue.expectNoErrors(lender.errorQuery, 'its sweep was being read');
  const { ifBandwidthHz, powerDbm, averages } = channel;
  const network = networkOf(frequencyHz, ports.length, traces);
  return { network, ports: [...ports], ...state, held, ifBandwidthHz, powerDbm, averages };
}

export async function sweepAsSet(lender: Lender, options: AsSetOptions): Promise<SweepAsSet> {
  requireKnownKeys('sweepAsSet', options, ['ports', 'corrected', 'keepHeld', 'signal', 'onProgress']);
  const { ports = [1, 2], corrected, keepHeld, ...waiting } = options;
  checkAcquireOptions(waiting);
  checkPorts(ports, [2, 4]);
  requireType('corrected', corrected, 'boolean');
  requireType('keepHeld', keepHeld, 'boolean');
  if (lender.configured)
    throw new InputError("The analyzer holds linkpath's sweep. Call restoreState before sweepAsSet.");
  const { dialogue, errorQuery } = lender;
  const undo: Undo = [];
  const putBack = async (): Promise<void> => {
    for (let step = undo.pop(); step; step = undo.pop()) await step();
    await dialogue.expectNoErrors(errorQuery, 'its settings were being put back');
  };
  await dialogue.takeErrors(errorQuery);
  await lender.events.read();
  try {
    const sweep = await sweepBorrowed(lender, ports, options, undo);
    await putBack();
    return sweep;
  } catch (error) {
    // A reply may still be on its way. If the channel cannot be put back, the first failure says why.
    await dialogue.transport
      .clear()
      .then(putBack)
      .catch((second: unknown) => {
        if (!(second instanceof InstrumentError)) throw second;
      });
    throw error;
  }
}
