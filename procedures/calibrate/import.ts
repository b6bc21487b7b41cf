import * as z from 'zod';
import { InputError } from '../../src/base/errors.js';
import type { Bench } from '../bench-file/types.js';
import type { Context } from '../runtime/context.js';
import { rawPath } from '../session/layout.js';
import { SessionReader } from '../session/reader.js';
import { parseImportedCalibration, type CalibrationPlan, type StoredFile } from '../session/records.js';
import type { CalibrationState } from '../session/state.js';
import { filesOf, latestFinished } from '../plan/stored-calibration.js';
import { differencesFrom } from '../plan/plan.js';

function readCalibration(folder: string, kitName: string | undefined): unknown {
  const earlier = new SessionReader(folder);
  const calibration = latestFinished(earlier, kitName);
  const { plan, analyzer, steps, verdicts, powerCycledMs, failedCheck } = calibration;
  const contents = Object.fromEntries(filesOf(calibration).map((file) => [file.path, earlier.readRaw(file)]));
  return { plan, analyzer, steps: [...steps.values()], verdicts, powerCycledMs, failedCheck, contents };
}

/** A kit is known by its name, so one that the bench file describes otherwise would pass for the boards' own. */
function assertFits(plan: CalibrationPlan, bench: Bench, kitName: string | undefined, folder: string): void {
  const [{ kit, position }] = plan.paths;
  const differences = differencesFrom(plan, bench);
  if ((position === undefined) !== (bench.rfSwitch === undefined)) differences.push('the switch');
  if (differences.length > 0) {
    throw new InputError(
      `The bench file differs from the calibration of ${folder} in ${differences.join(' and ')}. Make them agree, add --again to take only its coaxial calibration, or leave out --from.`,
    );
  }
  if (kitName !== undefined && kitName !== '' && !kit)
    throw new InputError(`${folder} has no calibration with kit "${kitName}". Leave out --from.`);
  if (kitName && kit && kit.name !== kitName)
    throw new InputError(
      `${folder} has no calibration with kit "${kitName}". Add --kit "${kit.name}", add --again to take only its coaxial calibration, or leave out --from.`,
    );
}

/** Copies the last calibration of another session. It passes through the transcript, so replay needs no other folder. */
export function importCalibration(context: Context, folder: string, kitName: string | undefined): CalibrationState {
  const { session, state, world, bench } = context;
  const found = world.lookUp('earlier-calibration', () => readCalibration(folder, kitName));
  const { contents } = z.object({ contents: z.record(z.string(), z.string()) }).parse(found);
  const calibration = parseImportedCalibration(found);
  assertFits(calibration.plan, bench, kitName, folder);

  if (state.calibrations.length > 0) {
    const imported = state.calibrations[0];
    const [ours, theirs] = [[...imported.steps.values()], calibration.steps].map((steps) =>
      steps.map(({ timeMs }) => timeMs).join(),
    );
    if (ours === theirs) return imported;
    throw new InputError(
      `${session.folder} has a calibration of its own. --from starts a new session: name a new folder.`,
    );
  }
  const copy = (file: StoredFile): StoredFile =>
    session.storeRaw(rawPath('calibration', state.records + 1, file.path.replace(/.*\//, '')), contents[file.path]);
  const steps = calibration.steps.map(({ files: { sweeps, switchTerms, firstTier }, ...step }) => ({
    ...step,
    files: {
      sweeps: sweeps.map(copy),
      switchTerms: switchTerms && copy(switchTerms),
      firstTier: firstTier && copy(firstTier),
    },
  }));
  session.writeManifest(calibration.analyzer, calibration.plan.stimulus);
  context.journal({ type: 'calibration-imported', ...calibration, steps });
  return state.calibrations[0];
}
