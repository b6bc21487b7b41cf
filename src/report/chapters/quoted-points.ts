import type { MaterialResult } from '../../material/types.js';
import { exists } from '../thin.js';

/** Farther than this from a wanted frequency, a point does not stand for it. */
const NEAR_RATIO = 1.25;

function usableIndices({ frequencyHz, flags, dk }: MaterialResult): number[] {
  return [...frequencyHz.keys()].filter((i) => !flags[i] && exists(dk[i]));
}

function nearest(result: MaterialResult, usable: number[], wantedHz: number): number[] {
  const distance = (i: number): number => Math.abs(Math.log(result.frequencyHz[i] / wantedHz));
  const best = usable.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return distance(best) <= Math.log(NEAR_RATIO) ? [best] : [];
}

/** The usable points nearest to `wantedHz`, or else the middle one. Each is quoted with its own frequency. */
export function quotedIndices(result: MaterialResult, wantedHz: number[]): number[] {
  const usable = usableIndices(result);
  if (usable.length === 0) return [];
  const found = [...new Set(wantedHz.flatMap((frequencyHz) => nearest(result, usable, frequencyHz)))];
  return found.length > 0 ? found : [usable[usable.length >> 1]];
}
