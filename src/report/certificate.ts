// One page for one measurement, to hand to a customer.
import { doubting, type Warning } from '../base/findings/findings.js';
import type { Verdict } from '../checks/verdict.js';
import type { MaterialResult } from '../material/types.js';
import { formatFrequency, shortened } from '../text/display.js';
import { floorRemark, limitName, limitNotes, limitRow } from './chapters/limits.js';
import { lossFigure } from './chapters/loss.js';
import { dfFigure } from './chapters/permittivity.js';
import { dfCaveat, dfText } from './chapters/df-bound.js';
import { chapter, documentWithin } from './compose.js';
import type { Block, Facts, ReportDocument, Table } from './document/document.js';
import type { ListedMeasurement } from './document/measurement.js';
import { DECIMALS, fixed, plusMinus } from './document/numbers.js';
import { localTimeZone } from './document/time.js';
import type { Banner } from './document/types.js';

export interface Certificate {
  measurement: ListedMeasurement & { verdict: Verdict };
  result: MaterialResult;
  /** Who measured what, when, with what and how. */
  facts: Facts[];
  /** Those of the result, and what has put it in doubt since. */
  warnings: Warning[];
  /** What the specimen's other measurements came to, where a reader should know. */
  history: string[];
  /** The raw files that the numbers come from. */
  checksums: { path: string; sha256: string }[];
}

const MAX_TEXT_LENGTH = 400;

function bannerOf({ measurement: { verdict, limits, flagged, simulated }, history }: Certificate): Banner {
  const named = (wanted: typeof limits): string => wanted.map(limitName).join(', ');
  const failed = limits.filter(({ passed, undecided }) => !passed && !undecided);
  const straddled = limits.filter(({ straddles }) => straddles);
  const sentences = [
    limits.length === 0 && 'No limits were set.',
    limits.length > 0 && verdict === 'pass' && 'Every limit is met.',
    failed.length > 0 && `Outside the limits: ${named(failed)}.`,
    straddled.length > 0 && `The interval straddles the limit of ${named(straddled)}.`,
    ...limits.map(floorRemark),
    flagged.length > 0 && 'The numbers are in doubt, for the reasons below.',
    ...history,
  ];
  return { status: verdict, sentence: sentences.filter(Boolean).join(' '), simulated };
}

function limitTable({ limits }: ListedMeasurement): Table[] {
  const note = limitNotes(limits) || undefined;
  const columns = ['Quantity', 'Measured', 'Limit', 'Verdict'];
  return limits.length > 0
    ? [{ kind: 'table', title: 'Against the limits', columns, numeric: [1, 2], rows: limits.map(limitRow), note }]
    : [];
}

function valueTable({ measurement, result }: Certificate): Table {
  const rows = measurement.quoted.map((quote) => [
    formatFrequency(quote.frequencyHz),
    plusMinus(quote.dk, quote.dkUncertainty, DECIMALS.dk),
    dfText(result, quote),
    plusMinus(quote.lossDb, quote.lossUncertaintyDb, DECIMALS.loss),
    fixed(quote.dbPerInch, 3),
  ]);
  const note = `± is the 95 % interval. ${dfCaveat(result)}`.trim();
  return {
    kind: 'table',
    title: 'Results',
    columns: ['Frequency', 'Dk', 'Df', 'Loss (dB)', 'dB/in'],
    numeric: [1, 2, 3, 4],
    rows,
    note,
  };
}

function findingFacts({ warnings }: Certificate): Block {
  const inDoubt = doubting(warnings);
  const rowsOf = (some: Warning[]): Facts['rows'] =>
    some.map(({ code, message }) => [code, shortened(message, MAX_TEXT_LENGTH)]);
  const informing = rowsOf(warnings.filter((warning) => !inDoubt.includes(warning)));
  const groups: Facts[] = [
    {
      title: 'What is in doubt',
      rows: inDoubt.length > 0 ? rowsOf(inDoubt) : [['Nothing', 'No finding puts these numbers in doubt.']],
    },
    ...(informing.length > 0 ? [{ title: 'For information', rows: informing }] : []),
  ];
  return { kind: 'facts', groups };
}

export function composeCertificate(certificate: Certificate): ReportDocument {
  const { measurement, result, checksums } = certificate;
  const { board, number, serial } = measurement;
  const groups = certificate.facts.map(({ title, rows }): Facts => ({
    title,
    rows: rows.map(([label, value]) => [label, shortened(value, MAX_TEXT_LENGTH)]),
  }));
  // With no cross-section Df rests on an estimate, and the loss is what was measured.
  const figure = result.conductorKappa === null ? dfFigure('certificate', result) : lossFigure('certificate', result);
  const chapters = [
    chapter('particulars', 'Particulars', [{ kind: 'facts', groups }]),
    chapter('results', 'Results', [...limitTable(measurement), valueTable(certificate)]),
    chapter('plot', 'Plot', [{ kind: 'figures', figures: [{ ...figure, when: undefined, caption: undefined }] }]),
    chapter('findings', 'Findings', [findingFacts(certificate)]),
    chapter('checksums', 'Raw data', [
      {
        kind: 'facts',
        groups: [{ title: 'Raw data, with SHA-256', rows: checksums.map(({ path, sha256 }) => [path, sha256]) }],
      },
    ]),
  ];
  const title = shortened(
    serial === null ? `${board}, measurement ${number}` : `${board}, serial ${serial}`,
    MAX_TEXT_LENGTH,
  );
  return {
    ...documentWithin({ title, verdict: bannerOf(certificate), timeZone: localTimeZone() }, chapters),
    layout: 'certificate',
  };
}
