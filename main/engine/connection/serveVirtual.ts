import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import type { VirtualChannel } from '@shared/contract/api';
import { benchError, inputError, type ChipbenchError } from '@shared/errors';
import type { BridgeName } from '@shared/registers/map';
import { loadChip } from '../../chips/catalogue';
import { openSerial } from '../../link/serial';
import {
  listenOnLoopback,
  parseTcpAddress,
  socketTransport,
  type TcpAddress,
} from '../../link/tcp';
import type { Transport } from '../../link/transport';
import { createBoard } from '../../virtual/boards';
import { parseFaults, withFaults } from '../../virtual/faults';
import { instrumentsAround } from '../../virtual/instruments/wiring';
import { Mishaps } from '../../virtual/mishaps';
import { createDevice } from '../../virtual/models';
import { FileInput, type InputOpener } from '../../virtual/neural/fileInput';
import { bridgeNameOf, DEFAULT_SEED, isVirtualPort, USUAL_BAUD } from './connect';
import { openVirtualChannel } from './virtualChannel';
import { serveInstruments } from './virtualInstruments';

export interface ServeOptions {
  chip: string;
  port: string;
  /** Also limits the stream to what a line at this rate could carry. */
  baud?: number;
  bridge?: BridgeName;
  seed?: number;
  inputPath?: string;
  faults?: string[];
  channel?: VirtualChannel;
  /** Serves the chip's instruments too, from this port up. */
  scpiPort?: number;
}

export interface ServedBoard {
  chip: string;
  warnings: string[];
  /** What a client connects to. */
  port: string;
  /** Their addresses, by name. */
  instruments?: Record<string, string>;
  /** Settles if the port goes away. */
  lost: Promise<ChipbenchError>;
  close(): Promise<void>;
}

type Listening = Omit<ServedBoard, 'chip' | 'warnings'>;
type Attach = (transport: Transport, onDetached: () => void) => void;

/** A virtual board for another process, on a serial device or on loopback. */
export async function serveVirtual(options: ServeOptions): Promise<ServedBoard> {
  const { port, baud, inputPath, scpiPort, seed = DEFAULT_SEED } = options;
  if (isVirtualPort(port)) {
    throw inputError(
      'bad-port',
      'A served board needs a real port; name a device or tcp://127.0.0.1:PORT.',
    );
  }
  const { map } = loadChip(options.chip);
  const faults = parseFaults(options.faults ?? []);
  const { bundle, warnings = [] } = (await openVirtualChannel(map, options.channel)) ?? {};
  const openInput: InputOpener | undefined =
    inputPath === undefined ? undefined : (...shape) => new FileInput(inputPath, ...shape);
  const device = createDevice(map, { seed, openInput, bundle });
  const bridge = bridgeNameOf(options.bridge, map);
  const board = createBoard(device, bridge, baud);
  const mishaps = new Mishaps(faults, () => board.reset());
  const instruments = instrumentsAround(device, seed, faults.instruments);
  if (scpiPort !== undefined && instruments.length === 0) {
    throw inputError(
      'no-instrument',
      `A virtual ${map.chip} has no instruments; leave out --scpi-port.`,
    );
  }
  if (scpiPort === undefined && Object.keys(faults.instruments).length > 0) {
    throw inputError(
      'bad-fault',
      'A fault of the analyser needs it to be served; add --scpi-port.',
    );
  }
  const attach: Attach = (transport, onDetached) =>
    board.attach(mishaps.wrap(withFaults(transport, faults, seed)), onDetached);
  const address = parseTcpAddress(port);
  const scpi = scpiPort === undefined ? undefined : await serveInstruments(instruments, scpiPort);
  const serving = address
    ? serveTcp(address, attach)
    : serveSerial(port, baud ?? USUAL_BAUD[bridge], attach);
  const served = await serving.catch(async (error) => {
    await scpi?.close();
    throw error;
  });
  return {
    ...served,
    chip: map.chip,
    warnings,
    instruments: scpi?.addresses,
    async close() {
      board.detach();
      await scpi?.close();
      return served.close();
    },
  };
}

async function serveSerial(port: string, baud: number, attach: Attach): Promise<Listening> {
  const transport = await openSerial(port, baud);
  const lost = new Promise<ChipbenchError>((resolve) => {
    attach(transport, () =>
      resolve(benchError('link-lost', `${port} went away; check the cable.`)),
    );
  });
  return { port, lost, close: () => transport.close() };
}

async function serveTcp(address: TcpAddress, attach: Attach): Promise<Listening> {
  if (address.host !== '127.0.0.1' && address.host !== 'localhost') {
    throw inputError(
      'bad-port',
      'A virtual board listens on loopback only; use tcp://127.0.0.1:PORT.',
    );
  }
  let client: Transport | undefined;
  const server = createServer((socket) => {
    // Like a serial port, the board has one owner at a time.
    if (client) return void socket.destroy();
    client = socketTransport(socket, 'client');
    attach(client, () => (client = undefined));
  });
  await listenOnLoopback(server, address.port);
  return {
    port: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    lost: new Promise(() => undefined),
    async close() {
      await client?.close();
      await once(server.close(), 'close');
    },
  };
}
