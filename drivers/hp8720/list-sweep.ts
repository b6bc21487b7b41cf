import { InputError } from '../../src/base/errors.js';
import type { ComplexArray } from '../../src/math/complex.js';
import type { Dialogue } from '../common/dialogue.js';
import { portsOf } from '../common/ports.js';
import { parseFlag, parseFloats, parseInteger, parseLimitFrequencies, parseTrace } from '../common/replies.js';
import { bandwidthSetting, countSetting, powerSetting, switchSetting, type Setting } from '../common/settings.js';
import { checkStimulus, pointsOf } from '../common/stimulus.js';
import type { AnalyzerIdentity, Segment, Stimulus } from '../common/vna.js';
import { ERROR_QUERY } from './state.js';
import { listOf } from '../../src/text/display.js';

export const LIST_POINTS = 1601;
export const LIST_SEGMENTS = 30;
const SWEPT_LIST_FIRMWARE = 7.1;

export const fitsOneList = (segments: Segment[]): boolean =>
  pointsOf(segments) <= LIST_POINTS && segments.length <= LIST_SEGMENTS;

/** The 8720's list sweep: how to load one, and how to read back its settings, frequencies and arrays. */
export class ListSweep {
  private readonly canRamp: boolean;
  private options?: string;

  constructor(
    private readonly dialogue: Dialogue,
    private readonly identity: AnalyzerIdentity,
  ) {
    this.canRamp = !(parseFloat(identity.firmware) < SWEPT_LIST_FIRMWARE);
  }

  /** Firmware that does not list its options is taken to have none. */
  async hasOption(option: '010' | '011'): Promise<boolean> {
    this.options ??= (await this.dialogue.askIfKnown('OUTPOPTS;', String, ERROR_QUERY)) ?? '';
    return this.options.includes(option);
  }

  /** While the time-domain transform of Option 010 is on, the stimulus is set and read in seconds. */
  async transformIsOn(): Promise<boolean> {
    return (await this.hasOption('010')) && this.dialogue.ask('TIMDTRAN?;', parseFlag);
  }

  /** One list if the points fit, or else one for each band. */
  plan(stimulus: Stimulus): Segment[][] {
    checkStimulus(stimulus);
    if (portsOf(stimulus).join() !== '1,2') {
      throw new InputError(`The ${this.identity.model} measures on ports 1 and 2, not ${listOf(portsOf(stimulus))}.`);
    }
    const segments = structuredClone(stimulus.segments);
    const long = segments.find(({ points }) => points > LIST_POINTS);
    if (long) {
      throw new InputError(
        `The ${this.identity.model} sweeps at most ${LIST_POINTS} points in a band, not ${long.points}. Ask for fewer.`,
      );
    }
    return fitsOneList(segments) ? [segments] : segments.map((segment) => [segment]);
  }

  async load(segments: Segment[]): Promise<void> {
    await this.dialogue.send(`EDITLIST;${this.canRamp ? 'LISTTYPELSTP;' : ''}CLEL;`);
    for (const { startHz, stopHz, points } of segments) {
      await this.dialogue.send(`SADD;STAR ${startHz};STOP ${stopHz};POIN ${points};SDON;`);
    }
    await this.dialogue.send('EDITDONE;LISFREQ;ASEG;');
  }

  /** Those that a calibration depends on. */
  settings({ ifBandwidthHz, powerDbm }: Stimulus, segments: Segment[]): Setting[] {
    return [
      switchSetting('the list sweep', 'LISFREQ?;', true),
      ...(this.canRamp ? [switchSetting('ramping within the list', 'LISTTYPE?;', false)] : []),
      countSetting('the number of points', 'POIN?;', pointsOf(segments)),
      bandwidthSetting('IFBW?;', ifBandwidthHz),
      powerSetting('POWE?;', powerDbm),
    ];
  }

  async readAxis(): Promise<Float64Array> {
    const points = await this.dialogue.ask('POIN?;', (reply) => parseInteger(reply, 1, 2 * LIST_POINTS));
    return this.dialogue.askLines('OUTPLIML;', points, parseLimitFrequencies, { bytes: 100 * points });
  }

  readArray(output: string, points: number, signal?: AbortSignal): Promise<ComplexArray> {
    const bytes = 8 * points;
    const parse = (data: Uint8Array): ComplexArray => parseTrace(parseFloats(data, 4), points);
    return this.dialogue.askFrame(`FORM2;${output};`, { kind: 'hp-block', maxBytes: bytes }, parse, { bytes, signal });
  }
}
