import { checkLimit, LIMITS } from './network-limits.js';
import { lineError, quote } from '../../text/text-file.js';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A number in any spelling that a file may use, with a decimal comma or a spreadsheet's quotes; else NaN. */
export function numberOf(word: string): number {
  // Exporters write a magnitude of zero as -inf dB.
  if (/^-inf(inity)?$/i.test(word)) return -Infinity;
  const plain = word
    .replace(/^"(.*)"$/, '$1')
    .replaceAll('−', '-')
    .replace(',', '.')
    .replace(/d/i, 'e');
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

function doubled(array: Int32Array): Int32Array {
  const grown = new Int32Array(2 * array.length);
  grown.set(array);
  return grown;
}

/** The lines of numbers in a file. Row `r` is `values[starts[r]]` up to `values[starts[r + 1]]`. */
export class NumberRows {
  values: Float64Array;
  starts: Int32Array = new Int32Array(1024);
  /** The line number of each row. */
  lines: Int32Array = new Int32Array(1024);
  /** The number of rows. The arrays have room for more. */
  length = 0;
  private count = 0;
  private commas?: 'decimal' | 'separator';
  private hasPoints = false;

  constructor(
    private readonly source: string,
    expectedNumbers = 0,
  ) {
    this.values = new Float64Array(Math.min(Math.ceil(expectedNumbers) + 1024, LIMITS.numbers));
  }

  get lastLine(): number | undefined {
    return this.lines[this.length - 1];
  }

  widthOf(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  /** Adds the numbers in `bytes` from `start` to `end`, if there are any, as one row. */
  add(bytes: Buffer, start: number, end: number, line: number): void {
    const first = this.count;
    this.reserve(first + ((end - start + 1) >> 1));
    if (this.addPlain(bytes, start, end) < end) {
      this.count = first;
      this.addUnusual(bytes.toString('utf8', start, end), line);
    }
    checkLimit('numbers', this.count, this.source, line);
    if (this.hasPoints && this.commas === 'decimal') {
      const cause = 'the file has both points and commas inside numbers, so a comma could mark decimals or thousands.';
      throw lineError(this.source, line, `${cause} Save it with one decimal mark and no thousands separators.`);
    }
    if (this.count === first) return;
    checkLimit('rows', this.length + 1, this.source, line);
    if (this.length + 1 === this.starts.length) [this.starts, this.lines] = [doubled(this.starts), doubled(this.lines)];
    this.lines[this.length++] = line;
    this.starts[this.length] = this.count;
  }

  /**
   * Adds a row for each line from `start` on, as long as they hold only ordinary numbers and there is room. It returns
   * the start of the first line that is left for `add`. This spares the bulk of a file all searching for line ends.
   */
  addPlainLines(bytes: Buffer, start: number, line: number): number {
    const room = Math.min(this.starts.length - 2, LIMITS.rows);
    while (this.length < room && this.commas === undefined) {
      const first = this.count;
      let end = this.addPlain(bytes, start, bytes.length - 2);
      if (bytes[end] === CR) end++;
      if (bytes[end] !== LF || this.count === first || this.count > this.values.length) {
        this.count = first;
        break;
      }
      this.lines[this.length++] = line++;
      this.starts[this.length] = this.count;
      start = end + 1;
    }
    return start;
  }

  private reserve(count: number): void {
    if (count <= this.values.length || this.values.length === LIMITS.numbers) return;
    const grown = new Float64Array(Math.min(2 * count, LIMITS.numbers));
    grown.set(this.values);
    this.values = grown;
  }

  /** The fast path, for ordinary numbers between blanks. It returns the start of anything else, or `end`. */
  private addPlain(bytes: Buffer, start: number, end: number): number {
    const { values } = this;
    let at = start;
    while (at < end) {
      let code = bytes[at];
      if (code === SPACE || code === TAB) {
        at++;
        continue;
      }
      const from = at;
      const sign = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) at++;
      // Not 0, which the compiler would take for an integer until the first long number, and then start again.
      let mantissa = -0;
      let digits = 0;
      let point = -1;
      for (; at < end; at++) {
        code = bytes[at];
        if (code >= ZERO && code <= ZERO + 9) {
          mantissa = mantissa * 10 + (code - ZERO);
          digits++;
        } else if (code === POINT && point < 0) point = digits;
        else break;
      }
      if (digits === 0) return from;
      let power = point < 0 ? 0 : point - digits;
      if (at < end && (code | LOWER_CASE_BIT) === LOWER_E) {
        code = bytes[++at];
        const direction = code === MINUS ? -1 : 1;
        if (code === MINUS || code === PLUS) at++;
        const exponentFrom = at;
        let exponent = 0;
        for (; at < end && (code = bytes[at]) >= ZERO && code <= ZERO + 9; at++) {
          exponent = exponent * 10 + (code - ZERO);
        }
        if (at === exponentFrom) return from;
        power += direction * exponent;
      }
      if (at < end && code > SPACE) return from;
      if (point >= 0) this.hasPoints = true;
      // With both operands exact, one multiplication or division rounds correctly.
      if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22)
        values[this.count++] = Number(bytes.toString('latin1', from, at));
      else
        values[this.count++] = sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
    }
    return at;
  }

  private addUnusual(row: string, line: number): void {
    for (const word of this.split(row.trim(), line)) {
      const value = numberOf(word);
      if (Number.isNaN(value)) {
        const isText = this.count === this.starts[this.length] && !/^[+\-.\d]/.test(word);
        const advice = isText ? 'A comment must start with "!".' : 'Repair the row, or save the file again.';
        throw lineError(this.source, line, `${quote(word)} is not a number. ${advice}`);
      }
      if (word.includes('.')) this.hasPoints = true;
      this.values[this.count++] = value;
    }
  }

  /** Commas separate numbers only where nothing else does. The first row that has one decides for the file. */
  private split(row: string, line: number): string[] {
    const words = row.split(/[\s;]+/).filter((word) => word !== '');
    if (!row.includes(',')) return words;
    const cells = row
      .replace(/,$/, '')
      .split(',')
      .map((cell) => cell.trim());
    this.commas ??= cells.some((cell) => /[\s;]/.test(cell)) && !/,\s/.test(row) ? 'decimal' : 'separator';
    if (this.commas === 'decimal') return words;
    if (cells.includes('')) throw lineError(this.source, line, 'a number is missing between two commas.');
    return cells.flatMap((cell) => cell.split(/\s+/));
  }
}
