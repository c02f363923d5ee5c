import { z } from 'zod';
import { FEWEST_SAMPLES, MOST_SAMPLES } from '@shared/converter/spectrum/analyse';
import { SWEPT, sweepFindings, type SweepPoint } from '@shared/converter/sweep';
import { inputError, withPlace } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { formatQuantity, parseQuantity } from '@shared/text/quantity';
import { choice, parsedText, quantity, wholeNumber } from '../parameters';
import { defineProcedure } from '../procedure';
import { boardParameters, transformParameters } from './adcParameters';
import { AdcUnderTest, USUAL_FREQUENCY_SHARE, USUAL_LEVEL_DBFS } from './adcTone';
import { TEST_BENCH, withTestBench } from './testBench';

const USUAL_LEVELS_DBFS = [-45, USUAL_LEVEL_DBFS];
const USUAL_FREQUENCY_SHARES = [0.005, 0.48];

/** Its unit depends on what is swept. */
const end = (label: string, help: string): z.ZodOptional<z.ZodType<string>> =>
  parsedText((typed) => typed, { label, help, placeholder: 'value' }).optional();

export const adcSweep = defineProcedure({
  name: 'adc.sweep',
  title: 'ADC sweep',
  summary: "Measure SNDR, SNR and SFDR against the input's amplitude or frequency.",
  ...TEST_BENCH,
  needsBoard: true,
  metrics: {
    peakSndrDb: 'dB',
    peakEnob: 'bits',
    dynamicRangeDb: 'dB',
    resolutionBandwidthHz: 'Hz',
  },
  parameters: z.object({
    over: choice(SWEPT, { label: 'Sweep over', help: 'What changes from point to point.' }).default(
      'amplitude',
    ),
    from: end(
      'From',
      'The first level or frequency. By default −45 dBFS, or 0.005 of the sample rate.',
    ),
    to: end('To', 'The last. By default −1 dBFS, or 0.48 of the sample rate.'),
    points: wholeNumber([2, 200], {
      label: 'Points',
      help: 'Evenly spaced in decibels, or in the logarithm of frequency.',
    }).default(12),
    ...boardParameters,
    frequency: quantity('Hz', [1e-3, 1e9], {
      label: 'Frequency',
      help: 'Of a sweep over amplitude. By default a twentieth of the sample rate.',
      placeholder: 'frequency',
    }).optional(),
    level: quantity('dBFS', [-120, 6], {
      label: 'Level',
      help: 'Of a sweep over frequency. By default −1 dBFS.',
      placeholder: 'level',
    }).optional(),
    samples: wholeNumber([FEWEST_SAMPLES, MOST_SAMPLES], {
      label: 'Samples',
      help: 'At each point.',
    }).default(2 ** 13),
    ...transformParameters,
  }),

  check({ over, level, frequency }) {
    if ((over === 'amplitude' ? level : frequency) === undefined) return;
    const option = over === 'amplitude' ? '--level' : '--frequency';
    throw inputError(
      'bad-parameter',
      `${option} is what this sweep changes; give --from and --to instead.`,
    );
  },

  run: (context, given) =>
    withTestBench(context, async (bench) => {
      const { over, points: pointCount, samples, window, harmonics, sideBins } = given;
      const isLevel = over === 'amplitude';
      const unit = isLevel ? 'dBFS' : 'Hz';
      const usual = isLevel
        ? USUAL_LEVELS_DBFS
        : USUAL_FREQUENCY_SHARES.map((share) => share * bench.sampleRateHz);
      const [from, to] = [given.from, given.to].map((typed, at) =>
        typed === undefined
          ? usual[at]
          : withPlace(at ? 'To' : 'From', () => parseQuantity(typed, unit)),
      );
      if (!(from < to && (isLevel ? from >= -120 : from > 0 && to <= 1e9))) {
        throw inputError(
          'out-of-range',
          `A sweep cannot run from ${formatQuantity(from, unit)} to ${formatQuantity(to, unit)}; let it rise, ${isLevel ? 'from −120 dBFS or more' : 'from above 0 Hz to 1 GHz or less'}.`,
        );
      }
      const tones = indices(pointCount).map((point) => {
        const share = point / (pointCount - 1);
        return {
          samples,
          levelDbfs: isLevel ? from + share * (to - from) : (given.level ?? USUAL_LEVEL_DBFS),
          wantedHz: isLevel
            ? (given.frequency ?? USUAL_FREQUENCY_SHARE * bench.sampleRateHz)
            : from * (to / from) ** share,
        };
      });
      const adc = new AdcUnderTest(context, bench, given);
      // Every level is checked before the first goes on.
      for (const tone of tones) adc.stimulusFor({ ...tone, shape: 'sine' });
      const points: SweepPoint[] = [];
      for (const [index, tone] of tones.entries()) {
        const { metrics, stimulus, warnings } = await adc.measureSpectrum(
          tone,
          { window, harmonics, sideBins },
          (fraction) =>
            context.progress(
              `Point ${index + 1} of ${pointCount}`,
              (index + fraction) / pointCount,
            ),
        );
        const at = isLevel ? tone.levelDbfs : stimulus.frequencyHz;
        for (const warning of warnings) context.warn(`At ${formatQuantity(at, unit)}: ${warning}`);
        points.push({ at, metrics });
        context.report(sweepFindings(over, points));
      }
    }),
});
