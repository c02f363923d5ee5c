import { z } from 'zod';
import {
  crosstalkFindings,
  crosstalkRow,
  type CrosstalkRow,
} from '@shared/converter/amplifier/crosstalk';
import { fittableFrequency, refinedFrequency } from '@shared/converter/amplifier/tone';
import { benchError, inputError } from '@shared/errors';
import { TestInputs } from '../../../chips/testInputs';
import { recording } from '../../parameters';
import { defineProcedure } from '../../procedure';
import { checkStimulus, chipChannelsOf, TEST_BENCH, withTestBench } from '../testBench';
import { measureAdcCorrections } from './adcCorrections';
import {
  chipChannelsParameter,
  fileChannelsParameter,
  frequencyParameter,
  levelParameter,
  reportAnalysed,
} from './common';
import { refuseClipping, usualLevelV } from './gains';

const RECORD_S = 0.5;

export const amplifierCrosstalk = defineProcedure({
  name: 'amplifier.crosstalk',
  title: 'Crosstalk',
  summary: 'Drive each channel in turn, and find its tone on the others.',
  ...TEST_BENCH,
  needsBoard: true,
  metrics: { crosstalkDb: 'dB' },
  parameters: z.object({
    file: recording({
      label: 'Recording',
      help: 'With a sine on one channel, and the others shorted. Without it, the board is measured.',
      positional: true,
    }).optional(),
    channels: fileChannelsParameter,
    chipChannels: chipChannelsParameter,
    frequency: frequencyParameter('Frequency', 'Of the sine.').default(1013),
    level: levelParameter,
  }),

  check({ file, chipChannels, level }, { map }) {
    if (file) return;
    chipChannelsOf(map, chipChannels);
    checkStimulus(map, 'differential', { peakToPeakV: level ?? 0, offsetV: 0 });
    if (new TestInputs(map).alone) return;
    throw inputError(
      'wrong-driver',
      `The map of ${map.chip} has no roles testChannel and testAlone to drive one channel with; wire one by hand, record it raw, and give the file.`,
    );
  },

  run: (context, { chipChannels, frequency, level }) =>
    withTestBench(context, async (bench) => {
      const channels = chipChannelsOf(context.map, chipChannels);
      const frequencyHz = fittableFrequency(frequency, bench.sampleRateHz);
      const scales = channels.map((channel) => bench.fullScaleV('differential', channel));
      const corrections = await measureAdcCorrections(bench, channels);
      const rows: CrosstalkRow[] = [];
      for (const [driven, channel] of channels.entries()) {
        context.progress(`Driving channel ${channel}`, driven / channels.length);
        await bench.drive(
          'differential',
          {
            shape: 'sine',
            frequencyHz,
            peakToPeakV: level ?? usualLevelV(bench, [channel]),
            offsetV: 0,
          },
          channel,
        );
        const records = await bench.capture(
          channels,
          Math.ceil(bench.sampleRateHz * Math.max(RECORD_S, 1 / frequencyHz)),
          { settleS: 0.05 },
        );
        refuseClipping(bench, channels, records, 'under the tone; lower the level');
        records.forEach((codes, at) => at !== driven && corrections[at]?.(codes));
        const row = crosstalkRow(
          records,
          scales,
          driven,
          refinedFrequency(records[driven], frequencyHz / bench.sampleRateHz),
        );
        if (!row)
          throw benchError(
            'no-tone',
            `The tone does not show on channel ${channel}; check the generator's cable and the board's relays.`,
          );
        rows.push(row);
        const findings = crosstalkFindings(
          rows,
          channels.map((each) => `${each}`),
          frequencyHz,
        );
        context.report(rows.length < channels.length ? { figures: findings.figures } : findings);
      }
    }),

  async runOnFile(context, { file, channels }) {
    reportAnalysed(
      context,
      await context.jobs.run(
        'crosstalkInFile',
        { file: file!, channels },
        { signal: context.signal },
      ),
    );
  },
});
