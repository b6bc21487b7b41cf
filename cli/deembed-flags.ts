import type { InferredOptionTypes } from 'yargs';
import type { DeembedOptions } from '../src/calibration/deembed.js';
import type { KitFiles } from '../src/calibration/kit-files.js';
import type { CalibrationOptions } from '../src/calibration/types.js';
import { InputError } from '../src/errors.js';
import {
  parseConductivitySPerM,
  parseFrequencyHz,
  parseImpedanceOhms,
  parseLengthM,
  parseNumber,
} from '../src/formats/quantity.js';
import { parseLineFlag } from './line-flag.js';
import { crossSectionOf, GEOMETRY_OPTIONS } from './material-flags.js';
import { parsePorts, PORTS_OPTION } from './ports-flag.js';

const text = (group: string, describe: string) => ({ type: 'string', group, describe }) as const;
const list = (group: string, describe: string) => ({ ...text(group, describe), array: true }) as const;
const [KIT, METHOD, RESULT] = ['Kit:', 'Method:', 'Result:'];

export const DEEMBED_OPTIONS = {
  thru: { ...text(KIT, 'The thru'), demandOption: true },
  'thru-length': text(KIT, 'In the same measure as the lines (0mm)'),
  reflect: { ...list(KIT, 'One two-port file, or a file for each port'), demandOption: true },
  'reflect-type': { ...text(KIT, 'What the reflect is'), choices: ['open', 'short'], demandOption: true },
  'reflect-offset': text(KIT, 'Beyond the centre of the thru (found from the data)'),
  line: { ...list(KIT, 'FILE=LENGTH, once for each line'), demandOption: true },
  'switch-terms': list(KIT, 'FORWARD REVERSE, or one file with them in S21 and S12'),
  'first-tier': { ...text(KIT, 'Twelve error arrays, as a session stores them'), conflicts: 'switch-terms' },
  ports: { ...PORTS_OPTION, group: KIT },
  bands: text(METHOD, 'Edges, such as 200MHz,930MHz,4.3GHz,20GHz'),
  method: { ...text(METHOD, 'trl with --bands or one line, else multiline'), choices: ['trl', 'multiline'] },
  'dk-estimate': text(METHOD, "The lines' effective Dk, roughly; seldom needed"),
  out: { ...text(RESULT, 'The Touchstone file to write'), demandOption: true },
  'plane-shift': text(RESULT, 'Toward the device: 5mm, or 5mm,-2mm for each port'),
  'line-impedance': text(RESULT, 'Renormalise from these ohms, or give the cross-section'),
  renormalize: { ...text(RESULT, 'The ohms to renormalise to (50)'), alias: 'renormalise' },
  ...GEOMETRY_OPTIONS,
  conductivity: text(GEOMETRY_OPTIONS.width.group, 'In S/m (5.8e7)'),
} as const;

type Flags = InferredOptionTypes<typeof DEEMBED_OPTIONS>;

function optional<T>(
  value: string | undefined,
  place: string,
  parse: (text: string, place: string) => T,
): T | undefined {
  return value === undefined ? undefined : parse(value, place);
}

/** "1,32GHz" would otherwise be two edges, the first at 1 Hz. */
function parseEdges(value: string, place: string): number[] {
  return value.split(',').map((part) => {
    const edgeHz = parseFrequencyHz(part, place);
    if (edgeHz === 0 || edgeHz >= 1e3 || /hz/i.test(part)) return edgeHz;
    throw new InputError(`${place}: ${JSON.stringify(part)} has no unit. Write it like 200MHz,930MHz,4.3GHz.`);
  });
}

function parseShift(value: string, place: string): [number, number] {
  const [first, second = first, ...rest] = value.split(',').map((part) => parseLengthM(part, place));
  if (rest.length > 0) throw new InputError(`${place}: give one length, or one for each of the two ports.`);
  return [first, second];
}

export function kitFilesOf(flags: Flags): KitFiles {
  return {
    thru: flags.thru,
    thruLengthM: optional(flags['thru-length'], '--thru-length', parseLengthM),
    reflect: flags.reflect,
    reflectType: flags['reflect-type'],
    reflectOffsetM: optional(flags['reflect-offset'], '--reflect-offset', parseLengthM),
    lines: flags.line.map(parseLineFlag),
    switchTerms: flags['switch-terms'],
    firstTier: flags['first-tier'],
    ports: parsePorts(flags.ports),
  };
}

export function calibrationOptionsOf(flags: Flags): CalibrationOptions {
  return {
    method: flags.method,
    bandEdgesHz: optional(flags.bands, '--bands', parseEdges),
    dkEstimate: optional(flags['dk-estimate'], '--dk-estimate', parseNumber),
  };
}

export function deembedOptionsOf(flags: Flags): DeembedOptions {
  const crossSection = crossSectionOf(flags);
  const givenOhms = optional(flags['line-impedance'], '--line-impedance', parseImpedanceOhms);
  const conductivitySPerM = optional(flags.conductivity, '--conductivity', parseConductivitySPerM);
  const referenceOhms = optional(flags.renormalize, '--renormalize', parseImpedanceOhms);
  if (crossSection && givenOhms !== undefined)
    throw new InputError("Give --line-impedance or the lines' cross-section, not both.");
  if (conductivitySPerM !== undefined && !(crossSection && conductivitySPerM > 0))
    throw new InputError('--conductivity must be above zero, and needs a cross-section: --width and the rest of it.');
  const lineImpedance = crossSection ? { crossSection, conductivitySPerM } : givenOhms;
  if (referenceOhms !== undefined && lineImpedance === undefined)
    throw new InputError(
      "--renormalize needs the impedance of the kit's lines, which TRL does not measure. Give --line-impedance, or " +
        'the cross-section.',
    );
  return { planeShiftM: optional(flags['plane-shift'], '--plane-shift', parseShift), lineImpedance, referenceOhms };
}
