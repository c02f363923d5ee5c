import { z } from 'zod';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { electrodeLabel } from '@shared/neural/seizure/detector';
import { electrodeTable } from '@shared/neural/seizure/figures';
import { liveWarnings } from '@shared/neural/seizure/streamDetector';
import { NeuralDriver } from '../../../chips/neuralDriver';
import { checkProfilePath, writeProfile } from '../../../files/profiles';
import { readDetector } from '../../../files/seizures/detectors';
import { file } from '../../parameters';
import { defineProcedure, metric } from '../../procedure';
import { CHT_CHIP, deployDetector, detectorParameter, detectorValues } from './common';

export const deploy = defineProcedure({
  name: 'neural.deploy',
  title: 'Deploy a detector',
  summary:
    "Program a seizure detector's rows into the LUTs, and say which electrode goes to which channel.",
  ...CHT_CHIP,
  needsBoard: true,
  metrics: { channels: '', verifiedFields: '' },
  parameters: z.object({
    detector: detectorParameter('', true),
    out: file(
      'outputFile',
      YAML_EXTENSIONS,
      { label: 'Profile', help: 'Also save the result as a profile.' },
      checkProfilePath,
    ).optional(),
  }),

  check({ detector }, { map }) {
    detectorValues(map, readDetector(detector));
  },

  async run(context, parameters) {
    const { map, board, warn, announce, output, report } = context;
    const detector = await deployDetector(context, parameters.detector);
    const values = await board.snapshot();
    if (parameters.out) {
      writeProfile(
        output('out', parameters.out),
        { values, simulated: board.chip.bridge.identity.virtual },
        map,
      );
    }
    liveWarnings(new NeuralDriver(map).configuration(values), detector).forEach(warn);
    const electrodes = detector.channels.map(electrodeLabel);
    announce(
      electrodes.map((name, channel) => `Connect ${name} to channel ${channel}.`).join('\n'),
    );
    report({
      metrics: {
        channels: metric('Channels in use', electrodes.length),
        verifiedFields: metric(
          'Fields written and verified',
          Object.keys(detectorValues(map, detector)).length,
        ),
      },
      details: { electrodes, rows: detector.channels.map(({ rows }) => rows) },
      figures: [electrodeTable(detector)],
    });
  },
});
