export type { BoardResult, LimitCheck } from './analysis.js';
export { parseBench } from './bench/parse.js';
export { benchTemplate } from './bench/template.js';
export type { Bench, Board, Kit } from './bench/types.js';
export type { CalibrationOutcome } from './calibrate/outcome.js';
export type { ProcedureEvent } from './events.js';
export {
  calibrate,
  measure,
  runOvernight,
  type CalibrateOptions,
  type MeasureOptions,
  type RunOptions,
} from './live.js';
export type { MeasurementOutcome } from './measure.js';
export type { Answer, BenchTask, Operator, Question } from './operator.js';
export type { RunSummary } from './overnight/summary.js';
export { reanalyze, type Reanalyzed, type ReanalyzeOptions } from './reanalyze.js';
export { replay, type ReplayOptions, type ReplayOutcome } from './replay.js';
export type { Station } from './station.js';
