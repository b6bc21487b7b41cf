import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const DATA = process.env.LINKPATH_DATA ?? resolve(ROOT, '../shared/data');

/** Debian's Python, which sees the python3-* packages. */
export const PYTHON = process.env.LINKPATH_PYTHON ?? '/usr/bin/python3';

export const dataPath = (...parts: string[]) => join(DATA, ...parts);
