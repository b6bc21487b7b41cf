import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MODEL_NAMES } from '../../simulators/simulation.js';
import { simulated, wireTo } from './wire.js';

const DIALECTS = [
  {
    model: '8720es',
    hold: 'SING',
    sweep: 'OPC?;SING',
    block: 'FORM3;OUTPRAW1',
    blockBytes: 4 + 1616,
    huge: '#A\xff\xff',
    halfUpload: 'CALIFUL2;INPUCALC01;#A\x06\x50abc',
  },
  {
    model: 'pna',
    hold: 'SENS:SWE:MODE HOLD',
    sweep: 'SENS:SWE:MODE SING;*OPC?',
    block: 'FORM REAL,64;:CALC:DATA? SDATA',
    blockBytes: 6 + 1616 + 1,
    huge: '#9999999999',
    halfUpload: 'SENS:SEGM:LIST SSTOP,1,#3100abc',
  },
];

describe.each(DIALECTS)('faults of the $model', ({ model, hold, sweep, block, blockBytes, huge, halfUpload }) => {
  function faulty(fault: string, mode: 'stream' | 'bus' = 'stream', timeScale = 0) {
    const vna = simulated({ model, timeScale }, mode);
    const identity = vna.text('*IDN?');
    vna.control(`fault ${fault}`);
    return { ...vna, identity, reconnect: () => wireTo(vna.simulation.analyzer, mode) };
  }

  it('drop closes the connection, and a new one works', () => {
    const vna = faulty('drop');
    expect([vna.state.closed, vna.text('*IDN?')]).toEqual([true, '']);
    expect(vna.reconnect().text('*IDN?')).toBe(vna.identity);
  });

  it('drop mid-block waits for an array and sends half of it with no end', () => {
    const vna = faulty('drop mid-block');
    expect(vna.text('*IDN?')).toBe(vna.identity);
    vna.send(block, '\n');
    expect(vna.pieces.map(({ bytes, end }) => [bytes.length, end])).toEqual([[Math.ceil(blockBytes / 2), false]]);
    expect(vna.state.closed).toBe(true);
  });

  it('unplug refuses connections until plug, and loses no setting', () => {
    const vna = faulty('unplug');
    expect([vna.state.closed, vna.reconnect().connection]).toEqual([true, undefined]);
    vna.control('fault plug');
    expect(vna.reconnect().number('*ESR?')).toBe(0);
  });

  it('silence ignores commands and polls, through a clear, for its duration', async () => {
    const vna = faulty('silence 30s');
    vna.connection.clear();
    expect([vna.text('*IDN?'), vna.connection.serialPoll(), vna.state.closed]).toEqual(['', undefined, false]);
    await vna.clock.advance(30_000);
    expect(vna.text('*IDN?')).toBe(vna.identity);
  });

  it('garbage replaces one reply', () => {
    const vna = faulty('garbage');
    expect(vna.text('*IDN?')).toMatch(/^[\x80-\xff]+$/);
    expect(vna.text('*IDN?')).toBe(vna.identity);
  });

  it('short-block cuts one array', () => {
    const vna = faulty('short-block');
    expect([vna.bytes(block).length, vna.bytes(block).length]).toEqual([Math.ceil(blockBytes / 2), blockBytes]);
  });

  it('huge-block claims the most that a header can', () => {
    expect(faulty('huge-block').text(block).slice(0, huge.length)).toBe(huge);
  });

  it.each(['stream', 'bus'] as const)(
    'late-reply answers the next query on a %s, unless the device is cleared',
    async (mode) => {
      const vna = faulty('late-reply 10s', mode);
      expect([vna.text('*IDN?'), vna.text('*ESR?')]).toEqual(['', '']);
      await vna.clock.advance(10_000);
      expect(vna.take().toString().split('\n')[0]).toBe(vna.identity);
      vna.control('fault late-reply 10s');
      vna.send('*IDN?\n');
      vna.connection.clear();
      await vna.clock.advance(10_000);
      expect([vna.take().length, vna.connection.serialPoll()! & 16]).toEqual([0, 0]);
    },
  );

  it('late-busy reports a sweep complete and serves the old trace, once', async () => {
    const vna = simulated({ model });
    vna.send(hold, '\n');
    const old = vna.bytes(block);
    vna.control('fault late-busy');
    expect(vna.number(sweep)).toBe(1);
    expect(vna.bytes(block)).toEqual(old);
    await vna.clock.advance(5000);
    const late = vna.bytes(block);
    expect(late).not.toEqual(old);
    vna.text(sweep);
    expect(vna.bytes(block)).not.toEqual(late);
  });

  it.each(['split', 'split random'])('%s delivers the same bytes in pieces, with one end', (fault) => {
    const vna = faulty(fault);
    vna.send(block, '\n');
    expect(vna.pieces.length).toBeGreaterThan(20);
    expect(vna.pieces.findIndex(({ end }) => end)).toBe(vna.pieces.length - 1);
    expect(vna.take()).toEqual(simulated({ model }).bytes(block));
  });

  it('power-cycle is unreachable for a while, then preset with the power-on bit', async () => {
    const vna = faulty('power-cycle 1min');
    expect([vna.state.closed, vna.reconnect().connection]).toEqual([true, undefined]);
    await vna.clock.advance(60_000);
    const again = vna.reconnect();
    expect([again.number('*ESR?'), again.number('*ESR?')]).toEqual([128, 0]);
    expect(JSON.stringify(vna.simulation.analyzerState())).toContain('"calibration":null');
  });

  it('clear ends every fault', () => {
    const vna = faulty('silence');
    for (const fault of ['garbage', 'late-reply 1s', 'split', 'clear']) vna.control(`fault ${fault}`);
    vna.send('*IDN?\n');
    expect(vna.pieces.map(({ bytes }) => bytes.toString())).toEqual([`${vna.identity}\n`]);
  });

  describe.each(['stream', 'bus'] as const)('a client on a %s', (mode) => {
    it.each([
      ['half a block sent', halfUpload],
      ['a sweep awaited', `${sweep}\n`],
      ['a block unread', `${block}\n`],
    ])('can die with %s', async (_, lastWords) => {
      const vna = faulty('clear', mode, 1);
      vna.send(lastWords);
      vna.connection.close();
      const next = vna.reconnect();
      if (mode === 'bus') next.connection.clear();
      await vna.clock.advance(60_000);
      expect(next.text('*IDN?')).toBe(vna.identity);
    });
  });

  it('stop cancels a sweep', async () => {
    const vna = faulty('clear', 'stream', 1);
    vna.send(sweep, '\n');
    vna.simulation.stop();
    await vna.clock.advance(60_000);
    expect(vna.take()).toHaveLength(0);
  });
});

describe('nonsense on the wire', () => {
  const HP_WORDS = `EDITLIST CLEL SADD SDEL SDON SEDI EDITDONE LISFREQ LINFREQ STAR STOP SPAN CENT POIN SING NUMG HOLD CONT OPC?
    CORRON CORION FORM1 FORM4 FORM5 OUTPRAW1 OUTPRAW3 OUTPDATA OUTPFORM DELA OUTPLIML OUTPLEAS INPULEAS CALIFUL2 CALIS221
    INPUCALC01 OUTPICAL01 OUTPPRE2 TAKE4ON SAVC PRES OUTPACTI S22`;
  const SCPI_WORDS = `:SENS:SEGM:ADD :SENS:SEGM2:ADD :SENS:SEGM0:DEL :SENS:SEGM:DEL:ALL :SENS:SEGM:FREQ:STOP :SENS:SEGM:SWE:POIN
    :SENS:SEGM :SENS:SEGM:DATA :SENS:SEGM:DATA? :SENS:SEGM:INS :SENS:SWE:TYPE :SENS:FREQ:SPAN :SENS:AVER :SENS:AVER:COUN
    :CALC2:PAR:EXT :CALC2:PAR:SDEF :CALC:PAR:DEL :CALC:PAR:COUN :CALC:PAR2:DEF :CALC:PAR2:SPOR :CALC:DATA? :CALC:DATA:SDAT?
    :SENS:DATA:RAWD? :SENS:CORR:COEF? :SYST:CHAN:DEL :CONF:CHAN :SENS:SWE:MODE :INIT :INIT:CONT :TRIG:SING :MMEM:LOAD *RST`;
  const OPERANDS = [
    '',
    '',
    '',
    ' 0',
    ' 1',
    ' -3',
    ' 7',
    ' 1e30',
    ' ON',
    ' SEGM',
    ' SDATA',
    ' SING',
    ' T21',
    " 'x','S22'",
    " 'Trc2'",
    ' #',
    ' #A',
    ' #15ab',
    ' 1,2,3',
    ' 5,0,0,0,0,0,1,9e9,1e9,3',
  ];

  it.each(MODEL_NAMES.filter((name) => !/^87(19|22|53[de]$)|zva/.test(name)))(
    'never crashes or wedges the %s',
    (model) => {
      const words = fc.constantFrom(...(/^87/.test(model) ? HP_WORDS : SCPI_WORDS).split(/\s+/));
      const command = fc
        .tuple(words, fc.constantFrom(...OPERANDS), fc.constantFrom(';', '\n'))
        .map((parts) => parts.join(''));
      const piece = fc.oneof({ arbitrary: command, weight: 20 }, { arbitrary: fc.uint8Array(), weight: 1 });
      const vna = simulated({ model });
      const identity = vna.text('*IDN?');
      const survives = fc.property(fc.array(piece, { minLength: 10, maxLength: 30 }), (pieces) => {
        vna.send(...pieces);
        vna.connection.clear();
        vna.take();
        expect(vna.text('*IDN?')).toBe(identity);
      });
      fc.assert(survives, { seed: 1, numRuns: 150 });
    },
  );
});
