import { isAbsolute } from 'node:path';
import type { VirtualChannel } from '@shared/contract/api';
import { DEFAULT_BOARD } from '@shared/serdes/boards';
import { openLinkChannel } from '../../files/channels';
import { parseParameters } from '../../procedures/parameters';
import { virtualChannelParameters } from '../../procedures/serdes/common';
import type { OpenChannel } from './virtualChannel';

/** The model or the Touchstone files that a user put in front of a virtual receiver. */
export function openChosenChannel(typed: VirtualChannel, rateHz: number): OpenChannel {
  const choice: VirtualChannel = parseParameters(virtualChannelParameters, { ...typed });
  const { board = DEFAULT_BOARD, fext = [], path } = choice;
  const { bundle, warnings } = openLinkChannel({ board, fext, path, rateHz });
  const paths = [board, ...fext].filter(isAbsolute);
  return { bundle, title: bundle.title, choice, lane: bundle.lane, paths, warnings };
}
