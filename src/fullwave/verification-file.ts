import { rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError, orInputError } from '../base/errors.js';
import { writingTo } from '../base/output-file.js';
import type { MaterialResult } from '../material/types.js';
import { readTextFile } from '../text/text-file.js';
import { allOf, isRecord, requireShape, seriesOf } from '../text/json-file.js';
import type { Verification } from './verify.js';

type Shown = Pick<Verification, 'frequencyHz' | 's21Db' | 's21Deg' | 'modelError' | 'passed' | 'note'> &
  Partial<Pick<Verification, 'debye'>>;

/** Reads what a report shows of `verify.json`. */
export function parseVerification(text: string, source: string): Shown {
  const refuse = (): never => {
    throw new InputError(`${source} is damaged, or from a newer linkpath. Run "linkpath verify" again.`);
  };
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    refuse();
  }
  if (!isRecord(document) || document.format !== 1 || !Array.isArray(document.frequencyHz)) return refuse();
  const shape = z.object({
    ...allOf(['frequencyHz', 's21Db', 's21Deg'], seriesOf(z.number(), document.frequencyHz.length)),
    modelError: z.object(allOf(['maxDb', 'maxDeg'], z.number())),
    passed: z.boolean(),
    note: z.string().optional(),
  });
  requireShape(shape, document, refuse);
  return document as unknown as Shown;
}

/** Any change of the data or the settings moves the fitted model, so the model that was checked names its result. */
export const isCheckOf = ({ debye }: Shown, result: MaterialResult): boolean =>
  debye === undefined || JSON.stringify(debye) === JSON.stringify(result.debye);

/** Call before `result` replaces the one in a `folder` that has a check. A check of any other is removed, and one of this is returned. */
export function keepOnlyCheckOf(result: MaterialResult, folder: string): Shown | undefined {
  const path = join(folder, 'verify.json');
  const check = orInputError(() => parseVerification(readTextFile(path), path));
  if (!(check instanceof InputError) && check.debye && isCheckOf(check, result)) return check;
  for (const stale of [path, join(folder, 'verify.html')]) writingTo(stale, () => rmSync(stale, { force: true }));
  return undefined;
}
