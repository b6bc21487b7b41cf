import { finding, type Finding } from '../base/findings/findings.js';
import type { KitPropagation } from '../calibration/kit-propagation.js';
import { mean, median } from '../math/statistics.js';
import { formatLength, formatNumber, formatPercent } from '../text/display.js';
import type { GammaSweep } from './gamma-sweep.js';
import type { Tolerances } from './types.js';

/** Four launches, each 10 fF rms from the others, shift a delay by 0.5 ps rms. This is three times that. */
const LAUNCH_DELAY_S = 1.5e-12;
/** What connections and launches do to the loss of a kit's line, at three standard deviations. */
const CONNECTION_LOSS_NP = 0.006;
/** Etching, foil and resin content move the loss of lines on one panel by less than this share. */
const PANEL_LOSS_SPREAD = 0.25;
/** From 95 % to three standard deviations. */
const TOLERANCE_TO_LIMIT = 1.5;
/** From launch to launch, of a thru whose own length is not stated. */
const USUAL_THRU_M = 25.4e-3;

/** A board beside the lines of the kit that de-embedded it. */
export interface KitMatch {
  findings: Finding[];
  /**
   * De-embedding takes the thru's trace off the board, not the board's own. These are the 95 % half-widths that this
   * leaves in the board's α and β, as shares of them.
   */
  alphaShare: number;
  betaShare: number;
}

function pointsInCommon({ points }: KitPropagation, { frequencyHz, gamma }: GammaSweep) {
  return points.flatMap((kit) => {
    const i = frequencyHz.findIndex((hz) => Math.abs(hz / kit.frequencyHz - 1) < 1e-6);
    return i < 0 ? [] : { kit, alphaNpPerM: gamma.re[i], betaRadPerM: gamma.im[i] };
  });
}

function describeDelay(ratio: number, { thruLengthM }: KitPropagation, lengthM: number, limit: number): string {
  const likeKitM = ratio * lengthM;
  const includesThru = thruLengthM > 0 && Math.abs(likeKitM / (lengthM - thruLengthM) - 1) <= limit;
  const remedy = includesThru
    ? `The length seems to include the thru's ${formatLength(thruLengthM)}: give ${formatLength(lengthM - thruLengthM)}, the length between the reference planes.`
    : "Either its length is wrong, or it is not on the kit's laminate. Both put Dk off.";
  return (
    `Per length, the board has ${formatPercent(Math.abs(ratio - 1))} ${ratio > 1 ? 'more' : 'less'} delay than ` +
    `the kit's lines, as if it were ${formatLength(likeKitM)} long and not ${formatLength(lengthM)}. ${remedy}`
  );
}

/** Holds the usable points of a board against the kit's longest line. */
export function compareWithKit(
  kit: KitPropagation,
  board: GammaSweep,
  { lengthM: lengthToleranceM, panelDk = 0 }: Tolerances,
): KitMatch {
  const common = pointsInCommon(kit, board);
  const thruShare = (kit.thruLengthM || USUAL_THRU_M) / board.lengthM;
  // Between two lines, and delay goes with √Dk.
  const panelDelaySpread = (Math.SQRT2 * panelDk) / 2;
  if (common.length === 0) return { findings: [], alphaShare: 0, betaShare: thruShare * panelDelaySpread };

  const delayRatio = median(common.map((point) => point.betaRadPerM / point.kit.betaRadPerM));
  const delaySPerM = median(common.map(({ kit }) => kit.betaRadPerM / (2 * Math.PI * kit.frequencyHz)));
  const lengthErrorM = Math.hypot(TOLERANCE_TO_LIMIT * lengthToleranceM, LAUNCH_DELAY_S / delaySPerM);
  const delayLimit = Math.hypot(
    TOLERANCE_TO_LIMIT * panelDelaySpread,
    lengthErrorM / kit.lengthM,
    lengthErrorM / board.lengthM,
  );

  // Launches and switch error make a short line's loss ripple along frequency, which a mean takes out.
  const kitAlpha = mean(common.map(({ kit }) => kit.alphaNpPerM));
  const boardAlpha = mean(common.map(({ alphaNpPerM }) => alphaNpPerM));
  const kitScatter = median(
    common.map((point) => Math.abs(point.kit.alphaNpPerM - (point.alphaNpPerM * kitAlpha) / boardAlpha)),
  );
  const lossError = Math.hypot(CONNECTION_LOSS_NP / Math.min(kit.lengthM, board.lengthM), 3 * kitScatter);
  const lossLimit = Math.hypot(PANEL_LOSS_SPREAD * Math.min(kitAlpha, boardAlpha), lossError);
  const lossDifference = Math.abs(boardAlpha - kitAlpha);

  const findings: Finding[] = [];
  if (Math.abs(delayRatio - 1) > delayLimit) {
    findings.push(finding('kit-differs', describeDelay(delayRatio, kit, board.lengthM, delayLimit)));
  } else if (lossDifference > lossLimit) {
    const message =
      `Per length, the board loses ${formatNumber(boardAlpha / kitAlpha, 2)} times as much as the kit's lines. Either ` +
      "it is not on the kit's laminate, or a contact is poor. Both put Df off.";
    findings.push(finding('kit-differs', message));
  }
  const clearLossDifference = Math.sqrt(Math.max(0, lossDifference ** 2 - (lossError / 3) ** 2));
  return {
    findings,
    alphaShare: (thruShare * clearLossDifference) / Math.max(boardAlpha, lossError),
    // The thru may lie on the far side of the kit's line from the board.
    betaShare: thruShare * Math.max(panelDelaySpread, Math.abs(delayRatio - 1) + panelDelaySpread / 2),
  };
}
