import { z } from 'zod';
import type { LearnDetails } from '@shared/contract/neuralDetails';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { sum } from '@shared/math/arrays';
import type { ChannelSetting } from '@shared/neural/cht';
import { energyFigure } from '@shared/neural/energyFigure';
import { ChtDriver } from '../../chips/chtDriver';
import { writeProfile } from '../../files/profiles';
import { file } from '../parameters';
import { defineProcedure, metric } from '../procedure';
import { channelsParameter, decoderLearnedIn, NEURAL_CHIP, recordingParameter } from './common';
import { sequenciesOf, settingsTable, trainOn } from './common';

export const learn = defineProcedure({
  name: 'neural.learn',
  title: 'Learn LUTs',
  summary:
    "Learn each channel's 8 Hadamard rows and its decoder from the first half of a recording, " +
    'and save them as a profile.',
  ...NEURAL_CHIP,
  needsBoard: false,
  parameters: z.object({
    file: recordingParameter,
    channels: channelsParameter,
    out: file('outputFile', YAML_EXTENSIONS, {
      label: 'Profile',
      help: "Where to save the profile. The run's folder keeps a copy in any case.",
    }).optional(),
  }),

  async run(context, parameters) {
    const training = await trainOn(context, parameters, true);
    const { channels } = training;
    const settings = channels.map(({ rows }): ChannelSetting => ({ mode: 'cht', rows }));
    const profile = {
      values: new ChtDriver(context.map).valuesFor(settings),
      decoder: decoderLearnedIn(training, parameters.file),
      simulated: training.simulated,
    };
    if (parameters.out) writeProfile(context.output('out', parameters.out), profile, context.map);
    writeProfile(context.output('profile', 'profile.yaml'), profile, context.map);

    const keptShares = channels
      .map(({ rows, energy }) => sum(rows.map((row) => energy[row])))
      .filter((share) => share > 0);
    const keptEnergy = metric(
      'Energy in the chosen rows',
      (100 * sum(keptShares)) / keptShares.length,
      '%',
    );
    const labelled = channels.map((channel, index) => ({
      ...channel,
      label: `${index}: ${channel.name}`,
    }));
    const details: LearnDetails = {
      rows: channels.map(({ rows }) => rows),
      sequencies: channels.map(({ rows }) => sequenciesOf(rows)),
      energy: channels.map(({ energy }) => energy.map((share) => Number(share.toPrecision(5)))),
      channelNames: channels.map(({ name }) => name),
      sampleRateHz: channels[0].rateHz,
    };
    context.report({
      metrics: {
        keptEnergyPercent:
          keptShares.length > 0
            ? keptEnergy
            : { ...keptEnergy, value: null, reason: 'the signal is flat' },
        channels: metric('Channels', channels.length),
        trainingWindows: metric('Training windows', training.trainingWindows),
      },
      details,
      figures: [
        energyFigure(labelled, 'sequency'),
        energyFigure(labelled, 'natural'),
        settingsTable('Learned LUTs', settings),
      ],
    });
  },
});
