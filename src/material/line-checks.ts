import { InputError } from '../errors.js';
import { formatFrequency, formatLength, formatNumber } from '../formats/display.js';
import { DB_PER_NEPER, freeSpaceWavenumber } from '../rf/constants.js';
import type { TwoPort } from '../rf/two-port.js';
import { median, quantile } from '../statistics.js';
import { indicesWhere, magnitudeAt, type GammaSweep } from './sweep.js';

export function refuseAsNoLine(name: string, cause: string, advice = ''): never {
  throw new InputError(
    `${name} is not a transmission line: ${cause}. Check that it is the right file, ports and calibration. ${advice}`.trim(),
  );
}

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
  if (stopped.length > 0.2 * count) {
    refuseAsNoLine(
      name,
      `it reflects most of the signal at ${percent(stopped.length / count)} of the points, from ` +
        `${formatFrequency(frequencyHz[stopped[0]])}, like a filter or a resonator`,
      'If only its launches fail there, narrow the band with --from and --to.',
    );
  }
}

/** Refuses a γ that no laminate gives. `roughness` is the median distance of γl from a smooth curve. */
export function checkPropagation({ frequencyHz, gamma, lengthM }: GammaSweep, roughness: number, name: string): void {
  if (roughness > 0.1) refuseAsNoLine(name, 'its loss and phase do not change smoothly with frequency');

  const index = gamma.im.map((beta, i) => beta / freeSpaceWavenumber(frequencyHz[i]));
  const spread = quantile(index, 0.9) / quantile(index, 0.1) - 1;
  if (spread > 0.25) refuseAsNoLine(name, `its delay changes by ${percent(spread)} over the band`);

  const tenth = Math.ceil(frequencyHz.length / 10);
  const ends = (values: Float64Array): number[] => [median(values.subarray(0, tenth)), median(values.subarray(-tenth))];
  const [lowHz, highHz] = ends(frequencyHz);
  const [lowDb, highDb] = ends(gamma.re).map((alpha) => alpha * lengthM * DB_PER_NEPER);
  // Copper loss grows as √f and dielectric loss as f.
  if (highHz > 3 * lowHz && lowDb > 0.9 && highDb < lowDb * (highHz / lowHz) ** 0.1) {
    refuseAsNoLine(name, `its loss of ${formatNumber(lowDb, 3)} dB does not grow with frequency, like an attenuator's`);
  }

  const effectiveDk = median(index) ** 2;
  // The margin lets an air line through.
  if (effectiveDk < 0.98) {
    throw new InputError(
      `A length of ${formatLength(lengthM)} implies a Dk below 1 (${formatNumber(effectiveDk, 3)}), which is faster ` +
        `than light. The length between the reference planes is at most ${formatLength(lengthM * median(index))}; ` +
        'check it and its unit.',
    );
  }
}
