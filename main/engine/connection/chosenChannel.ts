import { isAbsolute } from 'node:path';
import type { VirtualChannel } from '@shared/contract/api';
import { DEFAULT_BOARD } from '@shared/serdes/boards';
import type { Bundle } from '@shared/serdes/bundle';
import { openLinkChannel } from '../../files/channels';
import { parseParameters } from '../../procedures/parameters';
import { virtualChannelParameters } from '../../procedures/serdes/common';
import type { ChannelRecord } from './session';

export type ChosenChannel = Omit<ChannelRecord, 'title' | 'lane'> & { bundle: Bundle };

/** The model or the Touchstone files that a user put in front of a virtual receiver. */
export function openChosenChannel(typed: VirtualChannel, rateHz: number): ChosenChannel {
  const choice: VirtualChannel = parseParameters(virtualChannelParameters, { ...typed });
  const { board = DEFAULT_BOARD, fext = [], path } = choice;
  const { bundle, warnings } = openLinkChannel({ board, fext, path, rateHz });
  return { bundle, choice, paths: [board, ...fext].filter(isAbsolute), warnings };
}
