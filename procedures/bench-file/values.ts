import * as z from 'zod';
import { parseResource } from '../../drivers/transports/resource.js';
import { M_PER_INCH } from '../../src/base/constants.js';
import { InputError } from '../../src/base/errors.js';
import {
  choiceOf,
  DECIBELS,
  FREQUENCY,
  wholeNumber as whole,
  type ValueKind,
} from '../../src/material/setting-values.js';
import * as quantity from '../../src/text/quantity.js';
import { quote } from '../../src/text/text-file.js';

// The kinds of single value. Each arrives as the text that was typed, so a board named 007 or 1.10 keeps its name.
// An editor types values by YAML's own rules, so each kind also says what that editor should accept.

type Parse<Value> = (text: string, place: string) => Value;

const ANY_SCALAR = { type: ['string', 'number', 'boolean'] };
const NUMERIC = { type: ['number', 'string'], pattern: '^\\s*[-+−]?\\.?\\d' };
const WITH_UNIT = { type: 'string', pattern: '^\\s*[-+−]?[\\d.]+([eE][-+]?\\d+)?\\s*[^\\d\\s.,]' };

function value<Value>(parse: Parse<Value>, forEditors: Record<string, unknown>): z.ZodType<Value, string> {
  const read = (text: string, context: z.RefinementCtx): Value => {
    try {
      return parse(text, '');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message.replace(/^: /, ''));
      return z.NEVER;
    }
  };
  return z.string().transform(read).meta(forEditors);
}

function refuse(text: string, cause: string): never {
  throw new InputError(`${quote(text)} ${cause}`);
}

function where(parse: Parse<number>, holds: (value: number) => boolean, cause: string): Parse<number> {
  return (text, place) => {
    const parsed = parse(text, place);
    return holds(parsed) ? parsed : refuse(text, cause);
  };
}

const positive = (parse: Parse<number>): Parse<number> => where(parse, (number) => number > 0, 'must be above zero.');
const notNegative = (parse: Parse<number>): Parse<number> =>
  where(parse, (number) => number >= 0, 'must not be negative.');

function matching(pattern: RegExp, cause: string): z.ZodType<string, string> {
  return value((typed) => (pattern.test(typed) ? typed : refuse(typed, cause)), ANY_SCALAR);
}

export const text = matching(/\S/, 'is blank. Give it some text.');
export const instrumentText = matching(
  /^ *[!-~][ -~]*$/,
  'must be one line of plain ASCII, with no control characters. Give each command its own entry.',
);
export const resource = value(
  (typed) => {
    if (!/^sim:/i.test(typed)) parseResource(typed);
    else if (!/^sim:[!-~]+$/i.test(typed)) refuse(typed, 'names no simulator. Write it like sim:8720es.');
    return typed.trim();
  },
  { type: 'string' },
);
export const argument = matching(
  /^\P{Cc}*$/u,
  "has a control character. Put a Windows path in single quotes, as in 'C:\\tools\\notify.exe'.",
);

function editorHints(form: ValueKind<unknown>['form']): Record<string, unknown> {
  if (typeof form === 'string') return { 'with-unit': WITH_UNIT, number: NUMERIC, text: { type: 'string' } }[form];
  if ('choices' in form) return { enum: form.choices };
  const pattern = form.word === undefined ? '^\\d+$' : `^(${form.word}|\\d+)$`;
  return { type: ['integer', 'string'], pattern, minimum: form.min, maximum: form.max };
}

/** A file is read again and again, so what is only a warning for a flag is refused here. */
const strictly =
  <Value>(kind: ValueKind<Value>): Parse<Value> =>
  (typed, place) =>
    kind.parse(typed, place, (cause) => {
      throw new InputError(cause);
    });

export const typedAs = <Value>(kind: ValueKind<Value>): z.ZodType<Value, string> =>
  value(strictly(kind), editorHints(kind.form));

export const choice = <const Choice extends string>(...choices: Choice[]): z.ZodType<Choice, string> =>
  typedAs(choiceOf(choices));

export const yesOrNo = value(
  (typed) =>
    /^(true|yes|on)$/i.test(typed) ||
    (!/^(false|no|off)$/i.test(typed) ? refuse(typed, 'must be true or false.') : false),
  { type: ['boolean', 'string'], enum: [true, false, 'true', 'false', 'yes', 'no', 'on', 'off'] },
);

export const wholeNumber = (minimum: number, maximum?: number): z.ZodType<number, string> =>
  typedAs(whole(minimum, maximum));

const isFraction = (number: number): boolean => number >= 0 && number <= 1;

export const length = value(positive(quantity.parseLengthM), WITH_UNIT);
export const lengthOrZero = value(notNegative(quantity.parseLengthM), WITH_UNIT);
export const delay = value(positive(quantity.parseShortTimeS), WITH_UNIT);
export const delayOrZero = value(notNegative(quantity.parseShortTimeS), WITH_UNIT);
export const signedLength = value(quantity.parseLengthM, WITH_UNIT);
export const frequency = value(positive(strictly(FREQUENCY)), NUMERIC);
export const bandwidth = value(positive(quantity.parseFrequencyHz), NUMERIC);
export const duration = value(notNegative(quantity.parseDurationS), WITH_UNIT);
export const power = value(quantity.parsePowerDbm, NUMERIC);
export const ratio = value(notNegative(quantity.parseNumber), NUMERIC);
export const fraction = value(
  where(quantity.parseFraction, isFraction, 'must be from 0 to 1. For a percentage, add %.'),
  NUMERIC,
);
export const permittivity = value(
  where(quantity.parseNumber, (dk) => dk >= 1, 'must be 1 or more.'),
  NUMERIC,
);
/** Shops quote both per inch and per centimetre, so the unit is needed. */
export const decibelsPerInch = value(
  notNegative((typed) => {
    const [, decibels, length] = /^(.+?)\s*dB\s*\/\s*(inch|in|cm|mm|m)$/i.exec(typed.trim()) ?? [];
    if (length === undefined) refuse(typed, 'is no loss per length. Write it like 0.9 dB/inch or 0.35 dB/cm.');
    const perInch =
      quantity.parseNumber(decibels, '') * (M_PER_INCH / quantity.parseLengthM(`1 ${length.toLowerCase()}`, ''));
    return Number(perInch.toPrecision(12));
  }),
  WITH_UNIT,
);
export const decibels = value(
  where(strictly(DECIBELS), (db) => db >= 0, 'is negative. Write loss as a positive number of dB.'),
  NUMERIC,
);
