// What the neural procedures put in a run's `details`. Each list goes by chip channel.
import type { ChannelMode } from '../neural/cht';

export type LearnDetails = {
  /** Natural row indices. */
  rows: number[][];
  sequencies: number[][];
  /** By natural index, the mean share of a window's energy. */
  energy: number[][];
  channelNames: string[];
  sampleRateHz: number;
};

export type PlaybackDetails = {
  /** As read back from the board. */
  rows: number[][];
  channels: {
    name: string;
    mode: ChannelMode;
    snrDb: number | null;
    reason?: string;
    mismatchedWords: number;
  }[];
  /** Absent for the linear decoder. */
  decoderTrainedOn?: string;
  /** Where the scored half begins, on the time axis of the run's comparison file. */
  testStartS: number;
  firstMismatch?: { window: number; channel: number; word: number; expected: number; got: number };
};
