// A coaxial calibration that this session, or the one named with `from`, holds already.
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import type { AnalyzerIdentity } from '../../drivers/common/vna.js';
import { InputError, orInputError } from '../../src/base/errors.js';
import { FIRST_TIER } from '../plan/steps.js';
import type { Context } from '../runtime/context.js';
import { SessionReader } from '../session/reader.js';
import type { CalibrationPlan } from '../session/records.js';
import type { CalibrationState } from '../session/state.js';

/** It passes through the transcript, so replay needs no other folder. */
const earlier = z.union([z.object({ text: z.string(), timeMs: z.number() }), z.object({ whyNot: z.string() })]);
export type EarlierFirstTier = z.infer<typeof earlier>;

function whyNot(held: CalibrationState, plan: CalibrationPlan, analyzer: AnalyzerIdentity): string | undefined {
  if (held.analyzer.model !== analyzer.model || held.analyzer.serial !== analyzer.serial)
    return 'it was made on another analyzer';
  return isDeepStrictEqual(held.plan.stimulus, plan.stimulus) ? undefined : 'it was made with another sweep';
}

/** The latest one that fits, or else why the latest does not. */
function search(session: SessionReader, { plan, analyzer }: CalibrationState): EarlierFirstTier | undefined {
  const held = session.state.calibrations.flatMap((calibration) => {
    const step = calibration.steps.get(FIRST_TIER);
    const file = step?.files.firstTier;
    return step && file ? [{ file, timeMs: step.timeMs, whyNot: whyNot(calibration, plan, analyzer) }] : [];
  });
  const found = held.findLast(({ whyNot }) => whyNot === undefined) ?? held.at(-1);
  if (!found) return undefined;
  if (found.whyNot !== undefined) return { whyNot: found.whyNot };
  // A copy is dated by the first step that held these very arrays.
  const timeMs = Math.min(...held.filter(({ file }) => file.sha256 === found.file.sha256).map(({ timeMs }) => timeMs));
  const text = orInputError(() => session.readRaw(found.file));
  return text instanceof InputError ? { whyNot: 'its file is missing or damaged' } : { text, timeMs };
}

export function earlierFirstTier(
  { session, world }: Context,
  calibration: CalibrationState,
  folder: string | undefined,
): EarlierFirstTier | undefined {
  if (folder === undefined) return search(session, calibration);
  const read = (): EarlierFirstTier => search(new SessionReader(folder), calibration) ?? { whyNot: 'it holds none' };
  return earlier.parse(world.lookUp('earlier-first-tier', read));
}
