import { complex, type Complex } from '../rf/complex.js';
import { MU0_H_PER_M } from '../rf/constants.js';
import type { Roughness } from './types.js';

export function skinDepthM(frequencyHz: number, conductivitySPerM: number): number {
  return 1 / Math.sqrt(Math.PI * frequencyHz * MU0_H_PER_M * conductivitySPerM);
}

/** (1 + j)·Rs·H, in ohms per square. Causal Huray roughness is H = 1 + 1.5·SR·y/(1 + y) with y = a√(jωμ0σ). */
export function surfaceImpedance(frequencyHz: number, conductivitySPerM: number, roughness?: Roughness): Complex {
  const depthM = skinDepthM(frequencyHz, conductivitySPerM);
  const smoothOhms = 1 / (conductivitySPerM * depthM);
  if (!roughness) return complex(smoothOhms, smoothOhms);
  // y = (1 + j)·r
  const r = roughness.radiusM / depthM;
  const weight = (1.5 * roughness.surfaceRatio * r) / (1 + 2 * r + 2 * r * r);
  const hRe = 1 + weight * (1 + 2 * r);
  return complex(smoothOhms * (hRe - weight), smoothOhms * (hRe + weight));
}
