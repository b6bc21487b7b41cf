import type { TwoPort } from '../rf/two-port.js';
import type { Warning } from '../warning.js';
import { frequenciesWhere, SUSTAINED } from './grid.js';

const MAX_TRANSMISSION = 1.02;
/** Looser, since reflections are less certain and a lossy line's complex impedance lets them exceed 1 a little. */
const MAX_SINGULAR_VALUE = 1.05;
/** |S21 − S12| may reach the floor plus this share of the transmission. */
const NON_RECIPROCITY = { floor: 0.01, share: 0.03 };

const power = (re: number, im: number): number => re * re + im * im;

/** Whether some incident wave comes out stronger than it went in. */
function hasGain({ s11, s21, s12, s22 }: TwoPort, i: number): boolean {
  const [forward, reverse] = [power(s21.re[i], s21.im[i]), power(s12.re[i], s12.im[i])];
  const total = forward + reverse + power(s11.re[i], s11.im[i]) + power(s22.re[i], s22.im[i]);
  const det = power(
    s11.re[i] * s22.re[i] - s11.im[i] * s22.im[i] - s12.re[i] * s21.re[i] + s12.im[i] * s21.im[i],
    s11.re[i] * s22.im[i] + s11.im[i] * s22.re[i] - s12.re[i] * s21.im[i] - s12.im[i] * s21.re[i],
  );
  // The larger eigenvalue of SᴴS.
  const largest = total / 2 + Math.sqrt(Math.max(0, (total * total) / 4 - det));
  return largest > MAX_SINGULAR_VALUE ** 2 || Math.max(forward, reverse) > MAX_TRANSMISSION ** 2;
}

function isNonReciprocal({ s21, s12 }: TwoPort, i: number): boolean {
  const allowed = NON_RECIPROCITY.floor + NON_RECIPROCITY.share * Math.sqrt(power(s21.re[i], s21.im[i]));
  return power(s21.re[i] - s12.re[i], s21.im[i] - s12.im[i]) > allowed * allowed;
}

/** Holds a corrected device to being passive and reciprocal, as every board is. */
export function checkDevice(corrected: TwoPort, name: string): Warning[] {
  const [gain, nonReciprocal] = [hasGain, isNonReciprocal].map((test) =>
    frequenciesWhere(corrected.frequencyHz, (i) => test(corrected, i), { minRun: SUSTAINED }),
  );
  const warnings: Warning[] = [];
  if (gain !== undefined)
    warnings.push({
      code: 'device-gain',
      message:
        `${name} shows gain at ${gain}. If it is passive, the calibration does not fit it there: check the other ` +
        'warnings, the connections and drift.',
    });
  if (nonReciprocal !== undefined)
    warnings.push({
      code: 'device-non-reciprocal',
      message:
        `${name} is not reciprocal: S21 and S12 differ at ${nonReciprocal}. If it is passive, check the ` +
        'switch-error correction, drift and loose cables.',
    });
  return warnings;
}
