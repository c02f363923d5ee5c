import { isAbsolute } from 'node:path';
import type { VirtualChannel } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import { DEFAULT_BOARD } from '@shared/serdes/boards';
import type { Bundle } from '@shared/serdes/bundle';
import { ReceiverDriver, usesReceiverDriver } from '../../chips/receiver/driver';
import { openLinkChannel } from '../../files/channels';
import { parseParameters } from '../../procedures/parameters';
import { virtualChannelParameters } from '../../procedures/serdes/common';
import type { ChannelRecord } from './session';

/** Undefined for a chip that is no receiver. */
export function openVirtualChannel(
  map: RegisterMap,
  choice: VirtualChannel | undefined,
): (ChannelRecord & { bundle: Bundle }) | undefined {
  if (!usesReceiverDriver(map)) {
    if (!choice) return undefined;
    throw inputError(
      'no-channel',
      `${map.chip} is no receiver, so it has no channel; leave that out.`,
    );
  }
  const typed: VirtualChannel = parseParameters(virtualChannelParameters, { ...choice });
  const { board = DEFAULT_BOARD, fext = [], path } = typed;
  const { bundle, warnings } = openLinkChannel({
    board,
    fext,
    path,
    rateHz: new ReceiverDriver(map).bitRateHz,
  });
  const paths = [board, ...fext].filter(isAbsolute);
  return { bundle, title: bundle.title, choice: typed, lane: bundle.lane, paths, warnings };
}
