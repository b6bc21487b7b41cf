import { InputError } from '../errors.js';
import { add, at, complexArray, div, mul, ONE, put, sub, type ComplexArray } from '../rf/complex.js';
import type { SwitchTerms, TwelveTerms } from '../rf/error-terms.js';
import { twoPort, type TwoPort } from '../rf/two-port.js';
import { requireSameGrid } from './grid.js';
import type { SwitchCorrection } from './types.js';

/**
 * S = M·[[1, M12·Γr], [M21·Γf, 1]]⁻¹, one column at a time. For the forward column:
 * S11 = (M11 − M12·M21·Γf)/D and S21 = M21·(1 − M22·Γf)/D, with D = 1 − M12·M21·Γf·Γr.
 */
function applySwitchTerms(raw: TwoPort, { forward, reverse }: SwitchTerms): TwoPort {
  const out = twoPort(raw.frequencyHz);
  const { s11, s21, s12, s22 } = raw;
  const columns = [
    { near: s11, through: s21, far: s22, term: forward, reflection: out.s11, transmission: out.s21 },
    { near: s22, through: s12, far: s11, term: reverse, reflection: out.s22, transmission: out.s12 },
  ];
  for (const { near, through, far, term, reflection, transmission } of columns) {
    for (let i = 0; i < raw.frequencyHz.length; i++) {
      const loopRe = s12.re[i] * s21.re[i] - s12.im[i] * s21.im[i];
      const loopIm = s12.re[i] * s21.im[i] + s12.im[i] * s21.re[i];
      const bothRe = forward.re[i] * reverse.re[i] - forward.im[i] * reverse.im[i];
      const bothIm = forward.re[i] * reverse.im[i] + forward.im[i] * reverse.re[i];
      const dRe = 1 - loopRe * bothRe + loopIm * bothIm;
      const dIm = -loopRe * bothIm - loopIm * bothRe;
      const nearRe = near.re[i] - loopRe * term.re[i] + loopIm * term.im[i];
      const nearIm = near.im[i] - loopRe * term.im[i] - loopIm * term.re[i];
      putQuotient(reflection, i, nearRe, nearIm, dRe, dIm);
      const farRe = 1 - far.re[i] * term.re[i] + far.im[i] * term.im[i];
      const farIm = -far.re[i] * term.im[i] - far.im[i] * term.re[i];
      const throughRe = through.re[i] * farRe - through.im[i] * farIm;
      const throughIm = through.re[i] * farIm + through.im[i] * farRe;
      putQuotient(transmission, i, throughRe, throughIm, dRe, dIm);
    }
  }
  return out;
}

function putQuotient(out: ComplexArray, i: number, re: number, im: number, byRe: number, byIm: number): void {
  const norm = byRe * byRe + byIm * byIm;
  out.re[i] = (re * byRe + im * byIm) / norm;
  out.im[i] = (im * byRe - re * byIm) / norm;
}

/** (raw − leakage) / tracking */
function normalise(raw: ComplexArray, leakage: ComplexArray, tracking: ComplexArray): ComplexArray {
  const out = complexArray(raw.re.length);
  for (let i = 0; i < raw.re.length; i++)
    putQuotient(out, i, raw.re[i] - leakage.re[i], raw.im[i] - leakage.im[i], tracking.re[i], tracking.im[i]);
  return out;
}

/** The waves that leave the device are the normalised ratios N; those that enter it follow from the port matches. */
function applyTwelveTerms(raw: TwoPort, terms: TwelveTerms): TwoPort {
  const out = {
    frequencyHz: raw.frequencyHz,
    s11: normalise(raw.s11, terms.edf, terms.erf),
    s21: normalise(raw.s21, terms.exf, terms.etf),
    s12: normalise(raw.s12, terms.exr, terms.etr),
    s22: normalise(raw.s22, terms.edr, terms.err),
  };
  for (let i = 0; i < raw.frequencyHz.length; i++) {
    const [n11, n21, n12, n22] = [at(out.s11, i), at(out.s21, i), at(out.s12, i), at(out.s22, i)];
    const a11 = add(ONE, mul(at(terms.esf, i), n11));
    const a21 = mul(at(terms.elf, i), n21);
    const a12 = mul(at(terms.elr, i), n12);
    const a22 = add(ONE, mul(at(terms.esr, i), n22));
    // S = N·A⁻¹
    const det = sub(mul(a11, a22), mul(a12, a21));
    put(out.s11, i, div(sub(mul(n11, a22), mul(n12, a21)), det));
    put(out.s21, i, div(sub(mul(n21, a22), mul(n22, a21)), det));
    put(out.s12, i, div(sub(mul(n12, a11), mul(n11, a12)), det));
    put(out.s22, i, div(sub(mul(n22, a11), mul(n21, a12)), det));
  }
  return out;
}

/** Applies a first tier's twelve arrays or the switch terms. With neither, the sweep is returned as it is. */
export function removeSwitchError(raw: TwoPort, { switchTerms, firstTier }: SwitchCorrection): TwoPort {
  if (switchTerms && firstTier)
    throw new InputError('Give switch terms or a first tier, not both: a first tier already removes switch error.');
  if (firstTier) {
    requireSameGrid(firstTier.frequencyHz, 'the first tier', raw.frequencyHz, 'the sweep');
    return applyTwelveTerms(raw, firstTier);
  }
  if (!switchTerms) return raw;
  requireSameGrid(switchTerms.frequencyHz, 'the switch-term sweep', raw.frequencyHz, 'the sweep');
  return applySwitchTerms(raw, switchTerms);
}
