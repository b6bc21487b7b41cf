import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { formatCsv } from '../../../src/text/csv.js';
import { formatDuration, formatFrequency, printable, shortened } from '../../../src/text/display.js';
import { parseDurationS, parseFrequencyHz, parseLengthM } from '../../../src/text/quantity.js';
import { safeName } from '../../../src/text/safe-name.js';
import { parseComingTimeMs } from '../../../src/text/time-of-day.js';

describe('quantities', () => {
  it.each([
    [parseLengthM, '202.6mm', 0.2026],
    [parseLengthM, '12.6 mil', 3.2004e-4],
    [parseLengthM, '8in', 0.2032],
    [parseLengthM, '8"', 0.2032],
    [parseLengthM, '0.5µm', 5e-7],
    [parseLengthM, '0.5 μm', 5e-7],
    [parseLengthM, '-1e-3 M', -1e-3],
    [parseFrequencyHz, '4.3GHz', 4.3e9],
    [parseFrequencyHz, ' 930 mhz ', 930e6],
    [parseDurationS, '10min', 600],
    [parseDurationS, '.5h', 1800],
  ])('%o reads %j', (parse, text, value) => expect(parse(text, '--flag')).toBe(value));

  it.each([
    ['202.6', 'has no unit'],
    ['5V', 'no known unit'],
    ['202,6mm', 'has a comma'],
    ['mm', 'is no length'],
    ['1e999mm', 'too large'],
  ])('refuses the length %j', (text, cause) =>
    expect(() => parseLengthM(text, '--length')).toThrow(new RegExp(`^--length: .*${cause}`)),
  );

  it('are shown in the nearest unit', () => {
    expect([930e6, 4.3e9, 999.99e6].map((hz) => formatFrequency(hz))).toEqual(['930 MHz', '4.3 GHz', '1 GHz']);
    expect([59.6, 200, 39_900].map(formatDuration)).toEqual(['1 min', '3 min 20 s', '11 h 5 min']);
  });
});

describe('a time of day', () => {
  afterEach(() => vi.unstubAllEnvs());

  it.each([
    ['past midnight', '2030-01-07T22:00+01:00', '07:00', 9],
    ['later today', '2030-01-07T05:00+01:00', '7am', 2],
    ['just gone', '2030-01-07T07:00+01:00', '07:00', 24],
    ['into daylight saving', '2030-03-30T22:00+01:00', '07:00', 8],
    ['out of daylight saving', '2030-10-26T22:00+02:00', '07:00', 10],
    ['with a date', '2030-01-04T18:00+01:00', '2030-01-07 07:00', 61],
  ])('%s', (_, now, text, hours) => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    expect((parseComingTimeMs(text, '--until', Date.parse(now)) - Date.parse(now)) / 3600e3).toBe(hours);
  });

  it.each(['7', '24:00', '07:60', '13pm', '2030-02-30 07:00', '2001-01-01 07:00'])('is not %j', (text) => {
    expect(() => parseComingTimeMs(text, '--until', Date.UTC(2030, 0))).toThrow(/^--until/);
  });
});

describe("users' text", () => {
  const anyText = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string(),
    fc.constantFrom('CON', 'nul', 'COM1', '..', 'a.', ''),
  );

  it('gives names that are valid everywhere, and distinct', () => {
    fc.assert(
      fc.property(anyText, anyText, (a, b) => {
        expect(safeName(a)).toMatch(/^(?!(con|nul|com1)$)[a-z0-9][\w-]{0,63}$/i);
        expect(safeName(a) === safeName(b)).toBe(a === b);
      }),
    );
  });

  it('reaches a terminal without control characters', () => {
    fc.assert(fc.property(anyText, (text) => void expect(printable(text)).not.toMatch(/\p{Cc}/u)));
  });

  it('is no formula in a CSV, while numbers stay numbers', () => {
    expect(formatCsv([['=1+1', ' @x', '-2', -2, 'a,"b"', null, NaN]])).toBe(`'=1+1,' @x,'-2,-2,"a,""b""",,\n`);
  });
});

it('shortens text without cutting a character in two', () => {
  expect(['𠮷𠮷𠮷', '𠮷𠮷𠮷𠮷'].map((text) => shortened(text, 3))).toEqual(['𠮷𠮷𠮷', '𠮷𠮷…']);
});
