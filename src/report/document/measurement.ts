import type { Verdict } from '../../checks/verdict.js';

/** A limit on one quantity at one frequency. */
export interface ReportLimit {
  /** `loss` is in dB over the board's length, and `deltaL` is the fitted loss in dB per inch. */
  quantity: 'dk' | 'df' | 'loss' | 'deltaL';
  /** Where it applies. */
  frequencyHz: number;
  /** The lowest value that passes. */
  min?: number;
  /** The highest value that passes. */
  max?: number;
}

/** A limit beside the measured value. */
export interface ReportLimitCheck extends ReportLimit {
  /** `null` where the result has no usable value at that frequency, which fails. */
  value: number | null;
  /** Whether the value itself is within the limit. */
  passed: boolean;
  /** Half-width of the value's 95 % interval. */
  uncertainty?: number | null;
  /** Whether that interval reaches to both sides of the limit. */
  straddles?: boolean;
  /** Set where a Df limit lies between this, the result's `dfFloor`, and the value: the laminate may be on either side. */
  floor?: number;
  /** Set with `floor`, or where it straddles and the bench file asks for that. It then neither passes nor fails the board. */
  undecided?: boolean;
}

/** A result at one frequency, with the half-widths of the 95 % intervals. `null` where it has no usable value. */
export interface QuotedValues {
  frequencyHz: number;
  dk: number | null;
  dkUncertainty: number | null;
  df: number | null;
  dfUncertainty: number | null;
  /** Over the board's length. */
  lossDb: number | null;
  lossUncertaintyDb: number | null;
  dbPerInch: number | null;
}

/** Why a measurement is in no mean. `retested`: a later, unflagged one of its specimen stands for it. */
export type LeftOut = 'void' | 'flagged' | 'other-settings' | 'retested';

/** One measurement, as it stands by the whole journal. */
export interface ListedMeasurement {
  board: string;
  /** Among the board's measurements, from 1. */
  number: number;
  /** Of the sweep, since the Unix epoch. */
  timeMs: number;
  /** The specimen's. */
  serial: string | null;
  lot: string | null;
  note: string | null;
  /** The number of the same specimen's measurement before this one. */
  retestOf: number | null;
  verdict: Verdict | 'void';
  /** The codes of the findings that put it in doubt, a later failed check included. */
  flagged: string[];
  /** Why it is void, or has no result. */
  reason: string | null;
  /** It came from linkpath's simulator. */
  simulated: boolean;
  /** A digest of the settings that its numbers depend on; `null` without a result. */
  settings: string | null;
  /** `null` if it counts in its board's means. */
  leftOut: LeftOut | null;
  /** At every quoted frequency, rising. */
  quoted: QuotedValues[];
  limits: ReportLimitCheck[];
}

/** Such as `"coupon" #7, serial A12`. */
export const nameOfMeasurement = ({ board, number, serial }: ListedMeasurement): string =>
  `"${board}" #${number}${serial === null ? '' : ` (serial ${serial})`}`;

/** The one that a board or a specimen is shown by: the latest that is not flagged, else the latest with a result. */
export function representativeOf<Each extends ListedMeasurement>(measurements: readonly Each[]): Each | undefined {
  const standing = measurements.filter(({ verdict, reason }) => verdict !== 'void' && reason === null);
  return standing.findLast(({ flagged }) => flagged.length === 0) ?? standing.at(-1);
}

export const verdictsOf = (measurements: readonly Pick<ListedMeasurement, 'verdict'>[]): Verdict[] =>
  measurements.map(({ verdict }) => verdict).filter((verdict) => verdict !== 'void');

export const quoteAt = ({ quoted }: ListedMeasurement, hz: number | null | undefined): QuotedValues | undefined =>
  quoted.find(({ frequencyHz }) => frequencyHz === hz);

/** At 10 GHz, where data sheets quote, or else as near as was measured. */
export function usualQuote({ quoted }: ListedMeasurement): QuotedValues | undefined {
  const distance = ({ frequencyHz }: QuotedValues): number => Math.abs(Math.log(frequencyHz / 10e9));
  return quoted.filter(({ dk }) => dk !== null).sort((a, b) => distance(a) - distance(b))[0];
}
