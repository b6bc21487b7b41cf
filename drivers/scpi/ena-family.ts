import { parameterName, parametersOn, type Parameter } from '../common/ports.js';
import type { CorrectionState, Undo } from '../common/sweep-as-set.js';
import { recallCommands, remember } from './state.js';
import { covers, type BorrowedChannel, type Trigger } from './user-channel.js';
import { parseFlag, parseInteger, parseNumbers } from '../common/replies.js';
import { ERROR_QUERY, RAW_TRACES, ScpiVna } from './scpi.js';
import { choiceSetting, countSetting, frequencySetting, switchSetting, type Setting } from '../common/settings.js';
import type { Segment } from '../common/vna.js';
import { listOf } from '../../src/text/display.js';

// A fixed 5, then zeros: start and stop frequencies, and no bandwidth, power, delay or time for each segment.
const TABLE_HEAD = [5, 0, 0, 0, 0, 0];

export const BINARY_FORMATS = { float32: 'FORM:DATA REAL32', float64: 'FORM:DATA REAL' };
export const ASCII_FORMAT = 'FORM:DATA ASC';
export const TRACE_COUNT = 'CALC1:PAR:COUN';
export const FORMAT_SETTINGS = ['FORM:DATA', 'FORM:BORD'];

/** The ports of a full calibration, from a reply such as `SOLT2,1,2,0,0`. Any other kind has none. */
export function parseCalibratedPorts(reply: string): number[] {
  const [type, ...ports] = reply.replaceAll('"', '').split(',');
  return /^\s*SOLT[2-4]\s*$/i.test(type) ? ports.map(Number).filter((port) => port > 0) : [];
}

export const traceData = (index: number): string => `CALC1:TRAC${index + 1}:DATA:SDAT?`;
export const traceParameter = (index: number): string => `CALC1:PAR${index + 1}:DEF`;
export const parseTraceCount = (reply: string): number => parseInteger(reply, 1, 256);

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

/** The commands that the Keysight ENA and Copper Mountain share. They work in channel 1. */
export abstract class EnaFamilyVna extends ScpiVna {
  /** They end a sweep that is under way, where a command for that is known. */
  protected abstract readonly abortCommands: string[];
  protected abstract readonly sweepTimeQuery: string | undefined;

  protected async prepareChannel(): Promise<void> {
    const traces = await this.dialogue.ask(`${TRACE_COUNT}?`, parseTraceCount);
    await this.send(
      ...this.holdCommands(),
      'TRIG:AVER ON',
      'INIT1:CONT ON',
      // Raw data are refreshed only for a port that some trace drives.
      `${TRACE_COUNT} ${Math.max(traces, RAW_TRACES.length)}`,
    );
    await this.showParameters(parametersOn(this.ports));
  }

  /** Channel 1, whose first four traces are given other parameters for a while. */
  protected async borrowUserChannel(ports: readonly number[], undo: Undo): Promise<BorrowedChannel> {
    const { dialogue } = this;
    const traces = await dialogue.ask(`${TRACE_COUNT}?`, parseTraceCount);
    const parameters = RAW_TRACES.slice(0, traces).map((_, i) => traceParameter(i));
    const headers = [...parameters, TRACE_COUNT, 'INIT1:CONT', 'TRIG:AVER', 'TRIG:SOUR', ...FORMAT_SETTINGS];
    const before = await remember(dialogue, headers);
    undo.push(() => this.send(...recallCommands(before, headers)));
    await this.send('TRIG:SOUR BUS', ...this.abortCommands, 'TRIG:AVER ON', 'INIT1:CONT ON');
    await this.send(`${TRACE_COUNT} ${Math.max(traces, RAW_TRACES.length)}`);
    return {
      number: 1,
      held: !parseFlag(String(before['INIT1:CONT'])),
      tracesAtOnce: RAW_TRACES.length,
      axisCommands: [ASCII_FORMAT, this.axisQuery()],
      sweepTimeQuery: () => this.sweepTimeQuery,
      correction: () => this.readCorrection(ports),
      show: (shown) => this.showParameters(shown),
      fetch: (index) => [traceData(index)],
      trigger: (averages) => this.trigger(averages),
    };
  }

  /** Turns the name of a parameter or receiver on ports 1 and 2 into that on the ports in use. */
  protected onPorts(name: string): string {
    return name.replace(/[12]/g, (digit) => String(this.ports[Number(digit) - 1]));
  }

  private async showParameters(parameters: Parameter[]): Promise<void> {
    await this.send(...parameters.map((parameter, i) => `${traceParameter(i)} ${parameterName(parameter)}`));
    const ports = [...new Set(parameters.flat())];
    // No query for the number of ports is known, so a port that it lacks shows only as a refusal.
    if (Math.max(...ports) > 2)
      await this.dialogue.expectNoErrors(ERROR_QUERY, `it was being set to ports ${listOf(ports)}`);
  }

  /** The type is that of one trace. Copper Mountain's program is not known to answer either query. */
  private async readCorrection(ports: readonly number[]): Promise<CorrectionState> {
    const { dialogue } = this;
    const on = await dialogue.askIfKnown('SENS1:CORR:STAT?', parseFlag, ERROR_QUERY);
    if (!on) return { correction: on === false ? 'off' : 'unknown', interpolated: false };
    await this.showParameters([[ports[1], ports[0]]]);
    const calibrated = await dialogue.askIfKnown('SENS1:CORR:TYPE1?', parseCalibratedPorts, ERROR_QUERY);
    return { correction: calibrated ? covers(calibrated, ports) : 'unknown', interpolated: false };
  }

  protected channelSettings(): Setting[] {
    return [
      {
        query: `${TRACE_COUNT}?`,
        difference: (reply) => (parseTraceCount(reply) < RAW_TRACES.length ? 'channel 1 has lost traces' : undefined),
      },
      ...RAW_TRACES.map((name, i) => choiceSetting(`trace ${i + 1}`, `${traceParameter(i)}?`, this.onPorts(name))),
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
    return [`SENS1:DATA:RAWD? ${this.onPorts(name)}`];
  }

  protected holdCommands(): string[] {
    return ['TRIG:SOUR BUS'];
  }

  protected freeRunCommands(): string[] {
    return ['TRIG:SOUR INT'];
  }

  protected trigger(averages: number): Trigger {
    return { commands: ['TRIG:SING'], sweeps: averages };
  }
}
