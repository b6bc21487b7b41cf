import { createSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { cannotListen, listen, type Listener } from './listen.js';
import { answerCall, type Program, serveCalls } from './rpc-server.js';

const GET_PORT = 3;
const TCP = 6;

/** A portmapper that knows one TCP service. Clients ask over TCP or UDP, so it takes the port on both. */
export async function servePortmapper(
  host: string,
  port: number,
  service: { number: number; version: number; port: number },
): Promise<Listener> {
  const program: Program = {
    number: 100_000,
    version: 2,
    procedures: {
      [GET_PORT]: (values) => {
        const [number, version, protocol] = values.words(4);
        return [number === service.number && version === service.version && protocol === TCP ? service.port : 0];
      },
    },
  };
  const tcp = await listen(host, port, (socket) => serveCalls(socket, program));
  const udp = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  let isOpen = true;
  udp.on('message', (message, from) => {
    void answerCall(message, program).then((reply) => reply && isOpen && udp.send(reply, from.port, from.address));
  });
  const close = async (): Promise<void> => {
    isOpen = false;
    await Promise.all([tcp.close(), new Promise<void>((resolve) => udp.close(resolve))]);
  };
  const failure = await new Promise<Error | void>((resolve) => udp.on('error', resolve).bind(tcp.port, host, resolve));
  if (!failure) return { port: tcp.port, close };
  await close();
  throw cannotListen(host, tcp.port, failure);
}
