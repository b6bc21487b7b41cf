// Reads and checks a `result.json`.
import * as z from 'zod';
import { InputError, messageOf } from '../base/errors.js';
import { flaggedBy } from '../base/findings/findings.js';
import { allOf, isRecord, NOT_NEGATIVE, POSITIVE, requireShape, seriesOf } from '../text/json-file.js';
import { errorOfFault, settingFaults } from './settings.js';
import type { MaterialResult } from './types.js';
import { SOURCES } from './uncertainty.js';

const FORMAT = 1;

export const DEBYE_MODEL = z.object({
  epsInf: POSITIVE,
  sigmaSPerM: NOT_NEGATIVE,
  terms: z.array(z.object({ deltaEps: NOT_NEGATIVE, tauS: POSITIVE })),
});

/** Other keys are let through, since a later release may add some. The settings table checks the settings. */
function resultShape(points: number): z.ZodType {
  const series = seriesOf(z.number().nullable(), points);
  return z.object({
    frequencyHz: z.array(POSITIVE),
    ...allOf(['alphaNpPerM', 'betaRadPerM', 'dk', 'df', 'dkUncertainty', 'dfUncertainty'], series),
    dfFloor: series.nullish(),
    uncertaintyBudget: z.object(
      allOf(['dk', 'df'], z.object({ ...allOf(SOURCES, series), ...allOf(['kit', 'drift'], series.optional()) })),
    ),
    flags: seriesOf(z.string().nullable(), points),
    loss: z.object(allOf(['measuredDb', 'conductorDb', 'dielectricDb', 'conductorShare', 'dielectricShare'], series)),
    lossPerLength: z.array(z.object({ frequencyHz: POSITIVE, dbPerInch: z.number(), dbPerCm: z.number() })),
    debye: DEBYE_MODEL.extend({ delta: NOT_NEGATIVE }),
    wideband: z.object({ dkAt1GHz: POSITIVE, dfAt1GHz: NOT_NEGATIVE }),
    modelError: z.object(allOf(['maxDb', 'maxDeg'], NOT_NEGATIVE)),
    lengthM: POSITIVE,
    higherModeHz: POSITIVE.nullable(),
    impedance: z.object(allOf(['geometryOhms', 'measuredOhms'], POSITIVE.nullable())),
    pair: z
      .object({ ports: z.string(), skewS: z.number().nullable(), skewSPerM: z.number(), modeConversionDb: series })
      .optional(),
    conductorKappa: NOT_NEGATIVE.nullable(),
    settings: z.object(allOf(['crossSection', 'roughness', 'tolerances'], z.object({}).optional())),
    warnings: z.array(z.object(allOf(['code', 'message'], z.string()))),
    flagged: z.array(z.string()).optional(),
  });
}

function parseJson(text: string, source: string): unknown {
  const json = text.replace(/^\uFEFF/, '');
  try {
    return JSON.parse(json);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? '' : `, line ${json.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(
      `${source}${line}: this is not JSON, or it is cut short. Give a result.json that linkpath wrote.`,
      { cause: error },
    );
  }
}

/** Reads `result.json`. Errors start with `source`. */
export function parseResult(text: string, source: string): MaterialResult {
  const document = parseJson(text, source);
  if (!isRecord(document) || typeof document.format !== 'number') {
    throw new InputError(`${source}: this is no linkpath result, as it has no "format" number. Give a result.json.`);
  }
  if (document.format > FORMAT) {
    throw new InputError(
      `${source}: format ${document.format} is newer than this linkpath, which reads format ${FORMAT}. Update linkpath.`,
    );
  }
  const fail = (path: string, expected: string): never => {
    throw new InputError(`${source}: "${path}" must be ${expected}. Compute the result again.`);
  };
  if (document.format !== FORMAT) fail('format', String(FORMAT));
  requireShape(resultShape(Array.isArray(document.frequencyHz) ? document.frequencyHz.length : 0), document, fail);

  const result = document as unknown as MaterialResult;
  const falling = result.frequencyHz.findIndex((f, i) => i > 0 && f <= result.frequencyHz[i - 1]);
  if (falling >= 0) fail(`frequencyHz[${falling}]`, 'above the frequency before it');
  if (!result.flags.includes(null)) fail('flags', 'null at one usable point or more');
  if (!result.settings.crossSection && result.conductorKappa === null) {
    fail('conductorKappa', 'a number where there is no cross-section');
  }
  // A result that names no model is from before there was a field solver.
  result.settings.conductor ??= 'causal';
  const [fault] = settingFaults(result.settings);
  if (fault) throw new InputError(`${source}, "settings": ${errorOfFault(fault).message}`);
  // The first release wrote it only in sessions.
  return 'flagged' in document ? result : { ...result, flagged: flaggedBy(result.warnings) };
}
