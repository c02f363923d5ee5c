import { basename } from 'node:path';
import { z } from 'zod';
import { NeuralDriver } from '../../../chips/neuralDriver';
import { defineProcedure, metric } from '../../procedure';
import { CHT_CHIP } from './common';

export const exampleStudy = defineProcedure({
  name: 'neural.example-study',
  title: 'Example study',
  summary:
    "Generate recordings with labelled seizure-like bursts, like a virtual board's, to try the detector on.",
  ...CHT_CHIP,
  needsBoard: false,
  metrics: { recordings: '' },
  parameters: z.object({}),

  async run({ map, seed, jobs, signal, progress, output, report, markSimulated }) {
    markSimulated();
    const { channels, sampleRateHz } = new NeuralDriver(map);
    const folder = output('study', 'study');
    const paths = await jobs.run(
      'writeExampleStudy',
      { folder, channelCount: channels.length, sampleRateHz, seed },
      { signal, onProgress: (fraction) => progress('Generating', fraction) },
    );
    report({
      metrics: { recordings: metric('Recordings', paths.length) },
      details: { recordings: paths.map((path) => basename(path)) },
    });
  },
});
