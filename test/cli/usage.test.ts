import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../cli/command-list.js';
import { linkpath } from '../support/cli.js';

describe('usage', () => {
  it.each([[], ...[...COMMANDS.keys()].map((name) => [name])].map((words) => [words]))(
    'of %j fits 80 columns',
    async (words) => {
      const { code, stdout } = await linkpath([...words, '--help']);
      expect(code).toBe(0);
      expect(stdout).toContain(`linkpath ${words[0] ?? 'COMMAND'}`);
      expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
    },
  );

  it.each([
    [['calibrat'], 'no command "calibrat"'],
    [['demo', '--sead', '1'], 'sead'],
    [['demo', '--seed'], '--seed needs a value'],
    [['demo', '--out', '--json'], '--out needs a value'],
    [['demo', '--out='], '--out needs a value'],
    [['demo', '--seed', '-1'], '--seed: "-1"'],
    [['measure', 'x'], 'session'],
  ])('%j is refused in one line, with no stack trace', async (words, cause) => {
    const { code, stdout, stderr } = await linkpath(words);
    expect([code, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
    expect(stderr).toContain(cause);
  });
});
