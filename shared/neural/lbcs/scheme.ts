import { indices, sum } from '../../math/arrays';
import { hadamardTransform } from '../../math/hadamard';
import { BitReader } from '../../protocol/bitString';
import { signExtend } from '../../protocol/words';
import { ROWS_KEPT, WINDOW_SAMPLES } from '../cht';
import type { LbcsConfiguration } from '../configuration';
import { MOST_CHANNELS, type Codec, type Scheme } from '../scheme';
import { linearDecoder } from '../decoders';
import { rowColumns, rowsOf } from '../lut';
import { thresholdedDecoder } from './decoder';
import { COEFFICIENT_BITS, isSent, MASK_BITS, SAMPLE_BITS, thresholdRole } from './format';
import { learnLbcs } from './lesson';

export const lbcsScheme: Scheme<LbcsConfiguration> = {
  windowSamples: WINDOW_SAMPLES,
  sampleBits: SAMPLE_BITS,
  latencyWindows: 0,
  mostChannels: MOST_CHANNELS,
  decoders: ['linear', 'learned'],
  liveDecoders: ['linear', 'learned'],
  goals: { targetSnr: '.threshold', targetRate: '.threshold' },
  slowerAdvice: 'the thresholds',
  configure: (codeOf, frontEnd) => ({
    scheme: 'lbcs',
    ...frontEnd,
    channels: frontEnd.channels.map((scale, channel) => ({
      rows: rowsOf(codeOf, channel),
      threshold: codeOf(thresholdRole(channel)),
      ...scale,
    })),
  }),
  codec: lbcsCodec,
  learn: learnLbcs,
};

/** A channel's words are its mask, then the coefficients that are sent. */
function lbcsCodec({ channels }: LbcsConfiguration): Codec {
  const slots = indices(ROWS_KEPT);
  return {
    largestDataBytes: Math.ceil((channels.length * (MASK_BITS + ROWS_KEPT * COEFFICIENT_BITS)) / 8),
    unpack(data) {
      const reader = new BitReader(data);
      const words = channels.map(() => {
        const mask = reader.read(MASK_BITS);
        const sent = slots.filter((slot) => isSent(mask, slot));
        return [mask, ...sent.map(() => reader.read(COEFFICIENT_BITS))];
      });
      return reader.isAtEnd ? words : undefined;
    },
    encoder: () => (codes) => ({
      words: channels.map(({ rows, threshold }, channel) => {
        const spectrum = Float64Array.from(codes[channel]);
        hadamardTransform(spectrum);
        // Equation 4.15.
        const sent = slots.filter((slot) => Math.abs(spectrum[rows[slot]]) >= threshold);
        return [
          sum(sent.map((slot) => 2 ** (MASK_BITS - 1 - slot))),
          ...sent.map((slot) => spectrum[rows[slot]] & (2 ** COEFFICIENT_BITS - 1)),
        ];
      }),
    }),
    decoder({ learned }) {
      const decoders = channels.map(({ rows, threshold }, channel) => {
        const autocovariance = learned?.autocovariance.at(channel);
        return autocovariance?.length
          ? thresholdedDecoder(rows, threshold, autocovariance)
          : linearDecoder(rows);
      });
      const coefficients = new Int16Array(ROWS_KEPT);
      return {
        blockWindows: 1,
        decode([window], follows, traces) {
          window.forEach((words, channel) => {
            for (let slot = 0, next = 1; slot < ROWS_KEPT; slot++) {
              coefficients[slot] = isSent(words[0], slot)
                ? signExtend(words[next++], COEFFICIENT_BITS)
                : 0;
            }
            decoders[channel].decode(coefficients, follows, traces[channel]);
          });
          return true;
        },
      };
    },
    payloadBits: (words, channelCount) =>
      sum(
        words
          .slice(0, channelCount)
          .map(({ length }) => MASK_BITS + (length - 1) * COEFFICIENT_BITS),
      ),
    sourceOf: (channel) =>
      `rows ${channels[channel].rows.join(' ')} over ${channels[channel].threshold}`,
    columnsOf: (channel) => ({
      Threshold: channels[channel].threshold,
      ...rowColumns(channels[channel].rows),
    }),
    describe: (channelCount) => ({
      details: {
        rows: channels.slice(0, channelCount).map(({ rows }) => rows),
        thresholds: channels.slice(0, channelCount).map(({ threshold }) => threshold),
      },
    }),
  };
}
