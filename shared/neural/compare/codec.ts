import { rowsOf } from '../../math/dense';

/** A window of every channel, in codes: end to end, and channel by channel. */
export interface Block {
  all: Float64Array;
  channels: Float64Array[];
}

export function newBlock(channelCount: number, length: number): Block {
  const all = new Float64Array(channelCount * length);
  return { all, channels: rowsOf(all, length) };
}

export interface Codec {
  /** The rows of each channel, where it samples a basis. */
  rows?: number[][];
  encode(codes: Block): void;
  /**
   * Decodes what was last encoded; `follows` says that the call before was for the window before.
   * Returns the number of channels on which a solver did not converge.
   */
  decode(follows: boolean, decoded: Block): number;
}
