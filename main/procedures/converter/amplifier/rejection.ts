import { z } from 'zod';
import type { Curve } from '@shared/converter/amplifier/curves';
import {
  rejectionFindings,
  rejectionOf,
  type Rejections,
} from '@shared/converter/amplifier/rejection';
import { logSteps } from '@shared/converter/amplifier/tone';
import { inputError } from '@shared/errors';
import { quantity } from '../../parameters';
import { defineProcedure } from '../../procedure';
import { checkStimulus, chipChannelsOf, TEST_BENCH, withTestBench } from '../testBench';
import {
  checkAscending,
  chipChannelsParameter,
  frequencyParameter,
  gainUnitParameter,
  tableParameter,
} from './common';
import { announceTime, sweepGains, usualLevelV, type Sweep } from './gains';

const POINTS_A_DECADE = 2;
const HEADINGS = {
  cmrr: [/cmrr/i, /common|(?<![b-z])cm(?![a-z])/i],
  psrr: [/psr/i, /supply|vdd|(?<![b-z])ps(?![a-z])/i],
};

export const amplifierRejection = defineProcedure({
  name: 'amplifier.rejection',
  title: 'CMRR and PSRR',
  summary: 'Compare the differential gain with those from the common mode and the supply.',
  ...TEST_BENCH,
  needsBoard: true,
  metrics: { cmrrDb: 'dB', cmrrSpreadDb: 'dB', psrrDb: 'dB', psrrSpreadDb: 'dB' },
  parameters: z.object({
    file: tableParameter('Frequencies, with gains headed differential, and common or supply.'),
    gainUnit: gainUnitParameter,
    chipChannels: chipChannelsParameter,
    at: frequencyParameter('Quoted at', 'The frequency of the metrics.').default(1e3),
    from: frequencyParameter('From', 'The first frequency of the curves.').default(10),
    to: frequencyParameter('To', 'The last.').default(5e3),
    commonLevel: quantity('V', [2e-3, 20], {
      label: 'Common-mode level',
      help: 'Peak to peak.',
    }).default(0.4),
    ripple: quantity('V', [2e-3, 20], { label: 'Supply ripple', help: 'Peak to peak.' }).default(
      0.1,
    ),
  }),

  check({ file, chipChannels, from, to, commonLevel, ripple }, { map }) {
    if (file) return;
    checkAscending(from, to);
    chipChannelsOf(map, chipChannels);
    checkStimulus(map, 'common', { peakToPeakV: commonLevel, offsetV: 0 });
    checkStimulus(map, 'supply', { peakToPeakV: ripple, offsetV: 0 });
  },

  run: (context, { chipChannels, at, from, to, commonLevel, ripple }) =>
    withTestBench(context, async (bench) => {
      const channels = chipChannelsOf(context.map, chipChannels);
      const common = {
        channels,
        frequenciesHz: [...logSteps(from, to, POINTS_A_DECADE), at],
        recordS: 0.2,
      };
      const sweeps: Sweep[] = [
        { ...common, input: 'differential', peakToPeakV: usualLevelV(bench, channels) },
        { ...common, input: 'common', peakToPeakV: commonLevel },
        { ...common, input: 'supply', peakToPeakV: ripple },
      ];
      announceTime(context, bench, sweeps);
      const measure = (step: number, clockRatio?: number): ReturnType<typeof sweepGains> =>
        sweepGains(bench, { ...sweeps[step], clockRatio }, (_, fraction) =>
          context.progress(
            `Gain from the ${sweeps[step].input} input`,
            (step + fraction) / sweeps.length,
          ),
        );
      const { curves: wanted, clockRatio } = await measure(0);
      const rejections: Rejections = {};
      for (const [step, key] of (['cmrr', 'psrr'] as const).entries()) {
        const { curves } = await measure(step + 1, clockRatio);
        rejections[key] = curves.map((curve, channel) => rejectionOf(wanted[channel], curve));
        context.report(rejectionFindings(rejections, at));
      }
    }),

  async runOnFile({ jobs, signal, warn, report }, { file, gainUnit, at }) {
    const { curves, warnings } = await jobs.run(
      'readGains',
      { path: file!, unit: gainUnit },
      { signal },
    );
    const headed = (pattern: RegExp): Curve | undefined =>
      curves.find(({ name }) => pattern.test(name));
    const wanted = headed(/diff|(?<![b-z])dm(?![a-z])/i);
    const found = Object.entries(HEADINGS).flatMap(([key, [ratioPattern, gainPattern]]) => {
      const unwanted = headed(gainPattern);
      const curve = headed(ratioPattern) ?? (wanted && unwanted && rejectionOf(wanted, unwanted));
      return curve ? [[key, [{ ...curve, name: 'Amplifier' }]]] : [];
    });
    if (found.length === 0) {
      throw inputError(
        'bad-table',
        `${file} has no gains headed differential, and common or supply; name its columns so.`,
      );
    }
    warnings.forEach(warn);
    report(rejectionFindings(Object.fromEntries(found) as Rejections, at));
  },
});
