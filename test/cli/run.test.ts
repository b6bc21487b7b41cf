import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { benchText, errorsOf, filesIn, resultOf, SWITCHED } from '../support/bench.js';
import { linkpath } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

async function calibrated(...edits) {
  const folder = scratchFolder();
  const session = join(folder, 's');
  writeFileSync(join(folder, 'bench.yaml'), benchText(...edits));
  expect(
    (await linkpath(['calibrate', join(folder, 'bench.yaml'), '--session', session], { stdin: '\n'.repeat(30) })).code,
  ).toBe(0);
  return { folder, session, run: (...flags) => linkpath(['run', '--session', session, '--every', '0s', ...flags]) };
}

describe('run', () => {
  it('continues on the same simulated bench, with each board at its position', async () => {
    const { session, run } = await calibrated(...SWITCHED);
    const done = await run('--count', '2', '--json');
    expect(done.code).toBe(0);
    expect(done.json().boards).toMatchObject([
      { board: 'twin', taken: 2, flagged: 0 },
      { board: 'stripline', taken: 2, flagged: 0 },
    ]);
    expect(errorsOf(resultOf(session, 'twin', 2)).dk).toBeLessThan(1e-3);
  });

  it('exits 4 when a limit fails', async () => {
    const { run } = await calibrated(['max: 0.021', 'max: 0.01']);
    expect(await run('--count', '2')).toMatchObject({
      code: 4,
      stdout: expect.stringMatching(/stripline +2 +0 +0 +2 +0/),
    });
  });

  it('gives the notify command each piece of news as JSON, with no shell, and replay never runs it', async () => {
    const log = join(scratchFolder(), 'log; echo $HOME');
    const script = 'fs.appendFileSync(process.argv[1], fs.readFileSync(0))';
    const notify = `notify: ${JSON.stringify([process.execPath, '-e', script, log])}`;
    const { folder, session, run } = await calibrated(
      ['# notify: [node, notify.js]', notify],
      ['max: 0.021', 'max: 0.01'],
    );
    await run('--count', '3');
    const told = readFileSync(log, 'utf8');
    expect(
      told
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { type: 'measured', withinLimits: false, session },
      { type: 'run-started' },
      { type: 'run-ended', summary: { boards: [{ taken: 3 }] } },
    ]);
    expect((await linkpath(['replay', session, '--out', join(folder, 'again')])).code).toBe(0);
    expect(readFileSync(log, 'utf8')).toBe(told);
  });

  it('goes on when the notify command is missing', async () => {
    const { run } = await calibrated(['# notify: [node, notify.js]', 'notify: [linkpath-no-such-program]']);
    expect(await run('--count', '1')).toMatchObject({ code: 0, stderr: expect.stringContaining('The notify command') });
  });

  it.each([
    [['--until', '25:00'], '--until'],
    [['--count', '0'], '--count'],
    [['--count', '1', '--count', '2'], 'more than once'],
    [['--every', '10'], '--every'],
    [['--every'], '--every needs a value'],
    [['--port', '80'], 'serve'],
    [[], 'is not a session'],
  ])('refuses %j', async (flags, cause) => {
    expect(await linkpath(['run', '--session', scratchFolder(), ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  it.each([
    '<script>alert(1)</script>',
    '=cmd()',
    '../x',
    'CON',
    'two\nlines',
    'a "quote"',
    '\x1b[31mred',
    '__proto__',
  ])('keeps the board name %j as text', async (name) => {
    const { folder, session, run } = await calibrated(['name: stripline', `name: ${JSON.stringify(name)}`]);
    const done = await run('--count', '1');
    expect(done.code).toBe(0);
    expect(done.stdout + done.stderr).not.toContain('\x1b');
    const results = filesIn(join(session, 'results'), /result\.json/);
    expect(Object.keys(results)).toEqual([expect.stringMatching(/^[A-Za-z0-9-]+-[0-9a-f]{8}.0001.result\.json$/)]);
    expect(JSON.parse(Object.values(results)[0]).board).toBe(name);
    expect(existsSync(join(folder, 'x'))).toBe(false);
    expect(readFileSync(join(session, 'report.html'), 'utf8')).not.toContain('<script>alert');
    const cell = { '=cmd()': "'=cmd()", 'two\nlines': '"two\nlines"', 'a "quote"': '"a ""quote"""' };
    expect(readFileSync(join(session, 'summary.csv'), 'utf8')).toContain(
      `\n${Object.hasOwn(cell, name) ? cell[name] : name},1,`,
    );
  });
});
