import { z } from 'zod';
import type { LineFigure } from '@shared/contract/figure';
import { indices } from '@shared/math/arrays';
import { costsOf } from '@shared/neural/compare/costs';
import {
  BASIS_NAMES,
  basisOf,
  checkScheme,
  DECODER_NAMES,
  DECODERS,
  isRandomMatrix,
  LONGEST_WINDOW,
  METHOD_NAMES,
  METHODS,
  type Scheme,
} from '@shared/neural/compare/scheme';
import type { Score } from '@shared/neural/compare/score';
import { listAlternatives } from '@shared/text/phrases';
import { NeuralDriver } from '../../chips/neuralDriver';
import { choice, wholeNumber } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { channelsParameter, NEURAL_CHIP, recordingParameter } from './common';
import {
  bitsParameter,
  coefficientBitsParameter,
  convergenceWarning,
  reportSource,
  snrMetric,
  sourceRequest,
  testWindowsParameter,
} from './scoringOptions';

const parameters = z.object({
  file: recordingParameter,
  channels: channelsParameter,
  method: choice(METHODS, {
    label: 'Method',
    help: 'Learned rows of the Hadamard matrix or the DCT, or one of three kinds of random sampling.',
  }).default('hadamard'),
  window: wholeNumber([2, LONGEST_WINDOW], {
    label: 'Window',
    help: 'In samples; a power of two.',
  }).default(64),
  keep: wholeNumber([1, LONGEST_WINDOW], {
    label: 'Kept',
    help: 'Measurements for each window of each channel, in every method.',
  }).default(8),
  bits: bitsParameter,
  decoder: choice(DECODERS, {
    label: 'Decoder',
    help: 'All but linear and learned look for a signal that is sparse in Daubechies-4 wavelets.',
  }).default('linear'),
  coefficientBits: coefficientBitsParameter('exact'),
  sparsity: wholeNumber([1, LONGEST_WINDOW], {
    label: 'Sparsity',
    help: 'Wavelets that omp, cosamp or iht may use in a window. By default a quarter of those kept.',
  }).optional(),
  testWindows: testWindowsParameter(
    'How many to score. By default all, or a sample of a long recording for a sparse decoder.',
  ),
});

export const evaluate = defineProcedure({
  name: 'neural.evaluate',
  title: 'Evaluate compression',
  summary: 'Score one way to compress and decode on a recording, with no board.',
  ...NEURAL_CHIP,
  needsBoard: false,
  metrics: {
    snrDb: 'dB',
    optimalSnrDb: 'dB',
    compressionRatio: '',
    effectiveCompressionRatio: '',
    bitsPerSecond: 'b/s',
    memoryBits: 'bits',
    decodeUsPerWindow: 'µs',
    unconvergedWindows: '',
    channels: '',
    scoredWindows: '',
  },
  parameters,
  check: (given) => checkScheme(schemeOf(given)),

  async run(context, given) {
    const scheme = { ...schemeOf(given), seed: context.seed };
    const { method, decoder } = scheme;
    const { source, score, optimal } = await context.jobs.run(
      'evaluateScheme',
      { ...sourceRequest(given, new NeuralDriver(context.map).channels.length), scheme },
      { signal: context.signal, onProgress: (fraction) => context.progress('Scoring', fraction) },
    );
    const name = `${METHOD_NAMES[method]}, ${DECODER_NAMES[decoder]}`;
    const optimalName = `Optimal ${BASIS_NAMES[basisOf(method)]}`;
    const costs = costsOf(scheme, source);
    const memory = 'Encoder memory of a channel';
    context.report({
      metrics: {
        snrDb: snrMetric('SNR', score.snr),
        optimalSnrDb: snrMetric(`${optimalName} SNR`, optimal.snr),
        compressionRatio: metric('Compression', scheme.windowSamples / scheme.keep),
        effectiveCompressionRatio: metric('Effective compression', costs.effectiveCompressionRatio),
        bitsPerSecond: metric('Bit rate of a channel', costs.bitsPerSecond, 'b/s'),
        memoryBits:
          costs.memoryBits === null
            ? noMetric(memory, 'bits', 'exact entries have no width')
            : metric(memory, costs.memoryBits, 'bits'),
        decodeUsPerWindow: metric('Decode time for a window', score.decodeUsPerWindow, 'µs'),
        unconvergedWindows: metric('Windows not converged', score.unconvergedWindows),
      },
      details: {
        rows: score.rows,
        channelSnrDb: score.channelSnrs.map(({ valueDb }) => valueDb),
      },
      figures: [channelFigure(source.channelNames, { [name]: score, [optimalName]: optimal })],
    });
    reportSource(context, source);
    if (score.unconvergedWindows > 0) {
      context.warn(convergenceWarning(`The ${decoder} decoder`, score.unconvergedWindows, source));
    }
    if (decoder === 'linear' && isRandomMatrix(method)) {
      const others = listAlternatives(DECODERS.filter((other) => other !== decoder));
      context.warn(
        `The linear decoder recovers little from ${method} sampling; choose the decoder ${others}.`,
      );
    }
  },
});

function schemeOf(given: z.output<typeof parameters>): Omit<Scheme, 'seed'> {
  const { method, decoder, window, keep, bits, coefficientBits, sparsity } = given;
  return {
    method,
    decoder,
    windowSamples: window,
    keep,
    sampleBits: bits,
    coefficientBits: coefficientBits === 'exact' ? undefined : coefficientBits,
    sparsity,
  };
}

function channelFigure(names: string[], scores: Record<string, Score>): LineFigure {
  return {
    kind: 'line',
    title: 'SNR of each channel',
    x: { label: 'Channel', unit: '', categories: names },
    y: { label: 'SNR', unit: 'dB' },
    series: Object.entries(scores).map(([label, { channelSnrs }]) => ({
      label,
      style: 'points',
      x: indices(names.length),
      y: channelSnrs.map(({ valueDb }) => valueDb),
    })),
  };
}
