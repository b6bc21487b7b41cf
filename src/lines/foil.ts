// What is usually known of copper foil and its plating, as models that the analysis can use.
import { MU0_H_PER_M } from '../base/constants.js';
import { add, complex, div, exp, mul, ONE, scale, sub, type Complex } from '../math/complex.js';
import { surfaceImpedance } from './copper.js';
import type { Roughness } from './types.js';

/** A grade of copper foil, from the smoothest: hyper very low profile, very low profile, reverse treated, standard. */
export type Foil = 'smooth' | 'hvlp' | 'vlp' | 'rtf' | 'standard';

/**
 * The highest Rz that is published for each grade's bonded side, and the least that can be counted on. A thin foil of
 * a low-profile grade is nearly smooth, and makers disagree on RTF.
 */
export const FOIL_RZ_M: Record<Foil, { least: number; most: number }> = {
  smooth: { least: 0, most: 0 },
  hvlp: { least: 0, most: 3e-6 },
  vlp: { least: 0, most: 5e-6 },
  rtf: { least: 0, most: 10e-6 },
  standard: { least: 3e-6, most: 10e-6 },
};

/** The cannonball model: a stack of 14 spheres as high as Rz. */
const roughnessOfRz = (rzM: number): Roughness => ({
  radiusM: Number((0.06 * rzM).toPrecision(12)),
  surfaceRatio: 4.887,
});

/**
 * Of the loss that an Rz gives. Rz is seldom known better than to 25 %, and the loss grows almost as its square. The
 * model itself, and a trace's smoother top and sides, add as much again in quadrature.
 */
const RZ_TOLERANCE = 0.65;

export interface StatedFoil {
  foil?: Foil;
  rzM?: number;
}

/** Huray's values for a grade or an Rz, with the tolerance of their surface ratio. Smooth copper has none. */
export function estimateOf({ foil, rzM }: StatedFoil): { roughness: Roughness; tolerance: number } | undefined {
  if (rzM) return { roughness: roughnessOfRz(rzM), tolerance: RZ_TOLERANCE };
  if (!foil || foil === 'smooth') return undefined;
  // Loss grows as Rz², so the middle of a grade's loss is at the root mean square of its ends.
  const { least, most } = FOIL_RZ_M[foil];
  const middleM = Number(Math.sqrt((least ** 2 + most ** 2) / 2).toPrecision(2));
  return { roughness: roughnessOfRz(middleM), tolerance: Number((1 - (least / middleM) ** 2).toFixed(2)) };
}

export const ROUGHEST_FOIL = roughnessOfRz(FOIL_RZ_M.standard.most);

/** Foils from one end of what was stated to the other: every common one, if nothing was. Huray's values leave none. */
export function possibleFoils({ foil, rzM, roughness }: StatedFoil & { roughness?: Roughness }): Roughness[] {
  if (foil === 'smooth' || (roughness && !foil && !rzM)) return [];
  const [below, above] = [1 - RZ_TOLERANCE, 1 + RZ_TOLERANCE].map(Math.sqrt);
  const ofGrade = foil ? FOIL_RZ_M[foil] : { least: 0, most: FOIL_RZ_M.standard.most };
  const { least, most } = rzM ? { least: below * rzM, most: above * rzM } : ofGrade;
  return [0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => roughnessOfRz(least + share * (most - least)));
}

/** The plating on a surface line's own top and sides. */
export type Finish = 'bare' | 'osp' | 'silver' | 'enig' | 'enepig' | 'gold' | 'tin' | 'hasl';

/** A layer of a poorer conductor, as thick and as lossy as it commonly gets. */
export interface Plating {
  metal: string;
  thicknessM: number;
  conductivitySPerM: number;
  permeability: number;
}

/** Electroless nickel holds phosphorus, so it conducts some fifty times worse than copper, and is weakly magnetic. */
export const NICKEL: Plating = { metal: 'nickel', thicknessM: 6e-6, conductivitySPerM: 1e6, permeability: 2 };

/** An organic coat and a trace of silver add nothing. Gold is always plated over nickel. */
export const PLATINGS: Record<Finish, Plating | undefined> = {
  bare: undefined,
  osp: undefined,
  silver: undefined,
  enig: NICKEL,
  enepig: NICKEL,
  gold: NICKEL,
  // Both grow an alloy with the copper that conducts worse than tin itself.
  tin: { metal: 'tin', thicknessM: 1.5e-6, conductivitySPerM: 5e6, permeability: 1 },
  hasl: { metal: 'solder', thicknessM: 25e-6, conductivitySPerM: 5e6, permeability: 1 },
};

/** What a plating adds to the surface impedance of copper: Zp·(Zcu + Zp·tanh kt)/(Zp + Zcu·tanh kt) − Zcu. */
export function platingOhms(frequencyHz: number, plating: Plating, copperSPerM: number): Complex {
  const perM = Math.sqrt(Math.PI * frequencyHz * MU0_H_PER_M * plating.permeability * plating.conductivitySPerM);
  const k = complex(perM, perM);
  const [layer, copper] = [scale(k, 1 / plating.conductivitySPerM), surfaceImpedance(frequencyHz, copperSPerM)];
  const decay = exp(scale(k, -2 * plating.thicknessM));
  const tanh = div(sub(ONE, decay), add(ONE, decay));
  return sub(mul(layer, div(add(copper, mul(layer, tanh)), add(layer, mul(copper, tanh)))), copper);
}
