import type { VirtualChannel } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import type { Bundle } from '@shared/serdes/bundle';
import { ReceiverDriver, usesReceiverDriver } from '../../chips/receiver/driver';
import type { ChosenChannel } from './chosenChannel';
import type { ChannelRecord } from './session';

/** Undefined for a chip that is no receiver. What a case does not need is not loaded. */
export async function openVirtualChannel(
  map: RegisterMap,
  choice: VirtualChannel | undefined,
): Promise<(ChannelRecord & { bundle: Bundle }) | undefined> {
  if (!usesReceiverDriver(map)) {
    if (!choice) return undefined;
    throw inputError(
      'no-channel',
      `${map.chip} is no receiver, so it has no channel; leave that out.`,
    );
  }
  const { bitRateHz } = new ReceiverDriver(map);
  const channel = choice
    ? (await import('./chosenChannel')).openChosenChannel(choice, bitRateHz)
    : await defaultChannel();
  return { ...channel, title: channel.bundle.title, lane: channel.bundle.lane };
}

async function defaultChannel(): Promise<ChosenChannel> {
  const { BUILT_IN_BUNDLES, DEFAULT_BOARD } = await import('@shared/serdes/boards');
  return { bundle: BUILT_IN_BUNDLES.get(DEFAULT_BOARD)!(), choice: {}, paths: [], warnings: [] };
}
