import { entriesOf } from '../base/tables.js';
import { formatFrequency, formatFrequencyRange, formatNumber, formatPercent } from '../text/display.js';
import { frequenciesWhere } from '../text/frequency-ranges.js';
import { EPS0_F_PER_M } from '../base/constants.js';
import { indicesWhere } from '../math/points.js';
import { median } from '../math/statistics.js';
import { finding, type FindingCode, type Finding } from '../base/findings/findings.js';
import { skinDepthM } from '../lines/copper.js';
import type { Settings } from './settings.js';
import type { MaterialResult, Exclusion, Series } from './types.js';

const MAX_MODEL_ERROR = { db: 0.5, deg: 5 };
/** Copper at −65 °C, the coldest that laminates are tested at. Silver has 63 MS/m. */
const MAX_CONDUCTIVITY_S_PER_M = 90e6;
const MAX_LAMINATE_DK = 13;
const MAX_LAMINATE_DF = 0.05;
/** Four times the paper's, which is itself high. */
const MAX_LAMINATE_SIGMA_S_PER_M = 5e-3;
const MIN_FLAT_LOSS_DB = 0.2;
const MAX_DK_RISE = 0.01;
const MAX_IMPEDANCE_DISAGREEMENT = 0.1;

const EXCLUSION_CAUSES: Record<Exclusion, string> = {
  'noise-floor': 'lost in noise. A narrower IF bandwidth or a line of another length would help',
  'higher-mode': 'above the frequency at which a higher mode can travel on this line',
  resonance: 'off the smooth curve of a line, as at a resonance of a via, a launch or the planes',
  'ill-conditioned': "where the calibration's line is near a multiple of 180°, so that TRL is unreliable",
};

export function exclusionFindings(frequencyHz: Float64Array, exclusions: (string | null)[]): Finding[] {
  const counts = new Map<string, number>();
  for (const exclusion of exclusions) if (exclusion !== null) counts.set(exclusion, (counts.get(exclusion) ?? 0) + 1);
  return entriesOf(EXCLUSION_CAUSES).flatMap(([code, cause]) => {
    const count = counts.get(code);
    if (count === undefined) return [];
    const where = frequenciesWhere(frequencyHz, (i) => exclusions[i] === code);
    const verdict = count === 1 ? 'is left out: it is' : 'are left out: they are';
    return finding(code, `${count} of ${exclusions.length} points (${where}) ${verdict} ${cause}.`);
  });
}

/** The median of a series over a few usable points, `share` of the way from the lowest usable frequency to the highest. */
function typicalAt(
  { frequencyHz, flags: exclusions }: MaterialResult,
  series: Series,
  share: number,
): { hz: number; value: number } {
  const [first, last] = [exclusions.indexOf(null), exclusions.lastIndexOf(null)];
  const wantedHz = frequencyHz[first] + share * (frequencyHz[last] - frequencyHz[first]);
  let centre = first;
  while (centre < last && (frequencyHz[centre] < wantedHz || exclusions[centre] !== null)) centre++;
  const near = [-2, -1, 0, 1, 2].map((step) => centre + step).filter((i) => exclusions[i] === null);
  return { hz: median(near.map((i) => frequencyHz[i])), value: median(near.map((i) => series[i] ?? NaN)) };
}

type Check = (result: MaterialResult, settings: Settings) => string | false;

const CHECKS: Partial<Record<FindingCode, Check>> = {
  'split-estimated': (_, { crossSection }) =>
    !crossSection &&
    "With no cross-section, the split of loss between copper and dielectric is a model's estimate, and so are Dk and " +
      'Df. On microstrip they are effective values that include the air. Give the width, thickness and spacing or ' +
      'height to compute the split.',

  'skin-depth'({ frequencyHz, flags: exclusions }, { crossSection, conductivitySPerM, conductor }) {
    if (!crossSection || conductor === 'field') return false;
    const thin = frequencyHz.findLast(
      (f, i) => exclusions[i] === null && skinDepthM(f, conductivitySPerM) > crossSection.thicknessM / 3,
    );
    return (
      thin !== undefined &&
      `Up to ${formatFrequency(thin)} the skin depth exceeds a third of the trace's thickness, so the copper model, ` +
        'and with it Dk and Df, is unreliable there. Start the band higher.'
    );
  },

  'negative-df'({ frequencyHz, df, dfUncertainty }) {
    const isNegative = (i: number): boolean => (df[i] ?? 0) < -Math.max(dfUncertainty[i] ?? 0, 1e-6);
    // A few points in a hundred leave their interval by chance.
    return (
      indicesWhere(df.length, isNegative).length > 0.05 * df.length &&
      `Df is below zero at ${frequenciesWhere(frequencyHz, isNegative)}: the copper alone would lose more than was ` +
        'measured. Check the cross-section, conductivity, roughness and calibration.'
    );
  },

  'dk-rises'(result) {
    const [middle, top] = [0.25, 1].map((share) => typicalAt(result, result.dk, share));
    const { noise, dispersion, roughness } = result.uncertaintyBudget.dk;
    // A foil that is smoother than stated has less inductance, most of all at the lower frequency.
    const ofFoil = typicalAt(result, roughness, 0.25).value - typicalAt(result, roughness, 1).value;
    const explained =
      2 * typicalAt(result, noise, 0.25).value + (dispersion ? typicalAt(result, dispersion, 1).value : 0) + ofFoil;
    const rise = top.value / middle.value - 1;
    return (
      top.hz > 2 * middle.hz &&
      rise > MAX_DK_RISE &&
      top.value - middle.value > explained &&
      `Dk rises by ${formatPercent(rise)} from ${formatFrequencyRange(middle.hz, top.hz, 2)}, which no ` +
        "laminate's does, so the Debye and wideband models do not hold. A microstrip's effective Dk rises so: give " +
        'its cross-section, or check it.'
    );
  },

  'flat-loss'(result) {
    // At the very bottom, such a loss outweighs the phase and Df means nothing.
    const [bottom, top] = [0.01, 1].map((share) => typicalAt(result, result.df, share));
    const lossDb = typicalAt(result, result.loss.dielectricDb, 0.01).value;
    const sigmaSPerM = 2 * Math.PI * bottom.hz * EPS0_F_PER_M * result.wideband.dkAt1GHz * bottom.value;
    return (
      bottom.value > Math.max(MAX_LAMINATE_DF, 2 * top.value) &&
      sigmaSPerM > MAX_LAMINATE_SIGMA_S_PER_M &&
      lossDb > MIN_FLAT_LOSS_DB &&
      `At ${formatFrequency(bottom.hz, 2)} the line loses ${formatNumber(lossDb, 2)} dB more than its copper explains, ` +
        `which makes a Df of ${formatNumber(bottom.value, 2)}. A poor contact, an attenuator or an old calibration ` +
        'adds such a loss, and it counts as Df at every frequency.'
    );
  },

  'implausible-conductivity': (_, { conductivitySPerM, crossSection }) =>
    crossSection !== undefined &&
    conductivitySPerM > MAX_CONDUCTIVITY_S_PER_M &&
    `No metal has a conductivity of ${formatNumber(conductivitySPerM / 1e6, 3)} MS/m at room temperature; copper has 58. ` +
      'The loss that the copper really has then counts as Df.',

  'implausible-dk': ({ wideband }) =>
    wideband.dkAt1GHz > MAX_LAMINATE_DK &&
    `A Dk of ${formatNumber(wideband.dkAt1GHz, 3)} is above that of usual laminates. Check the length and its unit.`,

  'impedance-mismatch': ({ impedance: { geometryOhms, measuredOhms } }) =>
    geometryOhms !== null &&
    measuredOhms !== null &&
    Math.abs(measuredOhms / geometryOhms - 1) > MAX_IMPEDANCE_DISAGREEMENT &&
    `The line measures ${measuredOhms.toFixed(1)} Ω, but its cross-section gives ${geometryOhms.toFixed(1)} Ω. ` +
      'Check the cross-section and the length: the copper loss, and so Df, rests on them.',

  'model-error': ({ modelError: { maxDb, maxDeg } }, { terms, conductor }) =>
    (maxDb > MAX_MODEL_ERROR.db || maxDeg > MAX_MODEL_ERROR.deg) &&
    `The fitted model misses the measured S21 by up to ${formatNumber(maxDb, 2)} dB and ${formatNumber(maxDeg, 2)}°. ` +
      (terms === 'auto'
        ? 'Narrow'
        : `A band this wide may need more than ${terms} Debye ${terms === 1 ? 'term' : 'terms'}: set the terms to "auto". If that does no better, narrow`) +
      ' the band, or check the cross-section and roughness.' +
      (conductor === 'paper'
        ? " The paper's model leaves out the copper's inductance, which no Debye model can follow."
        : ''),
};

/** The doubts that a finished result raises about itself. */
export function resultFindings(result: MaterialResult, settings: Settings): Finding[] {
  return entriesOf(CHECKS).flatMap(([code, check]) => {
    const message = check(result, settings);
    return message === false ? [] : finding(code, message);
  });
}
