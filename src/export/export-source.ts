import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { flaggedBy } from '../base/findings/findings.js';
import { isRecord, POSITIVE, requireShape } from '../text/json-file.js';
import { DEBYE_MODEL, parseResult } from '../material/result-file.js';
import type { MaterialResult } from '../material/types.js';
import { codesOf, type FittedMaterial } from './material.js';

const FIT = z.object({
  debye: DEBYE_MODEL,
  fromHz: POSITIVE,
  toHz: POSITIVE,
  warnings: z.array(z.object({ code: z.string(), message: z.string() })).optional(),
  simulated: z.boolean().optional(),
});

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a `result.json`, or what `linkpath fit --json` printed. */
export function parseExportSource(text: string, source: string): MaterialResult | FittedMaterial {
  const document = jsonOrNothing(text);
  if (!isRecord(document) || 'format' in document || !('debye' in document)) return parseResult(text, source);
  const fail = (path: string, expected: string): never => {
    throw new InputError(`${source}: "${path}" must be ${expected}. Run "linkpath fit --json" again.`);
  };
  requireShape(FIT, document, fail);
  const { debye, fromHz, toHz, simulated, warnings = [] } = FIT.parse(document);
  if (!(toHz > fromHz)) fail('toHz', 'above "fromHz"');
  return { debye, fromHz, toHz, simulated, warningCodes: codesOf(warnings), flagged: flaggedBy(warnings) };
}
