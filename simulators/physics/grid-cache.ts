// Enough for one grid per band, and the user's own.
const GRIDS_KEPT = 6;

export const sameGrid = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((frequencyHz, i) => frequencyHz === b[i]);

/** A function of frequency, evaluated along a grid. */
export type Sampled<T> = (frequencyHz: Float64Array) => T[];

/** Remembers the result for the last few grids. */
export function perGrid<T>(compute: (frequencyHz: Float64Array) => T): (frequencyHz: Float64Array) => T {
  const kept: { frequencyHz: Float64Array; value: T }[] = [];
  return (frequencyHz) => {
    const found = kept.find((entry) => sameGrid(entry.frequencyHz, frequencyHz));
    if (found) return found.value;
    const value = compute(frequencyHz);
    kept.unshift({ frequencyHz: frequencyHz.slice(), value });
    kept.splice(GRIDS_KEPT);
    return value;
  };
}

export const sampled = <T>(valueAt: (frequencyHz: number) => T): Sampled<T> =>
  perGrid((frequencyHz) => Array.from(frequencyHz, valueAt));
