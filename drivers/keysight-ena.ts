import { InstrumentError } from '../src/errors.js';
import type { ComplexArray } from '../src/rf/complex.js';
import { TWELVE_TERMS, type TwelveTermName, type TwelveTerms } from '../src/rf/error-terms.js';
import { ASCII_FORMAT, BINARY_FORMATS, EnaFamilyVna } from './ena-family.js';
import { parseFlag, parseNumbers, parseSweepTimeS } from './replies.js';
import { ERROR_QUERY } from './scpi.js';
import { choiceSetting, type Setting } from './settings.js';
import { checkStimulus, MOST_POINTS } from './stimulus.js';
import type { FirstTierAccess, Stimulus } from './vna.js';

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

const FULL_TWO_PORT = /^"?SOLT2, ?\+?(1, ?\+?2|2, ?\+?1)\b/i;

/** The Keysight ENA. Nothing shows that its receiver traces keep their phase, so it takes a first tier. */
export class KeysightEna extends EnaFamilyVna {
  protected readonly formats = BINARY_FORMATS;

  readonly firstTier: FirstTierAccess = {
    maxPoints: MOST_POINTS,
    instructions:
      'In channel 1, press Cal, Calibrate, 2-Port Cal, and measure the coaxial standards at the ends of the cables ' +
      'on ports 1 and 2. Finish with Done, and change no sweep setting.',
    problems: (stimulus) => this.firstTierProblems(stimulus),
    download: () => this.downloadFirstTier(),
  };

  private get canRamp(): boolean {
    return /^E507/i.test(this.identity.model);
  }

  protected override async prepareChannel(): Promise<void> {
    await super.prepareChannel();
    await this.send('SENS1:SWE:TIME:AUTO ON', ...(this.canRamp ? ['SENS1:SWE:GEN STEP'] : []));
    // Switched on again, the user's calibration would be interpolated onto our sweep and pass for a first tier.
    if (this.userStateSaved) await this.send('SENS1:CORR:CLE');
    this.userStateSaved = false;
  }

  protected override stimulusSettings(stimulus: Stimulus): Setting[] {
    const stepped = this.canRamp ? [choiceSetting('the sweep mode', 'SENS1:SWE:GEN?', 'STEP')] : [];
    return [...super.stimulusSettings(stimulus), ...stepped];
  }

  protected readSweepTimeS(): Promise<number> {
    return this.dialogue.ask('SENS1:SWE:TIME?', parseSweepTimeS);
  }

  private async calibrationProblem(): Promise<string | undefined> {
    if (!(await this.dialogue.ask('SENS1:CORR:STAT?', parseFlag))) return 'correction is off';
    const full = await this.dialogue.ask('SENS1:CORR:TYPE1?', (reply) => FULL_TWO_PORT.test(reply));
    return full ? undefined : 'the active calibration is not a full two-port one of ports 1 and 2';
  }

  private async firstTierProblems(stimulus: Stimulus): Promise<string[]> {
    checkStimulus(stimulus);
    const problem = await this.calibrationProblem();
    return problem ? [problem] : this.differences(this.stimulusSettings(stimulus));
  }

  private async downloadFirstTier(): Promise<TwelveTerms> {
    await this.dialogue.takeErrors(ERROR_QUERY);
    const problem = await this.calibrationProblem();
    if (problem) throw new InstrumentError(`There is no first tier to download: ${problem}. Calibrate again.`);
    // As text, which needs no count of points beforehand.
    await this.send(ASCII_FORMAT);
    const frequencyHz = await this.dialogue.ask(this.axisQuery(), parseNumbers, { bytes: 100_000 });
    const fetches = TWELVE_TERMS.map((name) => [`SENS1:CORR:COEF? ${COEFFICIENTS[name]}`]);
    const arrays = await this.readArrays(fetches, frequencyHz.length);
    await this.dialogue.expectNoErrors(ERROR_QUERY, 'its calibration was being read');
    const terms = Object.fromEntries(TWELVE_TERMS.map((name, i) => [name, arrays[i]]));
    return { frequencyHz, ...(terms as Record<TwelveTermName, ComplexArray>) };
  }
}
