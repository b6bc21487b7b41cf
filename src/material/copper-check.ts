import { COPPER_CONDUCTIVITY_S_PER_M } from '../base/constants.js';
import { finding, type Finding } from '../base/findings/findings.js';
import { widebandShape } from '../fitting/wideband.js';
import { PLATINGS, possibleFoils } from '../lines/foil.js';
import type { Roughness } from '../lines/types.js';
import { at, complex, div, ONE, scale, sub, type Complex } from '../math/complex.js';
import { NormalEquations } from '../math/normal-equations.js';
import { indicesWhere, pick } from '../math/points.js';
import { formatFrequency, formatNumber } from '../text/display.js';
import { extract } from './extraction.js';
import { pickGamma, type GammaSweep } from './gamma-sweep.js';
import type { Settings } from './settings.js';

/** Copper shows as a Df that falls with √f. Below this band so does leakage, and above it so does roughness. */
const BAND_HZ = { from: 0.19e9, to: 10e9 };
const MAX_START_HZ = 0.55e9;
const MIN_RATIO_OF_FREQUENCIES = 8;
const POINTS_PER_DECADE = 20;
/** The usual tolerances of a cross-section and its conductivity move the copper's loss by half of this. */
const MAX_COPPER_ERROR = 0.25;
/** A real laminate's Df departs from the wideband model too, at the bottom of a band by up to this share of it. */
const MAX_LAMINATE_DEPARTURE = 0.75;
const MIN_DF_SHIFT = 0.002;
/** Other copper explains the data if what it leaves is less than this share of its own loss. */
const MAX_UNEXPLAINED = 0.2;
/** Relaxations that can follow any laminate across the band. What they leave is noise, or a calibration's ripple. */
const RELAXATIONS_HZ = [0.3e9, 1e9, 3e9, 10e9];
const STEP = 1e-4;

interface CopperFit {
  /** The copper's loss over that which was stated, less one. */
  excess: number;
  /** How far `excess` would move if all the smooth misfit had the shape of copper, with three standard errors of the rest. */
  ambiguity: number;
  /** The stated copper, as a Df at the lowest frequency. */
  copperDf: number;
  laminateDf: number;
  /** As a Df at the lowest frequency. */
  leakDf: number;
}

function evenInLog(frequencyHz: Float64Array): number[] {
  const cell = (i: number): number => Math.floor(POINTS_PER_DECADE * Math.log10(frequencyHz[i]));
  const inBand = indicesWhere(
    frequencyHz.length,
    (i) => frequencyHz[i] >= BAND_HZ.from && frequencyHz[i] <= BAND_HZ.to,
  );
  return inBand.filter((i, place) => place === 0 || cell(i) !== cell(i - 1));
}

/** The extracted ε as a wideband laminate, and some more or less of the stated copper. */
function fitCopper(sweep: GammaSweep, dfNoise: Float64Array, settings: Settings): CopperFit {
  const { eps } = extract(sweep, settings);
  // Copper's loss goes with 1/√σ.
  const better = { ...settings, conductivitySPerM: settings.conductivitySPerM * (1 + 2 * STEP) };
  const leavingCopperIn = extract(sweep, better).eps;
  const copperAt = (i: number): Complex => scale(sub(at(leavingCopperIn, i), at(eps, i)), 1 / STEP);
  const [equations, flexible] = [new NormalEquations(4), new NormalEquations(4 + RELAXATIONS_HZ.length)];
  sweep.frequencyHz.forEach((hz, i) => {
    // The last shape is that of a leaky laminate, and of a contact's resistance.
    const shapes = [copperAt(i), ONE, widebandShape(hz), complex(0, -BAND_HZ.from / hz)];
    const relaxations = RELAXATIONS_HZ.map((cornerHz) => div(ONE, complex(1, hz / cornerHz)));
    const weight = 1 / (dfNoise[i] ** 2 + MIN_DF_SHIFT ** 2);
    equations.addComplex(shapes, at(eps, i), weight);
    flexible.addComplex([...shapes, ...relaxations], at(eps, i), weight);
  });
  const [excess, dk, loss, leak] = equations.solve();
  const rough = Math.min(flexible.residualSquares(), equations.residualSquares());
  const chance = Math.min(rough, (3 ** 2 * rough) / (2 * sweep.frequencyHz.length));
  const ambiguity = Math.sqrt((equations.residualSquares() - rough + chance) * equations.variance(0));
  const leakDf = (leak * BAND_HZ.from) / sweep.frequencyHz[0] / dk;
  return { excess, ambiguity, copperDf: -copperAt(0).im / dk, laminateDf: Math.max(0, loss / dk), leakDf };
}

/** In poor copper the current reaches the middle of the trace, which is another shape. So fit again, from nearer by. */
function fitPoorCopper(sweep: GammaSweep, dfNoise: Float64Array, settings: Settings): CopperFit {
  const first = fitCopper(sweep, dfNoise, settings);
  if (!(first.excess > MAX_COPPER_ERROR)) return first;
  const factor = 1 + first.excess;
  const second = fitCopper(sweep, dfNoise, {
    ...settings,
    conductivitySPerM: settings.conductivitySPerM / factor ** 2,
  });
  if (!(factor * second.ambiguity < first.ambiguity)) return first;
  const [excess, ambiguity] = [factor * (1 + second.excess) - 1, factor * second.ambiguity];
  return { ...second, excess, ambiguity, copperDf: first.copperDf };
}

/**
 * Whether the line has far more or less copper loss than its cross-section and conductivity give. Some odd laminate
 * could make up any difference, so this speaks only where other copper leaves an ordinary one, or where the stated
 * conductivity is the odd thing.
 */
export function checkCopper(whole: GammaSweep, dfNoise: Float64Array, settings: Settings): Finding[] {
  const points = evenInLog(whole.frequencyHz);
  const sweep = pickGamma(whole, points);
  const [bottomHz, topHz] = [sweep.frequencyHz[0], sweep.frequencyHz[points.length - 1]];
  if (!settings.crossSection || !(bottomHz <= MAX_START_HZ && topHz >= MIN_RATIO_OF_FREQUENCIES * bottomHz)) return [];

  const { excess, ambiguity, copperDf, laminateDf, leakDf } = fitPoorCopper(sweep, pick(dfNoise, points), settings);
  const clearExcess = Math.abs(excess) - ambiguity;
  // In a thin trace the copper has a leak's shape. What only cancels a leak below zero explains nothing.
  const shiftDf = clearExcess * copperDf + (excess > 0 ? Math.min(0, leakDf) : 0);
  const explainsAll =
    clearExcess > MAX_COPPER_ERROR &&
    ambiguity < MAX_UNEXPLAINED * (1 + excess) &&
    shiftDf > MIN_DF_SHIFT + MAX_LAMINATE_DEPARTURE * laminateDf;
  const statedTooPoor = excess < -MAX_COPPER_ERROR && settings.conductivitySPerM < COPPER_CONDUCTIVITY_S_PER_M / 3;
  if (!explainsAll && !statedTooPoor) return [];
  // A thick plating is poorer copper, and has a finding of its own.
  if (excess > 0 && settings.finish && PLATINGS[settings.finish]) return [];
  // A foil that is known only roughly, or not at all, can pass for other copper.
  const explains = (roughness: Roughness): boolean => {
    const other = fitCopper(sweep, pick(dfNoise, points), { ...settings, roughness });
    return Math.abs(other.excess) < MAX_COPPER_ERROR && other.ambiguity < ambiguity;
  };
  if (possibleFoils(settings).some(explains)) return [];
  const stated = `a conductivity of ${formatNumber(settings.conductivitySPerM / 1e6, 3)} MS/m`;
  const message =
    clearExcess > 0
      ? `From ${formatFrequency(bottomHz, 2)} up, the line behaves as if its copper had far ${excess > 0 ? 'more' : 'less'} loss than ` +
        `its cross-section and ${stated} give. Df is then too ${excess > 0 ? 'high' : 'low'}. Check both, and their units.`
      : `The line does not confirm ${stated}, which is under a third of copper's: better copper fits it as well. ` +
        'If the trace is copper, Df is too low. Check the conductivity and its unit.';
  return [finding('copper-mismatch', message)];
}
