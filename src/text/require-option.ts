// Run-time checks of a library call's options, for callers whom no compiler checks.
import { InputError } from '../base/errors.js';
import { printable } from './display.js';
import { suggest } from './suggest.js';

function show(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'object') return printable(JSON.stringify(value));
  return typeof value === 'number' || typeof value === 'boolean' || value === undefined
    ? String(value)
    : `a ${typeof value}`;
}

/** The error for an option that is not `expected`, such as "a list". */
export const badOption = (name: string, expected: string, value: unknown): InputError =>
  new InputError(`The option ${name} must be ${expected}, not ${show(value)}.`);

/** Each of these checks passes `undefined`, which leaves an option at its default. */
export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw new InputError(
    `The option ${name} cannot be ${show(value)}. ${suggest(typeof value === 'string' ? value : '', choices)}`,
  );
}

/** `name` completes "... has no option", as `createSimulation` does. */
export function requireKnownKeys(name: string, options: unknown, keys: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(`The options of ${name} must be an object, not ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new InputError(`${name} has no option ${show(unknown)}. ${suggest(unknown, keys)}`);
}

export function requireNumber(name: string, value: unknown, { min = -Infinity, whole = false } = {}): void {
  if (value === undefined) return;
  if (typeof value === 'number' && value >= min && (whole ? Number.isInteger(value) : Number.isFinite(value))) return;
  throw badOption(name, `a ${whole ? 'whole ' : ''}number${min > -Infinity ? `, ${min} or more` : ''}`, value);
}

export function requireType(name: string, value: unknown, type: 'boolean' | 'string' | 'function'): void {
  if (value !== undefined && typeof value !== type) throw badOption(name, `a ${type}`, value);
}

/** For an argument such as a clock or a transport, known by its methods. */
export function requireMethods(name: string, value: unknown, methods: readonly string[]): void {
  const missing = methods.find(
    (method) => typeof (value as Record<string, unknown> | undefined)?.[method] !== 'function',
  );
  if (missing !== undefined) throw new InputError(`The ${name} that was given has no method ${missing}.`);
}

/** For text that has no default, such as a path. Unlike the other checks, it refuses `undefined`. */
export function requireText(name: string, value: unknown): void {
  if (typeof value !== 'string') throw badOption(name, 'a string', value);
}

export const isPositive = (value: unknown): boolean => typeof value === 'number' && value > 0 && value < Infinity;
