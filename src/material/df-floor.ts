// How low Df could be, where the foil, the finish or the mask takes loss that the analysis books to the laminate.
import { finding, hasFinding, type Finding, type FindingCode } from '../base/findings/findings.js';
import { entriesOf } from '../base/tables.js';
import { KINDS, layoutOf, partsOf } from '../lines/cross-section.js';
import { solvedSection } from '../lines/field/solved-section.js';
import { NICKEL, platingOhms, PLATINGS, ROUGHEST_FOIL, type Plating } from '../lines/foil.js';
import { lineModel } from '../lines/line-model.js';
import type { CrossSection, Mask } from '../lines/types.js';
import { at, complex, complexArray, div, mul, ONE, scale, sqrt, sub, type Complex } from '../math/complex.js';
import { evenlySpread } from '../math/points.js';
import { median } from '../math/statistics.js';
import { formatFrequency, formatNumber, listOf } from '../text/display.js';
import type { Extraction } from './extraction.js';
import type { GammaSweep } from './gamma-sweep.js';
import { MAX_SAMPLES } from './line-checks.js';
import type { Settings } from './settings.js';
import type { MaterialResult } from './types.js';

const LOSSIEST_MASK: Mask = { thicknessM: 35e-6, dk: 4.2, df: 0.035 };
/** One that moves fewer points than this out of their interval does no more than chance. */
const MIN_MOVED_SHARE = 0.05;
/** Messages quote the point nearest to this, as data sheets do. */
const QUOTED_HZ = 10e9;

/** Each finding, and the loss that it leaves in Df. */
const LOSSES = {
  'roughness-ignored': "the foil's roughness",
  'mask-unstated': 'solder mask',
  'finish-unstated': 'plating',
  'finish-lossy': 'plating',
} satisfies Partial<Record<FindingCode, string>>;

/** Such as "the foil's roughness or plating". It is empty unless one of them could lower Df by more than its interval. */
export function lossesInDf({ warnings }: Pick<MaterialResult, 'warnings'>): string {
  const losses = entriesOf(LOSSES).flatMap(([code, words]) => (hasFinding(warnings, code) ? words : []));
  return listOf(losses, 'or');
}

/** With no cross-section it is none: the estimate of the copper's loss may be too high as well as too low. */
export const isDfUpperBound = (result: Pick<MaterialResult, 'dfFloor' | 'warnings' | 'settings'>): boolean =>
  Boolean(result.dfFloor && result.settings.crossSection) && lossesInDf(result) !== '';

/** What to suppose of the line, beyond its settings. */
interface Supposed {
  isRough?: boolean;
  plating?: Plating;
  isMasked?: boolean;
}

interface Unknown {
  supposed: Supposed;
  /** Given how far it could move the result, as the end of a sentence. */
  raise: (effect: string) => Finding;
}

function unknownsOf({ crossSection: section, roughness, foil, finish }: Settings): Unknown[] {
  const onSurface = section !== undefined && KINDS[section.kind].onSurface;
  const mask = section && partsOf(section).mask;
  const plating = finish && PLATINGS[finish];
  const bound = section ? ', and is an upper bound' : '';
  const unknowns: (Unknown | false | undefined)[] = [
    !roughness &&
      !foil && {
        supposed: { isRough: true },
        raise: (effect) =>
          finding(
            'roughness-ignored',
            `No foil was given, so Df includes the loss of the copper's roughness${bound}. The roughest ` +
              `common foil would ${effect}. As it stands, Df is the right value for a solver with smooth copper. For the ` +
              "laminate's own, give the foil's grade, its Rz or its Huray values.",
          ),
      },
    onSurface &&
      mask === undefined && {
        supposed: { isMasked: true },
        raise: (effect) =>
          finding(
            'mask-unstated',
            'The line was taken to have no solder mask. If it has one, Dk and Df include it, and are upper bounds: a ' +
              `thick, lossy mask would ${effect}. Give the mask, or state that there is none.`,
          ),
      },
    // Mask goes on before the finish, and keeps it off the trace.
    onSurface &&
      !finish &&
      typeof mask !== 'object' && {
        supposed: { plating: NICKEL },
        raise: (effect) =>
          finding(
            'finish-unstated',
            'No finish was given. If the trace is plated, Df includes that loss, and is an upper bound: the nickel of ' +
              `ENIG could ${effect}. Give the finish, which is "bare" if there is none.`,
          ),
      },
    plating && {
      supposed: { plating },
      raise: (effect) =>
        finding(
          'finish-lossy',
          `The ${plating.metal} of the "${finish}" finish adds a loss that differs too much between shops to be taken ` +
            `out, so Df includes it${bound}. It could ${effect}. For the laminate's own Df, measure a ` +
            'stripline or a trace without plating.',
        ),
    },
  ];
  return unknowns.filter((unknown) => typeof unknown === 'object');
}

/** R/Rs of the copper that a plating bath reaches. */
function exposedPerM(section: CrossSection): number {
  const hasSideGrounds = layoutOf(section).groundGapM !== undefined;
  return solvedSection(section).field.resistanceFactorPerM([
    'top',
    'sides',
    ...(hasSideGrounds ? (['grounds'] as const) : []),
  ]);
}

/** The laminate's ε at a point, if the line were as supposed. */
function permittivityIf(
  { isRough, plating, isMasked }: Supposed,
  sweep: GammaSweep,
  { line, kappa, eps }: Extraction,
  settings: Settings,
): (point: number) => Complex {
  const section = settings.crossSection;
  // With no cross-section, nothing limits the share of the loss that is the plating's.
  if (plating && !section) return (i) => complex(eps.re[i]);
  const model = isRough ? lineModel({ ...settings, roughness: ROUGHEST_FOIL }, kappa) : line;
  const platedPerM = plating && section ? exposedPerM(section) : 0;
  const [bare, coated] =
    isMasked && section
      ? [section, { ...section, mask: LOSSIEST_MASK }].map((each) => solvedSection(each).filling())
      : [];
  return (i) => {
    const f = sweep.frequencyHz[i];
    let gamma = at(sweep.gamma, i);
    if (plating) {
      // γ² = Z′Y′, and Z′ = γ·Zc loses the plating's part.
      const extra = scale(platingOhms(f, plating, settings.conductivitySPerM), platedPerM);
      gamma = mul(gamma, sqrt(sub(ONE, div(extra, mul(gamma, line.impedance(f, at(eps, i)))))));
    }
    const laminate = model.permittivity(f, gamma);
    return bare && coated ? coated.laminate(f, bare.effective(f, laminate)) : laminate;
  };
}

const dfOf = ({ re, im }: Complex): number => -im / re;

/** The half-widths of Dk and Df at the usable points. */
type Intervals = Record<'dk' | 'df', Float64Array>;

/** Judged by how far Df would move, and not by Df itself, which the same loss has raised. */
function findingOf(
  { raise }: Unknown,
  epsAt: (point: number) => Complex,
  { frequencyHz }: GammaSweep,
  { eps }: Extraction,
  intervals: Intervals,
): Finding[] {
  const points = evenlySpread(frequencyHz.length, MAX_SAMPLES);
  const moves = Array.from(points, (i) => {
    const supposed = epsAt(i);
    return { i, dk: eps.re[i] - supposed.re, df: dfOf(at(eps, i)) - dfOf(supposed) };
  });
  const moved = moves.filter(({ i, df }) => df > intervals.df[i]);
  if (moved.length <= MIN_MOVED_SHARE * moves.length) return [];
  const distance = (i: number): number => Math.abs(frequencyHz[i] - QUOTED_HZ);
  const near = moved.sort((a, b) => distance(a.i) - distance(b.i)).slice(0, 3);
  const [dk, df] = (['dk', 'df'] as const).map((name) => median(near.map((move) => move[name])));
  const { i } = near[0];
  const ofDf = df < dfOf(at(eps, i)) ? `${formatNumber(df, 2)} of Df` : 'all of Df';
  const ofDk = dk > intervals.dk[i] ? `, and ${formatNumber(dk, 2)} of Dk` : '';
  return [raise(`account for ${ofDf} at ${formatFrequency(frequencyHz[i], 2)}${ofDk}`)];
}

/** Df at each usable point if all that is unknown were as lossy as it commonly gets; nothing if all is known. */
export function dfFloorOf(
  sweep: GammaSweep,
  extraction: Extraction,
  settings: Settings,
  intervals: Intervals,
): { floor?: Float64Array; warnings: Finding[] } {
  const unknowns = unknownsOf(settings);
  if (unknowns.length === 0) return { warnings: [] };
  const epsIf = (supposed: Supposed) => permittivityIf(supposed, sweep, extraction, settings);
  const all = Object.assign({}, ...unknowns.map(({ supposed }) => supposed)) as Supposed;
  // A trace of which neither is known is under mask or plated, but not both.
  const isEither = all.isMasked && !settings.finish;
  const cases = isEither
    ? [
        { ...all, isMasked: false },
        { ...all, plating: undefined },
      ]
    : [all];
  const worst = cases.map((supposed) => complexArray(sweep.frequencyHz.length, epsIf(supposed)));
  return {
    floor: sweep.frequencyHz.map((_, i) => {
      const lowest = Math.min(dfOf(at(extraction.eps, i)), ...worst.map((eps) => dfOf(at(eps, i))));
      // With no cross-section, the smooth copper that the foil multiplies is itself an estimate.
      const floor = settings.crossSection ? lowest : lowest - intervals.df[i];
      return floor > 0 ? floor : 0;
    }),
    warnings: unknowns.flatMap((unknown) => findingOf(unknown, epsIf(unknown.supposed), sweep, extraction, intervals)),
  };
}
