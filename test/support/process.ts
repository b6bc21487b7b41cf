import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './needs.js';

/** The built command; `npm test` builds it first. */
export const MAIN = join(ROOT, 'dist/cli/main.js');

/** A process whose output can be waited for. It is killed when the test ends. */
export function startProgram(program, words, options = {}) {
  const child = spawn(program, words, options);
  const running = { child, output: '', ended: once(child, 'close'), waitFor };
  let seenUpTo = 0;
  let look = () => undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      running.output += text;
      look();
    });
  }
  onTestFinished(() => void child.kill('SIGKILL'));

  /** The next match after the last one waited for. */
  function waitFor(pattern) {
    return new Promise((resolve, reject) => {
      look = () => {
        const match = pattern.exec(running.output.slice(seenUpTo));
        if (!match) return;
        seenUpTo += match.index + match[0].length;
        look = () => undefined;
        resolve(match);
      };
      look();
      void running.ended.then(() => reject(new Error(`It ended without ${pattern}:\n${running.output}`)));
    });
  }
  return running;
}

export const startLinkpath = (words, options = {}) => startProgram(process.execPath, [MAIN, ...words], options);

/** `linkpath simulate` in a process of its own. */
export async function startSimulator(...flags) {
  const simulator = startLinkpath(['simulate', '--port', '0', ...flags]);
  const { resource, controlPort } = JSON.parse((await simulator.waitFor(/\{.*\}/))[0]);
  const control = async (line) => {
    const socket = connect(controlPort, '127.0.0.1');
    socket.write(`${line}\n`);
    const reply = String((await once(socket, 'data'))[0]).trim();
    socket.destroy();
    if (reply !== 'ok') throw new Error(reply);
  };
  return { resource, control, child: simulator.child };
}
