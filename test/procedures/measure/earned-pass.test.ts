import { describe, expect, it } from 'vitest';
import { valueAt } from '../../../src/material/value-at.js';
import { calibratedBench } from '../../support/bench.js';
import { againstTruth, truthOf } from '../../support/intervals.js';
import { SimulatedBench } from '../../../simulators/physics/bench.js';

const HOUR_MS = 3.6e6;

async function measuredWith(...edits) {
  const bench = await calibratedBench({ edits });
  bench.answer = () => ({ lines: ['connect board'] });
  return (await bench.measure()).result;
}

describe('a slip in the bench file', () => {
  it.each([
    ['58 MS/m', '5.8 MS/m', 'negative-df'],
    ['58 MS/m', '11.6 MS/m', 'copper-mismatch'],
    ['58 MS/m', '580 MS/m', 'implausible-conductivity'],
    ['spacing: 0.75 mm', 'spacing: 0.375 mm', 'impedance-mismatch'],
    ['length: 202.6 mm', 'length: 206.2 mm', 'kit-differs'],
    ['switchError: auto', 'switchError: ignore', 'switch-error-left'],
  ])('%s as %s puts the result in doubt', async (right, wrong, code) => {
    expect((await measuredWith([right, wrong])).flagged).toContain(code);
  });

  it('is not seen in sizes that are only as good as their tolerances', async () => {
    const result = await measuredWith(
      ['58 MS/m', '53 MS/m'],
      ['spacing: 0.75 mm', 'spacing: 0.69 mm'],
      ['width: 0.32 mm', 'width: 0.33 mm'],
      ['length: 202.6 mm', 'length: 202.7 mm'],
    );
    expect(result.flagged).toEqual([]);
  });

  it('is not seen in a trace so thin that its copper looks like a leak', async () => {
    const crossSection = { kind: 'stripline', widthM: 8e-6, thicknessM: 30e-6, spacingM: 0.75e-3 };
    const bench = await calibratedBench({ edits: [['width: 0.32 mm', 'width: 8 um']], bench: { crossSection } });
    bench.answer = () => ({ lines: ['connect board'] });
    expect((await bench.measure()).result.flagged).toEqual([]);
  });

  it('is not seen in a length that a wider panel tolerance allows', async () => {
    const result = await measuredWith(['length: 202.6 mm', 'length: 206.2 mm'], ['  length: 0.1 mm', '  panelDk: 4%']);
    expect(result.flagged).toEqual([]);
  });
});

describe("a calibration's age", () => {
  const driftAt1GHz = ({ uncertaintyBudget, ...result }) => valueAt(result, uncertaintyBudget.df.drift, 1e9);

  it('widens the interval at the stated rate', async () => {
    const bench = await calibratedBench({ edits: [['  length: 0.1 mm', '  drift: 0.01 dB/h']] });
    await bench.clock.sleep(9.8 * HOUR_MS);
    const { result } = await bench.measure();
    // 0.1 dB over 202.6 mm, and αd = π·f·√Dk·Df/c.
    const df = (0.1 / 8.686 / 0.2026 / (Math.PI * 1e9 * Math.sqrt(4.17))) * 299_792_458;
    expect(driftAt1GHz(result) / df).toBeCloseTo(1, 1);
  });

  it('keeps a result within its intervals after two days, when a check still passes', async () => {
    const bench = await calibratedBench();
    await bench.clock.sleep(48 * HOUR_MS);
    const { result } = await bench.measure();
    expect(againstTruth(result, truthOf(new SimulatedBench())).within).toBe(true);
    expect((await bench.calibrate({ check: true })).passed).toBe(true);
  });

  it('lets no more drift through a check than the intervals allow for', async () => {
    const bench = await calibratedBench();
    bench.simulation.control('drift 0.04dB');
    expect((await bench.calibrate({ check: true })).passed).toBe(false);
  });
});
