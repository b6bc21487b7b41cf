// Arithmetic on whole sweeps. A command runs most loops once, before they are compiled; these few serve many callers,
// so they are compiled early.

export function scaled(
  values: Float64Array,
  factor: number,
  out: Float64Array = new Float64Array(values.length),
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = values[i] * factor;
  return out;
}

/** a + factor·b */
export function plus(a: Float64Array, b: Float64Array, factor = 1): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}

/** a += factor·b */
export function addTo(a: Float64Array, b: Float64Array, factor: number): void {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  return out;
}

export function quotient(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
  return out;
}

/** √(a² + b²) */
export function inQuadrature(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i] * a[i] + b[i] * b[i]);
  return out;
}

export const filled = (length: number, value: number): Float64Array => new Float64Array(length).fill(value);

export function extent(values: Float64Array): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

export function largestMagnitude(values: Float64Array): number {
  const { min, max } = extent(values);
  return Math.max(-min, max);
}
