export interface DebyeTerm {
  deltaEps: number;
  tauS: number;
}

/** ε(ω) = ε∞ + Σ Δεi / (1 + jωτi) − jσ/(ωε0), slowest term first. */
export interface DebyeModel {
  epsInf: number;
  sigmaSPerM: number;
  terms: DebyeTerm[];
}

export interface DebyeFit extends DebyeModel {
  /** The paper's residual Δ, equation (15). */
  delta: number;
}

/** ε = ε′ − jε″ along frequency, so `epsImag` is positive for loss. */
export interface PermittivityTable {
  frequencyHz: Float64Array;
  epsReal: Float64Array;
  epsImag: Float64Array;
}

export interface FitOptions {
  /** Defaults to 2. */
  terms?: number | 'auto';
  /** Defaults to `varpro`. */
  fitter?: 'varpro' | 'ga';
  /** For the genetic algorithm. Defaults to 1. */
  seed?: number;
}
