import { InputError } from '../../src/base/errors.js';
import { badOption } from '../../src/text/require-option.js';
import type { Stimulus } from './vna.js';
import { listOf } from '../../src/text/display.js';

export const MAX_PORT = 99;

export const portsOf = ({ ports }: Pick<Stimulus, 'ports'>): readonly [number, number] => ports ?? [1, 2];

export function checkPorts(ports: readonly number[], counts: number[]): void {
  const isPort = (port: number): boolean => Number.isInteger(port) && port >= 1 && port <= MAX_PORT;
  if (
    Array.isArray(ports) &&
    counts.includes(ports.length) &&
    new Set(ports).size === ports.length &&
    ports.every(isPort)
  )
    return;
  throw badOption('ports', `${counts.join(' or ')} different ports, counted from 1`, ports);
}

export function requirePortsWithin(model: string, ports: readonly number[], count: number): void {
  if (Math.max(...ports) <= count) return;
  throw new InputError(`The ${model} has ${count} ports, so it cannot measure on ports ${listOf(ports)}.`);
}

/** The responding port, then the driving one. */
export type Parameter = readonly [responding: number, driving: number];

/** Column by column, which for two ports is the order of `S_PARAMETERS`. */
export const parametersOn = (ports: readonly number[]): Parameter[] =>
  ports.flatMap((driving) => ports.map((responding): Parameter => [responding, driving]));

export const parameterName = ([responding, driving]: Parameter): string => `S${responding}${driving}`;
