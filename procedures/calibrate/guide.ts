import type { AppliedStimulus } from '../../drivers/vna.js';
import { CheckFailedError, InputError, InterruptedError } from '../../src/errors.js';
import type { Warning } from '../../src/warning.js';
import type { Analyzer } from '../analyzer.js';
import type { Context } from '../context.js';
import type { Answer, Question } from '../operator.js';
import type { RfSwitch } from '../rf-switch.js';
import type { StepFiles } from '../session/records.js';
import type { CalibrationState } from '../session/state.js';
import { idsUndoneWith, type Step } from './steps.js';

/** A calibration under way. */
export interface Guide {
  context: Context;
  analyzer: Analyzer;
  rfSwitch: RfSwitch;
  calibration: CalibrationState;
  steps: Step[];
}

/** Twice, because a loose connector shows as a difference between the two. */
export const SWEEPS_PER_STANDARD = 2;
// Allowances for the technician's hands, in the estimate of the time left.
const CONNECTION_S = 45;
const FIRST_TIER_S = 8 * 60;
// Answers from a script would otherwise retry for ever.
const MOST_REJECTIONS = 20;

export const heading = ({ steps }: Guide, step: Step): string =>
  `Step ${step.number} of ${steps.length}: ${step.instruction}.`;

export function timeLeftS({ steps, calibration }: Guide, acquisitionS: number, besides?: Step): number {
  const durationS = ({ kind }: Step): number =>
    kind === 'first-tier'
      ? FIRST_TIER_S
      : CONNECTION_S + acquisitionS * (kind === 'standard' ? SWEEPS_PER_STANDARD : 1);
  return steps
    .filter((step) => step !== besides && !calibration.steps.has(step.id))
    .reduce((sum, step) => sum + durationS(step), 0);
}

export async function loadStimulus({ analyzer, calibration }: Guide): Promise<AppliedStimulus> {
  return analyzer.applied ?? analyzer.configure(calibration.plan.stimulus);
}

export function backChoice(target: Step | undefined): Question['choices'] {
  return target ? [{ choice: 'back', label: `Go back to step ${target.number}` }] : [];
}

/** Asks with `stop` on offer, and throws if the operator takes it. */
export async function ask({ world }: Context, question: Question): Promise<Answer> {
  const choices = [...question.choices, { choice: 'stop', label: 'Stop for now' } as const];
  const answer = await world.ask({ ...question, choices });
  if (!choices.some(({ choice }) => choice === answer.choice))
    throw new InputError(`"${answer.choice}" is no answer to: ${question.text}`);
  if (answer.choice === 'stop') throw new InterruptedError('Stopped.');
  return answer;
}

export function finishStep(
  { context }: Guide,
  step: Step,
  files: StepFiles,
  accepted?: { findings: Warning[]; note: string },
): void {
  context.journal({ type: 'step-done', step: step.id, files, findings: [], ...accepted });
}

export function rejectStep(
  { context }: Guide,
  step: Step,
  files: StepFiles,
  findings: Warning[],
  attempt: number,
): void {
  context.journal({ type: 'step-rejected', step: step.id, files, findings });
  if (attempt === MOST_REJECTIONS) {
    throw new CheckFailedError(
      `Step ${step.number} was rejected ${attempt} times in a row. Check the cables, the kit and the bench file.`,
    );
  }
}

export function undoStep({ context, calibration }: Guide, step: Step): void {
  for (const id of idsUndoneWith(step).reverse()) {
    if (calibration.steps.has(id)) context.journal({ type: 'step-undone', step: id });
  }
}
