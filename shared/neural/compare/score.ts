import { median } from '../../math/median';
import type { ChannelScaling } from '../scaling';
import { meanSnr, SnrMeter, type Snr } from '../snr';
import { channelCodec } from './channelCodec';
import { newBlock, type Block, type Codec } from './codec';
import { multichannelCodec } from './multichannelCodec';
import { optimalCodec } from './optimalCodec';
import type { Scheme } from './scheme';
import type { TestPiece } from './testWindows';
import type { SchemeTraining } from './training';

/** The decode time is the median of the last so many windows, which leaves out warming up. */
const TIMED_WINDOWS = 1024;

/** A scheme, or the optimal encoder of its basis and size. */
export interface Entry {
  scheme: Scheme;
  isOptimal: boolean;
}

export interface Score {
  snr: Snr;
  channelSnrs: Snr[];
  /** For one window of one channel. */
  decodeUsPerWindow: number;
  /** Counted for each channel. */
  unconvergedWindows: number;
  rows?: number[][];
}

/** Takes the pieces through every entry in one pass. `onWindow` hears how many are done. */
export function scoreEntries(
  entries: readonly Entry[],
  training: SchemeTraining,
  pieces: Iterable<TestPiece>,
  onWindow?: (scored: number) => void,
): Score[] {
  const { scaling } = training;
  const { windowSamples } = entries[0].scheme;
  const [exact, codes, decoded] = [0, 1, 2].map(() => newBlock(scaling.length, windowSamples));
  const scorers = entries.map((entry) => new Scorer(entry, training));
  let scored = 0;
  for (const { channels, follows, hasLeadIn } of pieces) {
    for (let start = 0; start < channels[0].length; start += windowSamples) {
      for (let at = 0; at < channels.length; at++) {
        scale(channels[at], start, scaling[at], exact.channels[at], codes.channels[at]);
      }
      const isLeadIn = hasLeadIn && start === 0;
      for (const scorer of scorers) {
        if (isLeadIn) scorer.leadIn(codes, decoded);
        else scorer.add(exact, codes, follows || start > 0, decoded);
      }
      if (!isLeadIn) onWindow?.(++scored);
    }
  }
  return scorers.map((scorer) => scorer.result());
}

function scale(
  samples: Float64Array,
  start: number,
  { mean, codesPerUnit }: ChannelScaling,
  exact: Float64Array,
  codes: Float64Array,
): void {
  for (let index = 0; index < exact.length; index++) {
    const value = (exact[index] = (samples[start + index] - mean) * codesPerUnit);
    codes[index] = Math.floor(value + 0.5);
  }
}

class Scorer {
  private readonly codec: Codec;
  private readonly looksBack: boolean;
  private readonly meters: SnrMeter[];
  private readonly timesMs = new Float64Array(TIMED_WINDOWS);
  private windowCount = 0;
  private unconvergedWindows = 0;

  constructor({ scheme, isOptimal }: Entry, training: SchemeTraining) {
    const create = scheme.method === 'multichannel' ? multichannelCodec : channelCodec;
    this.codec = isOptimal
      ? optimalCodec(scheme, training.scaling.length)
      : create(scheme, training);
    this.looksBack = !isOptimal && scheme.decoder === 'learned';
    this.meters = training.scaling.map(() => new SnrMeter());
  }

  leadIn(codes: Block, decoded: Block): void {
    if (!this.looksBack) return;
    this.codec.encode(codes);
    this.codec.decode(false, decoded);
  }

  add(exact: Block, codes: Block, follows: boolean, decoded: Block): void {
    const { codec, meters } = this;
    codec.encode(codes);
    const startedAtMs = performance.now();
    this.unconvergedWindows += codec.decode(follows, decoded);
    this.timesMs[this.windowCount++ % TIMED_WINDOWS] = performance.now() - startedAtMs;
    for (let at = 0; at < meters.length; at++) {
      meters[at].add(exact.channels[at], decoded.channels[at], 0);
    }
  }

  result(): Score {
    const channelSnrs = this.meters.map((meter) => meter.result());
    const timesMs = this.timesMs.subarray(0, this.windowCount);
    const decodeUs = (1000 * median(timesMs)) / channelSnrs.length;
    return {
      snr: meanSnr(channelSnrs),
      channelSnrs,
      decodeUsPerWindow: Number(decodeUs.toPrecision(3)),
      unconvergedWindows: this.unconvergedWindows,
      rows: this.codec.rows,
    };
  }
}
