import { ETA0_OHMS, SPEED_OF_LIGHT_M_PER_S } from '../base/constants.js';
import { stripDispersion } from './dispersion.js';
import { coatOf, traceOf, type Filling, type Kind } from './kind.js';
import { surfaceFilling } from './surface-filling.js';
import type { Microstrip } from './types.js';

/** Hammerstad and Jensen (1980): a strip of no thickness in air, u = w/h. */
function thinStripAirOhms(u: number): number {
  const shape = 6 + (2 * Math.PI - 6) * Math.exp(-((30.666 / u) ** 0.7528));
  return (ETA0_OHMS / (2 * Math.PI)) * Math.log(shape / u + Math.sqrt(1 + 4 / (u * u)));
}

function thinStripEffectiveDk(u: number, dk: number): number {
  const a = 1 + Math.log((u ** 4 + (u / 52) ** 2) / (u ** 4 + 0.432)) / 49 + Math.log(1 + (u / 18.1) ** 3) / 18.7;
  const b = 0.564 * ((dk - 0.9) / (dk + 3)) ** 0.053;
  return (dk + 1) / 2 + ((dk - 1) / 2) * (1 + 10 / u) ** (-a * b);
}

/** What the strip's thickness adds to w/h in air. */
function widening({ widthM, thicknessM, heightM }: Microstrip): number {
  const t = thicknessM / heightM;
  return (t / Math.PI) * Math.log(1 + (4 * Math.E * Math.tanh(Math.sqrt((6.517 * widthM) / heightM)) ** 2) / t);
}

function microstripAirOhms(strip: Microstrip): number {
  return thinStripAirOhms(strip.widthM / strip.heightM + widening(strip));
}

function microstripFilling(strip: Microstrip): Filling {
  const airOhms = microstripAirOhms(strip);
  const extra = widening(strip);
  return surfaceFilling((frequencyHz, dk) => {
    // The formulas end at air. Noise can ask for less, and the identity continues them.
    if (dk <= 1) return dk;
    const u = strip.widthM / strip.heightM + (extra * (1 + 1 / Math.cosh(Math.sqrt(dk - 1)))) / 2;
    const atDc = thinStripEffectiveDk(u, dk) * (airOhms / thinStripAirOhms(u)) ** 2;
    return dk - (dk - atDc) / (1 + stripDispersion(u, dk, frequencyHz * strip.heightM * 1e-6));
  });
}

/** The lower of the strip's transverse resonance and the onset of the substrate's TE1 surface wave. */
export function microstripHigherModeHz(
  { widthM, heightM }: Pick<Microstrip, 'widthM' | 'heightM'>,
  dk: number,
): number {
  const acrossStripM = Math.sqrt(dk) * (2 * widthM + 0.8 * heightM);
  const throughSubstrateM = 4 * heightM * Math.sqrt(Math.max(dk - 1, 0));
  return SPEED_OF_LIGHT_M_PER_S / Math.max(acrossStripM, throughSubstrateM);
}

export const MICROSTRIP: Kind<Microstrip> = {
  name: 'microstrip',
  dimensions: {
    widthM: 'required',
    topWidthM: 'optional',
    thicknessM: 'required',
    heightM: 'required',
    pairGapM: 'optional',
  },
  onSurface: true,
  layout: (line) => ({ ...traceOf(line), heightM: line.heightM, pairGapM: line.pairGapM, mask: coatOf(line.mask) }),
  higherModeHz: microstripHigherModeHz,
  formulas: { airOhms: microstripAirOhms, filling: microstripFilling },
};
