import { complex, type Complex } from '../rf/complex.js';

const LOW_CORNER_HZ = 1e3;
const HIGH_CORNER_HZ = 1e12;

/** The wideband Debye (Djordjevic-Sarkar) model, with corners at 1 kHz and 1 THz. */
export interface WidebandModel {
  dkAt1GHz: number;
  dfAt1GHz: number;
}

/** ln((f2 + jf) / (f1 + jf)) */
function relaxation(frequencyHz: number): Complex {
  const square = frequencyHz * frequencyHz;
  return complex(
    0.5 * Math.log((HIGH_CORNER_HZ ** 2 + square) / (LOW_CORNER_HZ ** 2 + square)),
    Math.atan(frequencyHz / HIGH_CORNER_HZ) - Math.atan(frequencyHz / LOW_CORNER_HZ),
  );
}

const AT_1_GHZ = relaxation(1e9);

/** ε′ − jε″ = ε∞ + m·ln((f2 + jf) / (f1 + jf)), with ε∞ and m set by Dk and Df at 1 GHz. */
export function widebandPermittivity({ dkAt1GHz, dfAt1GHz }: WidebandModel, frequencyHz: number): Complex {
  const slope = (-dkAt1GHz * dfAt1GHz) / AT_1_GHZ.im;
  const { re, im } = relaxation(frequencyHz);
  return complex(dkAt1GHz + slope * (re - AT_1_GHZ.re), slope * im);
}
