import { describe, expect, it } from 'vitest';
import { connectVna } from '../../drivers/connect.js';
import type { Transport } from '../../drivers/transport.js';
import type { Stimulus } from '../../drivers/vna.js';
import { LinkTimeoutError } from '../../src/errors.js';
import { FakeClock } from '../../src/fake-clock.js';
import { TWELVE_TERMS } from '../../src/rf/error-terms.js';

const STIMULUS: Stimulus = {
  segments: [{ startHz: 1e9, stopHz: 2e9, points: 2 }],
  ifBandwidthHz: 100,
  powerDbm: -10,
  averages: 2,
};

/** Each is big-endian: `f32:1,2`, `f64:1,2`, or `hex:0a0b`. */
function blockOf(reply: string) {
  const [kind, content] = reply.split(':');
  if (kind === 'hex') return Buffer.from(content, 'hex');
  const values = content.split(',').map(Number);
  return kind === 'f32'
    ? Buffer.from(Float32Array.from(values).buffer).swap32()
    : Buffer.from(Float64Array.from(values).buffer).swap64();
}

/** An analyzer that is only a script: each line is a command, then `=>` and its reply if it has one. */
async function scripted(identity: string) {
  let script: string[][] = [];
  let reply: string | undefined;
  const next = (command: string) => {
    expect(reply, 'a reply was left unread').toBeUndefined();
    const [expected, answer] = script.shift() ?? ['the end of the script'];
    expect(command).toBe(expected);
    reply = answer;
  };
  const transport: Transport = {
    resource: 'script',
    capabilities: { kind: 'memory', deviceClear: true, serialPoll: false, goToLocal: true },
    write: async (message) => next(Buffer.from(message).toString('latin1').replace(/\n$/, '')),
    async read(frame) {
      const text = reply!;
      reply = undefined;
      if (text === '(silence)') throw new LinkTimeoutError('No reply.');
      if (frame.kind === 'lines') expect(text.split('|')).toHaveLength(frame.count);
      else expect(frame.kind).toBe(identity.startsWith('HEWLETT') ? 'hp-block' : 'ieee-block');
      return frame.kind === 'lines' ? Buffer.from(`${text.replaceAll('|', '\n')}\n`) : blockOf(text);
    },
    clear: async () => next('(clear)'),
    serialPoll: () => expect.unreachable(),
    goToLocal: async () => next('(local)'),
    reopen: () => expect.unreachable(),
    close: () => expect.unreachable(),
  };
  const play = async <T>(lines: string, work: () => Promise<T>) => {
    script = lines
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean)
      .map((line) => line.split(' => '));
    const result = await work();
    expect(script).toEqual([]);
    return result;
  };
  const vna = await play(`(clear)\n*IDN? => ${identity}`, () =>
    connectVna(transport, new FakeClock({ startMs: 1234 })),
  );
  return { vna, play };
}

const trace = (n: number) => `${n},0.5,-0.25,${n}`;
const array = (n: number) => ({ re: Float64Array.of(n, -0.25), im: Float64Array.of(0.5, n) });
const frequencyHz = Float64Array.of(1e9, 2e9);
const SWEEP = { frequencyHz, s11: array(11), s21: array(21), s12: array(12), s22: array(22) };
const FIRST_TIER = { frequencyHz, ...Object.fromEntries(TWELVE_TERMS.map((name, i) => [name, array(i + 1)])) };
const each = <T>(items: T[], lines: (item: T, i: number) => string) => items.map(lines).join('\n');

describe('the 8720 transcript', () => {
  const NO_ERROR = 'OUTPERRO; => 0,"NO ERRORS"';
  const AXIS = 'POIN?; => 2\nOUTPLIML; => 1E9,-1,0,0|2E9,-1,0,0';
  const STIMULUS_HELD =
    'LISFREQ?; => 1\nLISTTYPE?; => 0\nPOIN?; =>    2.000000000000000E+00\nIFBW?; => 100\nPOWE?; => -10';
  const HELD = `CORR?; => 0\n${STIMULUS_HELD}\nSOUP?; => 1\nAVERO?; => 1\nAVERFACT?; => 2`;
  const CONFIGURE = `
    ESR?; => 0
    ${NO_ERROR}
    HOLD;CORROFF;CORIOFF;SWEA;PWRRPAUTO;POWE -10;SOUP1;
    LINFREQ;STAR 1000000000;STOP 2000000000;
    STAR?; => 1E9
    STOP?; => 2E9
    EDITLIST;LISTTYPELSTP;CLEL;
    SADD;STAR 1000000000;STOP 2000000000;POIN 2;SDON;
    EDITDONE;LISFREQ;
    IFBW 3000;AVEROOFF;
    SWET?; => 0.1
    OPC?;SING; => 1
    ${AXIS}
    FORM2;OUTPRAW1; => f32:${trace(0)}
    IFBW 100;AVERFACT 2;AVEROON;
    ${HELD}
    SWET?; => 0.5`;
  const connect = (firmware = '7.74') => scripted(`HEWLETT PACKARD,8720ES,0,${firmware}`);

  it('configures, sweeps and goes to local', async () => {
    const { vna, play } = await connect();
    expect(await play(`${CONFIGURE}\n${NO_ERROR}`, () => vna.configure(STIMULUS))).toEqual({
      ...STIMULUS,
      frequencyHz,
      acquisitionS: 4,
    });
    const sweeps = each(
      [11, 21, 12, 22],
      (n) => `
      S${n};AVERREST;OPC?;NUMG 2; => 1
      CORR?; => 0
      S${n}?; => 1
      POIN?; => 2
      FORM2;OUTPRAW1; => f32:${trace(n)}`,
    );
    const acquire = `${NO_ERROR}\nESR?; => 0\n${HELD}\n${sweeps}\n${HELD}\nESR?; => 0\n${NO_ERROR}`;
    expect(await play(acquire, () => vna.acquire())).toEqual(SWEEP);
    await play('CONT;\nOPC?;NOOP; => 1\n(local)', () => vna.goToLocal());
  });

  it('leaves out the list type before firmware 7.10', async () => {
    const { vna, play } = await connect('6.14');
    await play(`${CONFIGURE.replace('LISTTYPELSTP;', '').replace('LISTTYPE?; => 0', '')}\n${NO_ERROR}`, () =>
      vna.configure(STIMULUS),
    );
  });

  it('reports what the error queue holds', async () => {
    const { vna, play } = await connect();
    const failure = play(`${CONFIGURE}\nOUTPERRO; => 33,"SYNTAX ERROR"\n${NO_ERROR}`, () => vna.configure(STIMULUS));
    await expect(failure).rejects.toThrow('error 33 (SYNTAX ERROR) while the sweep was being loaded');
  });

  it('gives up on an error queue that never empties', async () => {
    const { vna, play } = await connect();
    const failure = play('OUTPERRO; => 7,"PHASE LOCK LOST"\n'.repeat(200), () => vna.saveState());
    await expect(failure).rejects.toThrow('keeps reporting error 7 (PHASE LOCK LOST)');
  });

  it('checks and downloads a first tier', async () => {
    const { vna, play } = await connect();
    const active = 'CORR?; => 1\nCALIFUL2?; => 1\nCORI?; => 0';
    expect(await play(`${active}\n${STIMULUS_HELD}\n${AXIS}`, () => vna.firstTier!.problems(STIMULUS))).toEqual([]);
    const arrays = each([...TWELVE_TERMS], (_, i) => `FORM2;OUTPCALC${i < 9 ? 0 : ''}${i + 1}; => f32:${trace(i + 1)}`);
    expect(
      await play(`${NO_ERROR}\n${active}\n${AXIS}\n${arrays}\n${NO_ERROR}`, () => vna.firstTier!.download()),
    ).toEqual(FIRST_TIER);
  });

  it('does not take on-board TRL for a first tier', async () => {
    const { vna, play } = await connect();
    const problems = await play('CORR?; => 1\nCALIFUL2?; => 0\nCALITRL2?; => 1', () =>
      vna.firstTier!.problems(STIMULUS),
    );
    expect(problems).toEqual(['the active calibration is not a full two-port one']);
  });

  it('refuses to go on when it could not put the calibration back', async () => {
    const { vna, play } = await connect();
    const types = each(['FUL2', 'TRL2', 'S111', 'S221', 'RAI', 'RESP'], (type) => `CALI${type}?; => 0`);
    const failure = play(`${NO_ERROR}\nOUTPLEAS; => hex:4c53\nCORR?; => 1\n${types}`, () => vna.saveState());
    await expect(failure).rejects.toThrow('cannot put back');
  });

  it('saves and restores a learn string and a one-port calibration', async () => {
    const { vna, play } = await connect();
    const state = await play(
      `${NO_ERROR}
      OUTPLEAS; => hex:4c53
      CORR?; => 1
      CALIFUL2?; => 0
      CALITRL2?; => 0
      CALIS111?; => 1
      CORI?; => 0
      ${each([1, 2, 3], (n) => `FORM3;OUTPCALC0${n}; => hex:413${n}`)}
      ${NO_ERROR}`,
      () => vna.saveState(),
    );
    await play(
      `${NO_ERROR}
      INPULEAS;#A\x00\x02LS
      OPC?;NOOP; => 1
      CORROFF;FORM3;CALIS111;
      ${each([1, 2, 3], (n) => `INPUCALC0${n};#A\x00\x02A${n}`)}
      OPC?;SAVC; => 1
      ${NO_ERROR}`,
      () => vna.restoreState(state),
    );
    await play('OPC?;NOOP; => 1\n(local)', () => vna.goToLocal());
  });
});

const NO_ERROR = 'SYST:ERR? => +0,"No error"';
const NAMES = ['s11', 's21', 's12', 's22', 'forward', 'reverse'].map((name) => `linkpath_${name}`);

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

function scripts(steps: Steps) {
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

const OWN_CHANNEL = {
  channel: 2,
  loadSegments: `
    SENS2:SEGM:DEL:ALL
    SENS2:SEGM1:ADD
    SENS2:SEGM1:FREQ:STAR 1000000000
    SENS2:SEGM1:FREQ:STOP 2000000000
    SENS2:SEGM1:SWE:POIN 2
    SENS2:SEGM1 ON`,
  segmentsHeld:
    'SENS2:SEGM:COUN? => 1\nSENS2:SEGM1:FREQ:STAR? => 1E9\nSENS2:SEGM1:FREQ:STOP? => 2E9\nSENS2:SEGM1:SWE:POIN? => 2',
  correctionOff: 'SENS2:CORR:STAT? => 0',
  format: 'FORM REAL,32\nFORM:BORD NORM',
};

describe('the PNA transcript', () => {
  const USER = 'SYST:CHAN:CAT? => "1"\nCALC1:PAR:CAT:EXT? => "CH1_S11_1,S11"';
  const OURS = 'CALC2:PAR:CAT:EXT? => "linkpath_s11,S11"';
  const fetch = (name: string, value: number) =>
    `CALC2:PAR:SEL 'linkpath_${name}'\nCALC2:DATA? SDATA => f32:${trace(value)}`;
  const { configure, acquire, measure } = scripts({
    ...OWN_CHANNEL,
    prepare: `
      ${USER}
      SENS1:SWE:MODE HOLD
      ${each(['S11', 'S21', 'S12', 'S22', 'a2/b2,1', 'a1/b1,2'], (parameter, i) => `CALC2:PAR:EXT '${NAMES[i]}','${parameter}'`)}
      CALC2:PAR:SEL 'linkpath_s11'
      SENS2:SWE:MODE HOLD
      TRIG:SOUR IMM
      SENS2:SWE:GEN STEP
      ${OURS}
      SENS2:CORR:STAT OFF`,
    channelHeld: `SYST:CHAN:CAT? => "1,2"\n${OURS}\nTRIG:SOUR? => IMM\nSENS2:SWE:GEN? => STEP`,
    axis: 'FORM REAL,64\nFORM:BORD NORM\nCALC2:X? => f64:1e9,2e9',
    hold: 'SENS2:SWE:MODE HOLD\nABOR',
    trigger: (averages) => `SENS2:SWE:GRO:COUN ${averages}\nSENS2:SWE:MODE GRO\n*OPC? => +1`,
    fetch: (n, value) => fetch(`s${n}`, value),
    sweepTime: 'SENS2:SWE:TIME? => 0.5',
  });

  it('saves, configures, sweeps, measures switch terms and restores', async () => {
    const { vna, play } = await scripted('Keysight Technologies,N5222B,MY1,A.13');
    const state = await play(
      `${NO_ERROR}
      ${USER}
      FORM? => ASC,+0
      FORM:BORD? => SWAP
      OUTP? => 0
      TRIG:SOUR? => EXT
      SENS1:SWE:MODE? => CONT
      SYST:ACT:MEAS? => "CH1_S11_1"
      ${NO_ERROR}`,
      () => vna.saveState(),
    );
    expect(await play(configure, () => vna.configure(STIMULUS))).toEqual({ ...STIMULUS, frequencyHz, acquisitionS: 2 });
    expect(await play(acquire, () => vna.acquire())).toEqual(SWEEP);
    const terms = await play(
      measure(each(['forward', 'reverse', 's11'], (name, i) => fetch(name, i + 1))),
      vna.measureSwitchTerms!,
    );
    expect(terms).toEqual({ frequencyHz, forward: array(1), reverse: array(2) });
    await play(
      `${NO_ERROR}
      ${USER.replace('"1"', '"1,2"')}
      ${OURS}
      SYST:CHAN:DEL 2
      FORM ASC,+0
      FORM:BORD SWAP
      OUTP 0
      TRIG:SOUR EXT
      SENS1:SWE:MODE CONT
      CALC1:PAR:CAT:EXT? => "CH1_S11_1,S11"
      CALC1:PAR:SEL 'CH1_S11_1'
      ${NO_ERROR}`,
      () => vna.restoreState(state),
    );
  });
});

describe('the R&S transcript', () => {
  const USER = "CONF:CHAN:CAT? => '1,Ch1'\nCALC1:PAR:CAT? => 'Trc1,S21'";
  const OURS = "CALC2:PAR:CAT? => 'linkpath_s11,B1D1/A1D1SAM'";
  const RATIOS = ['B1D1/A1D1', 'B2D1/A1D1', 'B1D2/A2D2', 'B2D2/A2D2', 'A2D1/B2D1', 'A1D2/B1D2'];
  const { configure, acquire } = scripts({
    ...OWN_CHANNEL,
    prepare: `
      ${USER}
      INIT1:CONT OFF
      ${each(RATIOS, (ratio, i) => `CALC2:PAR:SDEF '${NAMES[i]}','${ratio}'`)}
      CALC2:PAR:SEL 'linkpath_s11'
      INIT2:CONT OFF
      TRIG2:SOUR IMM
      SENS2:SWE:COUN 1
      ${OURS}
      SENS2:CORR:STAT OFF`,
    channelHeld: `CONF:CHAN:CAT? => '1,Ch1,2,Ch2'\n${OURS}\nTRIG2:SOUR? => IMM\nSENS2:SWE:COUN? => 1`,
    axis: 'FORM REAL,64\nFORM:BORD NORM\nCALC2:DATA:STIM? => f64:1e9,2e9',
    hold: 'INIT2:CONT OFF',
    trigger: (averages) => 'INIT2:IMM\n*OPC? => 1\n'.repeat(averages),
    fetch: (n, value) => `CALC2:PAR:SEL 'linkpath_s${n}'\nCALC2:DATA? SDAT => f32:${trace(value)}`,
    sweepTime: 'SENS2:SEGM:SWE:TIME:SUM? => 0.5',
  });

  it('saves, configures, sweeps and restores', async () => {
    const { vna, play } = await scripted('Rohde-Schwarz,ZNB20-2Port,1,3.45');
    const save = 'FORM? => ASC,0\nFORM:BORD? => SWAP\nOUTP? => 1\nINIT1:CONT? => 1\nINST:NSEL? => 1';
    const state = await play(`${NO_ERROR}\n${USER}\n${save}\n${NO_ERROR}`, () => vna.saveState());
    await play(configure, () => vna.configure(STIMULUS));
    expect(await play(acquire, () => vna.acquire())).toEqual(SWEEP);
    await play(
      `${NO_ERROR}
      ${USER.replace('1,Ch1', '1,Ch1,2,Ch2')}
      ${OURS}
      CONF:CHAN2 OFF
      ${save.replaceAll('? =>', '')}
      ${NO_ERROR}`,
      () => vna.restoreState(state),
    );
  });
});

const TRACES = each([11, 21, 12, 22], (n, i) => `CALC1:PAR${i + 1}:DEF S${n}`);
const CHANNEL_1 = {
  channel: 1,
  loadSegments: 'FORM:DATA ASC\nSENS1:SEGM:DATA 5,0,0,0,0,0,1,1000000000,2000000000,2',
  segmentsHeld: 'FORM:DATA ASC;:SENS1:SEGM:DATA? => +5,+0,+0,+0,+0,+0,+1,+1E9,+2E9,+2',
  channelHeld: `CALC1:PAR:COUN? => 4\n${TRACES.replaceAll('DEF', 'DEF? =>')}\nTRIG:AVER? => 1\nINIT1:CONT? => 1`,
  trigger: () => 'TRIG:SING\n*OPC? => +1',
};
const takeChannel1 = (hold: string) =>
  `CALC1:PAR:COUN? => 1\n${hold}\nTRIG:AVER ON\nINIT1:CONT ON\nCALC1:PAR:COUN 4\n${TRACES}`;

describe('the ENA transcript', () => {
  const hold = 'DISP:WIND1:ACT\nTRIG:SOUR BUS\nABOR';
  const format = 'FORM:DATA REAL32\nFORM:BORD NORM';
  const { configure, acquire } = scripts({
    ...CHANNEL_1,
    prepare: `${takeChannel1(hold)}\nTRIG:SCOP ACT\nSENS1:SWE:TIME:AUTO ON\nSENS1:SWE:GEN STEP\nSENS1:CORR:CLE\nSENS1:CORR:STAT OFF`,
    correctionOff: 'SENS1:CORR:STAT? => 0',
    stepped: 'SENS1:SWE:GEN? => STEP',
    axis: 'FORM:DATA REAL\nFORM:BORD NORM\nSENS1:FREQ:DATA? => f64:1e9,2e9',
    hold,
    format,
    fetch: (n, value) => `SENS1:DATA:RAWD? S${n} => f32:${trace(value)}`,
    sweepTime: 'SENS1:SWE:TIME? => 0.5',
  });
  const REMOTE = 'FORM:DATA? => ASC\nFORM:BORD? => NORM\nMMEM:STOR:STYP? => STAT';
  const SAVE = `${NO_ERROR}\n${REMOTE}\nMMEM:STOR:STYP CDST\nMMEM:STOR "linkpath-1234.sta"\n*OPC? => +1\nMMEM:STOR:STYP STAT`;
  const connect = () => scripted('Agilent Technologies,E5071C,MY1,B.13.10');

  it('saves, configures, sweeps, downloads a first tier and restores', async () => {
    const { vna, play } = await connect();
    const state = await play(`${SAVE}\n${NO_ERROR}\n${NO_ERROR}`, () => vna.saveState());
    await play(configure, () => vna.configure(STIMULUS));
    expect(await play(acquire, () => vna.acquire())).toEqual(SWEEP);
    await play(`TRIG:SOUR INT\n${NO_ERROR}\n(local)`, () => vna.goToLocal());
    const terms = 'ED,1,1 ES,1,1 ER,1,1 EX,2,1 EL,2,1 ET,2,1 ED,2,2 ES,2,2 ER,2,2 EX,1,2 EL,1,2 ET,1,2'.split(' ');
    const download = `
      ${NO_ERROR}
      SENS1:CORR:STAT? => 1
      SENS1:CORR:TYPE1? => SOLT2,1,2,0,0
      FORM:DATA ASC
      SENS1:FREQ:DATA? => 1E9,2E9
      ${format}
      ${each(terms, (term, i) => `SENS1:CORR:COEF? ${term} => f32:${trace(i + 1)}`)}
      ${NO_ERROR}`;
    expect(await play(download, () => vna.firstTier!.download())).toEqual(FIRST_TIER);
    const restore = `${NO_ERROR}\nMMEM:LOAD "linkpath-1234.sta"\n*OPC? => +1\n${NO_ERROR}\n${REMOTE.replaceAll('? =>', '')}\n${NO_ERROR}`;
    await play(restore, () => vna.restoreState(state));
  });

  it('clears no calibration unless the state file was written', async () => {
    const { vna, play } = await connect();
    const failure = play(`${SAVE}\nSYST:ERR? => -254,"Media full"\n${NO_ERROR}`, () => vna.saveState());
    await expect(failure).rejects.toThrow(
      'error -254 (Media full) while its state was being saved as linkpath-1234.sta',
    );
    await play(configure.replace('SENS1:CORR:CLE', ''), () => vna.configure(STIMULUS));
  });

  it('does not take a calibration of ports 3 and 4 for a first tier', async () => {
    const { vna, play } = await connect();
    const problems = await play('SENS1:CORR:STAT? => 1\nSENS1:CORR:TYPE1? => SOLT2,3,4,0,0', () =>
      vna.firstTier!.problems(STIMULUS),
    );
    expect(problems).toEqual([expect.stringContaining('ports 1 and 2')]);
  });
});

describe('the Copper Mountain transcript', () => {
  const { configure, acquire, measure } = scripts({
    ...CHANNEL_1,
    prepare: takeChannel1('TRIG:SOUR BUS'),
    correctionOff: '',
    axis: 'FORM:DATA ASC\nSENS1:FREQ:DATA? => 1E9,2E9',
    hold: 'TRIG:SOUR BUS',
    format: 'FORM:DATA ASC',
    fetch: (n, value) => `SENS1:DATA:RAWD? S${n} => ${trace(value)}`,
    sweepTime: '',
  });
  const connect = () => scripted('CMT, M5065, 23047001, 25.3.1/2');

  it('configures, sweeps as text, and divides receivers for switch terms', async () => {
    const { vna, play } = await connect();
    await play(configure, () => vna.configure(STIMULUS));
    expect(await play(acquire, () => vna.acquire())).toEqual(SWEEP);
    const waves = {
      R21: '1,0,0,1',
      T21: '4,0,4,0',
      R12: '0,1,1,0',
      T12: '0,2,8,0',
      R11: '8,0,8,0',
      S21: '0.5,0,0.5,0',
      S11: trace(1),
    };
    const terms = await play(
      measure(each(Object.entries(waves), ([name, reply]) => `SENS1:DATA:RAWD? ${name} => ${reply}`)),
      vna.measureSwitchTerms!,
    );
    expect(terms.forward).toEqual({ re: Float64Array.of(0.25, 0), im: Float64Array.of(0, 0.25) });
    expect(terms.reverse).toEqual({ re: Float64Array.of(0.5, 0.125), im: Float64Array.of(0, 0) });
  });

  it('saves and restores its settings, even if the query for correction goes unanswered', async () => {
    const { vna, play } = await connect();
    const format = 'FORM:DATA? => REAL\nFORM:BORD? => SWAP';
    const settings = `
      CALC1:PAR:COUN? => 1
      SENS1:SEGM:DATA? => 5,0,0,0,0,0,1,3E5,3E5,2
      SENS1:FREQ:STAR? => 3E5
      SENS1:FREQ:STOP? => 6.5E9
      SENS1:SWE:TYPE? => LOG
      SENS1:BWID? => 1E4
      SENS1:AVER:COUN? => 10
      SENS1:AVER:STAT? => 0
      SOUR1:POW? => 0
      OUTP? => 1
      INIT1:CONT? => 1
      TRIG:AVER? => 0
      TRIG:SOUR? => INT
      CALC1:PAR1:DEF? => S22`;
    const sentBack = (queries: string) => queries.replaceAll('? =>', '');
    const state = await play(
      `${NO_ERROR}
      ${format}
      CALC1:PAR:COUN? => 1
      FORM:DATA ASC
      ${settings}
      ${sentBack(format)}
      SENS1:CORR:STAT? => (silence)
      SYST:ERR? => -113,"Undefined header"
      ${NO_ERROR}
      ${NO_ERROR}`,
      () => vna.saveState(),
    );
    await play(`${NO_ERROR}\nFORM:DATA ASC\n${sentBack(settings)}\n${sentBack(format)}\n${NO_ERROR}`, () =>
      vna.restoreState(state),
    );
  });
});
