// Which shapes cannot be made, or are so far from any board that a unit must have slipped.
import { InputError, type Wording } from '../base/errors.js';
import { entriesOf } from '../base/tables.js';
import { formatLength } from '../text/display.js';
import {
  depthKeyOf,
  featuresOf,
  KIND_NAMES,
  KINDS,
  layoutOf,
  partsOf,
  spacingOf,
  type Parts,
} from './cross-section.js';
import type { Dimension } from './kind.js';
import type { CrossSection, LineSettings, Mask } from './types.js';
import { isPositive } from '../text/require-option.js';

export const DIMENSION_NAMES: Record<Dimension, string> = {
  widthM: 'trace width',
  topWidthM: 'top width',
  thicknessM: 'trace thickness',
  spacingM: 'plane spacing',
  heightM: 'height',
  pairGapM: 'pair gap',
  groundGapM: 'ground gap',
  groundWidthM: 'ground width',
};

export interface SectionFault {
  /** The part to mend. */
  key: keyof Parts | 'kind';
  message: string;
}

const MAX_RATIO = 100;
/** How far a wall may lean, in thicknesses. Etching leaves under 1. */
const MAX_LEAN = 5;
const MAX_MASK = { thicknessM: 0.5e-3, dk: 20, df: 0.5 };
const CHECK_BOTH = 'Check both values and their units.';

const shown = (value: unknown): string =>
  typeof value === 'number' || value === undefined ? formatLength(value ?? NaN) : JSON.stringify(value);

function* lengthFaults(section: CrossSection): Generator<SectionFault> {
  const { name, dimensions, onSurface } = KINDS[section.kind];
  const parts = partsOf(section);
  for (const [key, words] of entriesOf(DIMENSION_NAMES)) {
    const value = parts[key];
    if (value === undefined && dimensions[key] !== 'required') continue;
    if (!dimensions[key]) yield { key, message: `A ${name} has no ${words}.` };
    else if (!isPositive(value)) yield { key, message: `The ${words} must be above zero, not ${shown(value)}.` };
  }
  if (!onSurface && parts.mask !== undefined && parts.mask !== 'none') {
    yield { key: 'mask', message: `A ${name} is buried, so no solder mask touches it. Leave the mask out.` };
  }
}

function maskFault(mask: Mask): string | false {
  if (typeof mask !== 'object' || mask === null) return 'The mask is its thickness, Dk and Df, or "none".';
  const { thicknessM, dk, df } = mask;
  if (!isPositive(thicknessM) || thicknessM > MAX_MASK.thicknessM) {
    return `The mask's thickness must be above zero and at most 0.5 mm, not ${shown(thicknessM)}. About 20 µm is usual.`;
  }
  if (!(isPositive(dk) && dk >= 1 && dk <= MAX_MASK.dk)) {
    return `The mask's Dk must be from 1 to ${MAX_MASK.dk}, not ${dk}. About 3.8 is usual.`;
  }
  return (
    !(typeof df === 'number' && df >= 0 && df <= MAX_MASK.df) &&
    `The mask's Df must be from 0 to ${MAX_MASK.df}, not ${df}. About 0.025 is usual.`
  );
}

function* proportionFaults(section: CrossSection): Generator<SectionFault> {
  const { widthM, topWidthM, thicknessM, heightM, spacingM, groundWidthM, mask } = layoutOf(section);
  const parts = partsOf(section);
  const depthKey = depthKeyOf(section.kind);
  const [width, thickness] = [formatLength(widthM), formatLength(thicknessM)];

  if (thicknessM >= spacingOf(section)) {
    const depth = `${DIMENSION_NAMES[depthKey]}, ${formatLength(spacingOf(section))}`;
    yield {
      key: 'thicknessM',
      message: `The trace thickness, ${thickness}, must be less than the ${depth}. ${CHECK_BOTH}`,
    };
  } else if (spacingM !== undefined && parts.heightM !== undefined) {
    if (spacingM - heightM - thicknessM < widthM / MAX_RATIO) {
      const message =
        `A trace ${thickness} thick at a height of ${formatLength(heightM)} leaves no room under the upper plane, ` +
        `which is at ${formatLength(spacingM)}. The plane spacing runs from one plane to the other.`;
      yield { key: 'heightM', message };
    }
  }
  for (const key of ['spacingM', 'heightM', 'pairGapM', 'groundGapM'] as const) {
    const value = parts[key];
    if (value === undefined || (widthM >= value / MAX_RATIO && widthM <= value * MAX_RATIO)) continue;
    const message =
      `A trace width of ${width} with a ${DIMENSION_NAMES[key]} of ${formatLength(value)} is beyond the line ` +
      `model, which takes ratios from 0.01 to 100. ${CHECK_BOTH}`;
    yield { key: key === depthKey ? 'widthM' : key, message };
  }

  const leanM = (widthM - topWidthM) / 2;
  const top = formatLength(topWidthM);
  if (Math.abs(leanM) > MAX_LEAN * thicknessM || topWidthM < widthM / 10 || topWidthM > widthM * 10) {
    const message = `No trace ${thickness} thick is ${width} wide at its base and ${top} at its top. ${CHECK_BOTH}`;
    yield { key: 'topWidthM', message };
  }
  for (const key of ['pairGapM', 'groundGapM'] as const) {
    const gapM = parts[key];
    if (gapM === undefined || gapM + 2 * leanM > 0) continue;
    yield { key, message: `With a top width of ${top}, the copper touches across a gap of ${formatLength(gapM)}.` };
  }
  if (groundWidthM !== undefined && groundWidthM <= Math.max(2 * leanM, widthM / MAX_RATIO)) {
    const message = `Side grounds ${formatLength(groundWidthM)} wide are too narrow to etch. Check the unit.`;
    yield { key: 'groundWidthM', message };
  }
  const message = mask !== undefined && maskFault(mask);
  if (message) yield { key: 'mask', message };
}

/** The first thing that is wrong with a cross-section, whoever built it. */
export function sectionFault(section: CrossSection): SectionFault | undefined {
  if (!KIND_NAMES.includes(section.kind)) {
    const kinds = KIND_NAMES.map((kind) => `"${kind}"`).join(' or a ');
    return { key: 'kind', message: `A cross-section is a ${kinds}.` };
  }
  return [...lengthFaults(section)].at(0) ?? [...proportionFaults(section)].at(0);
}

/** The same keys in the same order, whoever built it, so that equal settings print alike. */
export function inStoredOrder(section: CrossSection): CrossSection {
  const { dimensions, onSurface } = KINDS[section.kind];
  const { mask, ...lengths } = partsOf(section);
  const given = entriesOf(dimensions).flatMap(([key]) => (lengths[key] === undefined ? [] : [[key, lengths[key]]]));
  const coat = typeof mask === 'object' ? { thicknessM: mask.thicknessM, dk: mask.dk, df: mask.df } : mask;
  return { kind: section.kind, ...Object.fromEntries(given), ...(onSurface && coat && { mask: coat }) } as CrossSection;
}

/** Why a conductor model cannot describe a sound cross-section, if it cannot. */
export function closedFormFault(section: CrossSection, conductor: LineSettings['conductor']): Wording | undefined {
  const features = featuresOf(section);
  const { formulas, name: kind } = KINDS[section.kind];
  if ((conductor !== 'causal' && conductor !== 'paper') || (formulas && features.length === 0)) return undefined;
  return (name) => {
    const beyond = features.map(({ key, words }) => `${words} (${name(`crossSection.${key}`)})`).join(' or ');
    return (
      `The "${conductor}" model is a closed form for one bare, centred, rectangular trace, and cannot describe ` +
      `${beyond || `a ${kind}`}. Use ${name('conductor', 'field')}.`
    );
  };
}

/** Throws unless the shape is sound, and one that the conductor model can describe. */
export function checkedSection(section: CrossSection, conductor?: LineSettings['conductor']): CrossSection {
  const fault = sectionFault(section);
  if (fault) throw new InputError((name) => `${name(`crossSection.${fault.key}`)}: ${fault.message}`);
  const wording = closedFormFault(section, conductor);
  if (wording) throw new InputError((name) => `${name('conductor')}: ${wording(name)}`);
  return inStoredOrder(section);
}
