import { each } from './script.js';

export const NO_ERROR = 'SYST:ERR? => +0,"No error"';

/** What each SCPI family says in the steps that they all take. */
interface Steps {
  channel: number;
  prepare: string;
  loadSegments: string;
  segmentsHeld: string;
  channelHeld: string;
  correctionOff: string;
  stepped?: string;
  axis: string;
  hold: string;
  trigger: (averages: number) => string;
  format: string;
  fetch: (parameter: number, value: number) => string;
  sweepTime: string;
}

export function scripts(steps: Steps) {
  const sense = `SENS${steps.channel}`;
  const held = `
    ${steps.channelHeld}
    ${steps.correctionOff}
    ${sense}:SWE:TYPE? => SEGM
    ${steps.segmentsHeld}
    ${sense}:BWID? => +1.00000000000E+002
    SOUR${steps.channel}:POW? => -1.00000000000E+001
    ${steps.stepped ?? ''}
    OUTP? => 1
    ${sense}:AVER:STAT? => 1
    ${sense}:AVER:COUN? => +2`;
  const configure = `
    ${NO_ERROR}
    ${steps.prepare}
    ${NO_ERROR}
    ${sense}:SWE:TYPE LIN
    ${sense}:FREQ:STAR 1000000000
    ${sense}:FREQ:STOP 2000000000
    ${sense}:FREQ:STOP? => 2E9
    ${sense}:FREQ:STAR? => 1E9
    ${steps.loadSegments}
    ${sense}:SWE:TYPE SEGM
    ${steps.segmentsHeld}
    ${steps.axis}
    SOUR${steps.channel}:POW -10
    OUTP ON
    ${sense}:BWID 10000
    ${sense}:AVER:STAT OFF
    ${steps.hold}
    *OPC? => 1
    ${steps.trigger(1)}
    ${steps.format}
    ${steps.fetch(11, 0)}
    ${sense}:BWID 100
    ${sense}:AVER:COUN 2
    ${sense}:AVER:STAT ON
    ${held}
    ${steps.sweepTime}
    ${NO_ERROR}`;
  const measure = (fetches: string) => `
    *ESR? => +0
    ${held}
    ${NO_ERROR}
    ${steps.hold}
    ${sense}:AVER:CLE
    ${steps.trigger(2)}
    ${held}
    ${steps.format}
    ${fetches}
    ${steps.correctionOff}
    *ESR? => +0
    ${NO_ERROR}`;
  return { configure, measure, acquire: measure(each([11, 21, 12, 22], (n) => steps.fetch(n, n))) };
}
