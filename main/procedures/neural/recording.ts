import { extname } from 'node:path';
import { inputError } from '@shared/errors';
import { storable } from '@shared/figures/traces';
import type { StreamLogHeader } from '@shared/formats/streamLog';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { streamPathOf } from '../../files/recordings';
import { file } from '../parameters';
import { metric, type ProcedureContext } from '../procedure';
import { lostWindowsMetric, settingsTable } from './common';
import { makeRoomFor, Recorder } from './recorder';

const OVERVIEW_COLUMNS = 600;

function withEdfExtension(path: string): string {
  if (extname(path) === '') return `${path}.edf`;
  if (extname(path).toLowerCase() === '.edf') return path;
  throw inputError('bad-extension', `${path} would be written as EDF+; end its name in .edf.`);
}

export const recordingOutputParameter = file(
  'outputFile',
  ['edf'],
  {
    label: 'Save as',
    help: "The EDF+ file to write. By default it goes in the run's folder.",
  },
  withEdfExtension,
).optional();

/** Has `fill` feed a recorder, then closes the files and reports them, however `fill` ended. */
export async function writeRecording(
  context: ProcedureContext,
  plan: { out: string | undefined; header: StreamLogHeader; learned: LearnedDecoder | undefined },
  fill: (recorder: Recorder) => Promise<void>,
): Promise<void> {
  const { out, header, learned } = plan;
  const { channels, sampleRateHz } = header.configuration;
  if (out) makeRoomFor(out, context);
  if (learned && Math.abs(learned.sampleRateHz / sampleRateHz - 1) > 0.01) {
    const [theirs, ours] = [learned.sampleRateHz, sampleRateHz].map((hz) =>
      formatQuantity(hz, 'S/s'),
    );
    context.warn(
      `The decoder was learned at ${theirs} and the chip samples at ${ours}, so it may suit this signal less well.`,
    );
  }
  const path = context.output('recording', out ?? 'recording.edf');
  context.output('stream', streamPathOf(out ?? 'recording.edf'));
  const recorder = new Recorder(path, header, learned);
  try {
    await fill(recorder);
  } finally {
    const unplacedMarks = await recorder.close();
    if (unplacedMarks > 0)
      context.warn(`The file had no room for ${count(unplacedMarks, 'mark')}.`);
    context.report({
      metrics: {
        samplesPerChannel: metric('Samples per channel', recorder.samplesPerChannel),
        durationS: metric('Length', recorder.timeS, 's'),
        lostWindows: lostWindowsMetric(recorder.lostWindows),
      },
      details: { rows: channels.map(({ rows }) => rows), modes: channels.map(({ mode }) => mode) },
    });
  }

  context.progress('Drawing the overview');
  const lanes = channels.map((_, channel) => [channel]);
  const request = { path, lanes, startS: 0, endS: recorder.timeS, columns: OVERVIEW_COLUMNS };
  const overview = await context.jobs.run('recordingTraces', request, { signal: context.signal });
  context.report({
    figures: [
      storable({ ...overview, title: 'The whole recording' }),
      settingsTable('Channel settings', channels),
    ],
  });
}
