import { describe, expect, it } from 'vitest';
import { characterizeLine } from '../../../src/material/characterize.js';
import { debye, TABLE_I } from '../fitting/materials.js';
import { constantDf, deembedded, PAPER_BOARD, PAPER_LENGTH_M, PAPER_SECTION } from './boards.js';

const gridFrom = (fromHz) => Float64Array.from({ length: 300 }, (_, i) => fromHz * (20e9 / fromHz) ** (i / 299));

/** Df at 1 GHz that goes with a power of frequency, as relaxations a third of a decade apart. */
const powerLaw = (df, power) =>
  debye({
    epsInf: 3.5,
    sigmaSPerM: 0,
    terms: Array.from({ length: 16 }, (_, k) => 1e6 * 10 ** (k / 3)).map((hz) => ({
      deltaEps: (3.5 * df * (hz / 1e9) ** power * 2 * Math.LN10) / (3 * Math.PI),
      tauS: 1 / (2 * Math.PI * hz),
    })),
  });

const resultOf = (board, fromHz = 0.2e9, stated = {}) =>
  characterizeLine(deembedded(gridFrom(fromHz), { ...PAPER_BOARD, ...board }), PAPER_LENGTH_M, {
    crossSection: PAPER_SECTION,
    conductor: 'causal',
    ...stated,
  });

const flaggedOf = (...given) => resultOf(...given).flagged;

describe('copper that is not as stated', () => {
  it.each([0.002, 0.01, 0.02])('is seen under a Df of %f, whichever side is five times too poor', (df) => {
    const eps = constantDf(3.8, df);
    expect(flaggedOf({ eps, conductivity: 11.6e6 })).toContain('copper-mismatch');
    expect(flaggedOf({ eps }, 0.2e9, { conductivitySPerM: 11.6e6 })).toContain('copper-mismatch');
  });

  it('is not seen in poor copper that is stated rightly', () => {
    const board = { eps: constantDf(3.8, 0.01), conductivity: 11.6e6 };
    expect(flaggedOf(board, 0.2e9, { conductivitySPerM: 11.6e6 })).toEqual([]);
  });

  it("says only that it is unconfirmed, where a laminate's own shape could hide the answer", () => {
    const messageOf = (conductivity) =>
      resultOf({ conductivity }, 0.2e9, { conductivitySPerM: 11.6e6 }).warnings.find(
        ({ code }) => code === 'copper-mismatch',
      ).message;
    expect(messageOf(11.6e6)).toMatch(/^The line does not confirm a conductivity of 11.6 MS\/m/);
    expect(messageOf(58e6)).toContain('far less loss');
  });

  it.each([
    ["the paper's laminate", debye(TABLE_I)],
    ['one relaxation', debye({ epsInf: 4, sigmaSPerM: 0, terms: [{ deltaEps: 0.06, tauS: 20e-12 }] })],
    ['an FR4 whose Df rises', powerLaw(0.02, 0.12)],
    ['a low Df that doubles in a decade', powerLaw(0.002, 0.3)],
    ['a Df that falls', powerLaw(0.025, -0.1)],
  ])('is not seen in %s, on any band, nor under rough foil that nobody stated', (_, eps) => {
    const rough = flaggedOf({ eps, radiusM: 1e-6, surfaceRatio: 3 });
    expect([rough, ...[0.05e9, 0.2e9, 0.5e9, 1e9].map((fromHz) => flaggedOf({ eps }, fromHz))].flat()).toEqual([]);
  });
});
