// Every analysis setting, once. Its flag, its bench key, its check and its stored form follow from its entry here.
import { COPPER_CONDUCTIVITY_S_PER_M } from '../base/constants.js';
import { FITTERS, MAX_TERMS } from '../fitting/fit-terms.js';
import { keysOf } from '../base/tables.js';
import { KINDS, type Parts } from '../lines/cross-section.js';
import { estimateOf, FOIL_RZ_M, PLATINGS } from '../lines/foil.js';
import { DEFAULT_IMPEDANCE_OHMS } from '../lines/line-model.js';
import { CONDUCTORS, type Mask, type Roughness } from '../lines/types.js';
import { formatFrequency, formatLength } from '../text/display.js';
import { suggest } from '../text/suggest.js';
import { isBetween, shown, type Entry, type Setting } from './setting.js';
import * as is from './setting-values.js';
import { TOLERANCE_SETTINGS } from './tolerance-settings.js';
import type { CharacterizeOptions } from './types.js';
import { isPositive } from '../text/require-option.js';

const length = (name: string, about: string): Entry<number> => ({ name, section: 'geometry', value: is.LENGTH, about });

const MASK = is.objectOf<Mask>(
  {
    thicknessM: { name: 'thickness', value: is.LENGTH, about: 'Over the trace, such as 20 um.' },
    dk: { name: 'dk', value: is.NUMBER, about: 'At 1 GHz, such as 3.9.' },
    df: { name: 'df', value: is.FRACTION, about: 'At 1 GHz, such as 0.025.' },
  },
  'THICKNESS,DK,DF or none',
  '20um,3.9,0.025',
);

/** By their keys in a cross-section, which checks them together. */
const SHAPE: { [Key in keyof Required<Parts>]: Entry<Required<Parts>[Key]> } = {
  widthM: length('width', 'Trace width at its base, such as 0.32mm'),
  topWidthM: length('topWidth', 'Trace width at its top (as the base)'),
  thicknessM: { ...length('thickness', 'Trace thickness, such as 30um or 1oz'), value: is.COPPER_THICKNESS },
  spacingM: length('spacing', 'Of a stripline: from plane to plane'),
  heightM: length('height', 'Dielectric under the trace; a stripline without it is centred'),
  pairGapM: length('pairGap', 'Of an edge-coupled pair: between the bases'),
  groundGapM: length('groundGap', 'Of a coplanar line: from the trace to each side ground'),
  groundWidthM: length('groundWidth', 'Of each side ground (wide)'),
  mask: {
    name: 'mask',
    section: 'geometry',
    value: is.orWord(MASK, 'none'),
    about: 'Solder mask as thickness, Dk and Df, such as 20um,3.9,0.025; or none',
  },
};

const HURAY = is.objectOf<Roughness>(
  {
    radiusM: { name: 'radius', value: is.LENGTH, about: 'The radius of the spheres, such as 0.5 um.' },
    surfaceRatio: { name: 'surfaceRatio', value: is.NUMBER, about: 'Sphere area over flat area, such as 1.2.' },
  },
  'RADIUS,RATIO',
  '0.5um,1.2',
);

function hurayFault({ radiusM, surfaceRatio }: Roughness): string | false {
  if (!(isPositive(radiusM) && radiusM <= 50e-6)) {
    return (
      `The Huray sphere radius must be above zero and at most 50 µm, not ${shown(radiusM, formatLength)}. ` +
      'About 0.5 µm is usual.'
    );
  }
  return (
    !isBetween(surfaceRatio, 0, 100) &&
    `The Huray surface ratio must be from 0 to 100, not ${shown(surfaceRatio)}. From 0.5 to 3 is usual.`
  );
}

const oneOf = <Choice extends string>(choices: readonly Choice[]): Pick<Entry<Choice>, 'value' | 'fault'> => ({
  value: is.choiceOf(choices),
  fault: (choice) =>
    !choices.includes(choice) && `${shown(choice)} is not one of the choices. ${suggest(String(choice), choices)}`,
});

const bandEdgeFault = (hz: number): string | false =>
  !isBetween(hz, 0, Infinity) && `An edge of the band must be zero or above, not ${shown(hz, formatFrequency)}.`;

type Options = Required<Omit<CharacterizeOptions, 'crossSection' | 'tolerances'>>;

/** By their keys in the options, in the order in which results store them. */
export const OPTIONS: { [Key in keyof Options]: Entry<Options[Key]> } = {
  conductivitySPerM: {
    name: 'conductivity',
    section: 'copper',
    value: is.CONDUCTIVITY,
    about: 'In S/m (5.8e7)',
    fallback: () => COPPER_CONDUCTIVITY_S_PER_M,
    fault: (sigma) =>
      !isBetween(sigma, 1e4, 1e12) && `A conductivity of ${shown(sigma)} S/m is no metal's. Copper has 5.8e7 S/m.`,
  },
  conductor: {
    name: 'conductor',
    section: 'model',
    ...oneOf(CONDUCTORS),
    about: 'The model of the line (field)',
    fallback: ({ crossSection }) => (crossSection ? 'field' : 'causal'),
  },
  impedanceOhms: {
    name: 'impedance',
    section: 'model',
    value: is.IMPEDANCE,
    about: 'The ohms that the paper model assumes (50)',
    fallback: () => DEFAULT_IMPEDANCE_OHMS,
    fault: (ohms) => !isPositive(ohms) && `The line impedance must be above zero, not ${shown(ohms)} Ω.`,
    counts: {
      when: ({ conductor }) => conductor === 'paper',
      only: (name) => `with ${name('conductor', 'paper')}; the other models take it from the cross-section`,
      code: 'impedance-unused',
    },
  },
  foil: {
    name: 'foil',
    section: 'copper',
    ...oneOf(keysOf(FOIL_RZ_M)),
    about: "The foil's grade",
    states: 'foil',
  },
  rzM: {
    name: 'rz',
    section: 'copper',
    value: is.LENGTH,
    about: "Or the Rz of the foil's bonded side, such as 3um",
    states: 'foil',
    fault: (rzM) =>
      !(isPositive(rzM) && rzM <= 30e-6) &&
      `Rz must be above zero and at most 30 µm, not ${shown(rzM, formatLength)}. From 0.5 to 10 µm is usual.`,
  },
  roughness: {
    name: 'huray',
    section: 'copper',
    key: 'roughness',
    value: HURAY,
    about: "Or Huray's sphere radius and surface ratio, such as 0.5um,1.2",
    states: 'foil',
    fault: hurayFault,
    fallback: (settings) => estimateOf(settings)?.roughness,
    stored: ({ radiusM, surfaceRatio }) => ({ radiusM, surfaceRatio }),
  },
  finish: {
    name: 'finish',
    section: 'copper',
    ...oneOf(keysOf(PLATINGS)),
    about: 'The plating on the trace itself',
    counts: {
      when: ({ crossSection }) => !crossSection || KINDS[crossSection.kind].onSurface,
      only: () => 'on a surface line; no plating reaches a stripline',
    },
  },
  fromHz: {
    name: 'from',
    section: 'model',
    value: is.FREQUENCY,
    about: 'The lowest frequency to analyse',
    fault: bandEdgeFault,
  },
  toHz: {
    name: 'to',
    section: 'model',
    value: is.FREQUENCY,
    about: 'The highest frequency to analyse',
    fault: bandEdgeFault,
    stored: (hz) => (hz < Infinity ? hz : undefined),
  },
  lossAtHz: {
    name: 'lossAt',
    section: 'model',
    value: is.listOf(is.FREQUENCY),
    about: 'Where to quote loss per length, such as 4GHz,12.89GHz',
    fault: (list) =>
      !(Array.isArray(list) && list.every(isPositive)) &&
      'Loss can be quoted only at a list of frequencies above zero.',
    stored: (list) => [...list],
  },
  terms: {
    name: 'terms',
    section: 'model',
    value: is.orWord(is.wholeNumber(1, MAX_TERMS), 'auto'),
    about: 'Debye terms, or auto (2)',
    fallback: () => 2,
    fault: (terms) =>
      !(terms === 'auto' || (Number.isInteger(terms) && isBetween(terms, 1, MAX_TERMS))) &&
      `The number of Debye terms must be "auto" or from 1 to ${MAX_TERMS}, not ${shown(terms)}.`,
  },
  fitter: {
    name: 'fitter',
    section: 'model',
    ...oneOf(FITTERS),
    about: 'Variable projection, or the genetic algorithm (varpro)',
    fallback: () => 'varpro',
  },
  seed: {
    name: 'seed',
    section: 'model',
    value: is.wholeNumber(0),
    about: 'For the genetic algorithm (1)',
    fallback: () => 1,
    fault: (seed) => !Number.isFinite(seed) && `The seed must be a number, not ${shown(seed)}.`,
    counts: { when: ({ fitter }) => fitter === 'ga', only: (name) => `with ${name('fitter', 'ga')}` },
  },
};

const listed = (table: Record<string, Entry<unknown>>, inside = ''): Setting[] =>
  Object.entries(table).map(([field, entry]) => ({ key: entry.name, ...entry, field, option: inside + field }));

export const SHAPE_SETTINGS = listed(SHAPE, 'crossSection.');
export const OPTION_SETTINGS = listed(OPTIONS);
export const SETTINGS: readonly Setting[] = [
  ...SHAPE_SETTINGS,
  ...OPTION_SETTINGS,
  ...listed(TOLERANCE_SETTINGS, 'tolerances.'),
];

export const settingOf = (option: string): Setting | undefined => SETTINGS.find((each) => each.option === option);
