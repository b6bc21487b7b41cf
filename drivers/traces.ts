import { InstrumentError } from '../src/errors.js';
import type { ComplexArray } from '../src/rf/complex.js';

const sameValues = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** Noise makes every sweep unique, so a trace that equals an earlier one bit for bit was not measured anew. */
export class FreshTraces {
  private readonly latest = new Map<string, ComplexArray>();

  /** `key` tells apart the traces of one acquisition. */
  require(key: string, trace: ComplexArray): void {
    if ([...this.latest.values()].some(({ re, im }) => sameValues(re, trace.re) && sameValues(im, trace.im))) {
      throw new InstrumentError(
        `The analyzer served an old trace as ${key}: it reported the sweep done before it was. Check its trigger settings.`,
      );
    }
    this.latest.set(key, { re: trace.re.slice(), im: trace.im.slice() });
  }
}

export function joinValues(parts: Float64Array[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => [...part]));
}

export function joinTraces(parts: ComplexArray[]): ComplexArray {
  return { re: joinValues(parts.map(({ re }) => re)), im: joinValues(parts.map(({ im }) => im)) };
}
