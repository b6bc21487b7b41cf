import { InputError, wordsOf, type Wording } from '../../base/errors.js';
import type { PermittivityTable } from '../../fitting/types.js';
import { median } from '../../math/statistics.js';
import { finding, type Finding, type Warning } from '../../base/findings/findings.js';
import { formatFrequency, formatNumber } from '../../text/display.js';
import { isZip, readSheets } from './workbook.js';
import { bodyAcross } from './across.js';
import { bodyDown, leftOut, placeOf, type Body, type Point } from './body.js';
import { couldBeThousands, lastMarkOf, readCell, valueOf, type DecimalMark } from './cells.js';
import { COLUMN_PAIRS, namedLayout, unnamedLayout, type Column, type ColumnPair, type Role } from './header.js';
import { chooseSheet } from './sheets.js';
import { FREQUENCY_UNITS, SURELY_HZ } from '../../text/quantity.js';
import { decodeText, lineError, normalizeText, quote, readBytes } from '../../text/text-file.js';
import { requireChoice, requireKnownKeys, requireNumber, requireType } from '../../text/require-option.js';

/** What `readMaterialTable` must be told where a table does not say it. */
export interface MaterialTableOptions {
  /** What follows the frequency in a table with no header. */
  columns?: ColumnPair;
  /** The frequency's unit in Hz, such as 1e9, where the table names none. */
  frequencyUnitHz?: number;
  /** The name of the sheet to read, where a workbook has a table on several. */
  sheet?: string;
}

/** A table as `fitDebye` takes it, in order of frequency, with the findings from reading it. */
export interface MaterialTable extends PermittivityTable {
  /** Set if it is the `material.csv` of a simulated result. */
  simulated?: boolean;
  warnings: Warning[];
}

/** No laminate comes near it, so a typical Df above it is in percent. */
const MAX_PLAIN_DF = 0.5;

const RANGES: Record<Role, [min: number, max: number, noun: string]> = {
  frequency: [0, 1e15, 'frequency from 0 to 1,000 THz'],
  dk: [1, 1e6, 'relative permittivity, which is 1 or more'],
  df: [-1e3, 1e3, 'loss tangent'],
  epsImag: [-1e9, 1e9, 'relative ε″'],
};

/** The numbers of a table's usable rows. */
class Values {
  private readonly mark: DecimalMark;

  constructor(
    readonly rows: Point[],
    private readonly columns: Column[],
    readonly source: string,
    private readonly frequencyUnitHz?: number,
  ) {
    // Dk and Df never reach a thousand, so their mark is the decimal one.
    const measured = columns.filter(({ role }) => role !== 'frequency');
    this.mark = this.firstMarkIn(measured) ?? this.firstMarkIn(columns) ?? '.';
  }

  /** Where several columns hold the same quantity they must agree. */
  of(role: Role): Float64Array {
    const [first, ...others] = this.columns.filter((column) => column.role === role);
    const values = this.read(first);
    for (const other of others) {
      const row = this.read(other).findIndex((value, i) => Math.abs(value - values[i]) > 1e-3 * Math.abs(value));
      if (row < 0) continue;
      const cause = `columns ${first.index + 1} (${quote(first.title)}) and ${other.index + 1} (${quote(other.title)})`;
      throw lineError(this.source, this.rows[row].line, `${cause} differ. Remove or rename the one not to be fitted.`);
    }
    return values;
  }

  private firstMarkIn(columns: Column[]): DecimalMark | undefined {
    for (const { cells } of this.rows) {
      for (const { index } of columns) {
        const cell = readCell(cells[index]);
        const mark = cell && lastMarkOf(cell);
        if (mark) return mark;
      }
    }
    return undefined;
  }

  private refuse(row: number, { index, title, line: ownLine }: Column, cause: string | Wording): never {
    const { cells, line } = this.rows[row];
    throw lineError(
      this.source,
      ownLine ?? line,
      (name) => `${quote(cells[index])} under ${quote(title)} ${wordsOf(cause, name)}.`,
    );
  }

  private read(column: Column): Float64Array {
    const { role, index } = column;
    const factor = column.factor ?? (role === 'frequency' ? this.frequencyUnitHz : undefined);
    const [min, max, noun] = RANGES[role];
    const bare: number[] = [];
    let doubtful = 0;
    const values = Float64Array.from(this.rows, ({ cells }, row) => {
      const cell = readCell(cells[index]) ?? this.refuse(row, column, 'is not a number. Correct it, or remove the row');
      const own =
        role === 'frequency' ? FREQUENCY_UNITS.get(cell.unit) : cell.unit === '%' && role === 'df' ? 0.01 : undefined;
      if (cell.unit && !own) this.refuse(row, column, 'has a unit that does not belong there');
      const value = valueOf(cell, this.mark, own ?? factor);
      if (Number.isNaN(value) || (role !== 'frequency' && (lastMarkOf(cell) ?? this.mark) !== this.mark)) {
        this.refuse(row, column, `does not fit the decimal mark "${this.mark}" of the table. Use one mark throughout`);
      }
      if (value < min || value > max) this.refuse(row, column, `is no ${noun}. Check the column's name and unit`);
      if (couldBeThousands(cell) && lastMarkOf(cell) !== this.mark) doubtful++;
      if (!(own ?? factor)) bare.push(row);
      return value;
    });
    if (doubtful === values.length) this.refuse(0, column, 'could have decimals or thousands. Drop the separator');
    if (bare.length > 0) this.checkBare(column, values, bare);
    return values;
  }

  /** `bare` lists the rows for which nothing names a unit. */
  private checkBare(column: Column, values: Float64Array, bare: number[]): void {
    if (column.role === 'frequency' && !bare.some((row) => values[row] >= SURELY_HZ)) {
      const advice = 'Name it in the header, as in frequency_ghz, or give';
      const stray = bare.find((row) => values[row] > 0);
      if (stray !== undefined)
        this.refuse(stray, column, (name) => `has no unit. ${advice} ${name('frequencyUnitHz')}`);
    }
    if (column.role === 'df' && median(bare.map((row) => Math.abs(values[row]))) > MAX_PLAIN_DF) {
      const advice = 'If it is in percent, name the column "Df (%)"; if it is as meant, give ε″ in its place';
      this.refuse(bare[0], column, `is too large for a laminate's Df. ${advice}`);
    }
  }
}

/** Either sign convention is taken: the sign of most rows means loss. */
function withLossPositive(loss: Float64Array, { rows, source }: Values, warnings: Warning[]): Float64Array {
  const sign = loss.reduce((sum, value) => sum + Math.sign(value), 0) < 0 ? -1 : 1;
  const against = rows.filter((_, i) => sign * loss[i] < 0);
  if (against.length > 0) {
    warnings.push(
      finding(
        'table-mixed-signs',
        `${source}: the loss has the other sign in ${against.length} of ${rows.length} rows, first at ` +
          `${placeOf(against[0])}. They are fitted as gain, which is right only if noise is the cause.`,
      ),
    );
  }
  return loss.map((value) => sign * value + 0);
}

/** Bands that share an edge agree there. Two materials or temperatures in one table do not. */
function repeatWarnings(
  order: number[],
  { frequencyHz, epsReal }: PermittivityTable,
  { rows, source }: Values,
): Finding[] {
  const second = frequencyHz.findIndex(
    (f, i) => f === frequencyHz[i - 1] && Math.abs(epsReal[i] / epsReal[i - 1] - 1) > 0.005,
  );
  if (second < 0) return [];
  const [a, b] = [second - 1, second].map((i) => `${formatNumber(epsReal[i])} (${placeOf(rows[order[i]])})`);
  const message =
    `${source}: Dk at ${formatFrequency(frequencyHz[second])} is ${a} and ${b}. ` +
    'The fit averages them; if they are different samples, give each its own file.';
  return [finding('table-repeated-frequency', message)];
}

function bodyOf(text: string, source: string, pair?: ColumnPair): Body {
  const layout = namedLayout(text, source);
  if (layout) return bodyDown(text, layout, source);
  return bodyAcross(text, source) ?? bodyDown(text, unnamedLayout(text, source, pair), source);
}

function checkOptions(options: MaterialTableOptions): void {
  requireKnownKeys('readMaterialTable', options, ['columns', 'frequencyUnitHz', 'sheet']);
  requireChoice('columns', options.columns, COLUMN_PAIRS);
  requireNumber('frequencyUnitHz', options.frequencyUnitHz, { min: 1 });
  requireType('sheet', options.sheet, 'string');
}

/** Reads frequency with Dk and Df, or with ε′ and ε″. Points come back in rising frequency. */
export function parseMaterialTable(content: string, source: string, options: MaterialTableOptions = {}): MaterialTable {
  checkOptions(options);
  if (options.sheet !== undefined)
    throw new InputError((name) => `${source} is no workbook. Leave out ${name('sheet')}.`);
  const { rows, columns, headerLine, simulated, warnings } = bodyOf(normalizeText(content), source, options.columns);
  if (rows.length === 0) {
    throw new InputError(`${source} has no usable row of numbers below its header on line ${headerLine}.`);
  }
  const values = new Values(rows, columns, source, options.frequencyUnitHz);
  const [frequencyHz, dk] = [values.of('frequency'), values.of('dk')];
  const hasDf = columns.some(({ role }) => role === 'df');
  const loss = hasDf ? values.of('df').map((df, i) => df * dk[i]) : values.of('epsImag');
  const epsImag = withLossPositive(loss, values, warnings);

  const order = [...rows.keys()].filter((i) => frequencyHz[i] > 0).sort((a, b) => frequencyHz[a] - frequencyHz[b]);
  const sorted = (column: Float64Array): Float64Array => Float64Array.from(order, (i) => column[i]);
  const table = { frequencyHz: sorted(frequencyHz), epsReal: sorted(dk), epsImag: sorted(epsImag) };
  const atDc = rows.filter((_, i) => frequencyHz[i] === 0);
  warnings.push(
    ...leftOut(source, atDc, 'a conductor has no finite ε″ at 0 Hz'),
    ...repeatWarnings(order, table, values),
  );
  return { ...table, ...(simulated && { simulated }), warnings };
}

/** Reads a table of Dk and Df, or of ε′ and ε″, against frequency, from a text file or an .xlsx workbook. */
export function readMaterialTable(path: string, options: MaterialTableOptions = {}): MaterialTable {
  checkOptions(options);
  const bytes = readBytes(path);
  if (!isZip(bytes)) return parseMaterialTable(decodeText(bytes, path), path, options);
  const { sheet, ...others } = options;
  const { name, text } = chooseSheet(readSheets(bytes, path), path, sheet);
  return parseMaterialTable(text, `${path}, sheet ${quote(name)}`, others);
}
