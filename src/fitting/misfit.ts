import { formatFrequency } from '../formats/display.js';
import type { Warning } from '../warning.js';
import { debyePermittivity } from './debye.js';
import type { DebyeModel, PermittivityTable } from './types.js';

/** Beyond these, a simulation with the model would visibly differ from one with the table. */
const DK_TOLERANCE = 0.01;
const DF_TOLERANCE = 0.1;
const LEAST_DF = 1e-4;

interface Difference {
  value: number;
  frequencyHz: number;
}

/** The largest differences between a model and its data, and a warning if they are large. */
export function misfitOf(
  model: DebyeModel,
  { frequencyHz, epsReal, epsImag }: PermittivityTable,
): { dk: Difference; df: Difference; warnings: Warning[] } {
  let dk = { value: 0, frequencyHz: frequencyHz[0] };
  let df = dk;
  let [largestDk, largestDf] = [0, LEAST_DF];
  frequencyHz.forEach((f, i) => {
    const { re, im } = debyePermittivity(model, f);
    const dataDf = epsImag[i] / epsReal[i];
    const [dkError, dfError] = [Math.abs(re - epsReal[i]), Math.abs(-im / re - dataDf)];
    if (dkError > dk.value) dk = { value: dkError, frequencyHz: f };
    if (dfError > df.value) df = { value: dfError, frequencyHz: f };
    [largestDk, largestDf] = [Math.max(largestDk, epsReal[i]), Math.max(largestDf, dataDf)];
  });
  const misses = [
    { name: 'Dk', share: dk.value / largestDk, at: dk.frequencyHz, tolerance: DK_TOLERANCE },
    { name: 'Df', share: df.value / largestDf, at: df.frequencyHz, tolerance: DF_TOLERANCE },
  ]
    .filter(({ share, tolerance }) => share > tolerance)
    .map(({ name, share, at }) => `${name} by ${(100 * share).toFixed(1)} % at ${formatFrequency(at)}`);
  const message =
    `The model misses ${misses.join(' and ')}. If --terms auto does no better, the table is noisy or not causal: ` +
    'loss makes Dk fall with frequency, by about 1.5·Dk·Df a decade.';
  return { dk, df, warnings: misses.length > 0 ? [{ code: 'debye-poor-fit', message }] : [] };
}
