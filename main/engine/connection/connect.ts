import type { ConnectOptions, WriteRecord } from '@shared/contract/api';
import { benchError, inputError } from '@shared/errors';
import { DEFAULT_BAUD } from '@shared/protocol/lineRate';
import { UARTBONE_BAUD } from '@shared/protocol/uartbone';
import { registerAt, type BridgeName, type RegisterMap } from '@shared/registers/map';
import { quote } from '@shared/text/phrases';
import {
  DEFAULT_CHIP,
  openBuiltInChip,
  openChip,
  type ChipDefinition,
} from '../../chips/definition';
import type { Instrument } from '../../instruments/instrument';
import type { Bridge, BridgeOptions } from '../../link/bridge';
import { ChipbenchBridge } from '../../link/chipbenchBridge';
import { memoryPair } from '../../link/memory';
import { openSerial } from '../../link/serial';
import { openTcp, parseTcpAddress } from '../../link/tcp';
import type { Transport } from '../../link/transport';
import { UartboneBridge } from '../../link/uartbone/uartboneBridge';
import type { ModelOptions } from '../../virtual/models';
import { Session } from './session';
import { openVirtualChannel } from './virtualChannel';

export const DEFAULT_SEED = 1;
export const USUAL_BAUD: Record<BridgeName, number> = {
  chipbench: DEFAULT_BAUD,
  uartbone: UARTBONE_BAUD,
};

export function isVirtualPort(port: string): boolean {
  return port.trim().toLowerCase() === 'virtual';
}

/** `definition` is the chip of `options`, for a caller that has loaded it already. */
export async function connect(
  options: ConnectOptions,
  onWrites: (records: WriteRecord[]) => void,
  definition?: ChipDefinition,
  onTraffic?: BridgeOptions['onTraffic'],
): Promise<Session> {
  const port = options.port.trim();
  if (port === '') throw inputError('no-port', 'No port is named; choose one, or "virtual".');
  const isVirtual = isVirtualPort(port);
  const chipName = options.chip || (isVirtual ? DEFAULT_CHIP : undefined);
  const expected = definition ?? (chipName === undefined ? undefined : await openChip(chipName));
  const seed = isVirtual ? (options.seed ?? DEFAULT_SEED) : undefined;
  const channel =
    expected && isVirtual ? await openVirtualChannel(expected.map, options.channel) : undefined;
  const bridgeName = bridgeNameOf(options.bridge, expected?.map);
  const virtual =
    expected && seed !== undefined
      ? await openVirtual(expected, { seed, bundle: channel?.bundle }, bridgeName, options.baud)
      : undefined;
  const open = async (): Promise<Transport> =>
    virtual?.transport ?? openPort(port, bridgeName, options);
  const bridge = await openBridge(open, bridgeName, expected?.map, { onTraffic });
  try {
    const found = await identify(bridge, expected);
    bridge.traffic.nameOf = (address) => registerAt(found.map, address)?.name;
    return new Session(found, bridge, onWrites, seed, channel, virtual?.instruments);
  } catch (error) {
    await bridge.close();
    throw error;
  }
}

export function bridgeNameOf(
  chosen: BridgeName | undefined,
  map: RegisterMap | undefined,
): BridgeName {
  return chosen ?? map?.bridge ?? 'chipbench';
}

export async function openBridge(
  open: () => Promise<Transport>,
  chosen: BridgeName | undefined,
  map: RegisterMap | undefined,
  options: BridgeOptions,
): Promise<Bridge> {
  if (bridgeNameOf(chosen, map) === 'chipbench') return ChipbenchBridge.open(await open(), options);
  if (map) return UartboneBridge.open(await open(), map, options);
  throw inputError(
    'no-chip',
    'UARTBone does not say what is behind it; name the register map as the chip.',
  );
}

function openPort(
  port: string,
  bridge: BridgeName,
  { baud, dtr, rts }: ConnectOptions,
): Promise<Transport> {
  const address = parseTcpAddress(port);
  return address
    ? openTcp(address, port, baud)
    : openSerial(port, baud ?? USUAL_BAUD[bridge], { dtr, rts });
}

async function openVirtual(
  { map }: ChipDefinition,
  model: ModelOptions,
  bridge: BridgeName,
  baud: number | undefined,
): Promise<{ transport: Transport; instruments: Instrument[] }> {
  const [{ createBoard }, { createDevice }, { instrumentsAround }, { openInMemory }] =
    await Promise.all([
      import('../../virtual/boards'),
      import('../../virtual/models'),
      import('../../virtual/instruments/wiring'),
      import('./virtualInstruments'),
    ]);
  const [hostEnd, boardEnd] = memoryPair('virtual', baud);
  const device = createDevice(map, model);
  createBoard(device, bridge, baud).attach(boardEnd);
  return {
    transport: hostEnd,
    instruments: await openInMemory(instrumentsAround(device, model.seed)),
  };
}

async function identify(
  { identity, port }: Bridge,
  expected?: ChipDefinition,
): Promise<ChipDefinition> {
  if (expected?.map.chip.toLowerCase() === identity.chip.toLowerCase()) return expected;
  const builtIn = expected ? undefined : await openBuiltInChip(identity.chip);
  if (builtIn) return builtIn;
  throw benchError(
    'wrong-chip',
    expected
      ? `The board on ${port} holds ${quote(identity.chip)}, not ${expected.map.chip}; check the port, or name a map whose "chip" is that.`
      : `The board on ${port} holds ${quote(identity.chip)}, which is not built in; name its register map as the chip.`,
  );
}
