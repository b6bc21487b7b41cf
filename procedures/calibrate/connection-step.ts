import { judgeFingerprint } from '../../src/checks/fingerprint.js';
import { judgeStandard } from '../../src/checks/judge-standard.js';
import type { Finding } from '../../src/checks/types.js';
import { SettingsChangedError } from '../../src/errors.js';
import { complexArray } from '../../src/rf/complex.js';
import type { TwoPort } from '../../src/rf/two-port.js';
import type { BenchTask, Question } from '../operator.js';
import { rawPath } from '../session/layout.js';
import type { StepFiles, StoredFile } from '../session/records.js';
import { acceptedStandards, fingerprintsOf, switchCorrectionOf } from '../stored-calibration.js';
import {
  ask,
  backChoice,
  finishStep,
  heading,
  loadStimulus,
  rejectStep,
  SWEEPS_PER_STANDARD,
  timeLeftS,
  undoStep,
  type Guide,
} from './guide.js';
import { stepId, type FingerprintStep, type StandardStep } from './steps.js';

type ConnectionStep = StandardStep | FingerprintStep;

interface Attempt {
  files: StepFiles;
  sweep?: TwoPort;
  findings: Finding[];
}

/** The longest line of the kit serves as the simulator's check standard. */
export function fixtureLengthM({ context, calibration }: Pick<Guide, 'context' | 'calibration'>, path: number): number {
  const { kit, board } = calibration.plan.paths[path];
  const longestM = Math.max(...kit.lines.map(({ lengthM }) => lengthM)) - kit.thru.lengthM;
  return context.bench.boards.find(({ name }) => name === board)?.lengthM ?? longestM;
}

async function sweepAndStore(guide: Guide, step: ConnectionStep): Promise<StepFiles> {
  const { context, analyzer, calibration } = guide;
  const { session, state, world } = context;
  const { acquisitionS } = await loadStimulus(guide);
  const count = step.kind === 'standard' ? SWEEPS_PER_STANDARD : 1;
  const wantsSwitchTerms =
    calibration.plan.switchError === 'measured' && step.kind === 'standard' && step.standard === 'thru';
  const acquisitions = count + Number(wantsSwitchTerms);
  const timing = { durationS: acquisitions * acquisitionS, afterS: timeLeftS(guide, acquisitionS, step) };
  const options = (index: number) => ({
    signal: world.signal,
    onProgress: (fraction: number) =>
      context.publish({ type: 'progress', label: step.label, fraction: (index + fraction) / acquisitions, ...timing }),
  });
  const store = (name: string, sweep: TwoPort, what: string): StoredFile =>
    session.storeSweep(rawPath('calibration', state.records + 1, `${step.id}-${name}.s2p`), sweep, what);

  options(0).onProgress(0);
  const files: StepFiles = { sweeps: [] };
  for (let index = 0; index < count; index++)
    files.sweeps.push(store(`${index + 1}`, await analyzer.vna.acquire(options(index)), step.label));
  if (wantsSwitchTerms && analyzer.vna.measureSwitchTerms) {
    const { frequencyHz, forward, reverse } = await analyzer.vna.measureSwitchTerms(options(count));
    const none = complexArray(frequencyHz.length);
    files.switchTerms = store(
      'switch-terms',
      { frequencyHz, s11: none, s21: forward, s12: reverse, s22: none },
      'Switch terms: forward in S21, reverse in S12',
    );
  }
  return files;
}

function judge(
  { context: { session }, calibration }: Guide,
  step: ConnectionStep,
  sweeps: TwoPort[],
  files: StepFiles,
): Finding[] {
  const { bandEdgesHz, dkEstimate, paths } = calibration.plan;
  const accepted = acceptedStandards(session, calibration, step.path);
  if (step.kind === 'fingerprint') {
    const standards = paths[step.path].board === undefined ? [] : [...accepted.values()].map(([sweep]) => sweep);
    return judgeFingerprint(sweeps[0], {
      thru: accepted.get('thru')?.[0],
      standards,
      others: fingerprintsOf(session, calibration),
    });
  }
  const correction = switchCorrectionOf(session, calibration, step.path, files.switchTerms);
  const { kit, position } = paths[step.path];
  const atFirstTier = correction.firstTier !== undefined && position === undefined;
  return judgeStandard({
    kit,
    atFirstTier,
    bandEdgesHz,
    dkEstimate,
    expected: step.standard,
    sweeps,
    accepted,
    correction,
  });
}

async function attemptStep(guide: Guide, step: ConnectionStep): Promise<Attempt> {
  const { context, analyzer, calibration } = guide;
  await guide.rfSwitch.select(calibration.plan.paths[step.path].position);
  try {
    const files = await sweepAndStore(guide, step);
    const sweeps = files.sweeps.map((file) => context.session.readSweep(file));
    return { files, sweep: sweeps[0], findings: judge(guide, step, sweeps, files) };
  } catch (error) {
    if (!(error instanceof SettingsChangedError)) throw error;
    await analyzer.disturbances();
    await analyzer.configure(calibration.plan.stimulus);
    const message = `The analyzer's settings were changed at the front panel, and have been loaded again. ${error.message}`;
    return { files: { sweeps: [] }, findings: [{ code: 'settings-changed', message }] };
  }
}

/** Has one thing connected and judges it, until it is accepted or the technician goes back. */
export async function connectionStep(guide: Guide, step: ConnectionStep): Promise<void> {
  const { context, steps, calibration } = guide;
  const task: BenchTask =
    step.kind === 'standard' ? step.task : { kind: 'board', lengthM: fixtureLengthM(guide, step.path) };
  const optional = step.kind === 'standard' && step.standard === 'check-thru';
  const skip: Question['choices'] = optional ? [{ choice: 'skip', label: 'Skip the check' }] : [];
  const previous = steps[step.number - 2];
  await loadStimulus(guide);
  await guide.rfSwitch.select(calibration.plan.paths[step.path].position);

  let backTo = previous;
  let answer = await ask(context, {
    text: heading(guide, step),
    choices: [{ choice: 'continue', label: 'It is connected' }, ...skip, ...backChoice(backTo)],
    task,
  });
  for (let attempt = 1; answer.choice !== 'back'; attempt++) {
    if (answer.choice === 'skip') return finishStep(guide, step, { sweeps: [] });
    if (answer.choice === 'retry') context.journal({ type: 'step-retried', step: step.id });
    const { files, sweep, findings } = await attemptStep(guide, step);
    const warnings = findings.map(({ code, message }) => ({ code, message }));
    context.publish({
      type: 'judged',
      label: step.label,
      sweep,
      reflects: task.kind === 'reflect',
      findings: warnings,
    });
    if (findings.length === 0) return finishStep(guide, step, files);
    rejectStep(guide, step, files, warnings, attempt);

    const redo = findings.find((finding) => finding.redo)?.redo;
    const culprit = steps.find(({ id }) => redo && id === stepId(step.path, redo) && calibration.steps.has(id));
    backTo = culprit ?? previous;
    const retry = { choice: 'retry', label: 'Sweep again' } as const;
    const accept: Question['choices'] = sweep ? [{ choice: 'accept', label: 'Accept it, with a note' }] : [];
    answer = await ask(context, {
      text: culprit
        ? `Step ${culprit.number} (${culprit.label}) has to be done again.`
        : `Put it right. ${heading(guide, step)}`,
      choices: [...(culprit ? [...backChoice(backTo), retry] : [retry, ...backChoice(backTo)]), ...accept],
      task,
    });
    if (answer.choice === 'accept')
      return finishStep(guide, step, files, { findings: warnings, note: answer.note ?? '' });
  }
  undoStep(guide, backTo);
}
