import { Refusal } from '../instrument/status.js';
import { ERRORS } from './errors.js';
import { shortForm } from './syntax.js';

const UNITS = new Map(Object.entries({ '': 1, HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9, DBM: 1, S: 1, MS: 1e-3, US: 1e-6 }));

/** The header suffixes and parameters of one command. Each method takes the next parameter. */
export class Call {
  private next = 0;

  constructor(
    /** One for each `#` of the header; 1 where it was left out. */
    readonly suffixes: number[],
    private readonly parameters: string[],
  ) {}

  get remaining(): number {
    return this.parameters.length - this.next;
  }

  word(): string {
    if (this.remaining === 0) throw new Refusal(ERRORS.missingParameter);
    return this.parameters[this.next++];
  }

  /** MINimum and MAXimum come as very large numbers, for the setting to clamp. */
  number(): number {
    const text = this.word().toUpperCase();
    if (/^(MIN(IMUM)?|MAX(IMUM)?)$/.test(text)) return text.startsWith('MIN') ? -1e15 : 1e15;
    const [, digits, unit] = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?)\s*([A-Z]*)$/.exec(text) ?? [];
    const value = Number(digits) * (UNITS.get(unit) ?? NaN);
    if (!Number.isFinite(value)) throw new Refusal(ERRORS.dataType);
    return value;
  }

  /** Refused, not clamped, when it is out of range. */
  integer(least: number, most: number): number {
    const value = Math.round(this.number());
    if (value < least || value > most) throw new Refusal(ERRORS.range);
    return value;
  }

  boolean(): boolean {
    return /^(ON|1)$/.test(this.choice('ON', 'OFF', '1', '0'));
  }

  /** Returns the short form of the keyword given. */
  choice(...keywords: string[]): string {
    const text = this.word().toUpperCase();
    const keyword = keywords.find((candidate) => [candidate.toUpperCase(), shortForm(candidate)].includes(text));
    if (keyword === undefined) throw new Refusal(ERRORS.illegalValue);
    return shortForm(keyword);
  }

  string(): string {
    const match = /^(['"])(.*)\1$/s.exec(this.word());
    if (!match) throw new Refusal(ERRORS.dataType);
    return match[2];
  }

  /** A string with or without its quotes. */
  name(): string {
    return this.word().replace(/^(['"])(.*)\1$/s, '$2');
  }
}
