import { z } from 'zod';
import { NOTES } from '@shared/contract/notes';
import {
  noiseFindings,
  spectrumOfDensity,
  type NoiseSpectrum,
} from '@shared/converter/amplifier/noise';
import { responseOf, type Response } from '@shared/converter/amplifier/response';
import { logSteps } from '@shared/converter/amplifier/tone';
import { benchError } from '@shared/errors';
import { welchDensity } from '@shared/math/welch';
import { physicalValue } from '@shared/registers/values';
import { TestInputs } from '../../../chips/testInputs';
import { quantity, recordingOrTable } from '../../parameters';
import { defineProcedure, type BoardContext } from '../../procedure';
import { chipChannelsOf, TEST_BENCH, withTestBench, type TestBench } from '../testBench';
import { measureAdcCorrections } from './adcCorrections';
import {
  checkAscending,
  chipChannelsParameter,
  fileChannelsParameter,
  frequencyParameter,
  reportAnalysed,
} from './common';
import { refuseClipping, sweepGains, usualLevelV } from './gains';
import { MERIT_PARAMETERS } from './merit';

const SETTLING_S = 0.2;

export const amplifierNoise = defineProcedure({
  name: 'amplifier.noise',
  title: 'Input-referred noise',
  summary: 'Short the inputs for the noise density, its totals by band, NEF and PEF.',
  ...TEST_BENCH,
  needsBoard: true,
  metrics: {
    noiseV: 'V',
    lowBandNoiseV: 'V',
    highBandNoiseV: 'V',
    channelNoiseV: 'V',
    noiseSpreadV: 'V',
    nef: '',
    pef: '',
  },
  parameters: z.object({
    file: recordingOrTable({
      label: 'Recording or table',
      help: 'A recording with the inputs shorted, or densities against frequency. Without it, the board is measured.',
      positional: true,
    }).optional(),
    channels: fileChannelsParameter,
    gain: quantity('dB', [-100, 200], {
      label: 'Gain',
      help: "Between the input and the file's values.",
    }).default(0),
    chipChannels: chipChannelsParameter,
    seconds: quantity('s', [0.1, 120], {
      label: 'Length',
      help: 'Of the record. A band from 1 Hz needs 14 s at 20 kS/s.',
      placeholder: 'time',
    }).default(14),
    from: frequencyParameter('From', 'The lower edge of the whole band.').default(1),
    split: frequencyParameter('Split at', 'Between field and action potentials.').default(500),
    to: frequencyParameter('To', 'The upper edge.').default(10e3),
    current: MERIT_PARAMETERS.current,
    bandwidth: MERIT_PARAMETERS.bandwidth,
    supply: MERIT_PARAMETERS.supply,
    temperature: MERIT_PARAMETERS.temperature,
  }),

  check({ file, chipChannels, from, split, to }, { map }) {
    checkAscending(from, split, to);
    if (!file) chipChannelsOf(map, chipChannels);
  },

  run: (
    context,
    { chipChannels, seconds, from, split, to, current, bandwidth, supply, temperature },
  ) =>
    withTestBench(context, async (bench) => {
      const { map, warn } = context;
      const channels = chipChannelsOf(map, chipChannels);
      const hasRelays = new TestInputs(map).input !== undefined;
      if (!hasRelays)
        warn(
          "With no relays to measure them, the gain is the map's, and the ADC's noise stays in.",
        );
      const responses = hasRelays ? await measureResponses(context, bench, channels) : undefined;
      const corrections = hasRelays ? await measureAdcCorrections(bench, channels) : [];
      await bench.short();
      const records = await bench.capture(channels, Math.ceil(seconds * bench.sampleRateHz), {
        settleS: SETTLING_S,
        onProgress: (fraction) => context.progress('Recording the noise', fraction),
      });
      refuseClipping(bench, channels, records, 'with its inputs shorted; check them');
      const adcVariances = records.map((codes, at) => corrections[at]?.(codes));
      const spectra = channels.map((channel, at): NoiseSpectrum => {
        const fullScaleV = responses
          ? bench.adcRangeV / 10 ** (responses[at].gainDb.value / 20)
          : bench.fullScaleV('differential', channel);
        const voltsPerCode = fullScaleV / 2 ** bench.sampleBits;
        return {
          ...spectrumOfDensity(
            `ch${channel}`,
            welchDensity(records[at], bench.sampleRateHz),
            voltsPerCode,
          ),
          adcPowerPerHz:
            adcVariances[at] && (adcVariances[at] * voltsPerCode ** 2) / (bench.sampleRateHz / 2),
        };
      });
      const biasesA = channels.map((channel) => {
        const { bias } = bench.driver.channels[channel];
        return bias && physicalValue(bias, bench.values[bias.name]);
      });
      if (!current && biasesA[0]) warn(NOTES.nominalCurrent);
      context.report(
        noiseFindings(spectra, {
          fromHz: from,
          splitHz: split,
          toHz: to,
          temperatureK: temperature,
          currentsA: biasesA.map((biasA) => current ?? biasA),
          bandwidthsHz: channels.map(
            (_, at) =>
              bandwidth ??
              (responses?.[at].highCornerHz.bound ? undefined : responses?.[at].highCornerHz.value),
          ),
          supplyV: supply ?? map.constants.supplyV,
        }),
      );
    }),

  async runOnFile(
    context,
    { file, channels, gain, from, split, to, current, bandwidth, supply, temperature },
  ) {
    const request = {
      file: file!,
      channels,
      gainDb: gain,
      fromHz: from,
      splitHz: split,
      toHz: to,
      currentA: current,
      bandwidthHz: bandwidth,
      supplyV: supply,
      temperatureK: temperature,
    };
    reportAnalysed(
      context,
      await context.jobs.run('noiseInFile', request, { signal: context.signal }),
    );
  },
});

async function measureResponses(
  { progress }: BoardContext,
  bench: TestBench,
  channels: number[],
): Promise<Response[]> {
  const frequenciesHz = logSteps(bench.sampleRateHz / 1000, 1.5 * bench.sampleRateHz, 3);
  const sweep = {
    input: 'differential',
    channels,
    frequenciesHz,
    peakToPeakV: usualLevelV(bench, channels),
    recordS: 0.05,
  } as const;
  const { curves } = await sweepGains(bench, sweep, (_, fraction) =>
    progress('Measuring gain and bandwidth', fraction),
  );
  return curves.map((curve) => {
    const response = responseOf(curve);
    if (response) return response;
    throw benchError(
      'no-tone',
      `The tone does not show on ${curve.name}, so its gain is unknown; leave that channel out.`,
    );
  });
}
