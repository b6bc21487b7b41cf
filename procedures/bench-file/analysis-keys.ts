// The bench file's keys for the analysis, made from the settings table.
import * as z from 'zod';
import { InputError, type Naming } from '../../src/base/errors.js';
import { KIND_NAMES, kindWith, KINDS, missingFrom } from '../../src/lines/cross-section.js';
import type { Dimension } from '../../src/lines/kind.js';
import type { CrossSection } from '../../src/lines/types.js';
import type { Given, Section, Setting } from '../../src/material/setting.js';
import type { ValueKind } from '../../src/material/setting-values.js';
import { settingOf, SETTINGS } from '../../src/material/settings-table.js';
import { givenParts, optionsOf } from '../../src/material/settings.js';
import type { CharacterizeOptions } from '../../src/material/types.js';
import * as is from './values.js';

/** Holds a value with parts that was typed as one text, such as `none`, and not as a section. */
const TYPED = Symbol('typed');

function schemaOf(kind: ValueKind<unknown>): z.ZodType {
  if (kind.item) return z.array(schemaOf(kind.item)).min(1);
  if (!kind.parts) return is.typedAs(kind);
  const parts = Object.values(kind.parts).map(({ name, value, about }) => [name, schemaOf(value).describe(about)]);
  const typed = is.typedAs({ ...kind, parse: (...text) => ({ [TYPED]: kind.parse(...text) }) });
  return z.union([z.strictObject(Object.fromEntries(parts) as Record<string, z.ZodType>), typed]);
}

const isRequired = ({ section, field }: Setting): boolean =>
  section === 'geometry' && KIND_NAMES.every((kind) => KINDS[kind].dimensions[field as Dimension] === 'required');

/** The keys of one section, for `z.strictObject`. */
export function keysIn(section: Section): Record<string, z.ZodType> {
  const keys = SETTINGS.filter((setting) => setting.section === section).map((setting) => {
    const schema = schemaOf(setting.value);
    return [setting.key, (isRequired(setting) ? schema : schema.optional()).describe(`${setting.about}.`)];
  });
  return Object.fromEntries(keys) as Record<string, z.ZodType>;
}

export const geometryType = is.choice(...KIND_NAMES);

/** A board, or the top level, as far as it could be read. */
export type Sections = Partial<Record<Section, Partial<Record<string, unknown>>>>;

/** The setting's value, or nothing if any part of it could not be read. */
export function valueIn(sections: Sections, { section, key, value: { item, parts } }: Setting): unknown {
  const read = sections[section]?.[key];
  if (item && Array.isArray(read)) return read.includes(undefined) ? undefined : read;
  if (!parts || typeof read !== 'object' || read === null) return read;
  if (TYPED in read) return read[TYPED];
  const values = Object.entries(parts).map(([field, { name }]) => [field, (read as Given)[name]]);
  return values.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(values);
}

const givenIn = (sections: Sections): Given =>
  Object.fromEntries(SETTINGS.map((setting) => [setting.name, valueIn(sections, setting)]));

/** The kind that a board's geometry describes. As with flags, a microstrip with side grounds is coplanar. */
export function kindIn(board: Sections): CrossSection['kind'] | undefined {
  const type = board.geometry?.type as CrossSection['kind'] | undefined;
  return type === 'microstrip' ? kindWith(givenParts(givenIn(board)), true) : type;
}

/** Unchecked, and with no cross-section while a size of it is missing. The board's tolerances replace the file's. */
export function analysisOf(board: Sections, file: Pick<Sections, 'tolerances'>): CharacterizeOptions {
  const given = givenIn(board);
  const [kind, parts] = [kindIn(board), givenParts(given)];
  const section = kind && missingFrom(parts, kind).length === 0 ? ({ kind, ...parts } as CrossSection) : undefined;
  return optionsOf(given, section, optionsOf(givenIn({ tolerances: file.tolerances }), section));
}

export const asBenchKey: Naming = (option, value) => {
  const key = settingOf(option)?.key ?? option;
  return value === undefined ? `"${key}"` : `"${key}: ${String(value)}"`;
};

/** Runs an analysis whose settings came from a bench file, so that its errors name the keys there. */
export function inBenchWords<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.worded(asBenchKey) === error.message) throw error;
    throw new InputError(error.worded(asBenchKey), { cause: error });
  }
}
