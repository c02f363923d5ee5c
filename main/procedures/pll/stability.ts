import { z } from 'zod';
import { inputError } from '@shared/errors';
import { PHASE_NOISE_EXTENSIONS } from '@shared/formats/extensions';
import { RECORD_KINDS } from '@shared/formats/timeRecord';
import { bandsOf } from '@shared/pll/phaseNoise/typed';
import { choice, file, quantity, wholeNumber } from '../parameters';
import { defineProcedure } from '../procedure';
import { frequencyParameter, saveTraces } from './noiseParameters';

export const stability = defineProcedure({
  name: 'pll.stability',
  title: 'Stability',
  summary:
    'Find the jitter, phase noise and Allan deviation of time-interval readings or edge times.',
  needsBoard: false,
  metrics: {
    rmsTimeErrorPs: 'ps',
    peakToPeakTimeErrorPs: 'ps',
    periodJitterPs: 'ps',
    cycleToCycleJitterPs: 'ps',
    rmsJitterPs: 'ps',
    allanDeviation: '',
    drift: '',
    edgeRateHz: 'Hz',
  },
  parameters: z.object({
    file: file('inputFile', PHASE_NOISE_EXTENSIONS, {
      label: 'Record',
      help: 'A table of time errors, edge times or periods, or a TimeLab .tim.',
      positional: true,
    }),
    data: choice(['auto', ...RECORD_KINDS], {
      label: 'Readings',
      help: 'What the numbers are. Auto goes by the heading, or takes steadily rising ones for edges.',
    }).default('auto'),
    column: wholeNumber([1, 999], {
      label: 'Column',
      help: 'From 1. By default the one headed as a time error, or else the second if there is one.',
    }).optional(),
    interval: quantity('s', [1e-15, 1e8], {
      label: 'Interval',
      help: 'The time between readings of time error, where the file does not say.',
      placeholder: 'time',
    }).optional(),
    carrier: frequencyParameter(
      'Carrier',
      "The clock's frequency, for L(f), where the file does not say. For edges, by default their rate.",
    ),
    from: frequencyParameter(
      'From',
      "The band's lower offset. By default the lowest that the record resolves.",
    ),
    to: frequencyParameter('To', "The band's upper offset. By default half the rate of readings."),
  }),

  async run(context, { file: path, data, column, interval, carrier, from, to }) {
    const [band] = bandsOf({ fromHz: from, toHz: to });
    const kind = data === 'auto' ? undefined : data;
    context.progress('Analysing the record');
    const { warnings, problem, trace, ...findings } = await context.jobs.run(
      'measureStability',
      { path, column, kind, intervalS: interval, carrierHz: carrier, band },
      { signal: context.signal },
    );
    warnings.forEach(context.warn);
    context.report(findings);
    if (trace) saveTraces(context, [trace], false);
    if (problem) throw inputError(problem.code, problem.message);
  },
});
