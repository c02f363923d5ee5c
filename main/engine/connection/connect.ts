import type { ConnectOptions, WriteRecord } from '@shared/contract/api';
import { benchError, inputError } from '@shared/errors';
import { DEFAULT_BAUD } from '@shared/protocol/lineRate';
import { quote } from '@shared/text/phrases';
import { DEFAULT_CHIP, isBuiltInChip, loadChip, type ChipDefinition } from '../../chips/catalogue';
import type { Instrument } from '../../instruments/instrument';
import { ChipbenchBridge } from '../../link/chipbenchBridge';
import { memoryPair } from '../../link/memory';
import { openSerial } from '../../link/serial';
import { openTcp, parseTcpAddress } from '../../link/tcp';
import type { Transport } from '../../link/transport';
import type { ModelOptions } from '../../virtual/models';
import { Session } from './session';
import { openVirtualChannel } from './virtualChannel';

export const DEFAULT_SEED = 1;

export function isVirtualPort(port: string): boolean {
  return port.trim().toLowerCase() === 'virtual';
}

/** `definition` is the chip of `options`, for a caller that has loaded it already. */
export async function connect(
  options: ConnectOptions,
  onWrites: (records: WriteRecord[]) => void,
  definition?: ChipDefinition,
): Promise<Session> {
  const port = options.port.trim();
  if (port === '') throw inputError('no-port', 'No port is named; choose one, or "virtual".');
  const isVirtual = isVirtualPort(port);
  const chipName = options.chip || (isVirtual ? DEFAULT_CHIP : undefined);
  const expected = definition ?? (chipName === undefined ? undefined : loadChip(chipName));
  const seed = isVirtual ? (options.seed ?? DEFAULT_SEED) : undefined;
  const channel =
    expected && isVirtual ? openVirtualChannel(expected.map, options.channel) : undefined;
  const { transport, instruments } =
    expected && seed !== undefined
      ? await openVirtual(expected, { seed, bundle: channel?.bundle }, options.baud)
      : { transport: await openPort(port, options.baud), instruments: [] };

  const bridge = await ChipbenchBridge.open(transport);
  try {
    return new Session(identify(bridge, expected), bridge, onWrites, seed, channel, instruments);
  } catch (error) {
    await bridge.close();
    throw error;
  }
}

function openPort(port: string, baud: number | undefined): Promise<Transport> {
  const address = parseTcpAddress(port);
  return address ? openTcp(address, port, baud) : openSerial(port, baud ?? DEFAULT_BAUD);
}

async function openVirtual(
  { map }: ChipDefinition,
  model: ModelOptions,
  baud: number | undefined,
): Promise<{ transport: Transport; instruments: Instrument[] }> {
  const [{ VirtualBoard }, { createDevice }, { instrumentsAround }, { openInMemory }] =
    await Promise.all([
      import('../../virtual/board'),
      import('../../virtual/models'),
      import('../../virtual/instruments/wiring'),
      import('./virtualInstruments'),
    ]);
  const [hostEnd, boardEnd] = memoryPair('virtual', baud);
  const device = createDevice(map, model);
  new VirtualBoard(device, { lineBaud: baud }).attach(boardEnd);
  return {
    transport: hostEnd,
    instruments: await openInMemory(instrumentsAround(device, model.seed)),
  };
}

function identify({ identity, port }: ChipbenchBridge, expected?: ChipDefinition): ChipDefinition {
  if (expected?.map.chip.toLowerCase() === identity.chip.toLowerCase()) return expected;
  if (!expected && isBuiltInChip(identity.chip)) return loadChip(identity.chip);
  throw benchError(
    'wrong-chip',
    expected
      ? `The board on ${port} holds ${quote(identity.chip)}, not ${expected.map.chip}; check the port, or name that chip.`
      : `The board on ${port} holds ${quote(identity.chip)}, which is not built in; name its register map as the chip.`,
  );
}
