// summary.csv and measurements.csv. New columns go at the end, where programs that count columns do not meet them.
import { spreadOf } from '../../src/math/spread.js';
import { mean } from '../../src/math/statistics.js';
import { quoteAt, type ListedMeasurement, type QuotedValues } from '../../src/report/document/measurement.js';
import { formatCsv } from '../../src/text/csv.js';
import { inJournalOrder, type Listed } from '../measure/listing.js';
import type { RecordOf } from '../session/records.js';
import type { SessionState } from '../session/state.js';
import { statusOf, type RunSummary } from './summary.js';

type Cell = string | number | null | undefined;
type Row = Record<string, Cell>;

const QUOTED_COLUMNS = {
  dk: 'dk',
  dk_uncertainty: 'dkUncertainty',
  df: 'df',
  df_uncertainty: 'dfUncertainty',
  loss_db: 'lossDb',
  loss_db_uncertainty: 'lossUncertaintyDb',
  db_per_inch: 'dbPerInch',
} as const satisfies Record<string, keyof QuotedValues>;

const suffixOf = (frequencyHz: number): string => `${Number((frequencyHz / 1e9).toPrecision(9))}ghz`;
const simulatedCell = (simulated: boolean): string => (simulated ? 'SIMULATED' : '');

function frequenciesOf(measurements: ListedMeasurement[]): number[] {
  const frequencies = new Set<number>();
  for (const { quoted } of measurements) for (const { frequencyHz } of quoted) frequencies.add(frequencyHz);
  return [...frequencies].sort((a, b) => a - b);
}

/** At one frequency: each quantity's mean and standard deviation, and the mean half-width of its interval. */
function meanCells(averaged: ListedMeasurement[], hz: number): [string, Cell][] {
  const quotes = averaged.map((each) => quoteAt(each, hz));
  const valuesOf = (key: keyof QuotedValues): number[] =>
    quotes.map((quote) => quote?.[key]).filter((value) => typeof value === 'number');
  return (['dk', 'df', 'loss_db'] as const).flatMap((name): [string, Cell][] => {
    const spread = spreadOf(valuesOf(QUOTED_COLUMNS[name]));
    return [
      [`${name}_mean_${suffixOf(hz)}`, spread.mean],
      [`${name}_std_${suffixOf(hz)}`, spread.standardDeviation],
      [`${name}_uncertainty_${suffixOf(hz)}`, mean(valuesOf(QUOTED_COLUMNS[`${name}_uncertainty`]))],
    ];
  });
}

export function formatSummaryCsv(listing: Listed[], { boards, recovered }: RunSummary): string {
  const all = listing.map(({ listed }) => listed);
  const frequencies = frequenciesOf(all);
  const rows = boards.map((summary): Row => {
    const { dk, df, lossDb } = summary;
    const standing = all.filter(({ board, verdict }) => board === summary.board && verdict !== 'void');
    const averaged = standing.filter(({ leftOut }) => leftOut === null);
    return {
      ...{ board: summary.board, taken: summary.taken, missed: summary.missed, recovered, flagged: summary.flagged },
      ...{ out_of_limits: summary.outOfLimits, analysis_failed: summary.analysisFailed },
      frequency_hz: summary.frequencyHz,
      ...{ dk_mean: dk.mean, dk_std: dk.standardDeviation, df_mean: df.mean, df_std: df.standardDeviation },
      ...{ loss_db_mean: lossDb.mean, loss_db_std: lossDb.standardDeviation },
      verdict: summary.verdict,
      simulated: simulatedCell(summary.simulated),
      ...{ void: summary.voided, other_settings: summary.otherSettings, averaged: summary.averaged },
      specimens: standing.filter(({ serial, retestOf }) => serial !== null && retestOf === null).length,
      lots: [...new Set(standing.flatMap(({ lot }) => lot ?? []))].join('; '),
      ...Object.fromEntries(frequencies.flatMap((hz) => meanCells(averaged, hz))),
    };
  });
  return formatCsv([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}

const FIRST_COLUMNS = 'time_utc board number slot slots status frequency_hz dk df loss_db note'.split(' ');
const LATER_COLUMNS = [
  ...'verdict simulated serial lot specimen_note retest_of left_out straddled_limits settings'.split(' '),
  ...'dk_uncertainty df_uncertainty loss_db_uncertainty'.split(' '),
];

/** The cells of the first and the later columns. */
function measuredRow({ listed, swept, headline }: Listed): Row {
  const quote = quoteAt(listed, headline?.frequencyHz);
  return {
    number: listed.number,
    slot: swept.slot,
    slots: 1,
    status: statusOf(listed),
    frequency_hz: headline?.frequencyHz,
    dk: headline?.dk,
    df: headline?.df,
    loss_db: headline?.lossDb,
    note: listed.reason ?? listed.flagged.join(' '),
    verdict: listed.verdict,
    simulated: simulatedCell(listed.simulated),
    serial: listed.serial,
    lot: listed.lot,
    specimen_note: listed.note,
    retest_of: listed.retestOf,
    left_out: listed.leftOut,
    straddled_limits: listed.limits
      .filter(({ straddles }) => straddles)
      .map(({ quantity, frequencyHz }) => `${quantity}_${suffixOf(frequencyHz)}`)
      .join(' '),
    settings: listed.settings,
    dk_uncertainty: quote?.dkUncertainty,
    df_uncertainty: quote?.dfUncertainty,
    loss_db_uncertainty: quote?.lossUncertaintyDb,
  };
}

const missedRow = ({ slot, slots, reason }: RecordOf<'missed'>): Row => ({
  slot,
  slots,
  status: 'missed',
  note: reason,
});

/** A row for each measurement, and for each stretch of missed slots, in order of time. */
export function formatMeasurementLog({ incidents }: SessionState, listing: Listed[]): string {
  const sensors = [...new Set(listing.flatMap(({ swept }) => swept.sensors.map(({ name }) => name)))];
  const frequencies = frequenciesOf(listing.map(({ listed }) => listed));
  const [ownColumns, quotedKeys] = [FIRST_COLUMNS.slice(2), Object.values(QUOTED_COLUMNS)];
  const lineOf = (record: RecordOf<'swept' | 'missed'>, row: Row, measured?: Listed): string => {
    const cells: Cell[] = [new Date(record.timeMs).toISOString(), record.board];
    for (const name of ownColumns) cells.push(row[name]);
    for (const sensor of sensors) cells.push(measured?.swept.sensors.find(({ name }) => name === sensor)?.value);
    for (const name of LATER_COLUMNS) cells.push(row[name]);
    for (const hz of frequencies) {
      const quote = measured && quoteAt(measured.listed, hz);
      for (const key of quotedKeys) cells.push(quote?.[key]);
    }
    return formatCsv([cells]);
  };
  // Each row becomes text at once: the cells of a long run would take many times the room.
  const lines = [
    ...listing.map((each) => ({ record: each.swept, text: lineOf(each.swept, measuredRow(each), each) })),
    ...incidents
      .filter((record) => record.type === 'missed')
      .map((record) => ({ record, text: lineOf(record, missedRow(record)) })),
  ].sort((a, b) => inJournalOrder(a.record, b.record));
  const quotedColumns = frequencies.flatMap((hz) =>
    Object.keys(QUOTED_COLUMNS).map((name) => `${name}_${suffixOf(hz)}`),
  );
  const header = formatCsv([[...FIRST_COLUMNS, ...sensors, ...LATER_COLUMNS, ...quotedColumns]]);
  return [header, ...lines.map(({ text }) => text)].join('');
}
