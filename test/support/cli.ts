import { Readable, Writable } from 'node:stream';
import { runCli } from '../../cli/run-cli.js';

/** Runs a command line in this process. `onOutput` sees all that has been printed so far. */
export async function linkpath(
  words: string[],
  { stdin = '', env = {}, signal = new AbortController().signal, onOutput = (text: string): unknown => text } = {},
) {
  const printed = { stdout: '', stderr: '' };
  const collect = (name: 'stdout' | 'stderr') =>
    new Writable({
      write(chunk, _encoding, done) {
        printed[name] += chunk;
        onOutput(printed.stdout + printed.stderr);
        done();
      },
    });
  const code = await runCli(words, {
    stdin: Readable.from([Buffer.from(stdin)]),
    stdout: collect('stdout'),
    stderr: collect('stderr'),
    env: { ...process.env, ...env },
    catchInterrupts: () => signal,
  });
  return { code, ...printed, json: () => JSON.parse(printed.stdout) };
}
