import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { characterizeLine, characterizeLines } from '../../src/material/characterize.js';
import type { CharacterizeOptions } from '../../src/material/types.js';
import { valueAt } from '../../src/material/value-at.js';
import { seededRandom } from '../../src/random.js';
import { complex } from '../../src/rf/complex.js';
import { linear, logarithmic } from '../calibration/synthetic.js';
import { codesOf } from '../support/warnings.js';
import { measureOn } from './bench.js';
import {
  airLine,
  capacitor,
  constantDf,
  debyeError,
  deembedded,
  inductor,
  inSeries,
  inShunt,
  launched,
  PAPER_BOARD,
  PAPER_LENGTH_M,
  PAPER_SECTION,
  resistor,
  stub,
  sweepOf,
  threeBands,
  trace,
  waveOn,
  withNoise,
  type Part,
} from './boards.js';

const grid = threeBands();
const options = { crossSection: PAPER_SECTION };
const paperTrace = (lengthM: number) => trace(PAPER_BOARD, lengthM);
const noisy = (parts: Part[], on = grid, noise = 6e-5) =>
  withNoise(deembedded(on, PAPER_BOARD, parts), noise, seededRandom(1));
const cleanLine = deembedded(grid);

describe('a clean board on a real bench', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('gives Table I and its impedance with no warning, seed %d', (seed) => {
    const bench = { grid, random: seededRandom(seed), noise: 6e-5, contactF: 1e-15, contactOhms: 0.01 };
    const result = measureOn(bench, PAPER_BOARD, PAPER_LENGTH_M, PAPER_LENGTH_M, options);
    expect(result.warnings).toEqual([]);
    expect(debyeError(result.debye)).toBeLessThan(0.05);
    expect(result.modelError.maxDb).toBeLessThan(0.1);
    expect(result.impedance.geometryOhms).toBeCloseTo(waveOn(PAPER_BOARD, 1e9).ohms.re, 1);
    expect(result.impedance.measuredOhms).toBeCloseTo(waveOn(PAPER_BOARD, 1e9).ohms.re, 1);
  });
});

describe('loss', () => {
  const result = characterizeLine(cleanLine, PAPER_LENGTH_M, { ...options, lossAtHz: [20e9, 30e9] });

  it('is that of S21, and its parts and shares add up', () => {
    const { measuredDb, conductorDb, dielectricDb, conductorShare, dielectricShare } = result.loss;
    for (const i of [0, 300, 600]) {
      expect(measuredDb[i]).toBeCloseTo(-20 * Math.log10(Math.hypot(cleanLine.s21.re[i], cleanLine.s21.im[i])), 9);
      expect(conductorDb[i]! + dielectricDb[i]!).toBeCloseTo(measuredDb[i]!, 9);
      expect(conductorShare[i]).toBeCloseTo(conductorDb[i]! / measuredDb[i]!, 9);
      expect(dielectricShare[i]).toBeCloseTo(dielectricDb[i]! / measuredDb[i]!, 9);
    }
  });

  it('is quoted per length inside the band only', () => {
    expect(result.lossPerLength).toEqual([
      {
        frequencyHz: 20e9,
        dbPerCm: expect.closeTo(result.loss.measuredDb[600]! / 20.26, 9),
        dbPerInch: expect.closeTo((result.loss.measuredDb[600]! * 25.4) / 202.6, 9),
      },
    ]);
    expect(codesOf(result)).toEqual(['loss-out-of-band']);
  });
});

describe('the usable band', () => {
  it.each([
    [0.5e9, 25, 50],
    [8e9, 25, 50],
    [8e9, 200, 30],
    [19e9, 10, 50],
  ])('leaves out a resonance at %d Hz of %d Ω, which keeps its γ', (atHz, ohms, q) => {
    const result = characterizeLine(
      noisy([paperTrace(0.07), stub(atHz, ohms, q), paperTrace(0.1326)]),
      PAPER_LENGTH_M,
      options,
    );
    const peak = result.frequencyHz.findIndex((f) => f >= atHz);
    expect(result.flags[peak]).toBe('resonance');
    expect([result.dk[peak], result.df[peak], valueAt(result, result.loss.measuredDb, atHz)]).toEqual([
      null,
      null,
      null,
    ]);
    expect(result.alphaNpPerM[peak]).toBeGreaterThan(waveOn(PAPER_BOARD, atHz).gamma.re);
    expect(result.flags.filter(Boolean).length).toBeLessThan(90);
    expect(debyeError(result.debye)).toBeLessThan(0.05);
    expect(codesOf(result)).toEqual(['resonance']);
  });

  it.each([0.003, 0.05, 0.6, 2])('flags nothing on a clean line of %d m', (lengthM) => {
    const line = deembedded(linear(10e6, 20e9, 2000), PAPER_BOARD, [paperTrace(lengthM)]);
    expect(characterizeLine(line, lengthM, options).flags.filter(Boolean)).toEqual([]);
  });

  it('ends where a long line sinks into the noise', () => {
    const result = characterizeLine(noisy([paperTrace(2)], linear(0.2e9, 20e9, 2000), 2e-4), 2, options);
    const signalToNoise = (f: number) => Math.exp(-2 * waveOn(PAPER_BOARD, f).gamma.re) / 2e-4;
    result.frequencyHz.forEach((f, i) => {
      if (signalToNoise(f) > 40) expect(result.flags[i]).toBeNull();
      if (signalToNoise(f) < 8) expect(result.flags[i]).toBe('noise-floor');
      if (result.flags[i] === null) expect(result.dk[i]).toBeCloseTo(PAPER_BOARD.eps(f).re, 2);
    });
  });

  it('ends at the higher mode', () => {
    const result = characterizeLine(deembedded(linear(0.2e9, 100e9, 1000)), PAPER_LENGTH_M, options);
    expect(result.higherModeHz! / 1e9).toBeCloseTo(
      15 / (Math.sqrt(PAPER_BOARD.eps(83e9).re) * (0.032 + (0.075 * Math.PI) / 4)),
      0,
    );
    expect(result.flags).toEqual(result.frequencyHz.map((f) => (f > result.higherModeHz! ? 'higher-mode' : null)));
  });

  it("leaves out points where the calibration's margin is small, and puts its warnings first", () => {
    const phaseMarginDeg = grid.map((f) => (f > 9e9 && f < 10e9 ? 19 : 21));
    const warnings = [{ code: 'first', message: 'From the calibration.' }];
    const result = characterizeLine(
      cleanLine,
      PAPER_LENGTH_M,
      { ...options, fromHz: 2e9, toHz: 15e9 },
      { phaseMarginDeg, warnings },
    );
    expect(result.frequencyHz).toEqual([...grid].filter((f) => f >= 2e9 && f <= 15e9));
    expect(result.flags).toEqual(result.frequencyHz.map((f) => (f > 9e9 && f < 10e9 ? 'ill-conditioned' : null)));
    expect(codesOf(result)).toEqual(['first', 'ill-conditioned']);
  });

  it('drops DC, and confines a dead or corrupt point to itself', () => {
    const line = deembedded(linear(0, 20e9, 401));
    for (const { re, im } of [line.s21, line.s12]) [re[100], im[100], re[200]] = [0, 0, 0.9];
    const result = characterizeLine(line, PAPER_LENGTH_M, { ...options, fromHz: 0 });
    expect(result.frequencyHz.filter((_, i) => result.flags[i] !== null)).toEqual([5e9, 10e9]);
    expect(debyeError(result.debye)).toBeLessThan(1e-3);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

describe('what is not a transmission line', () => {
  const even = linear(0.1e9, 20e9, 801);
  const gap = (farads: number) => inSeries((omega) => complex(0, -1 / (omega * farads)));
  const lowPass = (cornerHz: number) =>
    [0.618, 1.618, 2, 1.618, 0.618].map((g, i) =>
      i % 2 ? inductor((g * 50) / (2 * Math.PI * cornerHz)) : capacitor(g / (50 * 2 * Math.PI * cornerHz)),
    );

  it.each<[string, Part[]]>([
    ['a resonator', [gap(30e-15), paperTrace(0.05), gap(30e-15)]],
    ['a low-pass filter', lowPass(2e9)],
    ['a low-pass filter between lines', [paperTrace(0.02), ...lowPass(12e9), paperTrace(0.02)]],
    ['a high-pass filter', [gap(1e-12), paperTrace(0.05), gap(1e-12)]],
    ['a notch filter', [stub(5e9, 1, 50)]],
    ['an open', [resistor(1e9)]],
    ['an attenuator', [resistor(26), inShunt(() => complex(1 / 35)), resistor(26), airLine(50, 0.06)]],
    ['a stepped line', [airLine(50, 0.03), airLine(20, 0.03), airLine(100, 0.03), airLine(50, 0.03)]],
  ])('%s is refused', (_, parts) => {
    for (const on of [even, grid]) {
      expect(() => characterizeLine(withNoise(sweepOf(on, parts), 1e-4, seededRandom(1)), 0.05)).toThrow(
        'not a transmission line',
      );
    }
  });

  it.each<[string, Part]>([
    ['a 25 Ω section', airLine(25, 0.08)],
    ['an open stub', inShunt((omega) => complex(1e-5, Math.tan(omega * 140e-12) / 50))],
  ])('%s in a line is refused on a coarse or a log grid too', (_, part) => {
    for (const on of [linear(50e6, 20e9, 201), logarithmic(10e6, 20e9, 801)]) {
      const sweep = withNoise(sweepOf(on, [paperTrace(0.03), part, paperTrace(0.03)]), 2e-4, seededRandom(1));
      expect(() => characterizeLine(sweep, 0.06)).toThrow('not a transmission line');
    }
  });

  it.each([
    ['an amplifier', 10, 0.01, /gain/],
    ['an isolator', 1, 0.05, /S21 and S12 differ/],
  ])('%s is refused', (_, forward, reverse, cause) => {
    const line = deembedded(grid);
    for (const part of ['re', 'im'] as const) {
      line.s21[part].set(line.s21[part].map((value) => value * forward));
      line.s12[part].set(line.s12[part].map((value) => value * reverse));
    }
    expect(() => characterizeLine(line, PAPER_LENGTH_M)).toThrow(cause);
  });

  it.each([15, 50, 110])('but a lossless air line of %d Ω is one, with no launches', (ohms) => {
    const result = characterizeLine(sweepOf(even, [airLine(ohms, 0.1)]), 0.1);
    expect(result.wideband.dkAt1GHz).toBeCloseTo(1, 5);
    expect(codesOf(result)).not.toContain('launches-included');
  });
});

describe('mistakes', () => {
  const pair = (lengths: number[], second = grid) =>
    [sweepOf(grid, launched(PAPER_BOARD, 0.05)), sweepOf(second, launched(PAPER_BOARD, 0.15))].map((sweep, i) => ({
      name: `line ${i + 1}`,
      lengthM: lengths[i],
      sweep,
    }));

  it.each<[string, () => unknown, RegExp]>([
    [
      'a length that implies Dk below 1',
      () => characterizeLine(cleanLine, 0.5, options),
      /500 mm implies a Dk below 1/,
    ],
    ['a length of zero', () => characterizeLine(cleanLine, 0), /length must be above zero/],
    ['a coarse grid', () => characterizeLine(deembedded(linear(0.2e9, 20e9, 41)), PAPER_LENGTH_M), /too coarse/],
    ['swapped lengths', () => characterizeLines(pair([0.15, 0.05])), /swapped/],
    ['mismatched grids', () => characterizeLines(pair([0.05, 0.15], threeBands(101))), /line 2.*line 1/],
    [
      'a band outside the sweep',
      () => characterizeLine(cleanLine, 0.2, { fromHz: 30e9 }),
      /runs from 200 MHz to 20 GHz/,
    ],
  ])('%s is named', (_, run, cause) => {
    expect(run).toThrow(InputError);
    expect(run).toThrow(cause);
  });

  it.each<[CharacterizeOptions, RegExp]>([
    [{ crossSection: { ...PAPER_SECTION, thicknessM: 1e-3 } }, /must be less than the plane spacing/],
    [{ crossSection: { ...PAPER_SECTION, widthM: -1 } }, /width must be above zero/],
    [{ crossSection: { ...PAPER_SECTION, widthM: NaN } }, /width must be above zero/],
    [{ crossSection: { ...PAPER_SECTION, widthM: 0.32 } }, /beyond the line model/],
    [{ crossSection: { kind: 'stripline', widthM: 0.32, thicknessM: 0.03, spacingM: 0.75 } }, /higher mode.*units/],
    [{ conductor: 'paper' }, /needs the width/],
    [{ conductivitySPerM: 58 }, /no metal's/],
    [{ roughness: { radiusM: 0.5, surfaceRatio: 1 } }, /radius/],
    [{ roughness: { radiusM: 0.5e-6, surfaceRatio: -1 } }, /surface ratio/],
    [{ fromHz: 5e9, toHz: 1e9 }, /band must rise/],
    [{ tolerances: { lengthM: -1 } }, /length tolerance/],
    [{ tolerances: { conductivity: 10 } }, /like 10%/],
  ])('%j is refused', (bad, cause) => {
    expect(() => characterizeLine(cleanLine, PAPER_LENGTH_M, bad)).toThrow(cause);
  });
});

describe('warnings', () => {
  it('leaving out roughness adds half to a low Df and says so; giving it restores Df', () => {
    const roughness = { radiusM: 0.5e-6, surfaceRatio: 1.2 };
    const line = deembedded(grid, { ...PAPER_BOARD, ...roughness, eps: constantDf(3.5, 0.003) });
    const [smooth, rough] = [options, { ...options, roughness }].map((given) =>
      characterizeLine(line, PAPER_LENGTH_M, given),
    );
    // Smooth copper counts as a Df of 0.0033 here, and Huray's loss factor is 1.56.
    expect(valueAt(smooth, smooth.df, 10e9)).toBeCloseTo(0.003 + 0.56 * 0.0033, 3);
    expect(codesOf(smooth)).toContain('roughness-ignored');
    expect(valueAt(rough, rough.df, 10e9)).toBeCloseTo(0.003, 6);
    expect(codesOf(rough)).not.toContain('roughness-ignored');
  });

  it('skin depth beyond t/3 is warned of up to 43.7 MHz on 30 µm of copper', () => {
    const from = (fromHz: number) =>
      codesOf(characterizeLine(deembedded(linear(fromHz, 20e9, 401)), PAPER_LENGTH_M, options));
    expect([from(43e6), from(44e6)]).toEqual([['skin-depth'], []]);
  });

  it.each<[string, number, CharacterizeOptions]>([
    ['model-error', PAPER_LENGTH_M, { ...options, terms: 1 }],
    ['negative-df', PAPER_LENGTH_M, { ...options, conductivitySPerM: 1e6 }],
    ['implausible-dk', 0.08, options],
  ])('%s', (code, lengthM, given) => {
    expect(codesOf(characterizeLine(cleanLine, lengthM, given))).toContain(code);
  });

  it.each([grid, linear(10e6, 20e9, 500), logarithmic(10e6, 20e9, 401)])(
    'a 1 dB pad is not passed off as Df, and a long line is not taken for one (%#)',
    (on) => {
      const pad = [resistor(2.88), inShunt(() => complex(1 / 433)), resistor(2.88)];
      const codes = (parts: Part[], lengthM: number) =>
        codesOf(characterizeLine(noisy(parts, on), lengthM, { ...options, terms: 'auto' }));
      expect(codes([paperTrace(0.05), ...pad, paperTrace(0.05)], 0.1)).toContain('flat-loss');
      expect(codes([paperTrace(0.6)], 0.6)).not.toContain('flat-loss');
    },
  );

  it.each([20e-6, 40e-6])("the rise of a %d m trace's impedance at low frequencies is no launch", (widthM) => {
    const board = { ...PAPER_BOARD, widthM, thicknessM: 5e-6, eps: constantDf(10.2, 0.002) };
    const result = characterizeLine(sweepOf(logarithmic(1e6, 6e9, 601), [trace(board, 0.5)]), 0.5);
    expect(codesOf(result)).not.toContain('launches-included');
  });

  it('launches in the data are seen, and widen the intervals enough to hold the truth', () => {
    const line = sweepOf(grid, launched(PAPER_BOARD, 0.1));
    const result = characterizeLine(line, 0.1254, options);
    expect(codesOf(result)).toContain('launches-included');
    expect(Math.abs(valueAt(result, result.dk, 5e9)! - PAPER_BOARD.eps(5e9).re)).toBeLessThan(
      valueAt(result, result.dkUncertainty, 5e9)!,
    );
    expect(codesOf(characterizeLine(line, 0.1254, options, { deembedded: true }))).toContain('line-reflects');
  });
});

describe('measured impedance', () => {
  const connector = airLine(50, 0.012);

  it.each([0.08e-3, 0.15e-3, 0.32e-3, 0.8e-3])(
    'of a %d m trace behind connectors is within 2 percent, and checks the cross-section',
    (widthM) => {
      const board = { ...PAPER_BOARD, widthM };
      const firstTierSweep = withNoise(
        sweepOf(grid, [connector, ...launched(board, PAPER_LENGTH_M), connector]),
        1e-3,
        seededRandom(1),
      );
      const result = characterizeLine(deembedded(grid, board), PAPER_LENGTH_M, options, { firstTierSweep });
      expect(Math.abs(result.impedance.measuredOhms! / waveOn(board, 1e9).ohms.re - 1)).toBeLessThan(0.02);
      expect(codesOf(result).includes('impedance-mismatch')).toBe(widthM !== PAPER_SECTION.widthM);
    },
  );

  it('is absent where the sweep starts too high to tell line from launch', () => {
    const firstTierSweep = sweepOf(linear(4.3e9, 20e9, 201), launched(PAPER_BOARD, PAPER_LENGTH_M));
    expect(characterizeLine(cleanLine, PAPER_LENGTH_M, options, { firstTierSweep }).impedance.measuredOhms).toBeNull();
  });
});

it('three lines with launches give the laminate, over their largest difference', () => {
  const lines = [0.15, 0.02, 0.07].map((lengthM) => ({
    name: 'line',
    lengthM,
    sweep: sweepOf(grid, launched(PAPER_BOARD, lengthM)),
  }));
  const result = characterizeLines(lines, options);
  expect(result.lengthM).toBeCloseTo(0.13, 12);
  expect(debyeError(result.debye)).toBeLessThan(1e-3);
  expect(result.warnings).toEqual([]);
});

it.each([15e9, 25e9, 45e9])('a pair whose vias resonate at %d Hz gives the laminate from the rest', (stubHz) => {
  const random = seededRandom(1);
  const via = () => {
    const delayS = (1 + 0.01 * random.gaussian()) / (4 * stubHz);
    return inShunt((omega) => complex(1e-5, Math.tan(omega * delayS) / 50));
  };
  const lines = [0.03, 0.13].map((lengthM) => ({
    name: 'line',
    lengthM,
    sweep: withNoise(sweepOf(linear(50e6, 40e9, 800), [via(), paperTrace(lengthM), via()]), 2e-4, random),
  }));
  const result = characterizeLines(lines, options);
  expect(valueAt(result, result.dk, 5e9)).toBeCloseTo(PAPER_BOARD.eps(5e9).re, 2);
  expect(Math.abs(result.debye.epsInf / 3.95 - 1)).toBeLessThan(0.01);
  if (stubHz < 40e9) expect(valueAt(result, result.dk, stubHz)).toBeNull();
});
