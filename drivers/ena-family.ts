import type { Clock } from '../src/clock.js';
import type { Dialogue } from './dialogue.js';
import { parseNumbers } from './replies.js';
import { savedText } from './saved-state.js';
import { ERROR_QUERY, RAW_TRACES, ScpiVna, type Trigger } from './scpi.js';
import { choiceSetting, countSetting, frequencySetting, switchSetting, type Setting } from './settings.js';
import type { AnalyzerIdentity, SavedState, Segment } from './vna.js';

// A fixed 5, then zeros: start and stop frequencies, and no bandwidth, power, delay or time for each segment.
const TABLE_HEAD = [5, 0, 0, 0, 0, 0];

// A state file does not hold these.
const REMOTE_SETTINGS = ['FORM:DATA', 'FORM:BORD', 'MMEM:STOR:STYP'];
const DISK = { busyMs: 60_000 };

export const BINARY_FORMATS = { float32: 'FORM:DATA REAL32', float64: 'FORM:DATA REAL' };
export const ASCII_FORMAT = 'FORM:DATA ASC';

function tableDifference(segments: Segment[], reply: string): string | undefined {
  const table = parseNumbers(reply);
  if (TABLE_HEAD.some((value, i) => table[i] !== value)) return 'the segment table has other columns';
  const columns = [
    countSetting('the number of segments', '', segments.length),
    ...segments.flatMap(({ startHz, stopHz, points }, i) => [
      frequencySetting(`the start of segment ${i + 1}`, '', startHz),
      frequencySetting(`the stop of segment ${i + 1}`, '', stopHz),
      countSetting(`the number of points in segment ${i + 1}`, '', points),
    ]),
  ];
  const fields = reply.split(',').slice(TABLE_HEAD.length);
  for (const [i, { difference }] of columns.entries()) {
    const found = difference(fields[i] ?? '');
    if (found) return found;
  }
  return undefined;
}

/**
 * The commands that the Keysight ENA and Copper Mountain share. They work in channel 1, after saving the user's
 * settings, calibration and traces in a state file on the analyzer.
 */
export abstract class EnaFamilyVna extends ScpiVna {
  protected userStateSaved = false;

  constructor(
    dialogue: Dialogue,
    identity: AnalyzerIdentity,
    private readonly clock: Clock,
  ) {
    super(dialogue, identity);
  }

  protected async readState(): Promise<SavedState> {
    const remote = await this.remember(REMOTE_SETTINGS);
    // A name of its own each time, so that no later run overwrites a state that still waits to be restored.
    const file = `linkpath-${Math.round(this.clock.nowMs())}.sta`;
    await this.send('MMEM:STOR:STYP CDST', `MMEM:STOR "${file}"`);
    await this.dialogue.complete('*OPC?', DISK);
    await this.send(...this.recallCommands(remote, ['MMEM:STOR:STYP']));
    await this.dialogue.expectNoErrors(ERROR_QUERY, `its state was being saved as ${file}`);
    this.userStateSaved = true;
    return { file, ...remote };
  }

  protected async writeState(state: SavedState): Promise<void> {
    const file = savedText(state, 'file', /^linkpath-\d+\.sta$/);
    const remote = this.recallCommands(state, REMOTE_SETTINGS);
    this.userStateSaved = false;
    await this.send(`MMEM:LOAD "${file}"`);
    await this.dialogue.complete('*OPC?', DISK);
    await this.dialogue.expectNoErrors(ERROR_QUERY, `${file} was being recalled`);
    await this.send(...remote);
  }

  protected async prepareChannel(): Promise<void> {
    await this.send(
      ...this.holdCommands(),
      'TRIG:SCOP ACT',
      'TRIG:AVER ON',
      'INIT1:CONT ON',
      // Raw data are refreshed only for a port that some trace drives.
      `CALC1:PAR:COUN ${RAW_TRACES.length}`,
      ...RAW_TRACES.map((name, i) => `CALC1:PAR${i + 1}:DEF ${name}`),
    );
  }

  protected channelSettings(): Setting[] {
    return [
      countSetting('the number of traces', 'CALC1:PAR:COUN?', RAW_TRACES.length),
      ...RAW_TRACES.map((name, i) => choiceSetting(`trace ${i + 1}`, `CALC1:PAR${i + 1}:DEF?`, name)),
      switchSetting('the averaging trigger', 'TRIG:AVER?', true),
      switchSetting('continuous initiation', 'INIT1:CONT?', true),
    ];
  }

  protected segmentCommands(segments: Segment[]): string[] {
    const rows = segments.flatMap(({ startHz, stopHz, points }) => [startHz, stopHz, points]);
    return [ASCII_FORMAT, `SENS1:SEGM:DATA ${[...TABLE_HEAD, segments.length, ...rows].join()}`];
  }

  protected segmentSettings(segments: Segment[]): Setting[] {
    return [{ query: `${ASCII_FORMAT};:SENS1:SEGM:DATA?`, difference: (reply) => tableDifference(segments, reply) }];
  }

  protected axisQuery(): string {
    return 'SENS1:FREQ:DATA?';
  }

  /** Unlike a trace's data, these have passed no port extension or fixture simulator. */
  protected traceCommands(name: string): string[] {
    return [`SENS1:DATA:RAWD? ${name}`];
  }

  protected holdCommands(): string[] {
    return ['DISP:WIND1:ACT', 'TRIG:SOUR BUS', 'ABOR'];
  }

  protected freeRunCommands(): string[] {
    return ['TRIG:SOUR INT'];
  }

  protected trigger(): Trigger {
    return { command: 'TRIG:SING', takesAllAverages: true };
  }
}
