import { clamp } from '../../math/arrays';
import { regroupBits, signExtend } from '../../protocol/words';
import type { McsConfiguration } from '../configuration';
import type { LearnedDecoder } from '../decoders';
import { fullScaleCode } from '../scaling';
import type { Codec, Scheme, WindowDecoder, Words } from '../scheme';
import { GaborRecovery } from '../sparse/gaborRecovery';
import {
  LARGEST_SUM,
  MOST_CHANNELS,
  SAMPLE_BITS,
  SUM_BITS,
  WINDOW_SAMPLES,
  windowMasks,
  windowSums,
} from './format';
import { JointEstimator } from './learnedDecoder';
import { learnMcs } from './lesson';
import { smoothSources } from './sources';

/** The paper's block of 1024 samples. */
const BLOCK_WINDOWS = 16;

export const mcsScheme: Scheme<McsConfiguration> = {
  windowSamples: WINDOW_SAMPLES,
  sampleBits: SAMPLE_BITS,
  latencyWindows: 0,
  mostChannels: MOST_CHANNELS,
  decoders: ['linear', 'learned', 'l1', 'l12'],
  liveDecoders: ['linear', 'learned'],
  goals: { measurements: 'measurements' },
  slowerAdvice: 'take fewer sums',
  configure: (codeOf, frontEnd) => ({
    scheme: 'mcs',
    ...frontEnd,
    channels: frontEnd.channels.map((scale, channel) => ({
      enabled: codeOf(`channel${channel}.enabled`) === 1,
      ...scale,
    })),
    measurements: codeOf('measurements'),
    sumShift: codeOf('sumShift'),
    seeds: [codeOf('seedA'), codeOf('seedB')],
  }),
  codec: mcsCodec,
  learn: learnMcs,
};

/** The words are one list: the ADC's codes for the sums. */
function mcsCodec(configuration: McsConfiguration): Codec {
  const { channels, measurements, sumShift, seeds } = configuration;
  const masks = windowMasks(configuration);
  const dataBytes = (masks.length * SUM_BITS) / 8;
  return {
    largestDataBytes: dataBytes,
    unpack(data) {
      if (data.length !== dataBytes) return undefined;
      const words = new Uint16Array(masks.length);
      regroupBits(data, 8, words, SUM_BITS);
      return [words];
    },
    encoder: () => (codes) => ({
      words: [
        windowSums(masks, codes).map(
          (total) =>
            clamp(Math.floor(total / 2 ** sumShift), -LARGEST_SUM - 1, LARGEST_SUM) &
            (2 ** SUM_BITS - 1),
        ),
      ],
    }),
    decoder: ({ name, learned }) =>
      name === 'l1' || name === 'l12'
        ? sparseDecoder(name, configuration, masks)
        : linearDecoder(learned, configuration, masks),
    payloadBits: () => masks.length * SUM_BITS,
    isClipped: ([words]) =>
      Array.from(words).some((word) => word === LARGEST_SUM || word === LARGEST_SUM + 1),
    sourceOf: (channel) =>
      channels[channel].enabled ? `${measurements} sums an instant` : 'no sum',
    columnsOf: (channel) => ({ 'In the sums': channels[channel].enabled ? 'yes' : 'no' }),
    describe: () => ({ details: { measurements, sumShift, seeds } }),
  };
}

/** The middle of the sums that the ADC turns into each code. */
function sumsOf(windows: readonly Words[], sumShift: number): Float64Array {
  const step = 2 ** sumShift;
  const { length } = windows[0][0];
  const sums = new Float64Array(windows.length * length);
  windows.forEach(([words], window) => {
    for (let at = 0; at < length; at++)
      sums[window * length + at] = signExtend(words[at], SUM_BITS) * step + (step - 1) / 2;
  });
  return sums;
}

function linearDecoder(
  learned: LearnedDecoder | undefined,
  { channels, measurements, sumShift }: McsConfiguration,
  masks: Uint16Array,
): WindowDecoder {
  const model = learned?.mixing
    ? { mixing: learned.mixing, autocovariance: learned.autocovariance }
    : smoothSources(channels.length, fullScaleCode(SAMPLE_BITS) / 3);
  const estimator = new JointEstimator(model, {
    measurementsPerInstant: measurements,
    masks,
    noiseVariance: 4 ** sumShift / 12,
  });
  return {
    blockWindows: 1,
    decode(windows, follows, traces) {
      estimator.decode(sumsOf(windows, sumShift), follows, traces);
      return true;
    },
  };
}

function sparseDecoder(
  norm: 'l1' | 'l12',
  { channels, measurements, sumShift }: McsConfiguration,
  masks: Uint16Array,
): WindowDecoder {
  const solvers = new Map<number, GaborRecovery>();
  return {
    blockWindows: BLOCK_WINDOWS,
    decode(windows, _follows, traces) {
      const blockSamples = windows.length * WINDOW_SAMPLES;
      const solver = solvers.get(blockSamples) ?? new GaborRecovery(channels.length, blockSamples);
      solvers.set(blockSamples, solver);
      const measured = {
        measurementsPerInstant: measurements,
        masks: Uint16Array.from(
          { length: windows.length * masks.length },
          (_, at) => masks[at % masks.length],
        ),
        sums: sumsOf(windows, sumShift),
        toleranceCodes: (2 ** sumShift - 1) / 2,
      };
      const block = traces.map((trace) => trace.subarray(0, blockSamples));
      return solver.recover(norm, measured, block).converged;
    },
  };
}
