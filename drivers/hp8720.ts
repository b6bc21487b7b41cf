import { InputError, throwIfInterrupted } from '../src/errors.js';
import type { ComplexArray } from '../src/rf/complex.js';
import { TWELVE_TERMS, type TwelveTermName, type TwelveTerms } from '../src/rf/error-terms.js';
import { S_PARAMETERS, type TwoPort } from '../src/rf/two-port.js';
import type { Dialogue } from './dialogue.js';
import { EventRegister } from './events.js';
import { arrayNumber, calibrationType, ERROR_QUERY, isInterpolated, readState, writeState } from './hp8720-state.js';
import { parseFlag, parseFloats, parseInteger, parseLimitFrequencies, parseSweepTimeS, parseTrace } from './replies.js';
import { ownerOf, requireOwner } from './saved-state.js';
import {
  axisDifferences,
  bandwidthSetting,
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
import { FreshTraces, joinTraces, joinValues } from './traces.js';
import {
  NoFirstTierError,
  type AcquireOptions,
  type AnalyzerIdentity,
  type AppliedStimulus,
  type Disturbances,
  type FirstTierAccess,
  type SavedState,
  type Segment,
  type Stimulus,
  type Vna,
} from './vna.js';

const LIST_POINTS = 1601;
const LIST_SEGMENTS = 30;
const SWEPT_LIST_FIRMWARE = 7.1;
const QUICK_BANDWIDTH_HZ = 3000;

interface List {
  segments: Segment[];
  frequencyHz: Float64Array;
  sweepS: number;
}

interface Loaded {
  stimulus: Stimulus;
  lists: List[];
  /** The list that the analyzer holds. */
  current: List;
  /** The event register's count when that list was last read back. */
  touches: number;
}

const fitsOneList = (segments: Segment[]): boolean =>
  pointsOf(segments) <= LIST_POINTS && segments.length <= LIST_SEGMENTS;

/** The HP/Agilent 8719, 8720, 8722 and 8753. They speak HP-IB mnemonics and hold one reply at a time. */
export class Hp8720 implements Vna {
  readonly firstTier: FirstTierAccess = {
    maxPoints: LIST_POINTS,
    instructions:
      'Press LOCAL, then CAL, CALIBRATE MENU, FULL 2-PORT, and measure the coaxial standards at the cable ends. ' +
      'Finish with DONE 2-PORT CAL, and change no sweep setting.',
    problems: (stimulus) => this.firstTierProblems(stimulus),
    download: () => this.downloadFirstTier(),
  };

  private readonly events: EventRegister;
  private readonly fresh = new FreshTraces();
  private readonly hasSweptLists: boolean;
  private loaded?: Loaded;
  private restored = false;
  /** Set while the analyzer may hold a trace that has not been read. */
  private traceUnknown = false;

  constructor(
    private readonly dialogue: Dialogue,
    readonly identity: AnalyzerIdentity,
  ) {
    this.events = new EventRegister(dialogue, 'ESR?;');
    this.hasSweptLists = !(parseFloat(identity.firmware) < SWEPT_LIST_FIRMWARE);
  }

  async saveState(): Promise<SavedState> {
    return { analyzer: ownerOf(this.identity), ...(await readState(this.dialogue)) };
  }

  async restoreState(state: SavedState): Promise<void> {
    requireOwner(state, this.identity);
    this.loaded = undefined;
    await writeState(this.dialogue, state);
    this.restored = true;
  }

  async configure(stimulus: Stimulus): Promise<AppliedStimulus> {
    const plan = this.planLists(stimulus);
    const { dialogue } = this;
    this.loaded = undefined;
    this.restored = this.traceUnknown = false;
    await this.events.read();
    const { touches } = this.events;
    await dialogue.takeErrors(ERROR_QUERY);
    await dialogue.send(`HOLD;CORROFF;CORIOFF;SWEA;PWRRPAUTO;POWE ${stimulus.powerDbm};SOUP1;`);
    await this.checkRange(frequenciesOf(stimulus.segments));
    const lists: List[] = [];
    for (const segments of plan) lists.push(await this.tryList(stimulus, segments));
    await dialogue.expectNoErrors(ERROR_QUERY, 'the sweep was being loaded');
    this.loaded = { stimulus: structuredClone(stimulus), lists, current: lists[lists.length - 1], touches };
    return {
      ...stimulus,
      frequencyHz: joinValues(lists.map((list) => list.frequencyHz)),
      acquisitionS: S_PARAMETERS.length * stimulus.averages * lists.reduce((sum, list) => sum + list.sweepS, 0),
    };
  }

  async acquire({ signal, onProgress }: AcquireOptions = {}): Promise<TwoPort> {
    const { loaded } = this;
    if (!loaded) throw new Error('Call configure before acquire.');
    const { stimulus, lists } = loaded;
    throwIfInterrupted(signal);
    await this.getReady(loaded, signal);

    const frequencyHz = joinValues(lists.map((list) => list.frequencyHz));
    const parts = S_PARAMETERS.map((): ComplexArray[] => []);
    let pointsDone = 0;
    for (const [band, list] of lists.entries()) {
      // Each time, since a failure may have left any of the lists in the analyzer.
      if (lists.length > 1) await this.loadList(list.segments);
      loaded.current = list;
      for (const [i, parameter] of S_PARAMETERS.entries()) {
        const name = parameter.toUpperCase();
        parts[i].push(await this.sweep(name, stimulus, list, signal));
        this.fresh.require(lists.length > 1 ? `${name} of band ${band + 1}` : name, parts[i][band]);
        pointsDone += list.frequencyHz.length;
        onProgress?.(pointsDone / (S_PARAMETERS.length * frequencyHz.length));
      }
      await this.requireHeld(stimulus, list);
    }
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'it was sweeping');
    this.traceUnknown = false;
    const [s11, s21, s12, s22] = parts.map(joinTraces);
    return { frequencyHz, s11, s21, s12, s22 };
  }

  disturbances(): Promise<Disturbances> {
    return this.events.report();
  }

  async goToLocal(): Promise<void> {
    // A user who parks in hold, to spare a mechanical transfer switch, gets the analyzer back in hold.
    this.traceUnknown = !this.restored;
    if (this.traceUnknown) await this.dialogue.send('CONT;');
    // The reply shows that every command has been taken in; a later one would lock the front panel again.
    await this.dialogue.complete('OPC?;NOOP;');
    await this.dialogue.transport.goToLocal();
  }

  private planLists(stimulus: Stimulus): Segment[][] {
    checkStimulus(stimulus);
    const segments = structuredClone(stimulus.segments);
    const long = segments.find(({ points }) => points > LIST_POINTS);
    if (long) {
      throw new InputError(
        `The ${this.identity.model} sweeps at most ${LIST_POINTS} points in a band, not ${long.points}. Ask for fewer.`,
      );
    }
    return fitsOneList(segments) ? [segments] : segments.map((segment) => [segment]);
  }

  private async checkRange(frequencyHz: Float64Array): Promise<void> {
    const [startHz, stopHz] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]];
    await this.dialogue.send(`LINFREQ;STAR ${startHz};STOP ${stopHz};`);
    const limits = [frequencySetting('the start', 'STAR?;', startHz), frequencySetting('the stop', 'STOP?;', stopHz)];
    requireCovered(this.identity.model, frequencyHz, await this.differences(limits));
  }

  private async loadList(segments: Segment[]): Promise<void> {
    await this.dialogue.send(`EDITLIST;${this.hasSweptLists ? 'LISTTYPELSTP;' : ''}CLEL;`);
    for (const { startHz, stopHz, points } of segments) {
      await this.dialogue.send(`SADD;STAR ${startHz};STOP ${stopHz};POIN ${points};SDON;`);
    }
    await this.dialogue.send('EDITDONE;LISFREQ;');
  }

  /** Loads a list with the rest of the stimulus, and reads it all back. */
  private async tryList(stimulus: Stimulus, segments: Segment[]): Promise<List> {
    const { dialogue } = this;
    await this.loadList(segments);
    // The frequencies are read as part of a sweep's results, so one quick sweep comes first.
    await dialogue.send(`IFBW ${QUICK_BANDWIDTH_HZ};AVEROOFF;`);
    const quickS = await dialogue.ask('SWET?;', parseSweepTimeS);
    await dialogue.complete('OPC?;SING;', { busyMs: sweepDeadlineMs(quickS, pointsOf(segments), QUICK_BANDWIDTH_HZ) });
    const frequencyHz = await this.readAxis();
    this.fresh.baseline(await this.readArray('OUTPRAW1', frequencyHz.length));
    const averaging = stimulus.averages > 1 ? `AVERFACT ${stimulus.averages};AVEROON;` : '';
    await dialogue.send(`IFBW ${stimulus.ifBandwidthHz};${averaging}`);
    requireAccepted(this.identity.model, await this.differences(this.rawSettings(stimulus, segments)));
    requireAccepted(this.identity.model, axisDifferences(frequenciesOf(segments), frequencyHz));
    return { segments, frequencyHz, sweepS: await dialogue.ask('SWET?;', parseSweepTimeS) };
  }

  private async readAxis(): Promise<Float64Array> {
    const points = await this.dialogue.ask('POIN?;', (reply) => parseInteger(reply, 1, 2 * LIST_POINTS));
    return this.dialogue.askLines('OUTPLIML;', points, parseLimitFrequencies, { bytes: 100 * points });
  }

  private stimulusSettings({ ifBandwidthHz, powerDbm }: Stimulus, segments: Segment[]): Setting[] {
    return [
      switchSetting('the list sweep', 'LISFREQ?;', true),
      ...(this.hasSweptLists ? [switchSetting('ramping within the list', 'LISTTYPE?;', false)] : []),
      countSetting('the number of points', 'POIN?;', pointsOf(segments)),
      bandwidthSetting('IFBW?;', ifBandwidthHz),
      powerSetting('POWE?;', powerDbm),
    ];
  }

  private rawSettings(stimulus: Stimulus, segments: Segment[]): Setting[] {
    const { averages } = stimulus;
    return [
      // With a two-port correction on, OUTPRAW1 is S11 whatever parameter is selected.
      switchSetting('correction', 'CORR?;', false),
      ...this.stimulusSettings(stimulus, segments),
      switchSetting('the source', 'SOUP?;', true),
      switchSetting('averaging', 'AVERO?;', averages > 1),
      ...(averages > 1 ? [countSetting('the number of averages', 'AVERFACT?;', averages)] : []),
    ];
  }

  private async differences(settings: Setting[]): Promise<string[]> {
    const found: (string | undefined)[] = [];
    for (const { query, difference } of settings) found.push(await this.dialogue.ask(query, difference));
    return found.filter((text) => text !== undefined);
  }

  private async getReady(loaded: Loaded, signal?: AbortSignal): Promise<void> {
    const { segments, frequencyHz } = loaded.current;
    await this.dialogue.takeErrors(ERROR_QUERY);
    await this.events.read();
    requireUnchanged(await this.differences(this.rawSettings(loaded.stimulus, segments)));
    const touched = loaded.touches !== this.events.touches;
    // The list takes 100 bytes a point to read, so it is read again only when someone may have edited it.
    if (touched) requireUnchanged(axisDifferences(frequencyHz, await this.readAxis()));
    if (touched || this.traceUnknown) {
      await this.dialogue.send('HOLD;');
      this.fresh.baseline(await this.readArray('OUTPRAW1', frequencyHz.length, signal));
    }
    loaded.touches = this.events.touches;
    this.traceUnknown = true;
  }

  private async requireHeld(stimulus: Stimulus, list: List): Promise<void> {
    const differences = await this.differences(this.rawSettings(stimulus, list.segments));
    requireUnchanged([...differences, ...interruptions(await this.events.read())]);
  }

  private async sweep(parameter: string, stimulus: Stimulus, list: List, signal?: AbortSignal): Promise<ComplexArray> {
    const { averages, ifBandwidthHz } = stimulus;
    const points = list.frequencyHz.length;
    throwIfInterrupted(signal);
    const trigger = averages > 1 ? `AVERREST;OPC?;NUMG ${averages};` : 'OPC?;SING;';
    const busyMs = averages * sweepDeadlineMs(list.sweepS, points, ifBandwidthHz);
    await this.dialogue.complete(`${parameter};${trigger}`, { busyMs, signal });
    const selection = [switchSetting('correction', 'CORR?;', false), switchSetting(parameter, `${parameter}?;`, true)];
    requireUnchanged(await this.differences([...selection, countSetting('the number of points', 'POIN?;', points)]));
    return this.readArray('OUTPRAW1', points, signal);
  }

  private readArray(output: string, points: number, signal?: AbortSignal): Promise<ComplexArray> {
    const bytes = 8 * points;
    const parse = (data: Uint8Array): ComplexArray => parseTrace(parseFloats(data, 4), points);
    return this.dialogue.askFrame(`FORM2;${output};`, { kind: 'hp-block', maxBytes: bytes }, parse, { bytes, signal });
  }

  private async calibrationProblem(): Promise<string | undefined> {
    if (!(await this.dialogue.ask('CORR?;', parseFlag))) return 'correction is off';
    const type = await calibrationType(this.dialogue);
    // On-board TRL with three samplers leaves in the very error that the first tier is there to remove.
    if (type !== 'CALIFUL2') return 'the active calibration is not a full two-port one';
    return (await isInterpolated(this.dialogue)) ? 'the calibration is interpolated from other frequencies' : undefined;
  }

  private async firstTierProblems(stimulus: Stimulus): Promise<string[]> {
    checkStimulus(stimulus);
    const { segments } = stimulus;
    if (!fitsOneList(segments)) {
      return [`one calibration covers at most ${LIST_POINTS} points in ${LIST_SEGMENTS} bands`];
    }
    const problem = await this.calibrationProblem();
    if (problem) return [problem];
    const differences = await this.differences(this.stimulusSettings(stimulus, segments));
    return differences.length > 0 ? differences : axisDifferences(frequenciesOf(segments), await this.readAxis());
  }

  private async downloadFirstTier(): Promise<TwelveTerms> {
    await this.dialogue.takeErrors(ERROR_QUERY);
    const problem = await this.calibrationProblem();
    if (problem) throw new NoFirstTierError(problem);
    const frequencyHz = await this.readAxis();
    const terms = {} as Record<TwelveTermName, ComplexArray>;
    for (const [i, name] of TWELVE_TERMS.entries()) {
      terms[name] = await this.readArray(`OUTPCALC${arrayNumber(i)}`, frequencyHz.length);
    }
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its calibration was being read');
    return { frequencyHz, ...terms };
  }
}
