#!/usr/bin/env node
import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { setFlagsFromString } from 'node:v8';
import { systemCodeOf } from '../src/base/errors.js';
import { EXIT, type Io } from './terminal/command.js';
import { interruptCatcher } from './terminal/interrupts.js';
import { runCli } from './run-cli.js';

const GONE = ['EPIPE', 'EIO', 'EBADF'];

/**
 * A reader that has gone away, such as `head` or a closed terminal, must not end a measurement. A listener would not
 * do: readline throws the errors of its input again, and the analyzer would keep our settings.
 */
function tolerant<Stream extends NodeJS.EventEmitter>(stream: Stream): Stream {
  const emit = stream.emit.bind(stream);
  stream.emit = (event, ...values: unknown[]) =>
    (event === 'error' && GONE.includes(systemCodeOf(values[0]) ?? '')) || emit(event, ...values);
  return stream;
}

// As it ends, Node puts a terminal's modes back, and aborts if that terminal has closed.
const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
process.on('exit', () =>
  terminals.filter((descriptor) => !isatty(descriptor)).forEach((descriptor) => closeSync(descriptor)),
);

let stdin: NodeJS.ReadStream | undefined;

const io: Io = {
  // Opening standard input takes time that most commands can save.
  get stdin() {
    return (stdin ??= process.stdin.isTTY ? tolerant(process.stdin) : process.stdin);
  },
  stdout: tolerant(process.stdout),
  stderr: tolerant(process.stderr),
  env: process.env,
  catchInterrupts: interruptCatcher(process),
};

// These are Node 20's settings. Later versions would complain of them.
if (process.versions.v8.startsWith('11.')) {
  // It optimises a loop so early that, in a command, half of all CPU time goes into code that has already finished.
  setFlagsFromString('--interrupt-budget=400000');
  // More room for new objects costs more to touch than it saves, unless the command lasts.
  setFlagsFromString('--semi-space-growth-factor=1');
  setTimeout(() => setFlagsFromString('--semi-space-growth-factor=2'), 1000).unref();
}

// A command that waits for something which can no longer happen must not end as if it had succeeded.
process.exitCode = EXIT.bug;
void runCli(process.argv.slice(2), io).then((code) => {
  process.exitCode = code;
  // Once nothing is left to do, this spares Node the freeing of its heap.
  process.once('beforeExit', () => process.exit());
});
