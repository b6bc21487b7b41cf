// Runs the exported material at a time step that a user would take, which is far longer than that of the main run.
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { finding, type Finding } from '../base/findings/findings.js';
import { tableFrequencies, type FittedMaterial } from '../export/material.js';
import { checkTimeStep, fitForStep, usableSteps } from '../export/step-fit.js';
import {
  ORDINARY_CELL_M,
  shareOfLimit,
  stepErrorOf,
  stepErrorText,
  stepOfCellS,
  STEPPERS,
  type StepError,
} from '../export/time-stepping.js';
import type { DebyeModel } from '../fitting/types.js';
import { apparentPermittivity } from '../lines/line-model.js';
import type { Complex } from '../math/complex.js';
import { formatFrequency, formatShortTime } from '../text/display.js';
import { MAX_STEPS_PER_PERIOD, MIN_TOP_HZ, planAtStep, type Plan } from './plan.js';
import { UnstableRunError } from './probes.js';
import { simulatedPropagation } from './propagation.js';
import { simulate, type SimulateOptions } from './simulate.js';

/** What openEMS made of the exported material at a working time step. */
export interface StepCheck {
  timeStepS: number;
  /** The largest step that the export without a time step can take. */
  maxPlainStepS: number;
  /** The band that was compared. */
  fromHz: number;
  toHz: number;
  /** Of the export without a time step. `null` if its run was unstable. */
  plain: StepError | null;
  /** Of the export that is fitted for this step, likewise. */
  refitted: StepError | null;
  /** Whether the latter keeps within the limits up to the top of the material's band. */
  passed: boolean;
}

/** Further below the pulse's top, the line is too short to show a loss. The step costs most at the top. */
const BAND_RATIO = 20;
/** Ordinary cells suit a band up to here. For a higher one, people shrink them. */
const ORDINARY_TOP_HZ = 30e9;

/** The step to check: the one that is given, or that of ordinary cells. */
export function workingStepS({ debye, toHz }: FittedMaterial, givenS?: number): number {
  checkTimeStep(givenS);
  const minS = 1 / (MAX_STEPS_PER_PERIOD * Math.max(toHz, MIN_TOP_HZ));
  if (givenS !== undefined && givenS < minS) {
    throw new InputError(
      (name) =>
        `${name('timeStepS')} must be ${formatShortTime(minS, 2)} or more: below that, openEMS's rounding hides the material.`,
    );
  }
  const cellM = ORDINARY_CELL_M * Math.min(1, ORDINARY_TOP_HZ / toHz);
  return givenS ?? Number(stepOfCellS(cellM, debye.epsInf).toPrecision(2));
}

/** The ε that openEMS shows of a model, from the wave alone. */
async function permittivityInOpenEms(
  plan: Plan,
  debye: DebyeModel,
  frequencyHz: number[],
  options: SimulateOptions = {},
): Promise<Complex[]> {
  const gamma = simulatedPropagation(await simulate(plan, debye, options), plan, frequencyHz);
  return frequencyHz.map((f, i) => apparentPermittivity(f, gamma[i]));
}

const isWithinLimits = (error: StepError | null): boolean => error !== null && shareOfLimit(error) <= 1;
const outcomeOf = (error: StepError | null): string => (error ? `reads ${stepErrorText(error)}` : 'is unstable');

export async function checkAtStep(
  material: FittedMaterial,
  timeStepS: number,
  options: SimulateOptions,
): Promise<StepCheck> {
  const refit = fitForStep(STEPPERS.openems, material, timeStepS);
  const models = { plain: material.debye, refitted: refit.debye };
  const plans = {
    plain: planAtStep(models.plain, material.toHz, timeStepS),
    refitted: planAtStep(models.refitted, material.toHz, timeStepS),
  };
  const topHz = Math.min(plans.plain.topHz, plans.refitted.topHz);
  const toHz = Math.min(topHz, refit.toHz);
  const fromHz = Math.min(toHz, Math.max(material.fromHz, topHz / BAND_RATIO));
  const frequencyHz = tableFrequencies({ ...material, fromHz, toHz });
  const errorOf = async (which: keyof typeof models): Promise<StepError | null> => {
    const run = { ...options, keepIn: options.keepIn && join(options.keepIn, which), onProgress: undefined };
    try {
      const seen = await permittivityInOpenEms(plans[which], models[which], frequencyHz, run);
      return stepErrorOf(material.debye, frequencyHz, seen);
    } catch (error) {
      if (error instanceof UnstableRunError) return null;
      throw error;
    }
  };
  const [plain, refitted] = [await errorOf('plain'), await errorOf('refitted')];
  const maxPlainStepS = usableSteps(STEPPERS.openems, material, material.debye).maxS;
  const passed = toHz === material.toHz && isWithinLimits(refitted);
  return { timeStepS, maxPlainStepS, fromHz, toHz, plain, refitted, passed };
}

export function stepFindings({ timeStepS, maxPlainStepS, toHz, plain, refitted, passed }: StepCheck): Finding[] {
  if (passed && isWithinLimits(plain)) return [];
  const remedy = passed
    ? 'Export with the time step of your own model.'
    : `Even the export for this step falls short of the limits or of the band: ` +
      `as far as ${formatFrequency(toHz)}, openEMS ${outcomeOf(refitted)}. Take a shorter step.`;
  const message =
    `At a time step of ${formatShortTime(timeStepS)}, openEMS ${outcomeOf(plain)} with the plain export. ` +
    `That export takes a step of ${formatShortTime(maxPlainStepS)} at most. ${remedy}`;
  return [finding('verify-time-step', message)];
}
