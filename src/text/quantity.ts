import { InputError } from '../base/errors.js';
import { M_PER_INCH } from '../base/constants.js';

interface Dimension {
  noun: string;
  example: string;
  /** SI value of each spelling, in lower case. */
  units: Map<string, number>;
  /** The unit of a bare number, where one is safe to assume. */
  bare?: number;
}

const spellings = (table: [string, number][]): Map<string, number> =>
  new Map(table.flatMap(([names, factor]) => names.split(' ').map((name) => [name, factor] as const)));

const LENGTH: Dimension = {
  noun: 'length',
  example: '202.6mm, 12.6mil or 8in',
  units: spellings([
    ['m meter meters metre metres', 1],
    ['cm', 1e-2],
    ['mm millimeter millimeters millimetre millimetres', 1e-3],
    ['um μm micron microns', 1e-6],
    ['nm', 1e-9],
    ['in inch inches " ″', M_PER_INCH],
    ['mil mils thou', 25.4e-6],
    ['uin μin', 25.4e-9],
  ]),
};

/** Foil is sold by its weight per square foot, and one ounce is nominally 35 µm. */
const COPPER_THICKNESS: Dimension = {
  noun: 'length',
  example: '30um, 1.4mil or 1oz',
  units: new Map([...LENGTH.units, ...spellings([['oz ounce ounces', 35e-6]])]),
};

export const FREQUENCY_UNITS = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));
const FREQUENCY: Dimension = {
  noun: 'frequency',
  example: '200MHz or 4.3GHz',
  units: FREQUENCY_UNITS,
  bare: 1,
};

const DURATION: Dimension = {
  noun: 'duration',
  example: '30s, 10min or 2h',
  units: spellings([
    ['ms', 1e-3],
    ['s sec secs second seconds', 1],
    ['m min mins minute minutes', 60],
    ['h hr hrs hour hours', 3600],
    ['d day days', 86_400],
  ]),
};

const SHORT_TIME: Dimension = {
  noun: 'time',
  example: '0.7ps',
  units: spellings([
    ['fs', 1e-15],
    ['ps', 1e-12],
    ['ns', 1e-9],
    ['s', 1],
  ]),
};

const CONDUCTIVITY: Dimension = {
  noun: 'conductivity',
  example: '5.8e7 or 58MS/m',
  // Of a metal, so "ms/m" can only mean mega.
  units: spellings([
    ['s/m', 1],
    ['ms/m', 1e6],
  ]),
  bare: 1,
};

const IMPEDANCE: Dimension = {
  noun: 'impedance',
  example: '50 or 50ohm',
  units: spellings([['ohm ohms ω', 1]]),
  bare: 1,
};
const POWER: Dimension = { noun: 'power', example: '-10dBm', units: spellings([['dbm', 1]]), bare: 1 };
const LEVEL: Dimension = { noun: 'level', example: '0.5 or 0.5dB', units: spellings([['db', 1]]), bare: 1 };
const ANGLE: Dimension = {
  noun: 'angle',
  example: '20 or 20deg',
  units: spellings([['deg degree degrees °', 1]]),
  bare: 1,
};
const FRACTION: Dimension = { noun: 'fraction', example: '0.05 or 5%', units: spellings([['%', 0.01]]), bare: 1 };
const NUMBER: Dimension = { noun: 'number', example: '4.2', units: new Map(), bare: 1 };

const DIMENSIONS = [
  COPPER_THICKNESS,
  FREQUENCY,
  DURATION,
  SHORT_TIME,
  CONDUCTIVITY,
  IMPEDANCE,
  POWER,
  LEVEL,
  ANGLE,
  FRACTION,
];

/** Lower-casing also takes Ω to ω; the micro sign becomes the Greek letter. */
const simplified = (text: string): string => text.trim().toLowerCase().replace('µ', 'μ').replace('−', '-');

/** Whether a word is the unit of any quantity. Rates such as dB/h count too. */
export function isUnit(word: string): boolean {
  const unit = simplified(word);
  return DIMENSIONS.some(({ units }) => units.has(unit)) || /^(?:db|deg|°)(?:\/[a-z]+)+$/.test(unit);
}

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/;

function parse(text: string, place: string, { noun, example, units, bare }: Dimension): number {
  const refuse = (cause: string): never => {
    throw new InputError(`${place}: ${JSON.stringify(text)} ${cause}. Write it like ${example}.`);
  };
  const match = NUMBER_AND_UNIT.exec(simplified(text));
  if (!match) return refuse(`is no ${noun}`);
  const [, digits, unit] = match;
  if (/^,\d/.test(unit)) return refuse('has a comma, which could mark decimals or thousands');
  const factor = unit === '' ? bare : units.get(unit);
  if (factor === undefined) return refuse(unit === '' ? 'has no unit' : `has no known unit of ${noun}`);
  // Fifteen digits drop the rounding of the product, so that 4.3GHz is exactly 4.3e9.
  const value = Number((Number(digits) * factor).toPrecision(15));
  return Number.isFinite(value) ? value : refuse('is too large');
}

// `place` is the flag or key that the text came from; errors start with it.
export const parseLengthM = (text: string, place: string): number => parse(text, place, LENGTH);
export const parseFrequencyHz = (text: string, place: string): number => parse(text, place, FREQUENCY);
export const parseDurationS = (text: string, place: string): number => parse(text, place, DURATION);
export const parseShortTimeS = (text: string, place: string): number => parse(text, place, SHORT_TIME);
export const parseConductivitySPerM = (text: string, place: string): number => parse(text, place, CONDUCTIVITY);
export const parseImpedanceOhms = (text: string, place: string): number => parse(text, place, IMPEDANCE);
export const parsePowerDbm = (text: string, place: string): number => parse(text, place, POWER);
export const parseDecibels = (text: string, place: string): number => parse(text, place, LEVEL);
export const parseDegrees = (text: string, place: string): number => parse(text, place, ANGLE);
export const parseFraction = (text: string, place: string): number => parse(text, place, FRACTION);
export const parseNumber = (text: string, place: string): number => parse(text, place, NUMBER);

/** A length, or a copper weight such as 1oz, 0.5oz or 1/2oz. */
export function parseCopperThicknessM(text: string, place: string): number {
  const [, over, under] = /^([1-9])[/⁄]([1-9])\s*(?:oz|ounces?)$/.exec(simplified(text).normalize('NFKC')) ?? [];
  return parse(under ? `${Number(over) / Number(under)}oz` : text, place, COPPER_THICKNESS);
}

/** For a frequency of a sweep. A bare "4" there is a forgotten unit, or the start of "4,8GHz", and never 4 Hz. */
export function parseSweepFrequencyHz(text: string, place: string): number {
  const frequencyHz = parseFrequencyHz(text, place);
  if (frequencyHz <= 0 || frequencyHz >= 1e3 || /hz/i.test(text)) return frequencyHz;
  throw new InputError(`${place}: ${JSON.stringify(text)} has no unit. Write it like ${FREQUENCY.example}.`);
}

export function parseInteger(text: string, place: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  const value = /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  throw new InputError(`${place}: ${JSON.stringify(text)} is not a whole number ${range}.`);
}

/** Frequencies with no unit that reach this can only be in Hz. */
export const SURELY_HZ = 1e6;
