import { isDeepStrictEqual } from 'node:util';
import { finding, type FindingCode, type Warning } from '../../base/findings/findings.js';
import { NumberRows } from '../numbers/number-rows.js';
import { lineError } from '../../text/text-file.js';
import { addToList, readKeyword, type Keywords, type Section } from './keywords.js';
import { parseOptions, type Options } from './options.js';

/** The rows under one option line. Files that were joined end to end have several. */
export interface Part {
  options: Options;
  line: number;
  firstRow: number;
}

const [TAB, LF, CR, SPACE, BANG, PLUS, NINE] = [...'\t\n\r !+9'].map((character) => character.charCodeAt(0));
const USUAL_BYTES_PER_NUMBER = 10;
const NUMBERS_ONLY = /^[-+]?\.?\d[-+.,\deE\s]*$/;

/** Sorts the lines of a Touchstone file by kind, in one pass. */
export class TouchstoneScan {
  /** Present in a version 2 file. */
  keywords?: Keywords;
  readonly parts: Part[] = [];
  readonly rows: NumberRows;
  /** The row that follows `[Noise Data]`. */
  firstNoiseRow?: number;
  /** From the `! Port Impedance` comments that HFSS puts after each point. */
  readonly portImpedances: NumberRows;
  readonly comments: string[] = [];
  readonly warnings: Warning[] = [];
  private section: Section = 'data';
  /** The HFSS comment that a comment of bare numbers would continue. */
  private annotation?: 'gamma' | 'impedance';

  constructor(
    readonly bytes: Buffer,
    readonly source: string,
  ) {
    this.rows = new NumberRows(source, bytes.length / USUAL_BYTES_PER_NUMBER);
    this.portImpedances = new NumberRows(source);
    // Each search runs again only once its last find has been passed, which keeps the whole linear.
    let [lf, cr, bang] = [-1, -1, -1];
    for (let start = 0, line = 1; start < bytes.length; line++) {
      if (lf < start) lf = this.find(LF, start);
      if (cr < start) cr = this.find(CR, start);
      if (bang < start) bang = this.find(BANG, start);
      const end = Math.min(lf, cr);
      this.readLine(start, Math.min(bang, end), end, line);
      start = lf === end + 1 || (lf === end + 2 && bytes[end + 1] === CR) ? lf + 1 : end + 1;
      if (this.section !== 'data' || this.rows.lastLine !== line) continue;
      start = this.rows.addPlainLines(bytes, start, line + 1);
      line = this.rows.lastLine;
    }
  }

  warn(code: FindingCode, cause: string, line?: number): void {
    if (this.warnings.some((warning) => warning.code === code)) return;
    this.warnings.push(finding(code, `${this.source}${line ? `, line ${line}` : ''}: ${cause}`));
  }

  private find(byte: number, from: number): number {
    const index = this.bytes.indexOf(byte, from);
    return index < 0 ? this.bytes.length : index;
  }

  /** A comment, if there is one, runs from `stop` to `end`. */
  private readLine(start: number, stop: number, end: number, line: number): void {
    const { bytes } = this;
    while (start < stop && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
    if (this.section === 'data' && start < stop && bytes[start] >= PLUS && bytes[start] <= NINE) {
      this.annotation = undefined;
      return this.rows.add(bytes, start, stop, line);
    }
    const content = bytes.toString('utf8', start, stop).trim();
    if (content === '') return this.readComment(bytes.toString('utf8', stop + 1, end).trim(), line);
    this.annotation = undefined;
    if (this.section === 'information') {
      if (/^\[end[ _]information\]/i.test(content)) this.section = 'data';
    } else if (this.section === 'end') {
      throw lineError(this.source, line, 'there is more after [End]. Keep each version 2 network in its own file.');
    } else if (content.startsWith('[')) this.readKeyword(content, line);
    else if (content.startsWith('#')) this.readOptions(content.slice(1), line);
    else if (this.keywords && this.listIsOpen(this.keywords)) {
      addToList(this.keywords, this.section, content, this.source, line);
    } else this.rows.add(bytes, start, stop, line);
  }

  private listIsOpen(keywords: Keywords): boolean {
    if (this.section !== 'references' && this.section !== 'modes') return false;
    return (keywords[this.section]?.items.length ?? 0) < (keywords.ports ?? Infinity);
  }

  private readKeyword(text: string, line: number): void {
    this.section = readKeyword((this.keywords ??= {}), text, this.source, line);
    if (this.section === 'noise') this.firstNoiseRow ??= this.rows.length;
    else if (this.rows.length > 0 && this.section !== 'end' && this.section !== 'information') {
      throw lineError(this.source, line, 'this keyword belongs above the data. Keep each network in its own file.');
    }
  }

  private readOptions(text: string, line: number): void {
    const options = parseOptions(text, this.source, line);
    const firstRow = this.rows.length;
    const previous = this.parts.at(-1);
    if (!previous && firstRow > 0) throw lineError(this.source, line, 'move the option line above the data.');
    if (previous?.firstRow === firstRow) {
      if (isDeepStrictEqual(options, previous.options)) return;
      const cause = `this option line was ignored, because the one on line ${previous.line} comes first.`;
      return this.warn('option-line-ignored', cause, line);
    }
    if (previous) this.checkJoin(previous, options, line);
    this.parts.push({ options, line, firstRow });
  }

  private checkJoin({ options: before, line: lineBefore }: Part, options: Options, line: number): void {
    const kindOf = ({ parameter, referenceOhms = [50] }: Options): string => `${parameter} ${referenceOhms.join()}`;
    if (kindOf(options) !== kindOf(before)) {
      const cause = `this option line has another parameter or reference than line ${lineBefore}.`;
      throw lineError(this.source, line, `${cause} Save every band with the same settings.`);
    }
    if (options.hzPerUnit !== before.hzPerUnit || options.notation !== before.notation) {
      const cause = 'the rows from here on were read in the unit and format of this further option line.';
      this.warn('option-line-changed', cause, line);
    }
  }

  private readComment(comment: string, line: number): void {
    if (comment === '') return;
    const label = this.rows.length > 0 ? /^(?:gamma[\s!]*|port impedance\s*)/i.exec(comment)?.[0] : undefined;
    const rest = comment.slice(label?.length);
    if (!NUMBERS_ONLY.test(rest)) this.annotation = undefined;
    else if (label) this.annotation = /^g/i.test(label) ? 'gamma' : 'impedance';
    if (this.annotation === 'impedance') this.portImpedances.add(Buffer.from(rest), 0, Buffer.byteLength(rest), line);
    else if (!this.annotation) this.comments.push(comment);
  }
}
