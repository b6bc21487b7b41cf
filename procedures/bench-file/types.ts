import type { AnalyzerFamily } from '../../drivers/common/model.js';
import type { CalibrationMethod, ReflectType } from '../../src/calibration/types.js';
import type { CharacterizeOptions } from '../../src/material/types.js';
import type { ReportLimit } from '../../src/report/document/measurement.js';

/** The TRL standards of one panel, as the bench file describes them. */
export interface Kit {
  name: string;
  /** Labels are the words printed on the kit. */
  thru: { label: string; lengthM: number };
  reflect: { label: string; type: ReflectType; offsetM?: number; onePortAtATime: boolean };
  /** Lengths are in the same measure as the thru's. */
  lines: { label: string; lengthM: number }[];
  /** Set if the kit was given as delays. Each length is then c·delay/√Dk at this Dk, and no true length. */
  assumedDk?: number;
  /** A lossy two-port with unlike ends, which gives the switch terms. */
  asymmetric?: { label: string };
}

/** The range that a board's Dk, Df or loss must lie in at one frequency. */
export type Limit = ReportLimit;

/** One length of line on a board that has no kit. */
export interface BoardLine {
  /** The words printed on the board. */
  label: string;
  /** Only the differences between a board's lines count. */
  lengthM: number;
  /** The switch position that holds it. */
  position?: string;
}

/** A board to be measured, as the bench file describes it. */
export interface Board {
  name: string;
  /** The kit on this board or its panel. Empty for a board that has `lines`. */
  kit: string;
  /** Between the reference planes. For a board that has `lines`, their largest difference. */
  lengthM: number;
  /** Two or more lengths of one line, which need no kit. */
  lines?: BoardLine[];
  /** Set where the lines are pairs: the analyzer's ports of near P and N, then far P and N, such as `1,3:2,4`. */
  pairs?: string;
  /** The switch position that holds it. */
  position?: string;
  /** Geometry, copper, tolerances and model. */
  analysis: CharacterizeOptions;
  limits: Limit[];
  /** What a value does whose interval reaches to both sides of a limit. By default it is only marked. */
  straddling?: 'mark' | 'in-doubt';
}

/** One route through the RF switch: the commands that select it, and the queries that confirm it. */
export interface RfSwitchPosition {
  name: string;
  commands: string[];
  readBack: { query: string; expect: string }[];
  /** Set where the position holds a check standard in place of a board: the name of the kit that calibrates it. */
  checkStandardKit?: string;
}

/** The RF switch between the analyzer and several boards. `settleS` is the wait after it has moved. */
export interface RfSwitch {
  resource: string;
  settleS: number;
  positions: RfSwitchPosition[];
}

/** An instrument that answers `query` with one number, which is stored with each measurement. */
export interface Sensor {
  name: string;
  resource: string;
  query: string;
  unit: string;
}

/** A checked `bench.yaml`, in SI units and with every default filled in. */
export interface Bench {
  operator?: string;
  /** Who measures, for certificates. */
  lab?: string;
  /** Whom for. */
  customer?: string;
  analyzer: {
    resource: string;
    /** `auto` takes the kit's asymmetric standard, else measured switch terms, else a coaxial first tier. */
    switchError: 'auto' | 'first-tier' | 'measured' | 'adopted' | 'asymmetric' | 'ignore';
    /** The two ports that the cables are on. Defaults to 1 and 2. With four, boards that have `lines` are pairs. */
    ports?: number[];
    /** Drives a model that is not listed as one of this family. */
    driver?: AnalyzerFamily;
    /** With false, the analyzer's state is neither saved nor put back. Defaults to true. */
    restore?: boolean;
  };
  bandEdgesHz: number[];
  /** `pointsPerBand` counts both edges; an edge that two bands share is swept once. */
  sweep: { pointsPerBand: number; ifBandwidthHz: number; powerDbm: number; averages: number };
  calibration: { method: CalibrationMethod; checkThru: boolean; maxAgeS: number; dkEstimate?: number };
  kits: Kit[];
  boards: Board[];
  rfSwitch?: RfSwitch;
  sensors: Sensor[];
  /** `notify` is a program and its arguments; no shell reads them. */
  run: { warmUpS: number; notify?: string[] };
  /** For `sim:` resources. `timeScale` is 1 for real sweep times and 0 for none. */
  simulator: { seed: number; timeScale: number; defaults?: 'lab' | 'shop-floor' };
}
