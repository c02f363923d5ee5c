import { z } from 'zod';
import { STIMULI } from '@shared/converter/linearity/analyse';
import { linearityFindings, type LinearityFindings } from '@shared/converter/linearity/findings';
import { CodeHistogram } from '@shared/converter/linearity/histogram';
import { inputError } from '@shared/errors';
import { count, quote } from '@shared/text/phrases';
import { parseInteger } from '@shared/text/quantity';
import { writeFileAtomically } from '../../files/write';
import { choice, parsedText, quantity, wholeNumber } from '../parameters';
import { defineProcedure, type ProcedureContext } from '../procedure';
import { boardParameters, checkSource, fileParameters, fileRequest } from './adcParameters';
import { AdcUnderTest, SETTLE_S } from './adcTone';
import { TEST_BENCH, withTestBench } from './testBench';

/** Six per cent beyond both ends, which covers gain error, offset and noise. */
const OVERDRIVE_DBFS = 0.5;
const USUAL_SAMPLES_A_CODE = 256;
/** Of the sample rate. */
const FREQUENCY_SHARES = { ramp: 0.001, sine: 0.01 };

function parseCodes(typed: string): [number, number] {
  const [first = NaN, last = NaN, extra] = typed
    .split(/[-–]|\.\./)
    .map((end) => parseInteger(end.trim()) ?? NaN);
  if (first >= 1 && last > first && extra === undefined) return [first, last];
  throw inputError(
    'bad-parameter',
    `Codes cannot be ${quote(typed)}; give a rising range from 1 or more, like 16-4079.`,
  );
}

const { file, bits, ...formatParameters } = fileParameters.shape;

export const adcLinearity = defineProcedure({
  name: 'adc.linearity',
  title: 'ADC linearity',
  summary:
    'Find DNL, INL and missing codes from the histogram of a ramp or a sine, on a board or in a file.',
  ...TEST_BENCH,
  needsBoard: true,
  metrics: {
    maxDnlLsb: 'LSB',
    dnlUncertaintyLsb: 'LSB',
    maxInlLsb: 'LSB',
    inlUncertaintyLsb: 'LSB',
    missingCodes: '',
    narrowCodes: '',
    maxDnlCode: '',
    maxInlCode: '',
    samplesPerCode: '',
  },
  parameters: z.object({
    file,
    bits,
    stimulus: choice(['auto', ...STIMULI], {
      label: 'Stimulus',
      help: "Auto goes by a file's histogram, and drives a board with a sine.",
    }).default('auto'),
    codes: parsedText(parseCodes, {
      label: 'Codes',
      help: 'The codes to judge, counted from 0 at the bottom, such as 16-4079. By default all between the lowest and highest seen.',
      placeholder: 'from-to',
    }).optional(),
    ...formatParameters,
    ...boardParameters,
    level: quantity('dBFS', [-60, 6], {
      label: 'Level',
      help: "The generator's, against the map's full scale. By default +0.5 dBFS.",
      placeholder: 'level',
    }).optional(),
    samples: wholeNumber([1024, 2 ** 32], {
      label: 'Samples',
      help: 'To take from a board. By default 256 for each code.',
    }).optional(),
  }),

  check: (given) => checkSource(given, [], ['level', 'samples']),

  run: (context, given) =>
    withTestBench(context, async (bench) => {
      const histogram = new CodeHistogram(bench.sampleBits);
      const levels = histogram.counts.length;
      const { codes, level = OVERDRIVE_DBFS, samples = USUAL_SAMPLES_A_CODE * levels } = given;
      const stimulus = given.stimulus === 'ramp' ? 'ramp' : 'sine';
      const adc = new AdcUnderTest(context, bench, given);
      const generator = await adc.drive({
        shape: stimulus === 'ramp' ? 'triangle' : 'sine',
        levelDbfs: level,
        wantedHz: FREQUENCY_SHARES[stimulus] * bench.sampleRateHz,
        samples,
      });
      let [taken, losses] = [0, 0];
      await bench.stream([adc.channel], { settleS: SETTLE_S }, (_, window, afterLoss) => {
        const part = window.subarray(0, samples - taken);
        histogram.add(Int32Array.from(part, (code) => code + levels / 2));
        if (afterLoss && taken > 0) losses++;
        context.progress('Counting codes', (taken += part.length) / samples);
        return taken === samples;
      });
      if (losses > 0)
        context.warn(
          `The record has ${count(losses, 'gap')}, so the input is not sampled evenly and the errors may exceed their uncertainty; check the cable.`,
        );
      report(context, linearityFindings(histogram, { stimulus, codes }));
      context.report({ details: { channel: adc.channel, generator } });
    }),

  async runOnFile(context, given) {
    const stimulus = given.stimulus === 'auto' ? undefined : given.stimulus;
    const { isSimulated, ...findings } = await context.jobs.run(
      'linearityOfFile',
      { ...fileRequest(given), options: { stimulus, codes: given.codes } },
      {
        signal: context.signal,
        onProgress: (fraction) => context.progress('Counting codes', fraction),
      },
    );
    if (isSimulated) context.markSimulated();
    report(context, findings);
  },
});

function report(
  context: ProcedureContext,
  { warnings, table, ...findings }: LinearityFindings,
): void {
  warnings.forEach(context.warn);
  context.report(findings);
  if (table) writeFileAtomically(context.output('linearity', 'linearity.csv'), table);
}
