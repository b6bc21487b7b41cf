import { kitPropagationOf, type KitPropagation } from '../../src/calibration/kit-propagation.js';
import { solveCalibration } from '../../src/calibration/solve.js';
import type { Calibration, CalibrationMethod, SwitchErrorCorrection } from '../../src/calibration/types.js';
import { isAboutAsymmetric } from '../../src/calibration/asymmetric.js';
import type { StandardId } from '../../src/checks/types.js';
import { InputError } from '../../src/base/errors.js';
import { parseFirstTier } from '../../src/formats/first-tier-file.js';
import { meanSweep, type TwoPort } from '../../src/rf/two-port.js';
import { finding, type Finding, type Warning } from '../../src/base/findings/findings.js';
import type { Kit } from '../bench-file/types.js';
import { asymmetricRouteOf, FIRST_TIER, stepId, stepsOf, SWITCH_TERMS } from './steps.js';
import type { SessionReader } from '../session/reader.js';
import type { CalibrationPlan, StoredFile } from '../session/records.js';
import type { CalibrationState } from '../session/state.js';

/** One route of a calibration, solved from its raw sweeps. */
export interface CalibratedRoute {
  calibration: CalibrationState;
  index: number;
  kit: Kit;
  position?: string;
  thru: TwoPort;
  /** As applied. */
  correction: SwitchErrorCorrection;
  solved: Calibration;
  kitPropagation?: KitPropagation;
  /** The solver's, and the steps that were accepted in spite of a finding. Every result carries them. */
  warnings: Warning[];
}

export function routeName({ paths: routes }: CalibrationPlan, route: number): string {
  const { kit, position, pair } = routes[route];
  const what = kit ? `kit "${kit.name}"` : pair ? 'the four cables' : 'the cables';
  return `${what}${position === undefined ? '' : ` at position "${position}"`}`;
}

/** On plain cables kits can take turns, so the last calibration with `kitName` comes before any other. An empty name is no kit. */
export function latestFinished({ state, folder }: SessionReader, kitName?: string, pair = false): CalibrationState {
  const candidates = state.calibrations.filter(({ verdicts }) => verdicts);
  const finished =
    candidates.findLast(
      ({
        plan: {
          paths: [first],
        },
      }) => first.position === undefined && (first.kit?.name ?? '') === kitName && (first.pair === true) === pair,
    ) ?? candidates.at(-1);
  if (finished) return finished;
  const cause = state.calibrations.length > 0 ? 'an unfinished calibration' : 'no calibration';
  throw new InputError(`${folder} has ${cause}. Run "linkpath calibrate" on it first.`);
}

/** Counted from its first step. */
export const calibrationAgeS = ({ steps }: CalibrationState, nowMs: number): number =>
  (nowMs - Math.min(...[...steps.values()].map(({ timeMs }) => timeMs))) / 1000;

/** What has put a calibration in doubt since its sweeps were taken. */
export function findingsSince({ plan, powerCycledMs, failedCheck }: CalibrationState): Finding[] {
  const remedy = plan.paths.some(({ kit }) => kit)
    ? ', and no check has passed since. "linkpath calibrate --check" tests the calibration with the thru.'
    : '. Run "linkpath calibrate --again" once it is warm.';
  const restarted = (): Finding =>
    finding('power-cycled', `The analyzer was switched off and on during or after the calibration${remedy}`);
  return [
    ...(powerCycledMs === undefined ? [] : [restarted()]),
    ...(failedCheck === undefined ? [] : [finding('check-failed', failedCheck)]),
  ];
}

export function filesOf(calibration: CalibrationState | undefined): StoredFile[] {
  const steps = [...(calibration?.steps.values() ?? [])];
  return steps
    .flatMap(({ files }) => [...files.sweeps, files.switchTerms, files.firstTier])
    .filter((file) => file !== undefined);
}

/** The sweeps of each standard that a route has so far, the latest last. */
export function acceptedStandards(
  session: SessionReader,
  { plan, steps }: CalibrationState,
  route: number,
): Map<StandardId, TwoPort[]> {
  const planned = stepsOf(plan);
  const standards = new Map<StandardId, TwoPort[]>();
  for (const [id, { files }] of steps) {
    const step = planned.find((candidate) => candidate.id === id);
    if (step?.kind !== 'standard' || step.route !== route || files.sweeps.length === 0) continue;
    standards.set(
      step.standard,
      files.sweeps.map((file) => session.readSweep(file)),
    );
  }
  return standards;
}

/** By switch position. */
export function fingerprintsOf(session: SessionReader, { plan, steps }: CalibrationState): Map<string, TwoPort> {
  return new Map(
    plan.paths.flatMap(({ position }, route) => {
      const file = steps.get(stepId(route, 'fingerprint'))?.files.sweeps[0];
      return file && position !== undefined ? [[position, session.readSweep(file)] as const] : [];
    }),
  );
}

/** As it was stored: a first tier still holds its adapter. */
export function switchErrorCorrectionOf(
  session: SessionReader,
  { steps }: CalibrationState,
  route: number,
  switchTerms: StoredFile | undefined = (steps.get(stepId(route, 'thru')) ?? steps.get(SWITCH_TERMS))?.files
    .switchTerms,
): SwitchErrorCorrection {
  const firstTier = (steps.get(stepId(route, 'first-tier')) ?? steps.get(FIRST_TIER))?.files.firstTier;
  if (firstTier) return { firstTier: parseFirstTier(session.readRaw(firstTier), session.pathOf(firstTier.path)) };
  if (!switchTerms) return {};
  const { frequencyHz, s21, s12 } = session.readSweep(switchTerms);
  return { switchTerms: { frequencyHz, forward: s21, reverse: s12 } };
}

export function acceptedInSpiteOfFindings({ plan, steps }: CalibrationState, route: number): Finding[] {
  return stepsOf(plan).flatMap((step) => {
    const done = steps.get(step.id);
    if (!done?.findings.length || (step.route ?? route) !== route) return [];
    const findings = done.findings.map(({ message }) => message).join(' ');
    return [
      finding(
        'accepted-with-note',
        `Step ${step.number}, ${step.label}, was accepted with the note "${done.note}" in spite of this: ${findings}`,
      ),
    ];
  });
}

export function loadRoute(
  session: SessionReader,
  calibration: CalibrationState,
  index: number,
  method: CalibrationMethod = calibration.plan.method,
): CalibratedRoute {
  const { bandEdgesHz, dkEstimate, paths: routes } = calibration.plan;
  const { kit, position } = routes[index];
  if (!kit)
    throw new InputError(`${session.folder}: the calibration of ${routeName(calibration.plan, index)} has no kit.`);
  const standards = acceptedStandards(session, calibration, index);
  const standard = (id: StandardId): TwoPort => {
    const sweeps = standards.get(id);
    if (!sweeps)
      throw new InputError(
        `${session.folder}: the calibration has no sweep of ${id}. Run "linkpath calibrate" to finish it.`,
      );
    return meanSweep(sweeps);
  };
  const thru = standard('thru');
  const source = asymmetricRouteOf(calibration.plan);
  const lender = source === undefined || source === index ? undefined : loadRoute(session, calibration, source, method);
  const measuredKit = {
    ...(lender?.correction ?? switchErrorCorrectionOf(session, calibration, index)),
    asymmetric:
      source === index
        ? { name: kit.asymmetric?.label, forward: standard('asymmetric'), reversed: standard('asymmetric-reversed') }
        : undefined,
    thru,
    thruName: kit.thru.label,
    reflectName: kit.reflect.label,
    thruLengthM: kit.thru.lengthM,
    reflect: kit.reflect.onePortAtATime
      ? { ...standard('reflect-port1'), s22: standard('reflect-port2').s22 }
      : standard('reflect'),
    assumedDk: kit.assumedDk,
    reflectType: kit.reflect.type,
    reflectOffsetM: kit.reflect.offsetM,
    lines: kit.lines.map(({ label, lengthM }, line) => ({ name: label, lengthM, sweep: standard(`line-${line + 1}`) })),
  };
  const solved = solveCalibration(measuredKit, { method, bandEdgesHz, dkEstimate });
  return {
    calibration,
    index,
    kit,
    position,
    thru,
    correction: solved.switchCorrection,
    solved,
    kitPropagation: kitPropagationOf(measuredKit, solved),
    warnings: [
      ...solved.warnings,
      ...(lender?.warnings.filter(isAboutAsymmetric) ?? []),
      ...acceptedInSpiteOfFindings(calibration, index),
    ],
  };
}

export type RouteLoader = (calibration: number, route: number) => CalibratedRoute;

const solvedRoutes = new WeakMap<SessionReader, Map<string, CalibratedRoute>>();

/** Solves each route once while the session is open, for its measurements and its report alike. */
export function routeLoader(session: SessionReader, method?: CalibrationMethod): RouteLoader {
  const loaded = solvedRoutes.get(session) ?? new Map<string, CalibratedRoute>();
  solvedRoutes.set(session, loaded);
  return (calibration, index) => {
    const key = `${calibration}/${index}/${method}`;
    const route = loaded.get(key) ?? loadRoute(session, session.state.calibrations[calibration], index, method);
    loaded.set(key, route);
    return route;
  };
}
