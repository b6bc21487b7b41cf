import { describe, expect, it } from 'vitest';
import { numbers, simulated } from '../wire.js';
import { NO_ERRORS } from './prepared.js';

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
