import { metric } from '../contract/findings';
import { signExtend } from '../protocol/words';
import { fieldWithRole, type RegisterMap } from '../registers/map';
import {
  COEFFICIENT_BITS,
  encodeChannel,
  packedCompressionRatio,
  ROWS_KEPT,
  SAMPLE_BITS,
  unpackCoefficients,
  WINDOW_SAMPLES,
  WindowLayout,
  type ChannelMode,
} from './cht';
import type { ChtConfiguration } from './configuration';
import { MOST_CHANNELS, type Codec, type Scheme } from './scheme';
import { decoderFor } from './decoders';
import { learnRows, rowColumns, rowsOf } from './lut';

export function modeRole(channel: number): string {
  return `channel${channel}.mode`;
}

export function modeCode(map: RegisterMap, channel: number, mode: ChannelMode): number {
  const { enums } = fieldWithRole(map, modeRole(channel));
  const cht = enums?.cht ?? 1;
  return mode === 'cht' ? cht : (enums?.raw ?? 1 - cht);
}

export const chtScheme: Scheme<ChtConfiguration> = {
  windowSamples: WINDOW_SAMPLES,
  sampleBits: SAMPLE_BITS,
  latencyWindows: 0,
  mostChannels: MOST_CHANNELS,
  decoders: ['linear', 'learned'],
  liveDecoders: ['linear', 'learned'],
  goals: {},
  slowerAdvice: 'switch any raw channels to CHT',
  configure: (codeOf, frontEnd, map) => ({
    scheme: 'cht',
    ...frontEnd,
    channels: frontEnd.channels.map((scale, channel) => ({
      mode: codeOf(modeRole(channel)) === modeCode(map, channel, 'cht') ? 'cht' : 'raw',
      rows: rowsOf(codeOf, channel),
      ...scale,
    })),
  }),
  codec: chtCodec,
  learn(request) {
    const { rows, ...lesson } = learnRows(request);
    rows.forEach((_, channel) => {
      lesson.roles[modeRole(channel)] = modeCode(request.map, channel, 'cht');
    });
    return lesson;
  },
};

function chtCodec({ channels }: ChtConfiguration): Codec {
  const modes = channels.map(({ mode }) => mode);
  const layout = new WindowLayout(modes);
  return {
    largestDataBytes: layout.dataBytes,
    unpack: (data) => (layout.unpack(data) ? layout.channelWords : undefined),
    encoder: () => (codes) => ({
      words: channels.map((setting, channel) => encodeChannel(codes[channel], setting)),
    }),
    decoder({ learned }) {
      const decoders = channels.map(({ rows }, channel) => decoderFor(rows, learned, channel));
      const coefficients = new Int16Array(ROWS_KEPT);
      return {
        blockWindows: 1,
        decode([window], follows, traces) {
          for (let channel = 0; channel < modes.length; channel++) {
            const words = window[channel];
            const trace = traces[channel];
            if (modes[channel] === 'raw') {
              for (let at = 0; at < WINDOW_SAMPLES; at++)
                trace[at] = signExtend(words[at], SAMPLE_BITS);
            } else {
              unpackCoefficients(words, coefficients);
              decoders[channel].decode(coefficients, follows, trace);
            }
          }
          return true;
        },
      };
    },
    payloadBits: (_, channelCount) =>
      modes
        .slice(0, channelCount)
        .reduce(
          (bits, mode) =>
            bits + (mode === 'raw' ? WINDOW_SAMPLES * SAMPLE_BITS : ROWS_KEPT * COEFFICIENT_BITS),
          0,
        ),
    sourceOf: (channel) =>
      modes[channel] === 'raw' ? undefined : `CHT rows ${channels[channel].rows.join(' ')}`,
    columnsOf: (channel) => ({ Mode: modes[channel], ...rowColumns(channels[channel].rows) }),
    describe: (channelCount) => ({
      details: {
        rows: channels.slice(0, channelCount).map(({ rows }) => rows),
        modes: modes.slice(0, channelCount),
      },
      metrics: {
        packedCompressionRatio: metric(
          'Compression with padding',
          packedCompressionRatio(modes.slice(0, channelCount)),
        ),
      },
    }),
  };
}
