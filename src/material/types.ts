import type { DebyeFit, FitOptions } from '../fitting/types.js';
import type { Warning } from '../warning.js';

export type CrossSection =
  | { kind: 'stripline'; widthM: number; thicknessM: number; spacingM: number }
  | { kind: 'microstrip'; widthM: number; thicknessM: number; heightM: number };

/** Huray's sphere model. */
export interface Roughness {
  radiusM: number;
  surfaceRatio: number;
}

/** Each is two standard deviations. */
export interface Tolerances {
  lengthM: number;
  widthM: number;
  thicknessM: number;
  /** Of a stripline's plane spacing or a microstrip's height. */
  spacingM: number;
  /** As a fraction of the conductivity. */
  conductivity: number;
  /** As a fraction of the surface ratio. */
  roughness: number;
}

export interface CharacterizeOptions extends FitOptions {
  /** Without it, the split between copper and dielectric is a model's estimate. */
  crossSection?: CrossSection;
  conductivitySPerM?: number;
  conductor?: 'causal' | 'paper';
  /** The line impedance that the paper's conductor model assumes. Defaults to 50. */
  impedanceOhms?: number;
  roughness?: Roughness;
  fromHz?: number;
  toHz?: number;
  tolerances?: Partial<Tolerances>;
  /** Where to quote loss per length. */
  lossAtHz?: number[];
}

/** Values along `frequencyHz`; `null` where none exists. */
export type Series = (number | null)[];

/** Half-widths of the 95 % interval, by source. They add in quadrature. */
export type UncertaintyBudget = Record<'noise' | 'length' | 'crossSection' | 'conductivity' | 'roughness', Series>;

/** The content of `result.json`. */
export interface MaterialResult {
  format: 1;
  frequencyHz: number[];
  alphaNpPerM: Series;
  betaRadPerM: Series;
  dk: Series;
  df: Series;
  /** Half-widths of the 95 % intervals. */
  dkUncertainty: Series;
  dfUncertainty: Series;
  uncertaintyBudget: { dk: UncertaintyBudget; df: UncertaintyBudget };
  /** Why a point is kept out of the fit, or `null` for a usable one. */
  flags: (string | null)[];
  /** Over `lengthM`, positive for loss. Shares are fractions of conductor plus dielectric loss. */
  loss: {
    measuredDb: Series;
    conductorDb: Series;
    dielectricDb: Series;
    conductorShare: Series;
    dielectricShare: Series;
  };
  lossPerLength: { frequencyHz: number; dbPerInch: number; dbPerCm: number }[];
  debye: DebyeFit;
  wideband: { dkAt1GHz: number; dfAt1GHz: number };
  modelError: { maxDb: number; maxDeg: number };
  /** The line's length; for several lines, the largest difference. */
  lengthM: number;
  higherModeHz: number | null;
  /** `measuredOhms` needs a coaxial first tier: TRL alone cannot give it. */
  impedance: { geometryOhms: number | null; measuredOhms: number | null };
  /** κ of the model that stands in for a missing cross-section, else `null`. */
  conductorKappa: number | null;
  /** The options that produced this, with defaults filled in. */
  settings: CharacterizeOptions;
  warnings: Warning[];
}
