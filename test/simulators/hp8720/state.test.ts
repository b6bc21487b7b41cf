import { describe, expect, it } from 'vitest';
import { simulated } from '../wire.js';
import { NO_ERRORS, prepared } from './prepared.js';

const TERMS = Array.from({ length: 12 }, (_, i) => String(i + 1).padStart(2, '0'));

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
