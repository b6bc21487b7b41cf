// Checks a JSON file with zod, and says in plain words what is wrong with it.
import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const POSITIVE = z.number('a number above zero').positive();
export const NOT_NEGATIVE = z.number('a number of zero or more').nonnegative();

export const seriesOf = (item: z.ZodType, points: number): z.ZodType =>
  z.array(item).length(points, `a list of ${points} values, one for each frequency`);

export const allOf = (keys: readonly string[], shape: z.ZodType): Record<string, z.ZodType> =>
  Object.fromEntries(keys.map((key) => [key, shape]));

const TYPES: Partial<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  number: 'a number',
  object: 'an object',
  string: 'text',
};

/** Calls `fail` with the place of the first wrong value, such as `terms[1].tauS`, and what was expected there. */
export function requireShape(shape: z.ZodType, value: unknown, fail: (place: string, expected: string) => never): void {
  const { error } = shape.safeParse(value, {
    error: (issue) => (issue.code === 'invalid_type' && TYPES[issue.expected]) || 'another value',
  });
  if (error) fail(toDotPath(error.issues[0].path), error.issues[0].message);
}
