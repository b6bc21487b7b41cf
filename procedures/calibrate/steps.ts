import type { StandardId } from '../../src/checks/types.js';
import { formatLength, printable } from '../../src/formats/display.js';
import type { Kit } from '../bench/types.js';
import type { BenchTask } from '../operator.js';
import type { CalibrationPlan } from '../session/records.js';

interface StepBase {
  /** Its name in the journal and in file names. */
  id: string;
  /** Its place in the plan, from 1. */
  number: number;
  /** What is connected. */
  label: string;
  instruction: string;
}

export type FirstTierStep = StepBase & { kind: 'first-tier' };
export type StandardStep = StepBase & { kind: 'standard'; path: number; standard: StandardId; task: BenchTask };
export type FingerprintStep = StepBase & { kind: 'fingerprint'; path: number };
export type Step = FirstTierStep | StandardStep | FingerprintStep;

export const FIRST_TIER = 'first-tier';
export const stepId = (path: number, what: StandardId | 'fingerprint'): string => `path${path + 1}-${what}`;

export const BETWEEN_PORTS = 'between port 1 and port 2';
export const atPosition = (position: string | undefined): string =>
  position === undefined ? '' : ` of switch position "${printable(position)}"`;

type Standard = Pick<StandardStep, 'standard' | 'label' | 'task'> & { where: string };

function standardsOf({ thru, reflect, lines }: Kit, checkThru: boolean): Standard[] {
  const { type } = reflect;
  const label = `${reflect.label} (${type})`;
  const reflects: Standard[] = reflect.onePortAtATime
    ? ([1, 2] as const).map((port) => ({
        standard: `reflect-port${port}`,
        label,
        task: { kind: 'reflect', type, port },
        where: `to port ${port}`,
      }))
    : [{ standard: 'reflect', label, task: { kind: 'reflect', type }, where: 'to both port 1 and port 2' }];
  const theThru = { label: thru.label, task: { kind: 'thru' }, where: BETWEEN_PORTS } as const;
  return [
    { standard: 'thru', ...theThru },
    ...reflects,
    ...lines.map((line, index): Standard => ({
      standard: `line-${index + 1}`,
      label: `${line.label} (${formatLength(line.lengthM)})`,
      task: { kind: 'line', lengthM: line.lengthM - thru.lengthM },
      where: BETWEEN_PORTS,
    })),
    ...(checkThru ? [{ standard: 'check-thru', ...theThru } as const] : []),
  ];
}

/** The first tier, then each path's standards, then the boards that stay on the switch. */
export function stepsOf({ switchError, paths, checkThru }: CalibrationPlan): Step[] {
  const steps: Step[] = [];
  if (switchError === 'first-tier') {
    const where = paths[0].position === undefined ? '' : ', ahead of the switches';
    const instruction = `do a full two-port coaxial calibration at the cable ends${where}`;
    steps.push({ kind: 'first-tier', id: FIRST_TIER, number: 1, label: 'The coaxial calibration', instruction });
  }
  paths.forEach(({ kit, position }, path) => {
    for (const { standard, where, task, ...named } of standardsOf(kit, checkThru)) {
      const label = printable(named.label);
      const instruction = `connect ${label} ${where}${atPosition(position)}${standard === 'check-thru' ? ' again, as a check' : ''}`;
      steps.push({
        kind: 'standard',
        id: stepId(path, standard),
        number: steps.length + 1,
        label,
        instruction,
        path,
        standard,
        task,
      });
    }
  });
  paths.forEach(({ position, board }, path) => {
    if (position === undefined) return;
    const label = board === undefined ? 'the check standard' : `board "${printable(board)}"`;
    const instruction = `connect ${label} ${BETWEEN_PORTS}${atPosition(position)}, and leave it there`;
    steps.push({
      kind: 'fingerprint',
      id: stepId(path, 'fingerprint'),
      number: steps.length + 1,
      label,
      instruction,
      path,
    });
  });
  return steps;
}

/** A board has to come off for a standard of its path, so its fingerprint is taken again too. */
export function idsUndoneWith(step: Step): string[] {
  return step.kind === 'standard' ? [step.id, stepId(step.path, 'fingerprint')] : [step.id];
}
