import { WINDOW_SAMPLES } from '../cht';
import { codecOf } from '../schemes';
import type { LearnedDecoder } from '../decoders';
import { quantise, type ChannelScaling } from '../scaling';

/** Whole windows of one channel, in its own unit, to what a CHT chip and a decoder make of them. */
export type RoundTrip = (samples: Float64Array) => Float64Array;

export function roundTrip(
  scaling: ChannelScaling,
  rows: number[],
  learned: LearnedDecoder | undefined,
): RoundTrip {
  const codec = codecOf({
    scheme: 'cht',
    sampleRateHz: 1,
    unit: 'LSB',
    channels: [{ mode: 'cht', rows, unitsPerCode: 1 }],
  });
  const encode = codec.encoder();
  const decoder = codec.decoder({ name: learned ? 'learned' : 'linear', learned });
  const codes = new Int16Array(WINDOW_SAMPLES);
  const unitsPerCode = scaling.codesPerUnit > 0 ? 1 / scaling.codesPerUnit : 0;
  return (samples) => {
    const decoded = new Float64Array(samples.length);
    for (let start = 0; start < samples.length; start += WINDOW_SAMPLES) {
      const end = start + WINDOW_SAMPLES;
      quantise(samples.subarray(start, end), scaling, codes);
      decoder.decode([encode([codes])!.words], start > 0, [decoded.subarray(start, end)]);
    }
    for (let at = 0; at < decoded.length; at++) {
      decoded[at] = decoded[at] * unitsPerCode + scaling.mean;
    }
    return decoded;
  };
}
