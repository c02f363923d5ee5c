import type { VirtualChannel } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import type { Bundle } from '@shared/serdes/bundle';
import { ReceiverDriver, usesReceiverDriver } from '../../chips/receiver/driver';
import type { ChannelRecord } from './session';

export type OpenChannel = ChannelRecord & { bundle: Bundle };

/** Undefined for a chip that is no receiver. What a case does not need is not loaded. */
export async function openVirtualChannel(
  map: RegisterMap,
  choice: VirtualChannel | undefined,
): Promise<OpenChannel | undefined> {
  if (!usesReceiverDriver(map)) {
    if (!choice) return undefined;
    throw inputError(
      'no-channel',
      `${map.chip} is no receiver, so it has no channel; leave that out.`,
    );
  }
  const { bitRateHz } = new ReceiverDriver(map);
  if (choice) return (await import('./chosenChannel')).openChosenChannel(choice, bitRateHz);
  const { BUILT_IN_BUNDLES, DEFAULT_BOARD } = await import('@shared/serdes/boards');
  const bundle = BUILT_IN_BUNDLES.get(DEFAULT_BOARD)!();
  return { bundle, title: bundle.title, choice: {}, lane: bundle.lane, paths: [], warnings: [] };
}
