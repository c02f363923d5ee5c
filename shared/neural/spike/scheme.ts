import type { SpikeConfiguration } from '../configuration';
import type { Scheme } from '../scheme';
import { SpikeCodec } from './codec';
import { spikeFindings } from './findings';
import { SAMPLE_BITS, WINDOW_SAMPLES } from './format';
import { surveySpikes } from './survey';

export const spikeScheme: Scheme<SpikeConfiguration> = {
  windowSamples: WINDOW_SAMPLES,
  sampleBits: SAMPLE_BITS,
  latencyWindows: 1,
  mostChannels: 1,
  decoders: ['consecutive', 'l1'],
  liveDecoders: ['consecutive'],
  goals: { thresholdFactor: 'thresholdFactor' },
  slowerAdvice: 'the threshold factor',
  configure: (codeOf, frontEnd) => ({
    scheme: 'spike',
    ...frontEnd,
    thresholdFactor: codeOf('thresholdFactor'),
    seed: codeOf('seed'),
  }),
  codec: (configuration) => new SpikeCodec(configuration),
  learn({ prepared, configuration: current, goals, decoder, onProgress }) {
    const configuration = {
      ...current,
      thresholdFactor: goals.thresholdFactor ?? current.thresholdFactor,
    };
    const survey = surveySpikes(prepared, configuration, decoder, onProgress);
    return {
      roles: { thresholdFactor: configuration.thresholdFactor },
      ...spikeFindings(survey, prepared, configuration),
    };
  },
};
