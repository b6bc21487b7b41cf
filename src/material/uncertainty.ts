import { NormalEquations } from '../fitting/normal-equations.js';
import type { ComplexArray } from '../rf/complex.js';
import { DB_PER_NEPER, DEG_PER_RAD } from '../rf/constants.js';
import { acrossBlocks } from './blocks.js';
import { resized, spacingOf } from './cross-section.js';
import { extract, permittivityOf, type Extraction } from './extraction.js';
import { lineModel, type LineSettings } from './line-model.js';
import type { Settings } from './settings.js';
import type { GammaSweep } from './sweep.js';
import type { UncertaintyBudget } from './types.js';

export type Source = keyof UncertaintyBudget;
export const SOURCES: readonly Source[] = ['noise', 'length', 'crossSection', 'conductivity', 'roughness'];

/** ε with one input moved a little, and the factor that takes that move to the input's 95 % half-width. */
interface Nudge {
  eps: ComplexArray;
  factorAt: (index: number) => number;
}

export interface Evidence {
  sweep: GammaSweep;
  extraction: Extraction;
  /** γl less a smooth curve. */
  residual: ComplexArray;
  /** The tolerance of `sweep.lengthM` over that of one line. */
  lengthToleranceFactor: number;
  /** What launches left in the data reflect, at each point. */
  launchReflection?: Float64Array;
}

const STEP = 1e-5;
/** Launches turn phase errors into amplitude errors by their reflection, which for 85 fF is f over this. */
const FULL_LEAK_HZ = 75e9;

/** The 95 % half-width of the scatter of `residual`, block by block around a parabola. */
function scatterOf(frequencyHz: Float64Array, residual: Float64Array): Float64Array {
  return acrossBlocks(residual.length, Math.max(24, residual.length / 40), (start, end) => {
    const terms = Math.min(3, Math.floor((end - start) / 6));
    const equations = new NormalEquations(terms);
    for (let i = start; i < end; i++) {
      const x = (frequencyHz[i] - frequencyHz[start]) / (frequencyHz[end - 1] - frequencyHz[start]);
      equations.add([1, x, x * x], residual[i]);
    }
    const freedom = end - start - terms;
    const studentT = 1.96 + 2.37 / freedom + 3.3 / freedom ** 2;
    return studentT * Math.sqrt(equations.residualSquares() / freedom);
  });
}

/** Scatter shows in the data. A connection's error is smooth and does not, so it comes from the tolerances. */
function noiseNudges({ sweep, extraction, residual, launchReflection }: Evidence, { tolerances }: Settings): Nudge[] {
  const { frequencyHz, gamma, lengthM } = sweep;
  const phaseAt = (i: number): number =>
    Math.hypot(
      (tolerances.repeatabilityDegPerGHz * frequencyHz[i]) / 1e9 / DEG_PER_RAD,
      2 * (launchReflection?.[i] ?? 0),
    );
  const amplitudeAt = (i: number): number =>
    Math.hypot(tolerances.repeatabilityDb / DB_PER_NEPER, phaseAt(i) * Math.min(1, frequencyHz[i] / FULL_LEAK_HZ));

  // Noise in S21 counts for more as the line takes more of the signal.
  const growth = gamma.re.map((alpha) => Math.exp(alpha * lengthM));
  return (['re', 'im'] as const).map((part) => {
    const smoothAt = part === 're' ? amplitudeAt : phaseAt;
    const scatter = scatterOf(
      frequencyHz,
      residual[part].map((value, i) => value / growth[i]),
    );
    const moved = { ...gamma, [part]: gamma[part].map((value, i) => value + STEP * gamma.im[i]) };
    return {
      eps: permittivityOf(extraction.line, { ...sweep, gamma: moved }),
      factorAt: (i) => Math.hypot(scatter[i] * growth[i], smoothAt(i)) / (STEP * gamma.im[i] * lengthM),
    };
  });
}

function nudgesOf(evidence: Evidence, settings: Settings): Record<Source, Nudge[]> {
  const { sweep, extraction } = evidence;
  const { crossSection: section, conductivitySPerM, roughness, tolerances } = settings;
  const nudge = (eps: ComplexArray, fraction: number): Nudge => ({ eps, factorAt: () => fraction / STEP });
  const changing = (change: LineSettings, fraction: number): Nudge =>
    nudge(extract(sweep, { ...settings, ...change }).eps, fraction);

  const crossSection: Nudge[] = [];
  if (section) {
    const sizes = { widthM: section.widthM, thicknessM: section.thicknessM, spacingM: spacingOf(section) };
    for (const key of ['widthM', 'thicknessM', 'spacingM'] as const) {
      const moved = resized(section, { [key]: STEP * sizes[key] });
      crossSection.push(changing({ crossSection: moved }, tolerances[key] / sizes[key]));
    }
  } else if (extraction.kappaFit) {
    const { kappa, ambiguity } = extraction.kappaFit;
    crossSection.push(nudge(permittivityOf(lineModel(settings, kappa + STEP), sweep), ambiguity));
  }

  const stretch = (values: Float64Array): Float64Array => values.map((value) => value * (1 + STEP));
  const stretched = { ...sweep, gamma: { re: stretch(sweep.gamma.re), im: stretch(sweep.gamma.im) } };
  const lengthFraction = (evidence.lengthToleranceFactor * tolerances.lengthM) / sweep.lengthM;
  const rougher = roughness && { ...roughness, surfaceRatio: roughness.surfaceRatio * (1 + STEP) };
  return {
    noise: noiseNudges(evidence, settings),
    length: [nudge(permittivityOf(extraction.line, stretched), lengthFraction)],
    crossSection,
    // Smooth copper's conductivity is already inside κ.
    conductivity:
      section || roughness
        ? [changing({ conductivitySPerM: conductivitySPerM * (1 + STEP) }, tolerances.conductivity)]
        : [],
    roughness: rougher ? [changing({ roughness: rougher }, tolerances.roughness)] : [],
  };
}

export type HalfWidths = Record<Source | 'total', Float64Array>;

/** First-order 95 % half-widths of Dk and Df at each point, by source. */
export function uncertaintyOf(evidence: Evidence, settings: Settings): { dk: HalfWidths; df: HalfWidths } {
  const nudges = nudgesOf(evidence, settings);
  const { eps } = evidence.extraction;
  const halfWidths = (quantity: (eps: ComplexArray, index: number) => number): HalfWidths => {
    const of = (list: Nudge[]): Float64Array =>
      eps.re.map((_, i) => {
        let squares = 0;
        for (const nudge of list) squares += ((quantity(nudge.eps, i) - quantity(eps, i)) * nudge.factorAt(i)) ** 2;
        return Math.sqrt(squares);
      });
    const parts = SOURCES.map((source) => [source, of(nudges[source])] as const);
    const total = eps.re.map((_, i) => Math.sqrt(parts.reduce((sum, [, part]) => sum + part[i] ** 2, 0)));
    return { ...Object.fromEntries(parts), total } as HalfWidths;
  };
  return { dk: halfWidths(({ re }, i) => re[i]), df: halfWidths(({ re, im }, i) => im[i] / re[i]) };
}
