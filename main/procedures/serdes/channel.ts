import { z } from 'zod';
import type { Metric } from '@shared/contract/run';
import { TOUCHSTONE_EXTENSIONS } from '@shared/formats/extensions';
import { BUILT_IN_BUNDLES, PUBLISHED_RATE_HZ } from '@shared/serdes/boards';
import { formatQuantity } from '@shared/text/quantity';
import type { ChannelAnalysis } from '../../jobs/channel';
import { file } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { rateParameter, touchstoneParameters } from './parameters';

export const channel = defineProcedure({
  name: 'serdes.channel',
  title: 'Channel',
  summary:
    "Plot a channel's loss, crosstalk and pulse responses, from Touchstone files or a model.",
  needsBoard: false,
  metrics: {
    insertionLossDb: 'dB',
    returnLossDb: 'dB',
    signalToCrosstalkDb: 'dB',
    delayS: 's',
    mainCursorV: 'V',
    nearestSignalToCrosstalkDb: 'dB',
  },
  parameters: z.object({
    file: file('inputFile', TOUCHSTONE_EXTENSIONS, {
      label: 'Channel',
      help: 'A Touchstone file with the through path, or the model ch1 or ch2.',
      positional: true,
      builtIns: [...BUILT_IN_BUNDLES.keys()],
    }),
    ...touchstoneParameters,
    rate: rateParameter('The bit rate; its half is the Nyquist frequency.').default(
      PUBLISHED_RATE_HZ,
    ),
  }),

  async run(context, { file: board, fext, path, rate: rateHz }) {
    context.progress('Reading the channel');
    const analysis = await context.jobs.run(
      'analyseChannel',
      { board, fext, path, rateHz },
      { signal: context.signal },
    );
    const { title, aggressors, cursorsV, firstCursorUi, figures, warnings } = analysis;
    if (!analysis.file) context.markSimulated();
    warnings.forEach((warning) => context.warn(warning));
    context.report({
      metrics: metricsOf(analysis, rateHz / 2),
      details: {
        channel: title,
        ...analysis.file,
        nyquistHz: rateHz / 2,
        aggressors: aggressors.map(({ label, magnitude }) => ({
          label,
          crosstalkDb: magnitude > 0 ? 20 * Math.log10(magnitude) : null,
        })),
        cursorsV,
        firstCursorUi,
      },
      figures,
    });
  },
});

function metricsOf(analysis: ChannelAnalysis, nyquistHz: number): Record<string, Metric> {
  const { file: source, forward, reflection, crosstalk, cursorsV, firstCursorUi } = analysis;
  const ratio = (label: string, above: number, below: number, reason: string): Metric =>
    below > 0 ? metric(label, 20 * Math.log10(above / below), 'dB') : noMetric(label, 'dB', reason);
  const path = source && `, ${source.differential ? 'pair' : 'single-ended'} ${source.path}`;
  const lossLabel = `Insertion loss at ${formatQuantity(nyquistHz, 'Hz')}${path ?? ''}`;
  const silent = analysis.aggressors.length > 0 ? 'no crosstalk at Nyquist' : 'no aggressors';
  return {
    insertionLossDb: ratio(lossLabel, 1, forward, 'nothing gets through'),
    ...(reflection !== undefined && {
      returnLossDb: ratio('Return loss at the input', 1, reflection, 'no reflection'),
    }),
    signalToCrosstalkDb: ratio(
      'Signal to crosstalk, power sum',
      forward,
      crosstalk.powerSum,
      silent,
    ),
    ...(analysis.aggressors.length > 1 && {
      nearestSignalToCrosstalkDb: ratio(
        'Signal to crosstalk, nearest two in phase',
        forward,
        crosstalk.nearestInPhase,
        silent,
      ),
    }),
    delayS: metric('Delay', analysis.delayS, 's'),
    mainCursorV: metric('Main cursor of a 1 V symbol', cursorsV[-firstCursorUi], 'V'),
  };
}
