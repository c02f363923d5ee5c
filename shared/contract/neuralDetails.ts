// What the neural procedures put in a run's `details`. Each list goes by chip channel.
import type { ChannelMode } from '../neural/cht';
import type { DecoderName } from '../neural/scheme';

export type LearnDetails = {
  /** Natural row indices. */
  rows: number[][];
  sequencies: number[][];
  /** By natural index, the mean share of a window's energy. */
  energy: number[][];
  channelNames: string[];
  sampleRateHz: number;
};

/** Beside these stand the scheme's settings as read back from the board, such as `rows`. */
export type PlaybackDetails = {
  channels: {
    name: string;
    mode?: ChannelMode;
    snrDb: number | null;
    reason?: string;
    /** Absent where the channels share their words. */
    mismatchedWords?: number;
  }[];
  decoder: DecoderName;
  unsolvedWindows: number;
  /** Of the learned decoder. */
  decoderTrainedOn?: string;
  /** Where the scored half begins, on the time axis of the run's comparison file. */
  testStartS: number;
  firstMismatch?: {
    window: number;
    channel: number | null;
    word: number;
    expected: number | null;
    got: number | null;
  };
};
