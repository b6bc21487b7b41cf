/** For clarity outside inner loops; those use scalar locals over a `ComplexArray`. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** One complex value per frequency. */
export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const ZERO = complex(0);
export const ONE = complex(1);

export const polar = (magnitude: number, angleRad: number): Complex =>
  complex(magnitude * Math.cos(angleRad), magnitude * Math.sin(angleRad));
export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const abs = (a: Complex): number => Math.sqrt(a.re * a.re + a.im * a.im);
export const arg = (a: Complex): number => Math.atan2(a.im, a.re);
export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
export const log = (a: Complex): Complex => complex(Math.log(abs(a)), arg(a));

export function div(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm);
}

/** The root whose real part is not negative, computed without cancellation. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return ZERO;
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), a.im < 0 ? -larger : larger);
}

export function complexArray(length: number, valueAt?: (index: number) => Complex): ComplexArray {
  const array = { re: new Float64Array(length), im: new Float64Array(length) };
  if (valueAt) for (let i = 0; i < length; i++) put(array, i, valueAt(i));
  return array;
}

/** Zeros in one buffer: allocating a typed array costs as much as solving several points. */
export function complexArrays(count: number, length: number): ComplexArray[] {
  const buffer = new Float64Array(2 * count * length);
  const part = (k: number): Float64Array => buffer.subarray(k * length, (k + 1) * length);
  return Array.from({ length: count }, (_, k) => ({ re: part(2 * k), im: part(2 * k + 1) }));
}

export const at = (array: ComplexArray, index: number): Complex => complex(array.re[index], array.im[index]);

/** The squared magnitude of one value. */
export const powerAt = ({ re, im }: ComplexArray, index: number): number =>
  re[index] * re[index] + im[index] * im[index];
export const magnitudeAt = (array: ComplexArray, index: number): number => Math.sqrt(powerAt(array, index));

/** Each magnitude in dB, but none below `floorDb`. */
export const decibelsOf = (array: ComplexArray, floorDb = -Infinity): Float64Array =>
  array.re.map((_, i) => Math.max(floorDb, 10 * Math.log10(powerAt(array, i))));

export function put(array: ComplexArray, index: number, value: Complex): void {
  array.re[index] = value.re;
  array.im[index] = value.im;
}
