import { formatFrequency, formatLength } from '../../src/text/display.js';
import type { ProvenanceRow, ReportCalibration } from '../../src/report/document/types.js';
import { groupBy } from '../../src/base/group-by.js';
import { formatAsStated } from '../../src/calibration/stated-delays.js';
import { METHODS } from '../../src/calibration/methods.js';
import { representativeOf, type ListedMeasurement } from '../../src/report/document/measurement.js';
import { VERSION } from '../../src/base/version.js';
import { describeAnalyzer } from '../equipment/analyzer.js';
import type { RecordOf } from '../session/records.js';
import { isSimulated, type CalibrationState, type SessionState } from '../session/state.js';
import { routeName } from '../plan/stored-calibration.js';
import { localTime } from './report-boards.js';
import { ifReadable, type ReportSource } from './report-source.js';

/** The latest finished one, and any other that a result on the page rests on. */
export function calibrationsInUse(state: SessionState, measurements: ListedMeasurement[]): CalibrationState[] {
  const shown = groupBy(measurements, ({ board }) => [board]).flatMap((ofBoard) => representativeOf(ofBoard) ?? []);
  const used = new Set(shown.map(({ board, number }) => state.measurementsOf(board)[number - 1].swept.calibration));
  const latest = state.calibrations.findLast(({ verdicts }) => verdicts);
  return state.calibrations.filter((calibration) => calibration === latest || used.has(calibration.index));
}

export function reportCalibrations(source: ReportSource, calibrations: CalibrationState[]): ReportCalibration[] {
  return calibrations.flatMap(({ index, plan, verdicts: judgements = [] }) =>
    judgements.flatMap(({ passed, bands, problems }, routeIndex): ReportCalibration[] => {
      const route = plan.paths[routeIndex].kit && ifReadable(source, () => source.routes(index, routeIndex));
      if (!route) return [];
      const { solved, kit, warnings } = route;
      const lines = kit.lines.map(({ label, lengthM }) => ({ name: label, lengthM: lengthM - kit.thru.lengthM }));
      return [
        {
          name: `Calibration ${index + 1}, ${routeName(plan, routeIndex)}`,
          health: { ...solved, warnings },
          kit: { frequencyHz: solved.frequencyHz, gamma: solved.gamma, lines },
          bandVerdicts: bands.map(({ passed, thruError }) => ({
            passed,
            note: thruError === null ? undefined : `thru check ${thruError.toFixed(4)}`,
          })),
          verdict: passed
            ? { status: 'pass', sentence: 'It passed in every band.' }
            : { status: 'fail', sentence: problems.join(' ') },
        },
      ];
    }),
  );
}

function switchErrorText({ plan, steps }: CalibrationState): string {
  if ([...steps.values()].some(({ files }) => files.firstTier)) return 'removed by a coaxial first tier';
  if (plan.switchError === 'adopted') return "removed by the analyzer's own calibration";
  if (plan.switchError === 'asymmetric') return 'removed by an asymmetric standard';
  return plan.switchError === 'measured' ? 'removed by measured switch terms' : 'not removed (TRL*)';
}

export const methodText = (calibration: CalibrationState, { lines }: RecordOf<'swept'>): string =>
  `${lines ? `From ${lines.length} lengths of line and no kit` : `Calibrated by ${METHODS[calibration.plan.method].title}`}, with switch error ${switchErrorText(calibration)}`;

export const calibratedAtMs = ({ steps }: CalibrationState): number | undefined =>
  steps.size > 0 ? Math.max(...[...steps.values()].map(({ timeMs }) => timeMs)) : undefined;

export function provenanceOf({ session: { state }, bench }: ReportSource, inUse: CalibrationState[]): ProvenanceRow[] {
  const rows: ProvenanceRow[] = [];
  const add = (group: string, label: string, value: string | false | undefined): unknown =>
    value && rows.push({ group, label, value });
  const calibration = inUse.at(-1) ?? state.calibrations.at(-1);
  add('Session', 'Operator', bench.operator);
  add('Session', 'Started', state.firstMs !== undefined && localTime(state.firstMs));
  add('Session', 'Last activity', state.lastMs !== undefined && localTime(state.lastMs));
  add('Session', 'Report by', `linkpath ${VERSION}`);
  if (!calibration) return rows;

  const { analyzer, plan } = calibration;
  const calibratedMs = calibratedAtMs(calibration);
  const { segments, ifBandwidthHz, powerDbm, averages } = plan.stimulus;
  const resource = state.resource ?? bench.analyzer.resource;
  add('Analyzer', 'Identity', describeAnalyzer(analyzer));
  add('Analyzer', 'Firmware', analyzer.firmware);
  add('Analyzer', 'Resource', isSimulated(calibration) ? `${resource} (simulated)` : resource);
  add('Settings', 'Band edges', plan.bandEdgesHz.map((hz) => formatFrequency(hz)).join(', '));
  if (plan.switchError === 'adopted') add('Settings', 'Sweep', 'as set on the analyzer');
  else {
    add('Settings', 'Points', segments.map(({ points }) => points).join(' + '));
    add('Settings', 'IF bandwidth', formatFrequency(ifBandwidthHz));
    add('Settings', 'Power', `${powerDbm} dBm`);
    add('Settings', 'Averages', `${averages}`);
  }
  add('Settings', 'Switch error', switchErrorText(calibration));
  add('Settings', 'Calibrated', calibratedMs !== undefined && localTime(calibratedMs));
  for (const { name, thru, reflect, lines, asymmetric, assumedDk } of new Map(
    plan.paths.flatMap(({ kit }) => (kit ? [[kit.name, kit] as const] : [])),
  ).values()) {
    for (const { label, lengthM } of [thru, ...lines]) add(`Kit ${name}`, label, formatAsStated(lengthM, assumedDk));
    add(`Kit ${name}`, reflect.label, reflect.type);
    if (asymmetric) add(`Kit ${name}`, asymmetric.label, 'asymmetric');
  }
  for (const { name, lines = [] } of bench.boards)
    for (const { label, lengthM } of lines) add(`Board ${name}`, label, formatLength(lengthM));
  return rows;
}
