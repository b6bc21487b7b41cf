import { InputError } from '../src/errors.js';
import {
  parseConductivitySPerM,
  parseFraction,
  parseFrequencyHz,
  parseImpedanceOhms,
  parseInteger,
  parseLengthM,
  parseNumber,
} from '../src/formats/quantity.js';
import { spacingOf } from '../src/material/cross-section.js';
import { resolveSettings } from '../src/material/settings.js';
import type { CharacterizeOptions, CrossSection, Roughness } from '../src/material/types.js';
import type { InferredOptionTypes } from 'yargs';

const text = (group: string, describe: string) => ({ type: 'string', group, describe }) as const;
const [GEOMETRY, COPPER, MODEL, TOLERANCE] = ['Cross-section:', 'Copper:', 'Band and model:', 'Tolerances (95 %):'];

/** Use as `.options(GEOMETRY_OPTIONS)`, and give the flags to `crossSectionOf`. */
export const GEOMETRY_OPTIONS = {
  width: text(GEOMETRY, 'Trace width, such as 0.32mm'),
  thickness: text(GEOMETRY, 'Trace thickness'),
  spacing: text(GEOMETRY, 'Stripline: from plane to plane'),
  microstrip: { type: 'boolean', group: GEOMETRY, describe: 'The line is a microstrip' },
  height: text(GEOMETRY, 'Microstrip: substrate height'),
} as const;

/** Use as `.options(MATERIAL_OPTIONS)`, and give the flags to `materialOptionsOf`. */
export const MATERIAL_OPTIONS = {
  ...GEOMETRY_OPTIONS,
  conductivity: text(COPPER, 'In S/m (5.8e7)'),
  conductor: { ...text(COPPER, 'Model (causal)'), choices: ['causal', 'paper'] },
  impedance: text(COPPER, 'Ohms, for --conductor paper (50)'),
  huray: text(COPPER, 'Roughness as RADIUS,RATIO: 0.5um,1.2'),
  from: text(MODEL, 'Lowest frequency to use'),
  to: text(MODEL, 'Highest frequency to use'),
  terms: text(MODEL, 'Debye terms, or auto (2)'),
  fitter: { ...text(MODEL, 'Debye fitter (varpro)'), choices: ['varpro', 'ga'] },
  seed: text(MODEL, 'For --fitter ga (1)'),
  'loss-at': text(MODEL, 'Where to quote loss: 4GHz,12.89GHz'),
  'length-tolerance': text(TOLERANCE, 'Of each line (0.1mm)'),
  'width-tolerance': text(TOLERANCE, 'Length or % (25um, 10% at most)'),
  'thickness-tolerance': text(TOLERANCE, 'Length or % (20%)'),
  'spacing-tolerance': { ...text(TOLERANCE, 'Length or % (10%)'), alias: 'height-tolerance' },
  'conductivity-tolerance': text(TOLERANCE, 'In % (10%)'),
  'roughness-tolerance': text(TOLERANCE, 'Of the Huray ratio, in % (25%)'),
  'repeatability-db': text(TOLERANCE, 'Of |S21| (0.004)'),
  'repeatability-deg': text(TOLERANCE, 'Its phase, per GHz (0.04)'),
} as const;

export type GeometryFlags = Partial<InferredOptionTypes<typeof GEOMETRY_OPTIONS>>;
export type MaterialFlags = Partial<InferredOptionTypes<typeof MATERIAL_OPTIONS>>;
type Parser<T> = (text: string, place: string) => T;

function kindOf({ microstrip, spacing, height }: GeometryFlags, stored?: CrossSection): CrossSection['kind'] {
  if (spacing !== undefined && (microstrip || height !== undefined)) {
    throw new InputError('Give --spacing for a stripline, or --microstrip and --height, but not both.');
  }
  const isMicrostrip = microstrip ?? (spacing === undefined && stored?.kind === 'microstrip');
  if (height !== undefined && !isMicrostrip) {
    throw new InputError(
      '--height needs --microstrip. For a stripline give --spacing, the distance between its planes.',
    );
  }
  return isMicrostrip ? 'microstrip' : 'stripline';
}

/** The checked cross-section, or none. Flags that are given replace the values of `stored`. */
export function crossSectionOf(flags: GeometryFlags, stored?: CrossSection): CrossSection | undefined {
  const kind = kindOf(flags, stored);
  const gap = kind === 'stripline' ? 'spacing' : 'height';
  const fallbacks = [stored?.widthM, stored?.thicknessM, stored?.kind === kind ? spacingOf(stored) : undefined];
  const names = ['width', 'thickness', gap] as const;
  const lengths = names.map((name, i) =>
    flags[name] === undefined ? fallbacks[i] : parseLengthM(flags[name], `--${name}`),
  );
  const [widthM, thicknessM, gapM] = lengths;
  if (widthM === undefined || thicknessM === undefined || gapM === undefined) {
    const missing = names.filter((_, i) => lengths[i] === undefined).map((name) => `--${name}`);
    if (missing.length === names.length && kind === 'stripline') return undefined;
    throw new InputError(
      `The cross-section lacks ${missing.join(' and ')}. Give --width, --thickness and either --spacing or ` +
        '--microstrip --height; or give none of them.',
    );
  }
  const crossSection: CrossSection =
    kind === 'stripline' ? { kind, widthM, thicknessM, spacingM: gapM } : { kind, widthM, thicknessM, heightM: gapM };
  return resolveSettings({ crossSection }).crossSection;
}

const parseHuray: Parser<Roughness> = (value, place) => {
  const parts = value.split(',');
  if (parts.length !== 2) {
    throw new InputError(`${place}: ${JSON.stringify(value)} is not RADIUS,RATIO. Write it like 0.5um,1.2.`);
  }
  return { radiusM: parseLengthM(parts[0], place), surfaceRatio: parseNumber(parts[1], place) };
};

const parseTerms: Parser<number | 'auto'> = (value, place) =>
  value.trim().toLowerCase() === 'auto' ? 'auto' : parseInteger(value, place, 1);

/** "4,8GHz" would otherwise quote 4 Hz. */
const parseFrequencyWithUnit: Parser<number> = (value, place) => {
  const frequencyHz = parseFrequencyHz(value, place);
  if (frequencyHz <= 0 || frequencyHz >= 1e3 || /hz/i.test(value)) return frequencyHz;
  throw new InputError(`${place}: ${JSON.stringify(value)} has no unit. Write it like ${value.trim()}GHz.`);
};

const parseFrequencies: Parser<number[]> = (value, place) =>
  value.split(',').map((part) => parseFrequencyWithUnit(part, place));

const lengthOrShareOf =
  (wholeM: number | undefined): Parser<number> =>
  (value, place) => {
    if (wholeM === undefined) throw new InputError(`${place} needs a cross-section: give --width and the rest of it.`);
    return value.includes('%') ? wholeM * parseFraction(value, place) : parseLengthM(value, place);
  };

function overriding<T extends object>(stored: T | undefined, given: T): T {
  return { ...stored, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) } as T;
}

/** Checked options. Flags that are given replace the values of `stored`, one by one. */
export function materialOptionsOf(flags: MaterialFlags, stored: CharacterizeOptions = {}): CharacterizeOptions {
  const read = <T>(name: Exclude<keyof MaterialFlags, 'microstrip'>, parse: Parser<T>): T | undefined =>
    flags[name] === undefined ? undefined : parse(flags[name], `--${name}`);
  const crossSection = crossSectionOf(flags, stored.crossSection);
  const options = overriding(stored, {
    crossSection,
    conductivitySPerM: read('conductivity', parseConductivitySPerM),
    conductor: flags.conductor,
    impedanceOhms: read('impedance', parseImpedanceOhms),
    roughness: read('huray', parseHuray),
    fromHz: read('from', parseFrequencyWithUnit),
    toHz: read('to', parseFrequencyWithUnit),
    terms: read('terms', parseTerms),
    fitter: flags.fitter,
    seed: read('seed', parseInteger),
    lossAtHz: read('loss-at', parseFrequencies),
    tolerances: overriding(stored.tolerances, {
      lengthM: read('length-tolerance', parseLengthM),
      widthM: read('width-tolerance', lengthOrShareOf(crossSection?.widthM)),
      thicknessM: read('thickness-tolerance', lengthOrShareOf(crossSection?.thicknessM)),
      spacingM: read('spacing-tolerance', lengthOrShareOf(crossSection && spacingOf(crossSection))),
      conductivity: read('conductivity-tolerance', parseFraction),
      roughness: read('roughness-tolerance', parseFraction),
      repeatabilityDb: read('repeatability-db', parseNumber),
      repeatabilityDegPerGHz: read('repeatability-deg', parseNumber),
    }),
  });
  resolveSettings(options);
  return options;
}
