import { debyePermittivity } from '../../fitting/debye.js';
import { formatFrequency, formatNumber, formatShortTime } from '../../formats/display.js';
import type { MaterialResult, UncertaintyBudget } from '../../material/types.js';
import type { Block, Guide, Table } from '../document.js';
import { againstFrequency, mapValues, measuredCurves, type FullBlock, type FullFigure } from '../figure.js';
import { count, DECIMALS, fixed, plusMinus } from '../numbers.js';
import type { Values } from '../thin.js';
import { quotedIndices } from './quoted-points.js';

const CHOICE = { id: 'permittivity', options: ['ε′ and ε″', 'Dk and Df'] };
const TABLE_HZ = [0.2e9, 1e9, 2e9, 5e9, 10e9, 20e9, 40e9, 67e9, 110e9];
const SOURCES: Record<keyof UncertaintyBudget, string> = {
  noise: 'Noise',
  length: 'Length',
  crossSection: 'Cross-section',
  conductivity: 'Conductivity',
  roughness: 'Roughness',
};

function permittivityFigures(id: string, result: MaterialResult): FullFigure[] {
  const { frequencyHz, dk, df, dkUncertainty, dfUncertainty, flags, higherModeHz } = result;
  const model = frequencyHz.map((value) => debyePermittivity(result.debye, value));
  const guides: Guide[] = higherModeHz ? [{ axis: 'x', value: higherModeHz / 1e9, label: 'first higher mode' }] : [];
  const figure = (name: string, option: number, title: string, label: string, columns: Values[]): FullFigure => ({
    id: `${id}-${name}`,
    title,
    when: { choice: CHOICE.id, option },
    ...againstFrequency(frequencyHz, 'log'),
    yAxis: { label },
    curves: [
      ...measuredCurves('Measured', columns[0], flags, columns[1]),
      { label: 'Debye model', colour: 'vermilion', style: 'dashed', y: columns[2] },
    ],
    guides,
  });
  const real = [dk, dkUncertainty, model.map(({ re }) => re)];
  const imaginary = [
    mapValues(df, (value, i) => value * (dk[i] ?? NaN)),
    // ε″ = Dk·Df. The two errors are correlated by an unknown amount, so they are added outright.
    mapValues(dfUncertainty, (spread, i) => spread * (dk[i] ?? NaN) + Math.abs(df[i] ?? NaN) * (dkUncertainty[i] ?? 0)),
    model.map(({ im }) => -im),
  ];
  return [
    figure('eps-real', 0, 'Permittivity, real part', 'ε′', real),
    figure('eps-imag', 0, 'Permittivity, imaginary part', 'ε″', imaginary),
    figure('dk', 1, 'Dielectric constant', 'Dk', real),
    figure('df', 1, 'Dissipation factor', 'Df', [df, dfUncertainty, model.map(({ re, im }) => -im / re)]),
  ];
}

function flagNote({ flags }: MaterialResult): Block[] {
  const reasons = new Map<string, number>();
  for (const flag of flags) if (flag) reasons.set(flag, (reasons.get(flag) ?? 0) + 1);
  if (reasons.size === 0) return [];
  const listed = [...reasons].map(([reason, points]) => `${count(points)} ${reason}`).join(', ');
  return [{ kind: 'text', text: `Flagged and kept out of the fit, of ${count(flags.length)} points: ${listed}.` }];
}

function valueTable(result: MaterialResult): Table {
  const { frequencyHz, dk, df, dkUncertainty, dfUncertainty, loss, lengthM } = result;
  const rows = quotedIndices(result, TABLE_HZ).map((i) => {
    const dbPerM = (loss.measuredDb[i] ?? NaN) / lengthM;
    return [
      formatFrequency(frequencyHz[i], 3),
      plusMinus(dk[i], dkUncertainty[i], DECIMALS.dk),
      plusMinus(df[i], dfUncertainty[i], DECIMALS.df),
      fixed(loss.measuredDb[i], DECIMALS.loss),
      fixed(dbPerM * 0.0254, 3),
      fixed(dbPerM * 0.01, 3),
    ];
  });
  const columns = ['Frequency', 'Dk', 'Df', 'Loss (dB)', 'dB/in', 'dB/cm'];
  return { kind: 'table', title: 'Measured values', columns, numeric: [1, 2, 3, 4, 5], rows };
}

function budgetTable(result: MaterialResult): Table {
  const sources = Object.keys(SOURCES) as (keyof UncertaintyBudget)[];
  const rows = (['dk', 'df'] as const).flatMap((quantity) =>
    quotedIndices(result, [1e9, 10e9]).map((i) => [
      `${quantity === 'dk' ? 'Dk' : 'Df'} at ${formatFrequency(result.frequencyHz[i], 3)}`,
      ...sources.map((source) => fixed(result.uncertaintyBudget[quantity][source][i], DECIMALS[quantity] + 1)),
      fixed(result[`${quantity}Uncertainty`][i], DECIMALS[quantity] + 1),
    ]),
  );
  return {
    kind: 'table',
    title: 'Where the uncertainty comes from',
    columns: ['Quantity', ...Object.values(SOURCES), 'Total'],
    numeric: [1, 2, 3, 4, 5, 6],
    rows,
    note: 'Half-widths of the 95 % interval. They add in quadrature.',
  };
}

export function permittivityBlocks(id: string, result: MaterialResult): FullBlock[] {
  return [
    { kind: 'heading', text: 'Permittivity', choice: CHOICE },
    { kind: 'figures', figures: permittivityFigures(id, result) },
    ...flagNote(result),
  ];
}

export function valueBlocks(result: MaterialResult): Block[] {
  const tables = [valueTable(result), budgetTable(result)].filter(({ rows }) => rows.length > 0);
  return tables.length > 0 ? [{ kind: 'heading', text: 'Values and uncertainty' }, ...tables] : [];
}

export function debyeBlocks({ debye, wideband }: MaterialResult): Block[] {
  const rows = debye.terms.map(({ deltaEps, tauS }, i) => [
    String(i + 1),
    formatNumber(deltaEps),
    fixed(debye.epsInf + deltaEps, 4),
    formatShortTime(tauS),
    formatFrequency(1 / (2 * Math.PI * tauS)),
  ]);
  const tiles = [
    { label: 'ε∞', value: fixed(debye.epsInf, 4) },
    { label: 'σ', value: formatNumber(debye.sigmaSPerM * 1e3), detail: 'mS/m' },
    { label: 'Residual Δ', value: debye.delta.toExponential(1).replace('-', '−') },
    { label: 'Wideband Dk', value: fixed(wideband.dkAt1GHz, DECIMALS.dk), detail: 'Djordjevic-Sarkar, 1 GHz' },
    { label: 'Wideband Df', value: fixed(wideband.dfAt1GHz, DECIMALS.df), detail: 'Djordjevic-Sarkar, 1 GHz' },
  ];
  return [
    { kind: 'heading', text: 'Debye model', detail: 'ε(ω) = ε∞ + Σ Δε / (1 + jωτ) − jσ / (ωε₀)' },
    { kind: 'tiles', tiles },
    { kind: 'table', columns: ['Term', 'Δε', 'εs = ε∞ + Δε', 'τ', '1 / (2πτ)'], numeric: [1, 2, 3, 4], rows },
  ];
}
