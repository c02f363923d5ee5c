import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { inputError, withPlace } from '@shared/errors';
import type { Network } from '@shared/formats/touchstone/network';
import { parseTouchstone } from '@shared/formats/touchstone/reader';
import { BUILT_IN_BUNDLES } from '@shared/serdes/boards';
import { modelChannel, type Channel } from '@shared/serdes/channel/channel';
import { channelFromNetworks, type NamedNetwork } from '@shared/serdes/channel/fromNetworks';
import { parsePath } from '@shared/serdes/channel/portPath';
import { isUpsideDown } from '@shared/serdes/cursors';
import { PulseGrid } from '@shared/serdes/pulseGrid';
import { withFileErrors } from './errors';
import { regularFileBytes } from './read';

export interface ChannelOptions {
  /** Files of far-end crosstalk into the victim, nearest aggressor first. */
  fext?: string[];
  /** `1:2` or `1,3:2,4`; without it, told from the data. */
  path?: string;
  rateHz: number;
}

export function readTouchstone(path: string): Network {
  const size = regularFileBytes(path);
  const descriptor = withFileErrors(path, 'read', () => openSync(path, 'r'));
  const readInto = (target: Uint8Array, offset: number): void => {
    for (let filled = 0, got; filled < target.length; filled += got) {
      got = readSync(descriptor, target, filled, target.length - filled, offset + filled);
      if (got === 0) throw inputError('cut-short', 'The file shrank while it was read; try again.');
    }
  };
  try {
    return withFileErrors(path, 'read', () =>
      withPlace(path, () => parseTouchstone({ size, readInto }, path)),
    );
  } finally {
    closeSync(descriptor);
  }
}

export function readChannel(request: ChannelOptions & { file: string }): Channel {
  const { file, fext = [], path, rateHz } = request;
  const given = path ? parsePath(path) : undefined;
  const named = (each: string): NamedNetwork => ({
    name: basename(each),
    network: readTouchstone(each),
  });
  function* crosstalk(): Iterable<NamedNetwork> {
    for (const each of fext) yield named(each);
  }
  return channelFromNetworks(named(file), crosstalk(), given, rateHz);
}

/** `board` is a file, or the name of a built-in model, which gives a channel with no `file`. */
export function openChannel({ board, ...options }: ChannelOptions & { board: string }): Channel {
  const model = BUILT_IN_BUNDLES.get(board.toLowerCase());
  if (!model) return readChannel({ file: board, ...options });
  if (options.path || options.fext?.length) {
    throw inputError(
      'bad-parameter',
      `${board} is a built-in model, which has its own paths and crosstalk; give those only with a Touchstone file.`,
    );
  }
  return modelChannel(model());
}

/** For a link that is to carry data, which its slicer would read upside down if the path inverted. */
export function openLinkChannel(request: ChannelOptions & { board: string }): Channel {
  const channel = openChannel(request);
  const { bundle } = channel;
  const grid = new PulseGrid(request.rateHz);
  const forward = bundle.response(bundle.lane, bundle.lane)!;
  if (!isUpsideDown(grid.toPulse(grid.sampleSymbol(forward, bundle.delayS)))) return channel;
  throw inputError(
    'inverted-channel',
    `${bundle.title} inverts the signal, or passes none; check the path, and the order of a pair's ports.`,
  );
}
