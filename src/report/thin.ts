export type Values = ArrayLike<number | null>;

export const exists = (value: number | null | undefined): value is number => Number.isFinite(value);

/**
 * Which of `length` points to keep: both ends, and in each of `buckets` stretches the lowest and highest value of every
 * column, so that no spike is lost. A stretch where a column has no value keeps it as a gap.
 */
export function thinnedIndices(length: number, columns: Values[], buckets: number): number[] {
  if (length <= 2 * buckets) return Array.from({ length }, (_, i) => i);
  const keep = new Uint8Array(length);
  keep[0] = keep[length - 1] = 1;
  for (let bucket = 0; bucket < buckets; bucket++) {
    const from = Math.floor((bucket * length) / buckets);
    const to = Math.floor(((bucket + 1) * length) / buckets);
    for (const column of columns) {
      let [lowest, highest, low, high] = [from, from, Infinity, -Infinity];
      for (let i = from; i < to; i++) {
        const value = column[i];
        if (!exists(value)) continue;
        if (value < low) [low, lowest] = [value, i];
        if (value > high) [high, highest] = [value, i];
      }
      keep[lowest] = keep[highest] = 1;
    }
  }
  const indices: number[] = [];
  for (let i = 0; i < length; i++) if (keep[i]) indices.push(i);
  return indices;
}
