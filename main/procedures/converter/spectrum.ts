import { z } from 'zod';
import { FEWEST_SAMPLES, MOST_SAMPLES } from '@shared/converter/spectrum/analyse';
import { writeFileAtomically } from '../../files/write';
import { quantity, wholeNumber } from '../parameters';
import { defineProcedure } from '../procedure';
import {
  boardParameters,
  checkSource,
  fileParameters,
  fileRequest,
  transformParameters,
} from './adcParameters';
import { AdcUnderTest, USUAL_FREQUENCY_SHARE, USUAL_LEVEL_DBFS, USUAL_RECORD } from './adcTone';
import { TEST_BENCH, withTestBench } from './testBench';

const { file, bits, ...formatParameters } = fileParameters.shape;

export const adcSpectrum = defineProcedure({
  name: 'adc.spectrum',
  title: 'ADC spectrum',
  summary: 'Find SNDR, SNR, SFDR, THD and ENOB from a sine, on a board or in a file of codes.',
  ...TEST_BENCH,
  needsBoard: true,
  metrics: {
    sndrDb: 'dB',
    snrDb: 'dB',
    sfdrDb: 'dB',
    thdDb: 'dB',
    enob: 'bits',
    enobFullScale: 'bits',
    signalDbfs: 'dBFS',
    frequencyHz: 'Hz',
    sineFitSndrDb: 'dB',
  },
  parameters: z.object({
    file,
    bits,
    sampleRate: quantity('S/s', [1e-6, 1e13], {
      label: 'Sample rate',
      help: 'Of a file without a column of time.',
      placeholder: 'rate',
    }).optional(),
    ...formatParameters,
    skip: wholeNumber([0, 2 ** 40], {
      label: 'Skip',
      help: "Samples to leave out at a file's start, such as those of settling.",
    }).optional(),
    ...boardParameters,
    frequency: quantity('Hz', [1e-3, 1e9], {
      label: 'Frequency',
      help: "The generator's, moved to the nearest that is coherent. By default a twentieth of the sample rate.",
      placeholder: 'frequency',
    }).optional(),
    level: quantity('dBFS', [-120, 6], {
      label: 'Level',
      help: "The generator's, against the map's full scale. By default −1 dBFS.",
      placeholder: 'level',
    }).optional(),
    samples: wholeNumber([FEWEST_SAMPLES, MOST_SAMPLES], {
      label: 'Samples',
      help: "The record's length. By default a whole file, or 16384 from a board.",
    }).optional(),
    ...transformParameters,
  }),

  check: (given) => checkSource(given, ['sampleRate', 'skip'], ['frequency', 'level']),

  run: (context, given) =>
    withTestBench(context, async (bench) => {
      const {
        frequency,
        level = USUAL_LEVEL_DBFS,
        samples = USUAL_RECORD,
        window,
        harmonics,
        sideBins,
      } = given;
      const adc = new AdcUnderTest(context, bench, given);
      const { warnings, codes, stimulus, ...findings } = await adc.measureSpectrum(
        {
          wantedHz: frequency ?? USUAL_FREQUENCY_SHARE * bench.sampleRateHz,
          levelDbfs: level,
          samples,
        },
        { window, harmonics, sideBins },
        (fraction) => context.progress('Capturing', fraction),
      );
      const source = context.board.chip.bridge.identity.virtual ? 'Simulated' : 'Measured';
      const title = `# ${source} codes of ${bench.sampleBits} bits at ${bench.sampleRateHz} S/s`;
      writeFileAtomically(
        context.output('codes', 'codes.csv'),
        `${title}\ncode\n${codes.join('\n')}\n`,
      );
      warnings.forEach(context.warn);
      context.report(findings);
      context.report({ details: { channel: adc.channel, bits: bench.sampleBits, stimulus } });
    }),

  async runOnFile(context, given) {
    const { window, harmonics, sideBins, sampleRate, skip, samples } = given;
    context.progress('Analysing the capture');
    const { warnings, isSimulated, ...findings } = await context.jobs.run(
      'spectrumOfFile',
      {
        ...fileRequest(given),
        options: { window, harmonics, sideBins },
        rateHz: sampleRate,
        skip,
        samples,
      },
      { signal: context.signal },
    );
    if (isSimulated) context.markSimulated();
    warnings.forEach(context.warn);
    context.report(findings);
  },
});
