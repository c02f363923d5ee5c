import { once } from 'node:events';
import { connect, type Server, type Socket } from 'node:net';
import { benchError, inputError } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import { streamTransport, type Transport } from './transport';

const CONNECT_DEADLINE_MS = 3000;

export interface TcpAddress {
  host: string;
  port: number;
}

/** Undefined where the name is not meant as a TCP address. */
export function parseTcpAddress(name: string): TcpAddress | undefined {
  if (!/^tcp:/i.test(name)) return undefined;
  const match = /^tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i.exec(name);
  if (match && Number(match[3]) <= 65_535) {
    return { host: match[1] ?? match[2], port: Number(match[3]) };
  }
  throw inputError('bad-port', `${quote(name)} is not a TCP address; write tcp://HOST:PORT.`);
}

export function socketTransport(socket: Socket, name: string, baud?: number): Transport {
  socket.setNoDelay(true);
  const close = (): Promise<void> => Promise.resolve(void socket.destroy());
  return streamTransport(socket, { name, baud, close });
}

/** `baud` is the rate of a serial line behind the socket, where the user states one. */
export function openTcp(address: TcpAddress, name: string, baud?: number): Promise<Transport> {
  return new Promise((resolve, reject) => {
    const socket = connect(address);
    const refuse = (cause: string): void => {
      clearTimeout(deadline);
      socket.destroy();
      reject(
        benchError(
          'port-missing',
          `Could not connect to ${name} (${cause}); check the address, and that the board is on.`,
        ),
      );
    };
    const deadline = setTimeout(() => refuse('no answer'), CONNECT_DEADLINE_MS);
    const onError = (error: NodeJS.ErrnoException): void => refuse(error.code ?? error.message);
    socket.once('error', onError).once('connect', () => {
      clearTimeout(deadline);
      resolve(socketTransport(socket.off('error', onError), name, baud));
    });
  });
}

/** Port 0 takes any free one. */
export async function listenOnLoopback(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code;
    throw benchError('port-busy', `Could not listen on port ${port} (${cause}); choose another.`);
  }
}
