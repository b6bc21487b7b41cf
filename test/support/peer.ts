import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { listen } from '../../simulators/servers/listen.js';
import { bytes, text, until } from './scripted-device.js';

/** A server on loopback for the length of one test. Returns its port. */
export async function testServer(serve: (socket: Socket) => void) {
  const server = await listen('127.0.0.1', 0, serve);
  onTestFinished(() => server.close());
  return server.port;
}

/** A plain TCP client on loopback for the length of one test. */
export function rawClient(port: number) {
  const socket = connect({ host: '127.0.0.1', port, noDelay: true });
  let received = '';
  socket.on('data', (piece) => (received += text(piece)));
  socket.on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  return {
    socket,
    send: (message: string) => socket.write(bytes(message)),
    /** All that has come, once it matches. */
    async take(pattern: RegExp) {
      await until(() => pattern.test(received));
      const taken = received;
      received = '';
      return taken;
    },
  };
}

/** Big-endian 32-bit words, one character a byte. */
export const words = (...values: number[]) =>
  values
    .map((value) => String.fromCharCode(value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255))
    .join('');

/** An RPC record in one fragment. */
export const record = (body: string) => words(0x8000_0000 + body.length) + body;
