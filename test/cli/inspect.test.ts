import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { linkpath } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const POINT = '0.11 0 0.12 0 0.13 0\n0.21 0 0.22 0 0.23 0\n0.1 0 0.32 0 0.33 -1\n';
const FILE = join(scratchFolder(), 'tee.s3p');
writeFileSync(
  FILE,
  `! \x1b[31m${'long '.repeat(30)}\n# MHz RI R 50 60 70\n${[1, 2, 2].map((f) => `${f} ${POINT}`).join('')}`,
);

it('prints every row of the chosen ports as JSON', async () => {
  const { code, json } = await linkpath(['inspect', FILE, '--ports', '3,1', '--json']);
  expect(code).toBe(0);
  expect(json()).toMatchObject({
    ports: 2,
    frequencyHz: [1e6, 2e6, 2e6],
    referenceOhms: [
      [70, 0],
      [50, 0],
    ],
  });
  expect(json().s[2]).toEqual([
    [
      [0.33, -1],
      [0.1, 0],
    ],
    [
      [0.13, 0],
      [0.11, 0],
    ],
  ]);
});

it('prints a summary that fits a terminal and cannot act on it', async () => {
  const { stdout } = await linkpath(['inspect', FILE]);
  expect(stdout).toMatch(/Points +3, in 2 runs/);
  expect(stdout).toMatch(/Reference +50 Ω, 60 Ω, 70 Ω/);
  expect(stdout).toMatch(/S31( +-20\.00){5}\n/);
  expect(stdout).toMatch(/^(\P{Cc}{0,80}\n)+$/u);
});

it.each(['1', '1,1', '0,1', '1,2,3', 'a,b', '1,4'])('refuses --ports %s', async (ports) => {
  expect(await linkpath(['inspect', FILE, '--ports', ports])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/port/),
  });
});
