// A way of compressing neural signals. Programming, playback, the live view and recording are the
// same for every chip, and know a scheme only by this.
import type { Findings } from '../contract/findings';
import type { RegisterMap } from '../registers/map';
import type { FrontEndConfiguration, NeuralConfiguration } from './configuration';
import type { LearnedDecoder } from './decoders';
import type { PreparedSignal } from './prepare';

export const MOST_CHANNELS = 1024;

export const DECODER_NAMES = ['linear', 'learned', 'l1', 'l12', 'consecutive'] as const;
export type DecoderName = (typeof DECODER_NAMES)[number];

export const DECODER_TITLES: Record<DecoderName, string> = {
  linear: 'linear',
  learned: 'learned',
  l1: 'ℓ₁',
  l12: 'ℓ₁,₂',
  consecutive: 'consecutive-sample',
};

/** `learned` is present where the name is "learned". */
export interface DecoderChoice {
  name: DecoderName;
  learned?: LearnedDecoder;
}

export interface StreamFormat {
  windowSamples: number;
  sampleBits: number;
  /** A window is sent once this many more have been sampled. */
  latencyWindows: number;
}

/** A window's words as sent, without signs: a list for each channel, or one for all of them. */
export type Words = readonly ArrayLike<number>[];

export interface Encoded {
  words: Words;
  /** What is left of each channel for compression, where the chip drops samples first. */
  gated?: Int16Array[];
}

export interface WindowDecoder {
  /** It takes up to this many consecutive windows at once. */
  blockWindows: number;
  /**
   * Fills the start of each trace, in codes. `follows` says that the last call ended just before
   * these windows. Returns false where a solver found no answer that it can vouch for.
   */
  decode(windows: readonly Words[], follows: boolean, traces: readonly Float64Array[]): boolean;
}

/** A scheme at one configuration. */
export interface Codec {
  largestDataBytes: number;
  /** Undefined where the data cannot have come from this configuration. */
  unpack(data: Uint8Array): Words | undefined;
  /** The reference encoder. It gives nothing for the first `latencyWindows`. */
  encoder(): (codes: readonly Int16Array[]) => Encoded | undefined;
  decoder(choice: DecoderChoice): WindowDecoder;
  /** What the first channels cost: values, masks and tags, but no padding or framing. */
  payloadBits(words: Words, channelCount: number): number;
  /** The chip clipped after the point where samples are injected. */
  isClipped?(words: Words): boolean;
  /** For a recording's header. Undefined for a channel that is sent as it is. */
  sourceOf(channel: number): string | undefined;
  /** A channel's columns in a table. */
  columnsOf(channel: number): Record<string, string | number>;
  /** The settings of the first channels, for a run. */
  describe(channelCount: number): Pick<Findings, 'details' | 'metrics'>;
}

/** What a user can ask of learning. */
export interface Goals {
  targetSnr?: number;
  targetRate?: number;
  measurements?: number;
  thresholdFactor?: number;
}

export interface LessonRequest<Configuration> {
  map: RegisterMap;
  prepared: PreparedSignal;
  configuration: Configuration;
  goals: Goals;
  /** This setting stays as the configuration has it, whatever is learned. */
  isKept: (role: string) => boolean;
  /** The decoder to learn or to try, if the settings alone are not enough. */
  decoder: DecoderName | undefined;
  onProgress: (fraction: number) => void;
}

export interface Lesson {
  /** Codes by role. */
  roles: Record<string, number>;
  decoder?: Pick<LearnedDecoder, 'autocovariance' | 'mixing'>;
  findings: Findings;
  warnings: string[];
}

export interface Scheme<Configuration = NeuralConfiguration> extends StreamFormat {
  mostChannels: number;
  /** The first is the default. */
  decoders: readonly DecoderName[];
  /** Those that keep up with the chip. */
  liveDecoders: readonly DecoderName[];
  /** For each goal that it has, how the roles end that the goal decides. */
  goals: Partial<Record<keyof Goals, string>>;
  /** How to make the stream slower, after "or". */
  slowerAdvice: string;
  configure(
    codeOf: (role: string) => number,
    frontEnd: FrontEndConfiguration,
    map: RegisterMap,
  ): Configuration;
  codec(configuration: Configuration): Codec;
  learn(request: LessonRequest<Configuration>): Lesson;
}

/** Names the decoder behind a figure, since one learned elsewhere scores differently. */
export function describeDecoder(name: DecoderName, trainedOn: string | undefined): string {
  return trainedOn === undefined
    ? `${DECODER_TITLES[name]} decoder`
    : `decoder learned from ${trainedOn}`;
}
