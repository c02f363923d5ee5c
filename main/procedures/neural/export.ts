import { renameSync, rmSync } from 'node:fs';
import { extname } from 'node:path';
import { z } from 'zod';
import { inputError } from '@shared/errors';
import { withFileErrors } from '../../files/errors';
import { file, quantity, text } from '../parameters';
import { defineProcedure, metric } from '../procedure';
import { recordingParameter } from './recordingParameter';

const FORMATS = ['csv', 'npy'] as const;
const TIMES_S: [number, number] = [0, 1e10];

function formatOf(path: string): (typeof FORMATS)[number] {
  const format = FORMATS.find((name) => `.${name}` === extname(path).toLowerCase());
  if (format) return format;
  throw inputError(
    'bad-extension',
    `${path} does not say its format; end its name in .csv or .npy.`,
  );
}

export const exportRecording = defineProcedure({
  name: 'neural.export',
  title: 'Export traces',
  summary: 'Write channels of a recording as CSV or NumPy .npy, one row for each sample.',
  needsBoard: false,
  metrics: { samplesPerChannel: '', channels: '', sampleRateHz: 'Hz', missingValues: '' },
  parameters: z.object({
    file: recordingParameter,
    channels: text({
      label: 'File channels',
      help: 'Numbers from 1, ranges or names, all of one rate. By default every signal.',
      placeholder: 'list',
    }).optional(),
    from: quantity('s', TIMES_S, {
      label: 'From',
      help: 'The start, counted from the first sample.',
      placeholder: 'time',
    }).optional(),
    to: quantity('s', TIMES_S, {
      label: 'To',
      help: 'The end, which is not included. By default that of the recording.',
      placeholder: 'time',
    }).optional(),
    out: file('outputFile', [...FORMATS], {
      label: 'Output',
      help: 'A .csv or .npy file, by its extension.',
    }),
  }),
  check: ({ out }) => void formatOf(out),

  async run(context, { file: path, channels, from: fromS, to: toS, out }) {
    // Under another name until it is whole, so that a failure leaves an older file as it was.
    const partial = `${out}.${process.pid}.part`;
    try {
      const exported = await context.jobs.run(
        'exportTraces',
        { path, channels, fromS, toS, format: formatOf(out), out: partial },
        {
          signal: context.signal,
          onProgress: (fraction) => context.progress('Exporting', fraction),
        },
      );
      withFileErrors(out, 'write', () => renameSync(partial, out));
      context.output('traces', out);
      exported.warnings.forEach(context.warn);
      if (exported.simulated) context.markSimulated();
      context.report({
        metrics: {
          samplesPerChannel: metric('Samples per channel', exported.sampleCount),
          channels: metric('Channels', exported.channels.length),
          sampleRateHz: metric('Sample rate', exported.rateHz, 'Hz'),
          missingValues: metric('Missing values', exported.missingValues),
        },
        details: { channels: exported.channels, startS: exported.firstSample / exported.rateHz },
      });
    } finally {
      rmSync(partial, { force: true });
    }
  },
});
