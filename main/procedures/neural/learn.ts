import { z } from 'zod';
import { inputError } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import type { DecoderName } from '@shared/neural/scheme';
import type { FieldValues } from '@shared/registers/map';
import type { Profile } from '@shared/registers/profile';
import { NeuralDriver } from '../../chips/neuralDriver';
import { writeProfile } from '../../files/profiles';
import { choice, file } from '../parameters';
import { defineProcedure, metric, type ProcedureContext } from '../procedure';
import { channelsParameter, NEURAL_CHIP, recordingParameter, settingsTable } from './common';
import {
  checkGoals,
  decoderLearnedIn,
  GOAL_PARAMETERS,
  trainOn,
  type TrainingParameters,
} from './training';

const outParameter = file('outputFile', YAML_EXTENSIONS, {
  label: 'Profile',
  help: "Where to save the profile. The run's folder keeps a copy in any case.",
}).optional();

const parameters = z.object({
  file: recordingParameter,
  channels: channelsParameter,
  ...GOAL_PARAMETERS,
  out: outParameter,
});

const SPIKE_METRICS = {
  spikes: '',
  spikeRateHz: 'Hz',
  recoveryErrorPercent: '%',
  meanRecoveryErrorPercent: '%',
  poorWindows: '',
  effectiveCompressionRatio: '',
  crowdedWindows: '',
  splitSpikes: '',
};

/** Which of them a run has depends on the chip. */
const LEARNED_METRICS = {
  keptEnergyPercent: '%',
  trainingSnrDb: 'dB',
  snrDb: 'dB',
  trainingBitRateBps: 'b/s',
  bitRateBps: 'b/s',
  measurements: '',
  sumGain: '',
  meanCorrelation: '',
  ...SPIKE_METRICS,
  channels: '',
  trainingWindows: '',
};

export const learn = defineProcedure({
  name: 'neural.learn',
  title: 'Learn settings',
  summary:
    "Learn a chip's settings (Hadamard rows, thresholds or the gain of its sums) and its decoder " +
    'from the first half of a recording, and save them as a profile.',
  ...NEURAL_CHIP,
  needsBoard: false,
  metrics: LEARNED_METRICS,
  parameters,
  check: checkGoals,
  async run(context, given) {
    await learnProfile(context, given, context.profile?.values ?? {});
  },
});

export const learnAndProgram = defineProcedure({
  name: 'neural.tune',
  title: 'Learn and program',
  summary: 'Learn as "neural learn" does, write the result to the board, and verify it.',
  ...NEURAL_CHIP,
  needsBoard: true,
  metrics: { ...LEARNED_METRICS, verifiedFields: '' },
  parameters,
  check: checkGoals,
  async run(context, given) {
    const { board } = context;
    const { values, decoder } = await learnProfile(context, given, await board.snapshot());
    const readBack = await board.program(values, 'neural.tune', context.warn);
    board.learnedDecoder = decoder;
    const verifiedFields = metric('Fields written and verified', Object.keys(readBack).length);
    context.report({ metrics: { verifiedFields } });
  },
});

export const spikes = defineProcedure({
  name: 'neural.spikes',
  title: 'Spikes',
  summary:
    "Detect a recording's spikes as spike-cs would, compress and recover them, and count the " +
    'detections at every threshold factor.',
  defaultChip: 'spike-cs',
  checkMap(map) {
    if (map.driver === 'spike') return NEURAL_CHIP.checkMap(map);
    throw inputError(
      'wrong-driver',
      `${map.chip} detects no spikes; name spike-cs, or a map with "driver: spike".`,
    );
  },
  needsBoard: false,
  metrics: { ...SPIKE_METRICS, channels: '' },
  parameters: z.object({
    file: recordingParameter,
    channels: channelsParameter,
    thresholdFactor: GOAL_PARAMETERS.thresholdFactor,
    decoder: choice(['consecutive', 'l1'], {
      label: 'Decoder',
      help: "Use that a spike's samples are consecutive, or plain ℓ₁ as published.",
    }).default('consecutive'),
    out: outParameter,
  }),
  async run(context, given) {
    await learnProfile(context, given, context.profile?.values ?? {});
  },
});

async function learnProfile(
  context: ProcedureContext,
  given: TrainingParameters & { out?: string; decoder?: DecoderName },
  before: FieldValues,
): Promise<Profile> {
  const driver = new NeuralDriver(context.map);
  const { decoders } = driver.scheme;
  const decoder = given.decoder ?? (decoders.includes('learned') ? 'learned' : decoders[0]);
  const training = await trainOn(context, given, { values: before, keptRoles: [], decoder });
  const profile = {
    values: driver.valuesFor(training.roles),
    decoder: decoderLearnedIn(training, given.file),
    simulated: training.simulated,
  };
  if (given.out) writeProfile(context.output('out', given.out), profile, context.map);
  writeProfile(context.output('profile', 'profile.yaml'), profile, context.map);

  const channelCount = training.channels.length;
  const configuration = driver.configuration({ ...before, ...profile.values });
  context.report(training.findings);
  context.report({
    metrics: {
      channels: metric('Channels', channelCount),
      ...(profile.decoder && {
        trainingWindows: metric('Training windows', training.trainingWindows),
      }),
    },
    figures: [
      settingsTable('Settings in the profile', configuration, channelCount, (channel) => ({
        Signal: training.channels[channel].name,
      })),
    ],
  });
  return profile;
}
