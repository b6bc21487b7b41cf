export { readNetwork, readOnePort, readTwoPort, parseNetwork, parseTwoPort } from './formats/network-file.js';
export type { OnePortFile, TwoPortFile, TwoPortOptions } from './formats/network-file.js';
export { formatTouchstone, type TouchstoneOptions } from './formats/touchstone-writer.js';
export { readMaterialTable, type MaterialTable, type MaterialTableOptions } from './formats/material-table.js';
export { parseFirstTier } from './formats/first-tier-file.js';
export { exportMaterial, type ExportedFile, type ExportOptions, type Solver } from './formats/solvers/export.js';

export type { Complex, ComplexArray } from './rf/complex.js';
export type { SwitchTerms, TwelveTerms } from './rf/error-terms.js';
export { parameterOf, type Network } from './rf/network.js';
export type { TwoPort } from './rf/two-port.js';

export { solveCalibration } from './calibration/solve.js';
export { deembed, formatDeembedded, type DeembeddedDevice, type DeembedOptions } from './calibration/deembed.js';
export { designKit, type KitDesign, type KitRequest } from './calibration/kit-design.js';
export { propagationOfLine, propagationOfLines, type Propagation } from './calibration/propagation.js';
export type { Calibration, CalibrationOptions, MeasuredKit, MeasuredLine } from './calibration/types.js';

export { characterizeLine, characterizeLines } from './material/characterize.js';
export { formatResult, parseResult } from './material/result-file.js';
export { valueAt } from './material/value-at.js';
export type {
  CharacterizeOptions,
  CrossSection,
  MaterialResult,
  MeasurementContext,
  Roughness,
  Tolerances,
} from './material/types.js';

export { debyePermittivity } from './fitting/debye.js';
export { fitDebye } from './fitting/fit-debye.js';
export type { DebyeFit, DebyeModel, FitOptions } from './fitting/types.js';

export { renderReport } from './report/render.js';
export { reportOfResult } from './report/result-report.js';
export type { ReportData } from './report/types.js';

export { systemClock, type Clock } from './clock.js';
export { FakeClock } from './fake-clock.js';
export {
  CheckFailedError,
  InputError,
  InstrumentError,
  InterruptedError,
  LinkClosedError,
  LinkpathError,
  LinkTimeoutError,
  SettingsChangedError,
} from './errors.js';
export type { Warning } from './warning.js';
