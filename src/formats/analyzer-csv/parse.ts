// Reads the traces that an analyzer exports as CSV.
import { finding } from '../../base/findings/findings.js';
import { complex, complexArray } from '../../math/complex.js';
import type { Network } from '../../rf/network.js';
import { FREQUENCY_UNITS, SURELY_HZ } from '../../text/quantity.js';
import { lineError, quote } from '../../text/text-file.js';
import { DELIMITERS, rowsOf, type Delimiter, type Row } from '../../text/delimited-rows.js';
import { checkLimit } from '../numbers/network-limits.js';
import { putPair } from '../numbers/notation.js';
import { numberOf } from '../numbers/number-rows.js';
import { tracesOf } from './columns.js';

const HEAD_BYTES = 16_384;
/** The row of titles. A FieldFox and Copper Mountain's programs put theirs in a comment. */
const HEADER = /^(?:(?:[^!#\r\n]*[\t,;])?[ "]{0,40}(?:freq|stimulus)|"?! *(?:DATA +freq|stimulus *\(\w+\)"?[,;])).*/im;
const TOUCHSTONE_HEADER = /^[ \t]*(?:\[version\]|#[ \t]*(?:[kmgt]?hz|[syzhg]|ri|ma|db|r)[ \t\r\n])/im;
const COMMENT = /^[!#]/;

const MAKERS: [RegExp, string][] = [
  [/^\W*FILETYPE CSV|^\W*DATA +freq/im, 'a FieldFox'],
  [/^\W*CSV A\.\d|^\W*BEGIN CH\d/im, 'a PNA'],
  [/\b(?:re|db|mag):\w/i, 'a Rohde & Schwarz analyzer'],
  [/Copper Mountain|^\W*Stimulus *\(/im, 'a Copper Mountain analyzer'],
  [/METAS|^SDATCV|\bS\d,\d /im, 'METAS VNA Tools'],
];

export function isAnalyzerCsv(bytes: Buffer): boolean {
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  return !TOUCHSTONE_HEADER.test(head) && HEADER.test(head);
}

/** The rows of numbers below the header, up to the END that closes a BEGIN. */
function dataRows(text: string, delimiter: Delimiter, header: Row, source: string): Row[] {
  const rows: Row[] = [];
  let state: 'open' | 'closed' | undefined;
  for (const row of rowsOf(text, delimiter)) {
    const first = row.cells.find(Boolean) ?? '';
    const begins = /^BEGIN\b/i.test(first);
    if (COMMENT.test(first) || row.line === header.line) continue;
    if (state === 'closed' || (begins && state)) {
      throw lineError(source, row.line, 'this lies beyond the first table. Export one channel, or save it as .s2p.');
    }
    if (begins) state = 'open';
    else if (/^END$/i.test(first)) state = 'closed';
    else if (row.line > header.line) checkLimit('points', rows.push(row), source, row.line);
  }
  const line = rows.at(-1)?.line ?? header.line;
  if (state === 'open') throw lineError(source, line, 'the table has no END, so the file is cut short. Copy it again.');
  if (rows.length === 0) throw lineError(source, line, 'there are no numbers below the titles. Export it again.');
  return rows;
}

/** Reads the number in a row's column. Points and commas cannot both mark decimals in one file. */
function numberReader(titles: string[], source: string): (row: Row, index: number) => number {
  let mark: string | undefined;
  return ({ cells, line }, index) => {
    const cell = cells[index];
    const own = /[.,]/.exec(cell)?.[0];
    const value = numberOf(cell);
    mark ??= own;
    if (!Number.isNaN(value) && (own ?? mark) === mark) return value;
    const cause = Number.isNaN(value) ? 'is not a number' : `does not fit the decimal mark "${mark}" of the file`;
    throw lineError(source, line, `${quote(cell)} under ${quote(titles[index])} ${cause}. Export the file again.`);
  };
}

/** Lines end with LF. No such file states its reference, which is taken to be 50 Ω. */
export function parseAnalyzerCsv(text: string, source: string): Network {
  const { 0: titleText = '', index: start = 0 } = HEADER.exec(text) ?? {};
  const above = text.slice(0, start).split('\n');
  const delimiter = DELIMITERS.find((candidate) => titleText.trim().includes(candidate)) ?? ',';
  const header = { line: above.length, cells: rowsOf(titleText, delimiter).next().value?.cells ?? [] };
  const titles = header.cells;
  const maker = MAKERS.find(([pattern]) => pattern.test(text.slice(0, start) + titleText))?.[1] ?? 'an analyzer';
  const refuse = (cause: string, line = header.line): never => {
    throw lineError(source, line, `this is a CSV export of ${maker}, and ${cause}. Save the measurement as .s2p.`);
  };
  if (/^SDATCV/i.test(text)) refuse('its reference impedances and covariances are not read');
  const traces = tracesOf(titles, refuse);
  const rows = dataRows(text, delimiter, header, source);
  checkLimit('numbers', 2 * traces.length * rows.length, source, header.line);

  const numberAt = numberReader(titles, source);
  const [frequency, last] = [titles.findIndex((title) => /freq|stimulus/i.test(title)), titles.findLastIndex(Boolean)];
  const unit = /(?<![a-z])[kmgt]?hz/i.exec(
    `${titles[frequency]} ${/FREQ UNIT.*/i.exec(above.join('\n'))?.[0] ?? ''}`,
  )?.[0];
  const hzPerUnit = FREQUENCY_UNITS.get(unit?.toLowerCase() ?? '') ?? 1;
  const s = complexArray(rows.length * traces.length);
  const frequencyHz = Float64Array.from(rows, (row, point) => {
    if (row.cells.length <= last || row.cells.findLastIndex(Boolean) > last) {
      const cause = `the row has ${row.cells.findLastIndex(Boolean) + 1} columns, and the titles ${last + 1}.`;
      throw lineError(source, row.line, `${cause} The file is cut short or damaged; export it again.`);
    }
    traces.forEach(({ notation, columns }, cell) => {
      const [a, b] = columns.map((index) => numberAt(row, index));
      if (notation === 'MA' && a < 0) refuse(`${quote(titles[columns[0]])} is negative, so it may be in dB`, row.line);
      if (!putPair(s, point * traces.length + cell, notation, a, b)) refuse('a value is too large', row.line);
    });
    const hz = Number((numberAt(row, frequency) * hzPerUnit).toPrecision(15));
    return hz >= 0 && hz < Infinity ? hz : refuse('a frequency is negative or too large', row.line);
  });
  if (unit === undefined && !frequencyHz.some((hz) => hz >= SURELY_HZ)) refuse('its frequencies have no unit');

  const ports = Math.sqrt(traces.length);
  const cut = `${source}: the last row has no line end, so it may be cut short. If the file is whole, add a line end.`;
  return {
    ports,
    frequencyHz,
    s,
    referenceOhms: Array.from({ length: ports }, () => complex(50)),
    noise: [],
    stored: { format: `CSV of ${maker}`, parameter: 'S', notation: traces[0].notation },
    comments: above
      .filter((line) => COMMENT.test(line))
      .map((line) => line.slice(1).trim())
      .filter(Boolean),
    warnings: /[\d.]$/.test(text.slice(-1)) ? [finding('possibly-truncated', cut)] : [],
  };
}
