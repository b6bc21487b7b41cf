import type { Clock } from '../../src/base/clock.js';
import { TWELVE_TERMS, type TwelveTermName, type TwelveTerms } from '../../src/rf/error-terms.js';
import type { DriverParts } from '../common/model.js';
import { portsOf } from '../common/ports.js';
import {
  ASCII_FORMAT,
  BINARY_FORMATS,
  EnaFamilyVna,
  FORMAT_SETTINGS,
  parseCalibratedPorts,
  traceData,
} from './ena-family.js';
import { parseFlag, parseNumbers, parseSweepTimeS } from '../common/replies.js';
import { savedText } from '../common/saved-state.js';
import { ScpiArrays } from './arrays.js';
import { recallCommands, remember } from './state.js';
import { ERROR_QUERY, RAW_TRACES } from './scpi.js';
import { choiceSetting, firstDifference, type Setting } from '../common/settings.js';
import { checkStimulus, MAX_POINTS } from '../common/stimulus.js';
import { twelveTermsOf } from '../common/traces.js';
import { NoFirstTierError, type FirstTierAccess, type SavedState, type Stimulus } from '../common/vna.js';
import { listOf } from '../../src/text/display.js';

/** The kind of term, the port that responds and the port that drives. */
const COEFFICIENTS: Record<TwelveTermName, string> = {
  edf: 'ED,1,1',
  esf: 'ES,1,1',
  erf: 'ER,1,1',
  exf: 'EX,2,1',
  elf: 'EL,2,1',
  etf: 'ET,2,1',
  edr: 'ED,2,2',
  esr: 'ES,2,2',
  err: 'ER,2,2',
  exr: 'EX,1,2',
  elr: 'EL,1,2',
  etr: 'ET,1,2',
};

// A state file does not hold these.
const REMOTE_SETTINGS = [...FORMAT_SETTINGS, 'MMEM:STOR:STYP'];
const DISK = { busyMs: 60_000 };

/**
 * The Keysight ENA. Nothing shows that its receiver traces keep their phase, so it takes a first tier. That replaces
 * the user's calibration, which is kept meanwhile in a state file on the analyzer.
 */
export class KeysightEna extends EnaFamilyVna {
  protected readonly arrays = new ScpiArrays(this.dialogue, BINARY_FORMATS);

  protected readonly abortCommands = ['ABOR'];
  protected readonly sweepTimeQuery = 'SENS1:SWE:TIME?';
  private readonly clock: Clock;

  readonly firstTier: FirstTierAccess = {
    maxPoints: MAX_POINTS,
    instructions:
      'In channel 1, press Cal, Calibrate, 2-Port Cal, and measure the coaxial standards at the ends of the cables ' +
      'that the boards go on. Finish with Done, and change no sweep setting.',
    keys: { start: ['Cal', 'Calibrate', '2-Port Cal'], finish: ['Done'] },
    problems: (stimulus) => this.firstTierProblems(stimulus),
    download: () => this.downloadFirstTier(),
  };

  constructor(parts: DriverParts) {
    super(parts);
    this.clock = parts.clock;
  }

  protected async readState(): Promise<SavedState> {
    const remote = await remember(this.dialogue, REMOTE_SETTINGS);
    // A name of its own each time, so that no later run overwrites a state that still waits to be restored.
    const file = `linkpath-${Math.round(this.clock.nowMs())}.sta`;
    await this.send('MMEM:STOR:STYP CDST', `MMEM:STOR "${file}"`);
    await this.dialogue.complete('*OPC?', DISK);
    await this.send(...recallCommands(remote, ['MMEM:STOR:STYP']));
    await this.dialogue.expectNoErrors(ERROR_QUERY, `its state was being saved as ${file}`);
    return { file, ...remote };
  }

  protected async writeState(state: SavedState): Promise<void> {
    const file = savedText(state, 'file', /^linkpath-\d+\.sta$/);
    const remote = recallCommands(state, REMOTE_SETTINGS);
    await this.send(`MMEM:LOAD "${file}"`);
    await this.dialogue.complete('*OPC?', DISK);
    await this.dialogue.expectNoErrors(ERROR_QUERY, `${file} was being recalled`);
    await this.send(...remote);
  }

  protected override async prepareChannel(): Promise<void> {
    await super.prepareChannel();
    await this.send('TRIG:SCOP ACT', 'SENS1:SWE:TIME:AUTO ON', ...(this.traits.ramps ? ['SENS1:SWE:GEN STEP'] : []));
    if (this.traits.noRawData) await this.send('SENS1:CORR:EXT OFF');
    // Switched on again, any earlier calibration would be interpolated onto our sweep and pass for a first tier.
    if (this.userStateSaved) await this.send('SENS1:CORR:CLE');
  }

  protected override traceCommands(name: string): string[] {
    return this.traits.noRawData ? [traceData(RAW_TRACES.indexOf(name))] : super.traceCommands(name);
  }

  /** The trigger goes to the active channel alone. */
  protected override holdCommands(): string[] {
    return ['DISP:WIND1:ACT', ...super.holdCommands(), ...this.abortCommands];
  }

  protected override stimulusSettings(stimulus: Stimulus): Setting[] {
    const stepped = this.traits.ramps ? [choiceSetting('the sweep mode', 'SENS1:SWE:GEN?', 'STEP')] : [];
    return [...super.stimulusSettings(stimulus), ...stepped];
  }

  protected readSweepTimeS(): Promise<number> {
    return this.dialogue.ask(this.sweepTimeQuery, parseSweepTimeS);
  }

  private async calibrationProblem(): Promise<string | undefined> {
    if (!(await this.dialogue.ask('SENS1:CORR:STAT?', parseFlag))) return 'correction is off';
    const ports = await this.dialogue.ask('SENS1:CORR:TYPE1?', parseCalibratedPorts);
    if (ports.length === 2 && this.ports.every((port) => ports.includes(port))) return undefined;
    return `the active calibration is not a full two-port one of ports ${listOf(this.ports)}`;
  }

  private async firstTierProblems(stimulus: Stimulus): Promise<string[]> {
    checkStimulus(stimulus);
    this.ports = portsOf(stimulus);
    const problem = await this.calibrationProblem();
    return problem ? [problem] : firstDifference(this.dialogue, this.stimulusSettings(stimulus));
  }

  private async downloadFirstTier(): Promise<TwelveTerms> {
    await this.dialogue.takeErrors(ERROR_QUERY);
    const problem = await this.calibrationProblem();
    if (problem) throw new NoFirstTierError(problem);
    // As text, which needs no count of points beforehand.
    await this.send(ASCII_FORMAT);
    const frequencyHz = await this.dialogue.ask(this.axisQuery(), parseNumbers, { bytes: 100_000 });
    const fetches = TWELVE_TERMS.map((name) => [`SENS1:CORR:COEF? ${this.onPorts(COEFFICIENTS[name])}`]);
    const arrays = await this.arrays.readComplex(fetches, frequencyHz.length);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its calibration was being read');
    return twelveTermsOf(frequencyHz, arrays);
  }
}
