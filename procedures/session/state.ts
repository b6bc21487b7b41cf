import type { AnalyzerIdentity } from '../../drivers/common/vna.js';
import type { CalibrationJudgement } from '../../src/checks/types.js';
import { CheckHistory } from './check-history.js';
import type {
  BenchOrigin,
  CalibrationPlan,
  DoneStep,
  JournalRecord,
  RecordOf,
  Request,
  Schedule,
  StoredFile,
} from './records.js';
import { UnfinishedBoards } from './unfinished-boards.js';

export interface CalibrationState {
  /** Its place in the session, from 0. */
  index: number;
  plan: CalibrationPlan;
  analyzer: AnalyzerIdentity;
  startedBy?: Request;
  /** In the order in which they were accepted. */
  steps: Map<string, DoneStep>;
  /** By route, the sweep taken before its first standard. */
  cableEnds: Map<number, StoredFile>;
  /** One per route, once every step is done. The steps do not change after that. */
  verdicts?: CalibrationJudgement[];
  /** When the analyzer was last found restarted, until a check passes. */
  powerCycledMs?: number;
  /** What the last check said, if it failed. */
  failedCheck?: string;
}

/** Every simulated analyzer gives such a serial number, whatever link it is reached by. */
export const isSimulated = ({ analyzer }: CalibrationState): boolean => /^SIM\d{5}$/.test(analyzer.serial);

export interface Measurement {
  swept: RecordOf<'swept'>;
  outcome?: RecordOf<'analyzed' | 'analysis-failed'>;
  /** The bench file that was in force. */
  benchText?: string;
  /** What the first check after it said, if that failed. */
  failedCheck?: string;
  voided?: RecordOf<'voided'>;
}

export interface RunState {
  index: number;
  schedule: Schedule;
  boards: string[];
  /** When slot 0 was due, by the wall clock as it now stands. */
  originMs: number;
  /** It has given a result, so the technician may have left. */
  underWay: boolean;
  ended: boolean;
  /** Per board, the first slot that is neither measured nor recorded as missed. */
  nextSlot: Map<string, number>;
  /** Per board, the run's first raw sweep that gave an unflagged result. */
  baselines: Map<string, StoredFile>;
  recoveries: number;
  /** The calibration has been checked since it started. */
  checked: boolean;
}

/** What the journal amounts to. Reading a journal and appending to it both go through `apply`. */
export class SessionState {
  segments = 0;
  /** The time for which a procedure has had the session open. */
  activeMs = 0;
  benchText?: string;
  benchOrigin?: BenchOrigin;
  /** That of the linkpath that began the session. */
  firstVersion: string | undefined;
  /** That of the last turn. */
  request?: Request;
  /** Where the last turn that used the analyzer reached it, if not as the bench file says. */
  resource?: string;
  /** The user's analyzer state, while it has not been put back. */
  savedState?: RecordOf<'state-saved'>;
  lastPowerCycleMs?: number;
  /** How many lines the journal has. */
  records = 0;
  readonly calibrations: CalibrationState[] = [];
  readonly runs: RunState[] = [];
  readonly measurements = new Map<string, Measurement[]>();
  readonly incidents: RecordOf<'fault' | 'recovered' | 'missed' | 'power-cycled' | 'clock-stepped'>[] = [];
  readonly unfinished = new UnfinishedBoards();
  lastBoard?: string;
  firstMs?: number;
  lastMs?: number;
  private readonly checks = new CheckHistory();

  measurementsOf(board: string): Measurement[] {
    return this.measurements.get(board) ?? [];
  }

  apply(record: JournalRecord): void {
    if (record.type !== 'opened') this.activeMs += Math.max(0, record.timeMs - (this.lastMs ?? record.timeMs));
    this.firstMs ??= record.timeMs;
    this.lastMs = record.timeMs;
    this.segments = record.segment;
    this.records++;
    this.applyToBench(record);
    this.applyToCalibrations(record);
    this.applyToMeasurements(record);
    this.applyToRuns(record);
    this.checks.apply(record);
    this.unfinished.apply(record);
  }

  private applyToBench(record: JournalRecord): void {
    switch (record.type) {
      case 'opened':
        this.firstVersion ??= record.version;
        this.benchText = record.bench ?? this.benchText;
        this.benchOrigin = record.benchOrigin ?? this.benchOrigin;
        this.request = record.request;
        if (record.request.procedure !== 'void') this.resource = record.request.resource;
        break;
      case 'state-saved':
        this.savedState = record;
        break;
      case 'state-restored':
        this.savedState = undefined;
        break;
      case 'power-cycled':
        this.lastPowerCycleMs = record.timeMs;
        this.incidents.push(record);
        break;
      case 'clock-stepped':
        if (this.lastPowerCycleMs !== undefined) this.lastPowerCycleMs += record.byMs;
        this.incidents.push(record);
        break;
      case 'fault':
      case 'recovered':
      case 'missed':
        this.incidents.push(record);
        break;
      default:
    }
  }

  private applyToCalibrations(record: JournalRecord): void {
    const index = this.calibrations.length;
    const latest = this.calibrations[index - 1];
    switch (record.type) {
      case 'calibration-started': {
        const { plan, analyzer, keep } = record;
        const steps = new Map(keep.length > 0 ? [...latest.steps].filter(([step]) => keep.includes(step)) : []);
        // What put the old steps in doubt stays with them.
        const inherited = steps.size > 0 && { powerCycledMs: latest.powerCycledMs, failedCheck: latest.failedCheck };
        this.calibrations.push({
          index,
          plan,
          analyzer,
          steps,
          cableEnds: new Map(),
          startedBy: this.request,
          ...inherited,
        });
        break;
      }
      case 'calibration-imported': {
        const { plan, analyzer, verdicts, powerCycledMs, failedCheck } = record;
        const steps = new Map(record.steps.map((done) => [done.step, done]));
        this.calibrations.push({
          index,
          plan,
          analyzer,
          steps,
          cableEnds: new Map(),
          verdicts,
          powerCycledMs,
          failedCheck,
        });
        this.lastPowerCycleMs = powerCycledMs ?? this.lastPowerCycleMs;
        break;
      }
      case 'ends-swept':
        latest.cableEnds.set(record.path, record.file);
        break;
      case 'step-done':
        latest.steps.set(record.step, record);
        break;
      case 'step-undone':
        latest.steps.delete(record.step);
        break;
      case 'calibration-judged':
        latest.verdicts = record.verdicts;
        break;
      case 'power-cycled':
        for (const calibration of this.calibrations) calibration.powerCycledMs = record.timeMs;
        break;
      case 'checked':
        this.calibrations[record.calibration].failedCheck = record.passed ? undefined : record.message;
        if (record.passed) this.calibrations[record.calibration].powerCycledMs = undefined;
        break;
      default:
    }
  }

  private applyToMeasurements(record: JournalRecord): void {
    if (record.type === 'swept') {
      const taken = this.measurementsOf(record.board);
      if (record.number !== taken.length + 1) throw new Error(`measurement ${taken.length + 1} should come next`);
      if (!this.calibrations[record.calibration]?.plan.paths[record.path]) throw new Error('it names no calibration');
      const measurement = { swept: record, benchText: this.benchText };
      taken.push(measurement);
      this.checks.add(measurement);
      this.measurements.set(record.board, taken);
      this.lastBoard = record.board;
    } else if (record.type === 'analyzed' || record.type === 'analysis-failed') {
      this.measurementsOf(record.board)[record.number - 1].outcome = record;
    } else if (record.type === 'voided') {
      this.measurementsOf(record.board)[record.number - 1].voided = record;
    }
  }

  private applyToRuns(record: JournalRecord): void {
    const index = this.runs.length;
    const run = this.runs.at(-1);
    if (record.type === 'run-started') {
      const { everyS, until, count, boards, timeMs: originMs } = record;
      const schedule = { everyS, until: until && { ...until }, count };
      this.runs.push({
        index,
        schedule,
        boards,
        originMs,
        underWay: false,
        ended: false,
        nextSlot: new Map(),
        baselines: new Map(),
        recoveries: 0,
        checked: false,
      });
    }
    if (run && record.type === 'checked') run.checked = true;
    if (!run || run.ended) return;
    switch (record.type) {
      case 'run-ended':
        run.ended = true;
        break;
      case 'clock-stepped':
        run.originMs += record.byMs;
        if (run.schedule.until) run.schedule.until.timeMs += record.byMs;
        break;
      case 'recovered':
        run.recoveries++;
        break;
      case 'missed':
        run.nextSlot.set(record.board, record.slot + record.slots);
        break;
      case 'swept':
        if (record.slot !== undefined) run.nextSlot.set(record.board, record.slot + 1);
        break;
      case 'voided':
        if (run.baselines.get(record.board) === this.measurementsOf(record.board)[record.number - 1].swept.file)
          run.baselines.delete(record.board);
        break;
      case 'analyzed': {
        const { swept } = this.measurementsOf(record.board)[record.number - 1];
        if (swept.run !== run.index) break;
        run.underWay = true;
        if (record.flags.length === 0 && !run.baselines.has(record.board)) run.baselines.set(record.board, swept.file);
        break;
      }
      default:
    }
  }
}
