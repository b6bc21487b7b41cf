import { debyePermittivity } from '../fitting/debye.js';
import { fitTerms } from '../fitting/fit-terms.js';
import { formatFrequency } from '../text/display.js';
import { at, type ComplexArray } from '../math/complex.js';
import { DB_PER_NEPER, DEG_PER_RAD, M_PER_INCH } from '../base/constants.js';
import { largestMagnitude, plus, quotient, scaled } from '../math/vectors.js';
import { finding, flaggedBy, type Warning } from '../base/findings/findings.js';
import { checkCopper } from './copper-check.js';
import { dfFloorOf } from './df-floor.js';
import { quotedDeltaLoss } from './delta-l.js';
import { extract, type Extraction } from './extraction.js';
import type { Exclusions } from './exclusions.js';
import { compareWithKit } from './kit-match.js';
import { isPair } from '../lines/cross-section.js';
import { lineModel } from '../lines/line-model.js';
import { modelPropagation } from './model-propagation.js';
import { measureImpedance, type ImpedanceShape } from './reflections.js';
import { exclusionFindings, resultFindings } from './result-findings.js';
import type { Settings } from './settings.js';
import { pickGamma, type GammaSweep } from './gamma-sweep.js';
import type { MaterialResult, MeasurementContext, Series, UncertaintyBudget } from './types.js';
import { uncertaintyOf, type Evidence, type HalfWidths } from './uncertainty.js';
import type { UsableBand } from './usable-band.js';
import { headlineFrequencies, valueAt } from './value-at.js';
import { fitWideband } from './wideband-fit.js';

type Context = Pick<
  MeasurementContext,
  'warnings' | 'firstTierSweep' | 'firstTierOhms' | 'differential' | 'kit' | 'calibrationAgeS'
> &
  Pick<Evidence, 'lengthToleranceFactor' | 'launchReflection' | 'inconsistency'> & {
    /** ε at the usable points and its intervals, where more than this one line decided them. */
    laminate?: { eps: ComplexArray; halfWidths: { dk: HalfWidths; df: HalfWidths } };
  };

/** Spreads values of the usable points over the whole grid. */
type Spread = (values: Float64Array) => Series;

/** With `flags`, the values are those of the usable points. Adding zero turns −0, which JSON cannot hold, into 0. */
function seriesOf(values: Float64Array, exclusions?: Exclusions): Series {
  const series: Series = new Array<null>((exclusions ?? values).length).fill(null);
  for (let i = 0, next = 0; i < series.length; i++) {
    if (exclusions !== undefined && exclusions[i] !== null) continue;
    const value = values[next++];
    if (Number.isFinite(value)) series[i] = value + 0;
  }
  return series;
}

/** The two parts of α, at the usable points. */
type LossParts = Record<'conductor' | 'dielectric', Float64Array>;

function lossPartsOf(sweep: GammaSweep, { line, eps }: Extraction): LossParts {
  const [conductor, dielectric] = [new Float64Array(eps.re.length), new Float64Array(eps.re.length)];
  sweep.frequencyHz.forEach((f, i) => {
    const parts = line.loss(f, at(eps, i));
    conductor[i] = parts.conductorNpPerM;
    dielectric[i] = parts.dielectricNpPerM;
  });
  return { conductor, dielectric };
}

function lossOf(whole: GammaSweep, { conductor, dielectric }: LossParts, spread: Spread): MaterialResult['loss'] {
  const toDb = whole.lengthM * DB_PER_NEPER;
  const both = plus(conductor, dielectric);
  return {
    measuredDb: seriesOf(scaled(whole.gamma.re, toDb)),
    conductorDb: spread(scaled(conductor, toDb)),
    dielectricDb: spread(scaled(dielectric, toDb)),
    conductorShare: spread(quotient(conductor, both)),
    dielectricShare: spread(quotient(dielectric, both)),
  };
}

/** The measured γl less the model's. */
function misfitOf({ gamma, lengthM }: GammaSweep, model: ComplexArray): ComplexArray {
  return { re: scaled(plus(gamma.re, model.re, -1), lengthM), im: scaled(plus(gamma.im, model.im, -1), lengthM) };
}

function modelErrorOf({ re, im }: ComplexArray): MaterialResult['modelError'] {
  return { maxDb: largestMagnitude(re) * DB_PER_NEPER, maxDeg: largestMagnitude(im) * DEG_PER_RAD };
}

function impedanceOf(
  { settings, conductorKappa, debye }: Pick<MaterialResult, 'settings' | 'conductorKappa' | 'debye'>,
  { firstTierSweep, firstTierOhms = 50, differential }: Context,
): MaterialResult['impedance'] {
  // The paper's model only assumes an impedance, so the causal one gives it instead.
  const line = lineModel(
    settings.conductor === 'paper' ? { ...settings, conductor: 'causal' } : settings,
    conductorKappa,
  );
  const shape: ImpedanceShape = (f) => line.impedance(f, debyePermittivity(debye, f));
  const { crossSection } = settings;
  // The model of a pair is that of one leg, in the odd mode.
  const legs = isPair(crossSection) ? 2 : 1;
  return {
    geometryOhms: crossSection && (legs === 2 || !differential) ? legs * shape(1e9).re : null,
    measuredOhms: firstTierSweep ? measureImpedance(firstTierSweep, firstTierOhms, shape) : null,
  };
}

function checkShapeOfMode({ crossSection }: Settings, { differential }: Context): Warning[] {
  if (!differential || !crossSection || isPair(crossSection)) return [];
  const message =
    "The data are a pair's differential mode, but the cross-section is that of one trace. The other leg changes its " +
    'copper loss, and on the surface its filling, so Df and Dk are off by more than their intervals. Give the gap of the pair.';
  return [finding('single-trace-on-pair', message)];
}

function lossPerLengthOf(
  grid: Pick<MaterialResult, 'frequencyHz' | 'flags' | 'alphaNpPerM'>,
  lossAtHz = headlineFrequencies(grid),
): { lossPerLength: MaterialResult['lossPerLength']; warnings: Warning[] } {
  const quotes = lossAtHz.map((frequencyHz) => ({ frequencyHz, alpha: valueAt(grid, grid.alphaNpPerM, frequencyHz) }));
  const missing = quotes.filter(({ alpha }) => alpha === null).map(({ frequencyHz }) => formatFrequency(frequencyHz));
  const message = `No loss is quoted at ${missing.join(', ')}: that is outside the usable band.`;
  return {
    lossPerLength: quotes.flatMap(({ frequencyHz, alpha }) =>
      alpha === null
        ? []
        : { frequencyHz, dbPerInch: alpha * DB_PER_NEPER * M_PER_INCH, dbPerCm: alpha * DB_PER_NEPER * 0.01 },
    ),
    warnings: missing.length > 0 ? [finding('loss-out-of-band', message)] : [],
  };
}

/** From γ and its usable band to the whole result. */
export function analyze(whole: GammaSweep, band: UsableBand, settings: Settings, context: Context): MaterialResult {
  const sweep = pickGamma(whole, band.usable);
  const extraction = { ...extract(sweep, settings), ...(context.laminate && { eps: context.laminate.eps }) };
  const { eps } = extraction;
  const epsImag = scaled(eps.im, -1);
  const fit = fitTerms({ frequencyHz: sweep.frequencyHz, epsReal: eps.re, epsImag }, settings);
  const model = { settings, conductorKappa: extraction.kappa ?? null, debye: fit.debye };
  const misfit = misfitOf(sweep, modelPropagation(model, sweep.frequencyHz));
  const kitMatch = context.kit && compareWithKit(context.kit, sweep, settings.tolerances);
  const halfWidths =
    context.laminate?.halfWidths ??
    uncertaintyOf({ ...context, sweep, extraction, kitMatch, residual: band.residual ?? misfit }, settings);

  const unstated = dfFloorOf(sweep, extraction, settings, { dk: halfWidths.dk.total, df: halfWidths.df.total });
  const lossParts = lossPartsOf(sweep, extraction);
  const wideband = fitWideband(sweep.frequencyHz, eps);
  const grid = {
    frequencyHz: [...whole.frequencyHz],
    flags: band.exclusions,
    alphaNpPerM: seriesOf(whole.gamma.re),
  };
  const quoted = lossPerLengthOf(grid, settings.lossAtHz);
  const deltaL = quotedDeltaLoss({ ...grid, ...quoted });

  // The series are made last: each garbage collection after that has to copy their numbers one by one.
  const spread: Spread = (values) => seriesOf(values, band.exclusions);
  const budgetOf = (parts: HalfWidths): UncertaintyBudget =>
    Object.fromEntries(
      Object.entries(parts).flatMap(([source, part]) => (source === 'total' ? [] : [[source, spread(part)]])),
    ) as UncertaintyBudget;
  const result: MaterialResult = {
    format: 1,
    frequencyHz: grid.frequencyHz,
    alphaNpPerM: grid.alphaNpPerM,
    betaRadPerM: seriesOf(whole.gamma.im),
    dk: spread(eps.re),
    df: spread(quotient(epsImag, eps.re)),
    dkUncertainty: spread(halfWidths.dk.total),
    dfUncertainty: spread(halfWidths.df.total),
    dfFloor: unstated.floor ? spread(unstated.floor) : null,
    uncertaintyBudget: { dk: budgetOf(halfWidths.dk), df: budgetOf(halfWidths.df) },
    flags: band.exclusions,
    loss: lossOf(whole, lossParts, spread),
    lossPerLength: quoted.lossPerLength,
    deltaL,
    debye: fit.debye,
    wideband,
    modelError: modelErrorOf(misfit),
    lengthM: whole.lengthM,
    higherModeHz: band.higherModeHz,
    impedance: impedanceOf(model, context),
    conductorKappa: model.conductorKappa,
    settings,
    warnings: [...(context.warnings ?? []), ...exclusionFindings(whole.frequencyHz, band.exclusions)],
    flagged: [],
  };
  result.warnings.push(
    ...(kitMatch?.findings ?? []),
    ...checkShapeOfMode(settings, context),
    ...resultFindings(result, settings),
    ...unstated.warnings,
    ...checkCopper(sweep, halfWidths.df.noise, settings),
    ...quoted.warnings,
    ...fit.warnings,
  );
  return { ...result, flagged: flaggedBy(result.warnings) };
}
