import { z } from 'zod';
import type { Metric, Qualifier } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { WAVEFORM_EXTENSIONS } from '@shared/formats/extensions';
import { formatNumber } from '@shared/text/quantity';
import type { CaptureResult } from '../../jobs/captures';
import { choice, file, quantity, text } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { berParameter, rateParameter } from './parameters';

export const waveform = defineProcedure({
  name: 'serdes.waveform',
  title: 'Eye of a capture',
  summary: 'Recover the clock of an oscilloscope capture, and find its eye, bathtub and jitter.',
  needsBoard: false,
  metrics: {
    bitRateHz: 'b/s',
    eyeWidthUi: 'UI',
    capturedWidthUi: 'UI',
    eyeHeightMv: 'mV',
    amplitudeMv: 'mV',
    rjPs: 'ps',
    djPs: 'ps',
    tjPs: 'ps',
  },
  parameters: z.object({
    file: file('inputFile', WAVEFORM_EXTENSIONS, {
      label: 'Capture',
      help: 'Two-level serial data as CSV, a LeCroy .trc or headerless float32.',
      positional: true,
    }),
    sampleRate: quantity('S/s', [1e-3, 1e16], {
      label: 'Sample rate',
      help: 'Needed where the file has no time base.',
      placeholder: 'rate',
    }).optional(),
    channel: text({
      label: 'Channel',
      help: 'A name, or a position from 1. By default the first.',
      placeholder: 'channel',
    }).optional(),
    negativeChannel: text({
      label: 'Negative channel',
      help: "A pair's other leg, which is subtracted.",
      placeholder: 'channel',
    }).optional(),
    negativeFile: file('inputFile', WAVEFORM_EXTENSIONS, {
      label: 'Negative file',
      help: "The file that holds a pair's other leg, where that is not the same one.",
    }).optional(),
    rate: rateParameter(
      'What to expect, within 2 %. Found from the edges unless given.',
    ).optional(),
    ber: berParameter('Where the width and the total jitter are read.').default(1e-12),
    clock: choice(['pll', 'constant'], {
      label: 'Clock recovery',
      help: 'A second-order PLL follows slow jitter; a constant clock shows all of it.',
    }).default('pll'),
    bandwidth: quantity('Hz', [1e-3, 10e9], {
      label: 'PLL bandwidth',
      help: 'Jitter below it is tracked out. By default the bit rate over 1667.',
      placeholder: 'frequency',
    }).optional(),
  }),

  async run(context, { file: path, sampleRate, rate, bandwidth, ...options }) {
    if (options.clock === 'constant' && bandwidth !== undefined) {
      throw inputError(
        'bad-parameter',
        'A constant clock has no bandwidth; drop --bandwidth, or use --clock pll.',
      );
    }
    context.progress('Recovering the clock');
    const result = await context.jobs.run(
      'measureCapture',
      { ...options, path, sampleRateHz: sampleRate, expectedRateHz: rate, bandwidthHz: bandwidth },
      { signal: context.signal },
    );
    result.warnings.forEach(context.warn);
    const {
      signal,
      sampleRateHz,
      samplesPerBit,
      bitCount,
      drawnBits,
      edges,
      thresholdV,
      bandwidthHz,
      figures,
    } = result;
    context.report({
      metrics: metricsOf(result, options.ber),
      details: {
        signal,
        sampleRateHz,
        samplesPerBit,
        bits: bitCount,
        drawnBits,
        edges,
        thresholdV,
        bandwidthHz: bandwidthHz ?? null,
      },
      figures,
    });
  },
});

function metricsOf(result: CaptureResult, ber: number): Record<string, Metric> {
  const { bitRateHz, jitter } = result;
  const atBer = `at BER ${formatNumber(ber)}`;
  const reach = jitter && result.isExtrapolated ? 'extrapolated' : undefined;
  const time = (label: string, valueUi: number | undefined, qualifier?: Qualifier): Metric =>
    valueUi === undefined
      ? noMetric(label, 'ps', 'the eye is closed, so edges are missing or miscounted')
      : metric(label, (1e12 * valueUi) / bitRateHz, 'ps', qualifier);
  return {
    bitRateHz: metric('Bit rate', bitRateHz, 'b/s'),
    eyeWidthUi: metric(`Eye width ${atBer}`, result.widthUi, 'UI', reach),
    capturedWidthUi: metric('Eye width in the capture', result.seenWidthUi, 'UI'),
    eyeHeightMv: metric('Eye height in the capture', 1e3 * result.heightV, 'mV'),
    amplitudeMv: metric('Eye amplitude', 1e3 * result.amplitudeV, 'mV'),
    rjPs: time('Random jitter, rms', jitter?.randomUi, 'fitted'),
    djPs: time('Deterministic jitter, dual-Dirac', jitter?.deterministicUi, 'fitted'),
    tjPs: time(`Total jitter ${atBer}`, jitter?.totalUi, reach),
  };
}
