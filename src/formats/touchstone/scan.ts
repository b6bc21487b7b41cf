import { isDeepStrictEqual } from 'node:util';
import type { Warning } from '../../warning.js';
import { NumberRows } from '../number-rows.js';
import { lineError } from '../text.js';
import { addToList, readKeyword, type Keywords, type Section } from './keywords.js';
import { parseOptions, type Options } from './options.js';

/** The rows under one option line. Files that were joined end to end have several. */
export interface Part {
  options: Options;
  line: number;
  firstRow: number;
}

const NUMBERS_ONLY = /^[-+.\d][-+.,\deE\s]*$/;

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
    readonly text: string,
    readonly source: string,
  ) {
    this.rows = new NumberRows(source);
    this.portImpedances = new NumberRows(source);
    let bang = -1;
    for (let start = 0, line = 1; start < text.length; line++) {
      const end = this.find('\n', start);
      if (bang < start) bang = this.find('!', start);
      const stop = Math.min(bang, end);
      while (start < stop && text.charCodeAt(start) <= 0x20) start++;
      if (start < stop) this.readContent(start, stop, line);
      else if (stop < end) this.readComment(text.slice(stop + 1, end).trim(), line);
      start = end + 1;
    }
  }

  warn(code: string, cause: string, line?: number): void {
    if (this.warnings.some((warning) => warning.code === code)) return;
    this.warnings.push({ code, message: `${this.source}${line ? `, line ${line}` : ''}: ${cause}` });
  }

  private find(character: string, from: number): number {
    const index = this.text.indexOf(character, from);
    return index < 0 ? this.text.length : index;
  }

  private readContent(start: number, stop: number, line: number): void {
    const { text, source } = this;
    this.annotation = undefined;
    if (this.section === 'information') {
      if (/^\[end[ _]information\]/i.test(text.slice(start, stop))) this.section = 'data';
    } else if (this.section === 'end') {
      throw lineError(source, line, 'there is more after [End]. Keep each version 2 network in a file of its own.');
    } else if (text[start] === '[') this.readKeyword(text.slice(start, stop), line);
    else if (text[start] === '#') this.readOptions(text.slice(start + 1, stop), line);
    else if (this.keywords && this.listIsOpen(this.keywords)) {
      addToList(this.keywords, this.section, text.slice(start, stop), source, line);
    } else this.rows.add(text, start, stop, line);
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
    const label = this.rows.length > 0 ? /^(?:gamma[\s!]*|port impedance\s*)/i.exec(comment)?.[0] : undefined;
    const rest = comment.slice(label?.length);
    if (!NUMBERS_ONLY.test(rest)) this.annotation = undefined;
    else if (label) this.annotation = /^g/i.test(label) ? 'gamma' : 'impedance';
    if (this.annotation === 'impedance') this.portImpedances.add(rest, 0, rest.length, line);
    else if (!this.annotation && comment !== '') this.comments.push(comment);
  }
}
