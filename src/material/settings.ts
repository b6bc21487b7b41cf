// From what was given to checked settings, by way of the settings table.
import { InputError, type Naming, type Wording } from '../base/errors.js';
import { finding, type Finding } from '../base/findings/findings.js';
import type { Parts } from '../lines/cross-section.js';
import { estimateOf } from '../lines/foil.js';
import { closedFormFault, DIMENSION_NAMES, inStoredOrder, sectionFault } from '../lines/section-faults.js';
import type { CrossSection } from '../lines/types.js';
import { formatFrequency, formatLength } from '../text/display.js';
import { isPositive, requireKnownKeys } from '../text/require-option.js';
import { shown, type Given } from './setting.js';
import { OPTION_SETTINGS, OPTIONS, SETTINGS, SHAPE_SETTINGS } from './settings-table.js';
import { TOLERANCE_KEYS, toleranceFault } from './tolerance-settings.js';
import { tolerancesOf } from './tolerances.js';
import type { CharacterizeOptions, Tolerances } from './types.js';

export type Settings = CharacterizeOptions & { conductivitySPerM: number; tolerances: Tolerances };

export function checkLength(lengthM: number, what: string): void {
  if (!isPositive(lengthM)) throw new InputError(`${what} must be above zero, not ${shown(lengthM, formatLength)}.`);
}

const FOIL_SETTINGS = OPTION_SETTINGS.filter(({ states }) => states === 'foil');

/** The lengths and mask among the given values. */
export function givenParts(given: Given): Parts {
  const parts = SHAPE_SETTINGS.flatMap(({ name, field }) => (given[name] === undefined ? [] : [[field, given[name]]]));
  return Object.fromEntries(parts) as Parts;
}

/** Unchecked options, in which each given value replaces that of `stored`. */
export function optionsOf(
  given: Given,
  crossSection?: CrossSection,
  stored: CharacterizeOptions = {},
): CharacterizeOptions {
  const options: CharacterizeOptions = { ...stored, ...(crossSection && { crossSection }) };
  const tolerances = { ...stored.tolerances };
  if (FOIL_SETTINGS.some(({ name }) => given[name] !== undefined)) {
    for (const { field } of FOIL_SETTINGS) Reflect.deleteProperty(options, field);
    // A tolerance that was set for other copper must not make a mere grade or Rz look better known than it is.
    const own = estimateOf({ foil: given.foil, rzM: given.rz } as CharacterizeOptions)?.tolerance ?? 0;
    if ((tolerances.roughness ?? own) < own) delete tolerances.roughness;
  }
  for (const setting of SETTINGS) {
    const value = given[setting.name];
    if (value === undefined || setting.section === 'geometry') continue;
    const target = setting.section === 'tolerances' ? tolerances : options;
    Object.assign(target, setting.spread?.(value, crossSection, given) ?? { [setting.field]: value });
  }
  return { ...options, tolerances };
}

/** Why the analysis cannot run, and the option to mend. */
export interface SettingFault {
  option: string;
  wording: Wording;
}

const fault = (option: string, message: string | false | undefined): SettingFault[] =>
  message ? [{ option, wording: () => message }] : [];

/** Programs have always been free to write `null` for a value that they leave out. */
const valueIn = (options: CharacterizeOptions, field: string): unknown =>
  options[field as keyof CharacterizeOptions] ?? undefined;

function conductorFaults(options: CharacterizeOptions): SettingFault[] {
  const section = options.crossSection;
  const conductor = options.conductor ?? OPTIONS.conductor.fallback?.(options);
  if (conductor === 'paper' && section?.kind !== 'stripline') {
    const message = 'The "paper" conductor model needs the width, thickness and plane spacing of a stripline.';
    return fault('conductor', `${message} Give them, or leave the model at its default.`);
  }
  if (conductor === 'field' && !section) {
    return fault('conductor', 'The "field" model needs a cross-section. Give one, or leave the model at its default.');
  }
  const wording = section && closedFormFault(section, conductor);
  return wording ? [{ option: 'conductor', wording }] : [];
}

/** Stored settings hold the Huray values that their grade or Rz stands for, and that is no second statement. */
function foilFaults(options: CharacterizeOptions): SettingFault[] {
  const isDerived = JSON.stringify(options.roughness) === JSON.stringify(estimateOf(options)?.roughness);
  const [first, second] = FOIL_SETTINGS.map(({ field }) => field).filter(
    (field) => valueIn(options, field) !== undefined && !(field === 'roughness' && isDerived),
  );
  if (second === undefined) return [];
  return [
    { option: second, wording: (name) => `${name(first)} already describes the foil. Give only one of the two.` },
  ];
}

function bandFaults({ fromHz = 0, toHz = Infinity }: CharacterizeOptions): SettingFault[] {
  if (!(fromHz >= toHz)) return [];
  const wording: Wording = (name) =>
    `The band must rise, not run from ${formatFrequency(fromHz)} (${name('fromHz')}) to ` +
    `${formatFrequency(toHz)} (${name('toHz')}).`;
  return [{ option: 'toHz', wording }];
}

/** All that is wrong with the options. Keys that this release does not know are passed over. */
export function settingFaults(options: CharacterizeOptions): SettingFault[] {
  const shape = options.crossSection && sectionFault(options.crossSection);
  const values = OPTION_SETTINGS.flatMap((setting) => {
    const value = valueIn(options, setting.field);
    return fault(setting.option, value !== undefined && setting.fault?.(value));
  });
  const tolerances: Given = options.tolerances ?? {};
  return [
    ...(shape ? fault(`crossSection.${shape.key}`, shape.message) : conductorFaults(options)),
    ...(values.length > 0 ? values : foilFaults(options)),
    ...bandFaults({ fromHz: options.fromHz ?? undefined, toHz: options.toHz ?? undefined }),
    ...TOLERANCE_KEYS.flatMap((key) => fault(`tolerances.${key}`, toleranceFault(key, tolerances[key] ?? 0))),
  ];
}

export const errorOfFault = ({ option, wording }: SettingFault): InputError =>
  new InputError((name) => `${name(option)}: ${wording(name)}`);

function requireKnownOptions(options: CharacterizeOptions): void {
  const fields = OPTION_SETTINGS.map(({ field }) => field);
  requireKnownKeys('The analysis', options, ['crossSection', ...fields, 'tolerances']);
  requireKnownKeys('crossSection', options.crossSection ?? undefined, [
    'kind',
    ...Object.keys(DIMENSION_NAMES),
    'mask',
  ]);
  requireKnownKeys('tolerances', options.tolerances ?? undefined, TOLERANCE_KEYS);
}

/** Checks the options and fills in their defaults. Equal settings come out with the same keys in the same order. */
export function resolveSettings(options: CharacterizeOptions): Settings {
  requireKnownOptions(options);
  const [first] = settingFaults(options);
  if (first) throw errorOfFault(first);
  const settings: CharacterizeOptions = options.crossSection
    ? { crossSection: inStoredOrder(options.crossSection) }
    : {};
  for (const setting of OPTION_SETTINGS) {
    if (setting.counts?.when(settings) === false) continue;
    const value = valueIn(options, setting.field) ?? setting.fallback?.(settings);
    const stored = value !== undefined && setting.stored ? setting.stored(value) : value;
    if (stored !== undefined) Object.assign(settings, { [setting.field]: stored });
  }
  return { ...settings, tolerances: tolerancesOf({ ...settings, tolerances: options.tolerances ?? {} }) } as Settings;
}

/** One for each given value that has no effect beside the others. */
export function unusedFindings(given: Given, settings: Settings, name: Naming): Finding[] {
  return SETTINGS.flatMap(({ counts, option, name: setting }) =>
    counts && given[setting] !== undefined && !counts.when(settings)
      ? finding(counts.code ?? 'setting-unused', `${name(option)} counts only ${counts.only(name)}.`)
      : [],
  );
}
