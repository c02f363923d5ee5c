import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { identify, type Instrument } from '../../instruments/instrument';
import type { Patience } from '../../instruments/scpiLink';
import { memoryPair } from '../../link/memory';
import { listenOnLoopback, socketTransport } from '../../link/tcp';
import type { VirtualInstrument } from '../../virtual/instruments/instrument';

export interface ServedInstruments {
  /** By name: `analyser`, `generator`. */
  addresses: Record<string, string>;
  close(): Promise<void>;
}

/** Opens them in this process, through the same bytes and drivers as real ones. */
export function openInMemory(
  instruments: readonly VirtualInstrument[],
  patience?: Patience,
): Promise<Instrument[]> {
  return Promise.all(
    instruments.map((instrument) => {
      const address = `virtual:${instrument.model.name}`;
      const [hostEnd, instrumentEnd] = memoryPair(address);
      instrument.attach(instrumentEnd);
      return identify(hostEnd, address, patience);
    }),
  );
}

/** Serves them on loopback ports from `firstPort` up, or on any free ones for 0. */
export async function serveInstruments(
  instruments: readonly VirtualInstrument[],
  firstPort: number,
): Promise<ServedInstruments> {
  const sockets = new Set<Socket>();
  const servers = instruments.map((instrument) =>
    createServer((socket) => {
      sockets.add(socket);
      instrument.attach(socketTransport(socket, 'client'), () => sockets.delete(socket));
    }),
  );
  const close = async (): Promise<void> => {
    for (const socket of sockets) socket.destroy();
    const listening = servers.filter((server) => server.listening);
    await Promise.all(listening.map((server) => once(server.close(), 'close')));
  };
  const addresses: Record<string, string> = {};
  try {
    for (const [index, server] of servers.entries()) {
      await listenOnLoopback(server, firstPort && firstPort + index);
      const { port } = server.address() as AddressInfo;
      addresses[instruments[index].model.name] = `tcp://127.0.0.1:${port}`;
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { addresses, close };
}
