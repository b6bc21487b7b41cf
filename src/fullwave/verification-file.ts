import { z } from 'zod';
import { InputError } from '../errors.js';
import type { FullWaveCurve } from '../report/types.js';

const numbers = z.array(z.number());
const verification = z.object({
  format: z.literal(1),
  frequencyHz: numbers,
  s21Db: numbers,
  s21Deg: numbers,
  modelError: z.object({ maxDb: z.number(), maxDeg: z.number() }),
  passed: z.boolean(),
  note: z.string().optional(),
});

/** Reads what a report shows of `verify.json`. */
export function parseVerification(text: string, source: string): FullWaveCurve {
  try {
    return verification.parse(JSON.parse(text));
  } catch (error) {
    throw new InputError(`${source} is damaged, or from a newer linkpath. Run "linkpath verify" again.`, {
      cause: error,
    });
  }
}
