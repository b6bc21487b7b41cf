import { M_PER_INCH } from '../../src/base/constants.js';
import { deltaLossAt } from '../../src/material/delta-l.js';
import { lossUncertaintyDb } from '../../src/material/loss-uncertainty.js';
import type { MaterialResult, Series } from '../../src/material/types.js';
import { valueAt } from '../../src/material/value-at.js';
import type { ReportLimitCheck } from '../../src/report/document/measurement.js';
import type { Board, Limit } from '../bench-file/types.js';

/** A limit of the bench file, and how the result stands to it. */
export type LimitCheck = ReportLimitCheck;

/** The limited value, and the half-width of its interval. */
function measuredFor(result: MaterialResult, { quantity, frequencyHz }: Limit): [number | null, number | null] {
  const at = (series: Series): number | null => valueAt(result, series, frequencyHz);
  if (quantity === 'loss') return [at(result.loss.measuredDb), at(lossUncertaintyDb(result))];
  if (quantity !== 'deltaL') return [at(result[quantity]), at(result[`${quantity}Uncertainty`])];
  const fitted = deltaLossAt(result, [frequencyHz]).at(0);
  if (!fitted) return [null, null];
  // The fit's own uncertainty is only its ripple. A connection's error is smooth, and the fit follows it.
  const smooth = ((at(lossUncertaintyDb(result)) ?? 0) * M_PER_INCH) / result.lengthM;
  return [fitted.dbPerInch, Math.hypot(smooth, (fitted.dbPerInch * fitted.uncertaintyPercent) / 100)];
}

/** The floor of Df, if the laminate could both meet and miss the limit between that and the measured value. */
function floorAcross(result: MaterialResult, limit: Limit, value: number | null): number | undefined {
  const { quantity, frequencyHz, min = -Infinity, max = Infinity } = limit;
  const floor = quantity === 'df' && result.dfFloor ? valueAt(result, result.dfFloor, frequencyHz) : null;
  if (floor === null || value === null) return undefined;
  return (floor < min && min <= value) || (floor <= max && max < value) ? floor : undefined;
}

export function checkLimits(result: MaterialResult, { limits, straddling }: Board): LimitCheck[] {
  return limits.map((limit) => {
    const { min = -Infinity, max = Infinity } = limit;
    const [value, uncertainty] = measuredFor(result, limit);
    const straddles = value !== null && [min, max].some((bound) => Math.abs(value - bound) < (uncertainty ?? 0));
    const floor = floorAcross(result, limit, value);
    return {
      ...limit,
      value,
      passed: value !== null && value >= min && value <= max,
      uncertainty,
      straddles,
      ...(floor !== undefined && { floor, undecided: true }),
      ...(straddles && straddling === 'in-doubt' && { undecided: true }),
    };
  });
}
