import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MAIN } from '../support/process.js';

const FOLDER = dirname(MAIN);
const textOf = (name) => readFileSync(join(FOLDER, name), 'utf8');

/** The packages in a file of the bundle and in all that it imports at once. */
function packagesLoadedBy(prefix) {
  const files = new Set(readdirSync(FOLDER).filter((name) => new RegExp(`^${prefix}(-[A-Z0-9]{8})?\\.js$`).test(name)));
  if (files.size === 0) throw new Error(`The bundle has no file for ${prefix}.`);
  const packages = new Set();
  for (const file of files) {
    const text = textOf(file);
    for (const [, name] of text.matchAll(/(?:^|\} = )require\("\.\/(.+)"\);$/gm)) files.add(name);
    for (const [, name] of text.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)) packages.add(name);
  }
  return [...packages];
}

describe('the bundled command', () => {
  it('loads no package before it knows the command', () => {
    expect(packagesLoadedBy('main')).toEqual([]);
  });

  it.each(['characterize', 'inspect'])('loads only the reader of flags for %s', (name) => {
    expect(packagesLoadedBy(name).sort()).toEqual(['escalade', 'get-caller-file', 'y18n', 'yargs', 'yargs-parser']);
  });

  it('reads flags without loading the layout of the help', () => {
    const packages = packagesLoadedBy('parse-flags');
    expect(packages).toContain('yargs');
    expect(packages.filter((name) => ['cliui', 'string-width'].includes(name))).toEqual([]);
  });

  it('carries the licence of each package in it, and no native package', () => {
    const packages = packagesLoadedBy('.*');
    const licences = textOf('LICENSES.txt');
    expect(packages).toEqual(expect.arrayContaining(['rxjs', 'yaml', 'zod']));
    expect(packages.filter((name) => !licences.includes(`== ${name} `))).toEqual([]);
    expect(packages.filter((name) => /koffi|serialport/.test(name))).toEqual([]);
  });
});
