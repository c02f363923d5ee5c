import { z } from 'zod';
import { responseFigure, responseFindings } from '@shared/converter/amplifier/response';
import { logSteps } from '@shared/converter/amplifier/tone';
import { wholeNumber } from '../../parameters';
import { defineProcedure } from '../../procedure';
import { checkStimulus, chipChannelsOf, TEST_BENCH, withTestBench } from '../testBench';
import {
  checkAscending,
  chipChannelsParameter,
  frequencyParameter,
  gainUnitParameter,
  levelParameter,
  tableParameter,
} from './common';
import { announceTime, sweepGains, usualLevelV, type Sweep } from './gains';

export const amplifierResponse = defineProcedure({
  name: 'amplifier.response',
  title: 'Frequency response',
  summary: "Sweep a sine for each channel's gain and corners.",
  ...TEST_BENCH,
  needsBoard: true,
  metrics: {
    gainDb: 'dB',
    lowCornerHz: 'Hz',
    highCornerHz: 'Hz',
    gainSpreadDb: 'dB',
    highCornerSpreadHz: 'Hz',
  },
  parameters: z.object({
    file: tableParameter('Frequencies, and a column of gains for each channel.'),
    gainUnit: gainUnitParameter,
    chipChannels: chipChannelsParameter,
    from: frequencyParameter('From', 'Each point takes two periods or more.').default(0.02),
    to: frequencyParameter('To', 'It may lie beyond half the sample rate.').default(30e3),
    perDecade: wholeNumber([1, 50], {
      label: 'Points a decade',
      help: 'Corners are interpolated between them.',
    }).default(4),
    level: levelParameter,
  }),

  check({ file, chipChannels, from, to, level }, { map }) {
    if (file) return;
    checkAscending(from, to);
    chipChannelsOf(map, chipChannels);
    checkStimulus(map, 'differential', { peakToPeakV: level ?? 0, offsetV: 0 });
  },

  run: (context, { chipChannels, from, to, perDecade, level }) =>
    withTestBench(context, async (bench) => {
      const channels = chipChannelsOf(context.map, chipChannels);
      const sweep: Sweep = {
        input: 'differential',
        channels,
        frequenciesHz: logSteps(from, to, perDecade),
        peakToPeakV: level ?? usualLevelV(bench, channels),
        recordS: 0.1,
      };
      announceTime(context, bench, [sweep]);
      const { curves } = await sweepGains(bench, sweep, (soFar, fraction) => {
        context.progress('Sweeping', fraction);
        context.report({ figures: [responseFigure(soFar, [from, to])] });
      });
      context.report(responseFindings(curves));
    }),

  async runOnFile({ jobs, signal, warn, report }, { file, gainUnit }) {
    const { curves, warnings } = await jobs.run(
      'readGains',
      { path: file!, unit: gainUnit },
      { signal },
    );
    warnings.forEach(warn);
    report(responseFindings(curves));
  },
});
