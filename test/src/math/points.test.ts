import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstAbove, risingOrder } from '../../../src/math/points.js';

const values = fc.array(fc.integer({ min: -5, max: 5 }));
const sorted = (list) => list.toSorted((a, b) => a - b);

it('finds the first value above a limit, past any that equal it', () => {
  fc.assert(
    fc.property(values, fc.integer({ min: -6, max: 6 }), (list, limit) => {
      expect(firstAbove(sorted(list), limit)).toBe(list.filter((value) => value <= limit).length);
    }),
  );
});

it('puts values in rising order, whether or not they already are', () => {
  fc.assert(
    fc.property(values, (list) => {
      for (const given of [list, sorted(list)]) {
        expect(risingOrder(Float64Array.from(given)).map((i) => given[i])).toEqual(sorted(list));
      }
    }),
  );
});
