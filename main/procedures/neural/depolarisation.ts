import { existsSync, renameSync, rmSync } from 'node:fs';
import { z } from 'zod';
import { NOTES } from '@shared/contract/notes';
import { inputError } from '@shared/errors';
import { EXAMPLE, exampleEpisodes } from '@shared/neural/depolarisation/generator';
import { LONGEST_RECORDING_S, SHORTEST_RECORDING_S } from '@shared/neural/depolarisation/survey';
import { SAMPLE_BITS } from '@shared/neural/cht';
import { parseRows, ROW_PRESETS } from '@shared/neural/presets';
import { NeuralDriver } from '../../chips/neuralDriver';
import { withFileErrors } from '../../files/errors';
import { parsedText, quantity, wholeNumber } from '../parameters';
import { defineProcedure, metric, type ProcedureContext } from '../procedure';
import {
  channelValues,
  checkSource,
  CHT_CHIP,
  optionalRecordingParameter,
  recordPass,
} from './boardPass';
import { channelsParameter } from './common';
import { recordingOutputParameter } from './recording';

const USUAL_LENGTH_S = 600;
const USUAL_ROWS = ROW_PRESETS[0].rows;

const parameters = z.object({
  file: optionalRecordingParameter,
  channels: channelsParameter,
  bits: wholeNumber([6, 24], {
    label: 'ADC bits',
    help: `The width that a file's samples are rounded to. By default the chip's ${SAMPLE_BITS}.`,
  }).optional(),
  seconds: quantity('s', [SHORTEST_RECORDING_S, LONGEST_RECORDING_S], {
    label: 'Length',
    help: 'How long the board records before its recording is searched. By default 10 min.',
    placeholder: 'time',
  }).optional(),
  rows: parsedText(parseDetectorRows, {
    label: 'Rows',
    help: '8 natural indices. Row 0 is the low sequency, and the others the high ones. By default low-pass.',
    placeholder: 'rows',
  }).optional(),
  rise: quantity('dB', [6, 60], {
    label: 'Rise',
    help: 'How far the low-sequency energy has to rise over its baseline.',
  }).default(20),
  fall: quantity('dB', [1, 40], {
    label: 'Fall',
    help: 'How far the high-sequency energy has to fall below its baseline.',
  }).default(6),
  shortest: quantity('s', [10, 600], {
    label: 'Shortest fall',
    help: 'How long the fall has to last.',
    placeholder: 'time',
  }).default(30),
  pitch: quantity('mm', [0.001, 100], {
    label: 'Electrode pitch',
    help: "For channels in a row, in order: the distance between neighbours, which gives a wave's speed.",
  }).optional(),
});
type Parameters = z.output<typeof parameters>;

function parseDetectorRows(typed: string): number[] {
  const rows = parseRows(typed, 'natural');
  if (rows.includes(0) && rows.some((row) => row !== 0)) return rows;
  throw inputError(
    'bad-parameter',
    'The slow potential is in row 0 alone, and the activity in the others; name both.',
  );
}

export const depolarisation = defineProcedure({
  name: 'neural.depolarisation',
  title: 'Spreading depolarisation',
  summary:
    'Find where low-sequency energy rises while high-sequency energy falls, from 8 coefficients ' +
    'a window. Tested on generated events only; not a medical device.',
  ...CHT_CHIP,
  needsBoard: true,
  metrics: {
    waves: '',
    channelEvents: '',
    shiftsSetAside: '',
    judgedS: 's',
    speedMmPerMin: 'mm/min',
    compressedLostWindows: '',
  },
  parameters,
  check: ({ file, channels, bits, seconds }) =>
    checkSource(file, {
      file: { 'File channels': channels, 'ADC bits': bits },
      board: { Length: seconds },
    }),

  async run(context, given) {
    const values = channelValues(context.map, 'cht', given.rows ?? USUAL_ROWS);
    const seconds = given.seconds ?? USUAL_LENGTH_S;
    await search(
      context,
      given,
      await recordPass(context, { name: 'compressed', values, seconds }),
    );
  },

  runOnFile: (context, given) => search(context, given, given.file!),
});

async function search(context: ProcedureContext, given: Parameters, path: string): Promise<void> {
  const rows = given.rows ?? USUAL_ROWS;
  const found = await context.jobs.run(
    'findDepolarisations',
    {
      path,
      channels: given.channels,
      chipChannels: new NeuralDriver(context.map).channels.length,
      rows,
      sampleBits: given.bits ?? SAMPLE_BITS,
      riseDb: given.rise,
      fallDb: given.fall,
      shortestS: given.shortest,
      pitchMm: given.pitch,
    },
    { signal: context.signal, onProgress: (fraction) => context.progress('Searching', fraction) },
  );
  context.warn(NOTES.researchTool);
  found.warnings.forEach(context.warn);
  if (given.file && found.hasReconstruction) {
    context.warn(
      'A channel that was recorded compressed holds only the rows of its LUT; check that they are the ones searched.',
    );
  }
  if (found.simulated) context.markSimulated();
  context.report(found.findings);
  context.report({ details: { rows } });
}

export const depolarisationExample = defineProcedure({
  name: 'neural.example-cortex',
  title: 'Generated depolarisations',
  summary:
    'Generate a recording to try "neural depolarisation" on: 20 min of 6 electrodes 1 mm apart, ' +
    'with two waves at 3 mm/min and six artefacts.',
  needsBoard: false,
  metrics: { channels: '', durationS: 's' },
  parameters: z.object({ out: recordingOutputParameter }),
  check({ out }) {
    if (!out || !existsSync(out)) return;
    throw inputError('file-exists', `${out} is there already; remove it, or choose another name.`);
  },

  async run(context, { out }) {
    context.markSimulated();
    const path = context.output('recording', out ?? 'generated.edf');
    const episodes = exampleEpisodes(context.seed);
    // Under another name until it is whole.
    const partial = `${path}.${process.pid}.part`;
    try {
      await context.jobs.run(
        'writeCortex',
        { ...EXAMPLE, path: partial, episodes, seed: context.seed },
        { signal: context.signal, onProgress: (done) => context.progress('Generating', done) },
      );
      withFileErrors(path, 'write', () => renameSync(partial, path));
    } finally {
      rmSync(partial, { force: true });
    }
    context.report({
      metrics: {
        channels: metric('Channels', EXAMPLE.channelCount),
        durationS: metric('Length', EXAMPLE.durationS, 's'),
      },
      details: { episodes },
    });
  },
});
