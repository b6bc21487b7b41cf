import { InputError } from '../errors.js';
import { formatFrequency, formatLength, formatNumber } from '../formats/display.js';
import { magnitudeAt } from '../rf/complex.js';
import { DB_PER_NEPER, freeSpaceWavenumber } from '../rf/constants.js';
import { indicesWhere } from '../rf/points.js';
import type { TwoPort } from '../rf/two-port.js';
import { median, quantile } from '../statistics.js';
import type { GammaSweep } from './sweep.js';

export function refuseAsNoLine(name: string, cause: string, advice = ''): never {
  throw new InputError(
    `${name} is not a transmission line: ${cause}. Check that it is the right file, ports and calibration. ${advice}`.trim(),
  );
}

export const NARROW_THE_BAND = 'If part of the band is clean, choose it with --from and --to.';

const percent = (fraction: number): string => `${Math.round(100 * fraction)} %`;

/** Refuses what no passive, reciprocal line does, before its phase is unwrapped. */
export function checkScattering({ frequencyHz, s11, s21, s12, s22 }: TwoPort, name: string): void {
  const count = frequencyHz.length;
  const through = frequencyHz.map((_, i) => Math.max(magnitudeAt(s21, i), magnitudeAt(s12, i)));
  const passing = indicesWhere(count, (i) => through[i] > 0.01);
  if (passing.length === 0)
    refuseAsNoLine(name, 'it passes less than -40 dB at every frequency, like an open or a short');

  const amplifying = passing.filter((i) => through[i] > 1.12).length / count;
  if (amplifying > 0.2) refuseAsNoLine(name, `it has over 1 dB of gain at ${percent(amplifying)} of the points`);

  const oneWay = passing.filter((i) => Math.min(magnitudeAt(s21, i), magnitudeAt(s12, i)) < through[i] / 2);
  if (oneWay.length > passing.length / 2) {
    refuseAsNoLine(name, 'S21 and S12 differ by more than 6 dB', 'All four S-parameters must be measured.');
  }

  const stopped = indicesWhere(
    count,
    (i) => through[i] < 0.3 && Math.max(magnitudeAt(s11, i), magnitudeAt(s22, i)) > 0.7,
  );
  const stoppedHz = stopped.reduce((sum, i) => sum + frequencyHz[i] - frequencyHz[Math.max(0, i - 1)], 0);
  const share = Math.max(stopped.length / count, stoppedHz / (frequencyHz[count - 1] - frequencyHz[0]));
  // A resonance ends. A stop band that runs off the sweep is a filter's.
  const isOpenEnded = stopped[0] === 0 || stopped[stopped.length - 1] === count - 1;
  if (share > (isOpenEnded ? 0.04 : 0.2)) {
    refuseAsNoLine(
      name,
      `it reflects most of the signal over ${percent(share)} of the band, from ` +
        `${formatFrequency(frequencyHz[stopped[0]])}, like a filter or a resonator`,
      NARROW_THE_BAND,
    );
  }
}

/** Refuses a wave that arrives before it leaves. */
export function checkDirection({ gamma, lengthM }: GammaSweep, name: string): void {
  if (!(median(gamma.im.filter(Number.isFinite)) * lengthM < -0.05)) return;
  throw new InputError(
    `${name} has a negative delay. Check that no lengths are swapped, that the line is longer than the kit's thru, ` +
      'and that the grid is fine enough to follow its phase.',
  );
}

/** Refuses a γ that no laminate gives.  */
export function checkPropagation({ frequencyHz, gamma, lengthM }: GammaSweep, name: string): void {
  const index = gamma.im.map((beta, i) => beta / freeSpaceWavenumber(frequencyHz[i]));
  // Far down, copper and leakage slow any line.
  const upper = index.filter((_, i) => frequencyHz[i] >= frequencyHz[frequencyHz.length - 1] / 50);
  const spread = quantile(upper, 0.9) / quantile(upper, 0.1) - 1;
  if (spread > 0.25) refuseAsNoLine(name, `its delay changes by ${percent(spread)} over the band`);

  const tenth = Math.ceil(frequencyHz.length / 10);
  const ends = (values: Float64Array): number[] => [median(values.subarray(0, tenth)), median(values.subarray(-tenth))];
  const [lowHz, highHz] = ends(frequencyHz);
  const [lowDb, highDb] = ends(gamma.re).map((alpha) => alpha * lengthM * DB_PER_NEPER);
  // Copper loss grows as √f and dielectric loss as f.
  if (highHz > 3 * lowHz && lowDb > 0.9 && highDb < lowDb * (highHz / lowHz) ** 0.1) {
    refuseAsNoLine(name, `its loss of ${formatNumber(lowDb, 3)} dB does not grow with frequency, like an attenuator's`);
  }

  const effectiveDk = median(upper) ** 2;
  // The margin lets an air line through.
  if (effectiveDk < 0.98) {
    throw new InputError(
      `A length of ${formatLength(lengthM)} implies a Dk below 1 (${formatNumber(effectiveDk, 3)}), which is faster ` +
        `than light. The length between the reference planes is at most ${formatLength(lengthM * median(upper))}; ` +
        'check it and its unit.',
    );
  }
}
