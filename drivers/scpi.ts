import { throwIfInterrupted } from '../src/errors.js';
import type { ComplexArray } from '../src/rf/complex.js';
import type { TwoPort } from '../src/rf/two-port.js';
import type { Dialogue, Wait } from './dialogue.js';
import { EventRegister } from './events.js';
import { parseFloats, parseNumbers, parseSettingValue, parseTrace, SETTING_VALUE } from './replies.js';
import { ownerOf, requireOwner, savedText } from './saved-state.js';
import {
  axisDifferences,
  bandwidthSetting,
  choiceSetting,
  countSetting,
  frequencySetting,
  interruptions,
  powerSetting,
  requireAccepted,
  requireCovered,
  requireUnchanged,
  switchSetting,
  type Setting,
} from './settings.js';
import { checkStimulus, frequenciesOf, pointsOf, sweepDeadlineMs } from './stimulus.js';
import { FreshTraces } from './traces.js';
import type {
  AcquireOptions,
  AnalyzerIdentity,
  AppliedStimulus,
  Disturbances,
  SavedState,
  Segment,
  Stimulus,
  Vna,
} from './vna.js';

export const ERROR_QUERY = 'SYST:ERR?';
export const RAW_TRACES = ['S11', 'S21', 'S12', 'S22'];

// Each port drives in turn.
const DIRECTIONS = 2;
const ASCII_BYTES_PER_NUMBER = 25;

export interface Trigger {
  /** Starts a measurement that `*OPC?` waits for. */
  command: string;
  /** Whether one trigger takes all the averages, or one of them. */
  takesAllAverages: boolean;
}

/** The command that selects each transfer format. */
export type Formats = { ascii: string } | { float32: string; float64: string };

/** What the SCPI analyzers share: the order of a set-up, and a sweep that is checked before and after. */
export abstract class ScpiVna implements Vna {
  protected channel = 1;
  protected abstract readonly formats: Formats;

  private readonly events: EventRegister;
  private readonly fresh = new FreshTraces();
  private loaded?: { stimulus: Stimulus; frequencyHz: Float64Array; sweepS: number };

  constructor(
    protected readonly dialogue: Dialogue,
    readonly identity: AnalyzerIdentity,
  ) {
    this.events = new EventRegister(dialogue, '*ESR?');
  }

  protected abstract readState(): Promise<SavedState>;
  protected abstract writeState(state: SavedState): Promise<void>;
  /** Takes a channel, defines its traces and sets its triggering. */
  protected abstract prepareChannel(stimulus: Stimulus): Promise<void>;
  protected abstract segmentCommands(segments: Segment[]): string[];
  /** The channel, its traces and its triggering. They are checked in order, and the first difference ends the check. */
  protected abstract channelSettings(stimulus: Stimulus): Setting[];
  protected abstract segmentSettings(segments: Segment[]): Setting[];
  /** The time of a sweep in one direction. */
  protected abstract readSweepTimeS(stimulus: Stimulus): Promise<number>;
  protected abstract axisQuery(): string;
  /** The commands that fetch a trace; the last one is the query. */
  protected abstract traceCommands(name: string): string[];
  /** Ends any sweep under way, and starts no other until the trigger. */
  protected abstract holdCommands(): string[];
  protected abstract freeRunCommands(): string[];
  protected abstract trigger(): Trigger;

  async saveState(): Promise<SavedState> {
    await this.dialogue.takeErrors(ERROR_QUERY);
    const state = { analyzer: ownerOf(this.identity), ...(await this.readState()) };
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its state was being saved');
    return state;
  }

  async restoreState(state: SavedState): Promise<void> {
    requireOwner(state, this.identity);
    this.loaded = undefined;
    await this.dialogue.takeErrors(ERROR_QUERY);
    await this.writeState(state);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its state was being restored');
  }

  async configure(stimulus: Stimulus): Promise<AppliedStimulus> {
    checkStimulus(stimulus);
    const { segments, ifBandwidthHz, powerDbm, averages } = stimulus;
    const askedHz = frequenciesOf(segments);
    this.loaded = undefined;
    await this.dialogue.takeErrors(ERROR_QUERY);
    await this.prepareChannel(stimulus);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its channel was being set up');
    await this.send(`${this.sense}:CORR:STAT OFF`);
    await this.checkRange(askedHz);
    await this.send(
      ...this.segmentCommands(segments),
      `${this.sense}:SWE:TYPE SEGM`,
      `${this.sense}:BWID ${ifBandwidthHz}`,
      `SOUR${this.channel}:POW ${powerDbm}`,
      `${this.sense}:AVER:COUN ${averages}`,
      `${this.sense}:AVER:STAT ${averages > 1 ? 'ON' : 'OFF'}`,
      'OUTP ON',
    );
    // A value out of range is also queued as an error, but the value read back says more.
    requireAccepted(this.identity.model, await this.differences(this.rawSettings(stimulus)));
    const frequencyHz = await this.readAxis(askedHz.length);
    requireAccepted(this.identity.model, axisDifferences(askedHz, frequencyHz));
    const sweepS = await this.readSweepTimeS(stimulus);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'the sweep was being loaded');
    this.loaded = { stimulus: structuredClone(stimulus), frequencyHz, sweepS };
    return { ...stimulus, frequencyHz: frequencyHz.slice(), acquisitionS: DIRECTIONS * averages * sweepS };
  }

  async acquire(options?: AcquireOptions): Promise<TwoPort> {
    const { frequencyHz, traces } = await this.measure(RAW_TRACES, options);
    const [s11, s21, s12, s22] = traces;
    return { frequencyHz, s11, s21, s12, s22 };
  }

  disturbances(): Promise<Disturbances> {
    return this.events.report();
  }

  async goToLocal(): Promise<void> {
    if (this.loaded) await this.send(...this.freeRunCommands());
    // The reply shows that every command has been taken in; a later one would lock the front panel again.
    await this.dialogue.takeErrors(ERROR_QUERY);
    await this.dialogue.transport.goToLocal();
  }

  protected get sense(): string {
    return `SENS${this.channel}`;
  }

  protected async send(...commands: string[]): Promise<void> {
    for (const command of commands) await this.dialogue.send(command);
  }

  /** The current values of settings, by their headers. */
  protected async remember(headers: string[]): Promise<SavedState> {
    const state: SavedState = {};
    for (const header of headers) state[header] = await this.dialogue.ask(`${header}?`, parseSettingValue);
    return state;
  }

  protected recallCommands(state: SavedState, headers: string[]): string[] {
    return headers.map((header) => `${header} ${savedText(state, header, SETTING_VALUE)}`);
  }

  /** Stops at the first difference: a query to a channel or segment that is gone would get no reply. */
  protected async differences(settings: Setting[]): Promise<string[]> {
    for (const { query, difference } of settings) {
      const found = await this.dialogue.ask(query, difference);
      if (found) return [found];
    }
    return [];
  }

  protected stimulusSettings({ segments, ifBandwidthHz, powerDbm }: Stimulus): Setting[] {
    return [
      choiceSetting('the sweep type', `${this.sense}:SWE:TYPE?`, 'SEGM'),
      ...this.segmentSettings(segments),
      bandwidthSetting(`${this.sense}:BWID?`, ifBandwidthHz),
      powerSetting(`SOUR${this.channel}:POW?`, powerDbm),
    ];
  }

  /** In 64 bits, since 32 would round 20 GHz to 2 kHz. */
  protected async readAxis(expectedPoints: number): Promise<Float64Array> {
    await this.selectFormat(8);
    return this.readValues(this.axisQuery(), 8, expectedPoints, (values) => values);
  }

  /** Each entry of `fetches` is the commands that fetch one complex array. */
  protected async readArrays(fetches: string[][], points: number, signal?: AbortSignal): Promise<ComplexArray[]> {
    await this.selectFormat(4);
    const arrays: ComplexArray[] = [];
    for (const commands of fetches) {
      await this.send(...commands.slice(0, -1));
      const parse = (values: Float64Array): ComplexArray => parseTrace(values, points);
      arrays.push(await this.readValues(commands[commands.length - 1], 4, 2 * points, parse, signal));
    }
    return arrays;
  }

  /** The named traces of one fresh measurement. */
  protected async measure(
    names: string[],
    { signal, onProgress }: AcquireOptions = {},
  ): Promise<{ frequencyHz: Float64Array; traces: ComplexArray[] }> {
    if (!this.loaded) throw new Error('Call configure before acquire.');
    const { stimulus, frequencyHz, sweepS } = this.loaded;
    const { averages, segments, ifBandwidthHz } = stimulus;
    throwIfInterrupted(signal);
    await this.events.read();
    requireUnchanged(await this.differences(this.rawSettings(stimulus)));
    await this.dialogue.takeErrors(ERROR_QUERY);

    await this.send(...this.holdCommands(), `${this.sense}:AVER:CLE`);
    const { command, takesAllAverages } = this.trigger();
    const triggers = takesAllAverages ? 1 : averages;
    const busyMs = (averages / triggers) * DIRECTIONS * sweepDeadlineMs(sweepS, pointsOf(segments), ifBandwidthHz);
    for (let done = 1; done <= triggers; done++) {
      await this.send(command);
      await this.dialogue.complete('*OPC?', { busyMs, signal });
      onProgress?.(done / triggers);
    }

    // The settings come first: traces of another length, or of a channel that is gone, would hide the cause.
    requireUnchanged(await this.differences(this.rawSettings(stimulus)));
    const fetches = names.map((name) => this.traceCommands(name));
    const traces = await this.readArrays(fetches, frequencyHz.length, signal);
    requireUnchanged([...(await this.differences([this.correctionOff()])), ...interruptions(await this.events.read())]);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'it was sweeping');
    names.forEach((name, i) => this.fresh.require(name, traces[i]));
    return { frequencyHz: frequencyHz.slice(), traces };
  }

  private correctionOff(): Setting {
    return switchSetting('correction', `${this.sense}:CORR:STAT?`, false);
  }

  private rawSettings(stimulus: Stimulus): Setting[] {
    return [
      ...this.channelSettings(stimulus),
      this.correctionOff(),
      ...this.stimulusSettings(stimulus),
      switchSetting('the source', 'OUTP?', true),
      switchSetting('averaging', `${this.sense}:AVER:STAT?`, stimulus.averages > 1),
      countSetting('the number of averages', `${this.sense}:AVER:COUN?`, stimulus.averages),
    ];
  }

  private async checkRange(frequencyHz: Float64Array): Promise<void> {
    const [startHz, stopHz] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]];
    const [start, stop] = [`${this.sense}:FREQ:STAR`, `${this.sense}:FREQ:STOP`];
    await this.send(`${this.sense}:SWE:TYPE LIN`, `${start} ${startHz}`, `${stop} ${stopHz}`);
    const limits = [
      frequencySetting('the stop', `${stop}?`, stopHz),
      frequencySetting('the start', `${start}?`, startHz),
    ];
    requireCovered(this.identity.model, frequencyHz, await this.differences(limits));
  }

  private async selectFormat(width: 4 | 8): Promise<void> {
    const { formats } = this;
    if ('ascii' in formats) return this.send(formats.ascii);
    await this.send(width === 4 ? formats.float32 : formats.float64, 'FORM:BORD NORM');
  }

  private readValues<T>(
    query: string,
    width: 4 | 8,
    count: number,
    parse: (values: Float64Array) => T,
    signal?: AbortSignal,
  ): Promise<T> {
    if ('ascii' in this.formats) {
      const wait: Wait = { bytes: ASCII_BYTES_PER_NUMBER * count, signal };
      return this.dialogue.ask(query, (reply) => parse(parseNumbers(reply)), wait);
    }
    const bytes = width * count;
    const frame = { kind: 'ieee-block', maxBytes: bytes } as const;
    return this.dialogue.askFrame(query, frame, (data) => parse(parseFloats(data, width)), { bytes, signal });
  }
}
