// What an entry of the settings table holds.
import type { Wording } from '../base/errors.js';
import type { FindingCode } from '../base/findings/findings.js';
import type { CrossSection } from '../lines/types.js';
import type { ValueKind } from './setting-values.js';
import type { CharacterizeOptions, Tolerances } from './types.js';

export type Section = 'geometry' | 'copper' | 'model' | 'tolerances';

/** Values as people gave them, by the names of their settings. */
export type Given = Partial<Record<string, unknown>>;

export interface Entry<Value> {
  /** In camel case. The flag is made from it, and so is the bench key unless `key` says otherwise. */
  name: string;
  /** Its place in a bench file, and its heading in the help. */
  section: Section;
  key?: string;
  value: ValueKind<Value>;
  /** For the help and an editor's hint, with the default in brackets. */
  about: string;
  /** What is wrong with a value on its own, which may be of any type if a program gave it. */
  fault?(value: Value): string | false;
  /** The default, given the settings that are stored before this one. */
  fallback?(settings: CharacterizeOptions): Value | undefined;
  /** A copy with nothing extra in it, where the value is not stored as it is. */
  stored?(value: Value): Value | undefined;
  /** Of the settings that name the same thing here, only one may be given. It replaces any other that was stored. */
  states?: 'foil';
  /** For a setting that has an effect only beside another. `only` completes "It counts only ...". */
  counts?: { when(settings: CharacterizeOptions): boolean; only: Wording; code?: FindingCode };
  /** For a tolerance that may be typed as a share of a size: the lengths that it stands for. */
  spread?(value: Value, section: CrossSection | undefined, given: Given): Partial<Tolerances>;
}

export interface Setting extends Entry<unknown> {
  key: string;
  /** Where a program gives it, such as `crossSection.widthM`, and the last part of that. */
  option: string;
  field: string;
}

export const isBetween = (value: unknown, min: number, max: number): boolean =>
  typeof value === 'number' && value >= min && value <= max;

export const shown = (value: unknown, format: (value: number) => string = String): string =>
  typeof value === 'number' ? format(value) : (JSON.stringify(value) ?? 'nothing');
