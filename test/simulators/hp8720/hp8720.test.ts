import { describe, expect, it } from 'vitest';
import { SimulatedBench } from '../../../simulators/physics/bench.js';
import type { SimulationOptions } from '../../../simulators/simulation.js';
import { FakeClock } from '../../../src/fake-clock.js';
import { complexArray } from '../../../src/rf/complex.js';
import { S_PARAMETERS } from '../../../src/rf/two-port.js';
import { floats, grid, magnitudes, maxDistance, numbers, pairs, QUIET, rmsDistance, simulated } from '../wire.js';

const NO_ERRORS = '0,"NO ERRORS"';
const SINGLE_PRECISION = 1e-7;
const LIST =
  'EDITLIST;CLEL;SADD;STAR 5GHZ;STOP 20GHZ;POIN 301;SDON;SADD;STAR 1E9;STOP 2E9;POIN 11;SDON;EDITDONE;LISFREQ;';
const frequencyHz = Float64Array.from([...grid(1e9, 2e9, 11), ...grid(5e9, 20e9, 301)]);
const TERMS = Array.from({ length: 12 }, (_, i) => String(i + 1).padStart(2, '0'));

function truth(what = 'board') {
  const bench = new SimulatedBench({ bench: QUIET, clock: new FakeClock() });
  bench.connect(what);
  return bench.measure({ frequencyHz });
}

function prepared(options: SimulationOptions = {}, mode: 'stream' | 'bus' = 'stream') {
  const vna = simulated({ bench: { ...QUIET, driftDbPerHour: 0, driftDegPerHour: 0 }, ...options }, mode);
  vna.control('connect board');
  expect(vna.text(`CORROFF;POWE 0;LISTTYPELSTP;${LIST}S21;HOLD;OUTPERRO;`)).toBe(NO_ERRORS);
  const array = (message: string) => pairs(floats(vna.bytes(`FORM3;${message}`).subarray(4), 64));
  return { ...vna, array, errorCode: () => parseInt(vna.text('OUTPERRO')) };
}

describe('the language', () => {
  it.each([
    ['POIN201', 'POIN?', 201],
    ['poin 401.000000', 'POIN;OUTPACTI', 401],
    ['STAR 4.0e+08 Hz', 'STAR?', 4e8],
    ['STOP 15 GHZ', 'STOP;OUTPACTI', 15e9],
    ['STAR 1.00GHz\r', 'STAR?', 1e9],
    ['CENT 5GHZ;SPAN 2GHZ', 'STAR?', 4e9],
    ['POWE-7.5', 'POWE?', -7.5],
    ['SWET2.00e+00', 'SWET?', 2],
    ['AVERO ON', 'AVERO?', 1],
    ['AVERO1;AVEROOFF', 'AVERO?', 0],
    ['CORR0', 'CORR?', 0],
    ['STAR1', 'STAR?', 50e6],
    ['STOP200E9', 'STOP?', 20.05e9],
    ['POIN 600', 'POIN?', 401],
    ['IFBW 120', 'IFBW?', 100],
    ['POWE 20', 'POWE?', 5],
    ['AVERFACT 5000', 'AVERFACT?', 999],
  ])('after %j, %s gives %d', (setting, query, expected) => {
    const vna = simulated();
    expect(vna.number(`${setting};${query}`)).toBe(expected);
    expect(vna.text('OUTPERRO')).toBe(NO_ERRORS);
  });

  it('writes numbers in 24 characters and switches in one', () => {
    expect(simulated().text('POIN201;POIN?;POWE?;S21?')).toBe('   2.010000000000000E+02\n  -1.200000000000000E+01\n1');
  });

  it('takes EOI for a terminator, and a message in any pieces', () => {
    const vna = simulated();
    for (const character of 'POIN 51;POIN?') vna.send(character);
    expect(vna.take()).toHaveLength(0);
    vna.connection.send(new Uint8Array(), true);
    expect(Number(vna.take().toString())).toBe(51);
  });

  it.each(['SENS:FREQ:STAR 1e9', 'OUTPRAW5', 'STAR 1 furlong', 'CORR2', 'USER2', 'STAR 1e999'])(
    'refuses %j and goes on',
    (command) => {
      expect(simulated().text(`${command};OUTPERRO;OUTPERRO`)).toBe(`33,"SYNTAX ERROR"\n${NO_ERRORS}`);
    },
  );

  it('keeps the syntax-error bit until a device clear, and twenty errors at most', () => {
    const vna = simulated();
    vna.send('BAD;'.repeat(25));
    expect(numbers(vna.text('ESR?;CLES;*ESR?'))).toEqual([32, 32]);
    expect(vna.connection.serialPoll()).toBe(8);
    vna.connection.clear();
    expect(vna.number('ESR?')).toBe(0);
    expect(vna.text('OUTPERRO;'.repeat(21)).split('\n').indexOf(NO_ERRORS)).toBe(20);
  });

  it('holds one reply on a bus, and complains when asked for none', () => {
    const vna = simulated({}, 'bus');
    vna.send('STAR?;POIN?;');
    expect(vna.connection.serialPoll()).toBe(16);
    vna.connection.talk();
    expect(vna.pieces).toEqual([{ bytes: Buffer.from('   1.010000000000000E+02\n'), end: true }]);
    vna.take();
    vna.connection.talk();
    vna.connection.untalk();
    expect(vna.text('OUTPERRO')).toMatch(/^31,/);
  });

  it('is remote from the first command until it is sent to local', () => {
    const vna = simulated();
    vna.send('HOLD;');
    expect(vna.simulation.analyzerState().remote).toBe(true);
    vna.connection.goToLocal();
    expect(vna.simulation.analyzerState().remote).toBe(false);
  });
});

describe('the models', () => {
  it.each([
    ['8719d', 50e6, 13.51e9, 3700, false],
    ['8719es', 50e6, 13.51e9, 6000, true],
    ['8720d', 50e6, 20.05e9, 3700, false],
    ['8720es', 50e6, 20.05e9, 6000, true],
    ['8722d', 50e6, 40.05e9, 3700, false],
    ['8722es', 50e6, 40.05e9, 6000, true],
    ['8753d', 30e3, 6e9, 3000, false],
    ['8753e', 30e3, 6e9, 6000, true],
    ['8753es', 30e3, 6e9, 6000, true],
  ])('%s has its range and firmware', (model, startHz, stopHz, widestHz, hasListType) => {
    const vna = simulated({ model });
    expect(vna.text('OUTPIDEN').split(',')[1]).toBe(model.toUpperCase());
    expect(numbers(vna.text('STAR1;STOP200E9;IFBW 6000;STAR?;STOP?;IFBW?'))).toEqual([startHz, stopHz, widestHz]);
    expect(vna.text('LISTTYPELSTP;OUTPERRO') === NO_ERRORS).toBe(hasListType);
  });

  it('an ET drives port 1 only', () => {
    expect(simulated({ model: '8720et' }).text('S22;S22?;CALIFUL2?;OUTPERRO')).toMatch(/^0\n0\n[1-9]/);
  });

  it('takes another identity, whole or in part', () => {
    expect(simulated({ identity: 'ACME,X1,7,1.0' }).text('*IDN?')).toBe('ACME,X1,7,1.0');
    expect(simulated({ identity: { serial: '0' } }).text('IDN?')).toBe('HEWLETT PACKARD,8720ES,0,7.74');
  });

  it('refuses an unknown model by name', () => {
    expect(() => simulated({ model: 'constructor' })).toThrow(/no simulated analyzer "constructor".*8720es/);
  });
});

describe('arrays', () => {
  const points = frequencyHz.length;

  it.each([
    [2, 32, false],
    [3, 64, false],
    [5, 32, true],
  ] as const)('FORM%i is a block with no terminator', (format, bits, littleEndian) => {
    const reply = prepared().bytes(`SING;FORM${format};OUTPRAW1`);
    expect(reply.toString('latin1', 0, 2)).toBe('#A');
    expect(littleEndian ? reply.readUInt16LE(2) : reply.readUInt16BE(2)).toBe((points * bits) / 4);
    expect(maxDistance(pairs(floats(reply.subarray(4), bits, littleEndian)), truth().s21)).toBeLessThan(
      SINGLE_PRECISION,
    );
  });

  it('FORM4 is 50 bytes a point', () => {
    const text = prepared().text('SING;FORM4;OUTPRAW1');
    expect(text.split('\n').map((line) => line.length + 1)).toEqual(Array(points).fill(50));
    expect(maxDistance(pairs(numbers(text)), truth().s21)).toBeLessThan(SINGLE_PRECISION);
  });

  it('FORM1 is two mantissas and an exponent', () => {
    const data = prepared().bytes('SING;FORM1;OUTPRAW1').subarray(4);
    const decoded = complexArray(points, (i) => {
      const unit = 2 ** (data.readInt8(6 * i + 5) - 15);
      return { re: data.readInt16BE(6 * i + 2) * unit, im: data.readInt16BE(6 * i) * unit };
    });
    expect(maxDistance(decoded, truth().s21)).toBeLessThan(2 ** -15);
  });

  it('OUTPRAW1 is the selected parameter with correction off, and S11 with it on', () => {
    const vna = prepared();
    for (const name of S_PARAMETERS)
      expect(maxDistance(vna.array(`${name};SING;OUTPRAW1`), truth()[name])).toBeLessThan(SINGLE_PRECISION);
    expect(vna.text('OUTPRAW2;OUTPERRO')).toMatch(/^30,/);
    vna.control('first-tier');
    vna.send('S21;SING;');
    S_PARAMETERS.forEach((name, i) =>
      expect(maxDistance(vna.array(`OUTPRAW${i + 1}`), truth()[name])).toBeLessThan(SINGLE_PRECISION),
    );
  });

  it('OUTPDATA is corrected, and OUTPFORM is what the screen shows', () => {
    const vna = prepared({ bench: { ...QUIET, launchCapacitanceF: 0, launchLengthM: 0 } });
    vna.control('first-tier');
    vna.control('connect thru');
    expect(
      maxDistance(
        vna.array('SING;OUTPDATA'),
        complexArray(points, () => ({ re: 1, im: 0 })),
      ),
    ).toBeLessThan(1e-6);
    vna.control('connect board');
    const decibels = magnitudes(vna.array('SING;OUTPDATA')).map((value) => 20 * Math.log10(value));
    expect(
      maxDistance(
        vna.array('LOGM;OUTPFORM'),
        complexArray(points, (i) => ({ re: decibels[i], im: 0 })),
      ),
    ).toBeLessThan(1e-5);
    // 202.6 mm at √4.15 / c
    expect(vna.array('DELA;OUTPFORM').re[5] / 1.377e-9).toBeCloseTo(1, 1);
  });

  it('Take4 fills four pre-raw arrays, which are not the raw ones', () => {
    const vna = prepared();
    expect(maxDistance(vna.array('TAKE4ON;SWPSTART;OUTPPRE3'), truth().s12)).toBeGreaterThan(0.1);
    expect(maxDistance(vna.array('RAWOFFSOFF;SWPSTART;OUTPPRE3'), truth().s12)).toBeLessThan(SINGLE_PRECISION);
  });
});

describe('list sweeps', () => {
  it('are sorted, and OUTPLIML gives their frequencies', () => {
    const vna = prepared();
    expect(vna.text('OUTPLIML').split('\n').map(numbers)).toEqual(Array.from(frequencyHz, (hz) => [hz, -1, 0, 0]));
    expect(numbers(vna.text('POIN?;STAR?;STOP?'))).toEqual([312, 1e9, 20e9]);
  });

  it('take at most 30 segments and 1,601 points', () => {
    const vna = prepared();
    vna.send('EDITLIST;SADD;STAR 3E9;POIN 1290;');
    expect(vna.errorCode()).not.toBe(0);
    expect(vna.number('POIN 1289;SDON;EDITDONE;POIN?')).toBe(1601);
    vna.send('EDITLIST;CLEL;', 'SADD;SDON;'.repeat(30));
    expect(vna.errorCode()).toBe(0);
    vna.send('SADD;');
    expect(vna.errorCode()).not.toBe(0);
  });

  it('ramp unless they are stepped, slow, or on early firmware', () => {
    const error = (message: string, model = '8720es') => {
      const vna = simulated({ model, bench: QUIET });
      vna.control('connect board');
      return maxDistance(pairs(numbers(vna.text(`CORROFF;${LIST}${message};SING;OUTPRAW1`))), truth().s21);
    };
    expect(error('IFBW 100')).toBeGreaterThan(0.01);
    for (const stepped of [error('LISTTYPELSTP'), error('IFBW 30'), error('SWET 10'), error('', '8720d')]) {
      expect(stepped).toBeLessThan(SINGLE_PRECISION);
    }
  });
});

describe('triggering', () => {
  it('OPC? before SING answers when the sweep ends, and holds what follows', async () => {
    const vna = prepared({ timeScale: 1 });
    const sweepMs = 1000 * vna.number('IFBW 100;SWET?');
    expect(sweepMs).toBeGreaterThan((312 * 1000) / 100);
    vna.send('OPC?;SING;HOLD?;');
    await vna.clock.advance(sweepMs - 1);
    expect(vna.take()).toHaveLength(0);
    await vna.clock.advance(2);
    expect(vna.take().toString()).toBe('1\n1\n');
  });

  it('OPC? after SING waits for a later command', () => {
    const vna = prepared();
    expect(vna.text('SING;OPC?;S11')).toBe('');
    expect(vna.text('NOOP')).toBe('1');
  });

  it('takes twice as long with two-port correction, and scales with the groups and the time scale', async () => {
    const vna = prepared({ timeScale: 0.5 });
    vna.control('first-tier');
    const sweepMs = 1000 * vna.number('SWET?');
    vna.send('OPC?;NUMG 3;');
    await vna.clock.advance(3 * sweepMs - 1);
    expect(vna.take()).toHaveLength(0);
    await vna.clock.advance(2);
    expect(vna.take().toString()).toBe('1\n');
  });

  it.each([
    ['CLES;SRE 4;ESNB 1;SING;', 64 + 4],
    ['CLES;ESE1;SRE32;OPC;SING;', 64 + 32],
  ])('requests service after %s', async (message, statusByte) => {
    const vna = prepared({ timeScale: 1 }, 'bus');
    vna.send(message);
    expect(vna.connection.serialPoll()).toBe(0);
    await vna.clock.advance(5000);
    expect(vna.connection.serialPoll()).toBe(statusByte);
  });

  it('keeps the old trace in hold until the next sweep', () => {
    const vna = prepared();
    vna.send('SING;');
    vna.control('connect thru');
    expect(maxDistance(vna.array('S11;OUTPRAW1'), truth('board').s21)).toBeLessThan(SINGLE_PRECISION);
    expect(maxDistance(vna.array('CONT;OUTPRAW1'), truth('thru').s11)).toBeLessThan(SINGLE_PRECISION);
  });

  it.each([
    ['SING', 2e-4],
    ['NUMG 16', 0.5e-4],
    ['NUMG 64', 0.5e-4],
  ])('with sixteen averages, %s leaves noise of %d', (trigger, expected) => {
    const vna = prepared({ bench: { ...QUIET, noise: 2e-4 } });
    expect(rmsDistance(vna.array(`AVERFACT 16;AVEROON;${trigger};OUTPRAW1`), truth().s21) / expected).toBeCloseTo(
      1,
      0.7,
    );
  });

  it('presets', () => {
    const vna = prepared();
    expect(numbers(vna.text('OPC?;PRES;POIN?;IFBW?;S11?;CONT?;CORR?;FORM4?;CALIFUL2?'))).toEqual([
      1, 201, 3000, 1, 1, 0, 1, 0,
    ]);
    expect(vna.connection.serialPoll()).toBe(128);
  });
});

describe("the user's state", () => {
  it.each([
    [3, ';', ''],
    [2, ';\n', '\n'],
    [5, ';', ';'],
    [4, '\n', ''],
  ])('comes back from a learn string and FORM%i arrays, framed by %j and %j', (format, before, after) => {
    const vna = simulated();
    const { settings } = vna.simulation.analyzerState();
    const learned = vna.bytes('OUTPLEAS');
    const arrays = TERMS.map((number) => vna.bytes(`FORM${format};OUTPCALC${number}`));
    vna.send(`PRES;FORM${format};INPULEAS;`, learned, 'CORROFF;CALIFUL2;');
    expect(vna.text('CALIFUL2?')).toBe('0');
    const upload = Buffer.concat(
      TERMS.flatMap((number, i) => [Buffer.from(`INPUCALC${number}${before}`), arrays[i], Buffer.from(after)]),
    );
    for (let from = 0; from < upload.length; from += 97) vna.send(upload.subarray(from, from + 97));
    expect(vna.text('OPC?;SAVC;OUTPERRO')).toBe(`1\n${NO_ERRORS}`);
    expect(vna.simulation.analyzerState().settings).toEqual(settings);
  });

  it("refuses a damaged learn string, and another model's", () => {
    const vna = prepared();
    const damaged = vna.bytes('OUTPLEAS');
    damaged[100] ^= 1;
    for (const learned of [damaged, simulated({ model: '8753es' }).bytes('OUTPLEAS')]) {
      vna.send('INPULEAS;', learned);
      expect([vna.errorCode(), vna.errorCode()]).toEqual([34, 0]);
    }
  });

  it('refuses an array of the wrong length, one that nothing announced, and an unfinished upload', () => {
    const vna = prepared();
    const other = vna.bytes('FORM3;OUTPCALC01');
    vna.send('CALIFUL2;INPUCALC01;', other, other, 'SAVC;');
    expect(Array.from({ length: 4 }, vna.errorCode)).toEqual([35, 32, 68, 0]);
  });

  it('discards a block with a foreign header', () => {
    const vna = prepared();
    vna.send('FORM3;CALIFUL2;INPUCALC01;#15;PRES');
    expect([vna.errorCode(), vna.errorCode(), vna.number('LISFREQ?')]).toEqual([34, 0, 1]);
  });

  it('interpolates within the calibrated range, and otherwise turns correction off', () => {
    const vna = simulated();
    expect(vna.bytes('FORM2;OUTPICAL01')).toEqual(Buffer.from('#A\0\0'));
    expect(vna.text('POIN 11;CORR?')).toBe('1');
    expect([vna.bytes('OUTPICAL01').length, vna.bytes('OUTPCALC01').length]).toEqual([4 + 8 * 11, 4 + 8 * 101]);
    expect(vna.text('STOP 4GHZ;CORR?;CORRON;OUTPERRO')).toMatch(/^0\n63,/);
  });
});

describe('public drivers', () => {
  it.each([
    [
      'scikit-rf',
      'IFBW?;OUTPIDEN;STAR;OUTPACTI;CONT;DEBUON;TRIG?;AVEROFF;AVERON; AVERFACT 4;EDITLIST;SDEL;SADD;CWFREQ 2000000000;SDON; EDITDONE; LISFREQ;S12;SING;FORM2;OUTPDATA',
    ],
    [
      'PyMeasure',
      'STAR 1.000000e+09 Hz;SWET?;AVERFACT4;AVERO1;S11?;IFBW300;*CLS;NUMG4;NOOP?;AVERREST;SWEA;SOUP1;EMIB;OUTPSERN;OUTPOPTS;FORM4;OUTPDATA',
    ],
    ['QCoDeS', 'OPC?;PRES;STAR 1e9 HZ;LOGM?;SMIC;SWR?;REFV-3;REFV?;SCAL5;SCAL?;OPC?;NUMG2;FORM2;OUTPFORM'],
  ])('%s meets no error', (_, commands) => {
    const vna = simulated();
    const unexpected = commands
      .split(';')
      .filter((command) => (vna.bytes(command).length === 0) === /\?|OUTP/.test(command));
    // OPC? itself is silent, and the command after it answers.
    expect(unexpected.filter((command) => !/^(OPC\?|PRES|NUMG2)$/.test(command))).toEqual([]);
    expect(vna.text('OUTPERRO')).toBe(NO_ERRORS);
  });
});
