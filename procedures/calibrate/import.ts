import { z } from 'zod';
import { InputError } from '../../src/errors.js';
import type { Context } from '../context.js';
import { rawPath } from '../session/layout.js';
import { SessionReader } from '../session/reader.js';
import { parseImportedCalibration, type StoredFile } from '../session/records.js';
import type { CalibrationState } from '../session/state.js';
import { filesOf, latestFinished } from '../stored-calibration.js';

function readCalibration(folder: string): unknown {
  const earlier = new SessionReader(folder);
  const calibration = latestFinished(earlier);
  const { plan, analyzer, steps, verdicts, powerCycledMs } = calibration;
  const contents = Object.fromEntries(filesOf(calibration).map((file) => [file.path, earlier.readRaw(file)]));
  return { plan, analyzer, steps: [...steps.values()], verdicts, powerCycledMs, contents };
}

/** Copies the last calibration of another session. It passes through the transcript, so replay needs no other folder. */
export function importCalibration(context: Context, folder: string): CalibrationState {
  const { session, state, world } = context;
  const found = world.lookUp('earlier-calibration', () => readCalibration(folder));
  const { contents } = z.object({ contents: z.record(z.string(), z.string()) }).parse(found);
  const calibration = parseImportedCalibration(found);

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
