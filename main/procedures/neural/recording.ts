import { existsSync, statSync } from 'node:fs';
import { extname, format, parse } from 'node:path';
import { inputError } from '@shared/errors';
import { storable } from '@shared/figures/traces';
import type { StreamLogHeader } from '@shared/formats/streamLog';
import type { DecoderChoice } from '@shared/neural/scheme';
import { codecOf } from '@shared/neural/schemes';
import { formatQuantity } from '@shared/text/quantity';
import type { RecordingSummary } from '../../files/recorder';
import { streamPathOf } from '../../files/recordings';
import { prepareOutput } from '../../files/write';
import { file } from '../parameters';
import { metric, type ProcedureContext } from '../procedure';
import { lostWindowsMetric, settingsTable } from './common';

const OVERVIEW_COLUMNS = 600;
const OVERVIEW_LANES = 32;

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

export interface RecordingPlan {
  out: string | undefined;
  header: StreamLogHeader;
  decoder: DecoderChoice;
}

/** Returns the path of the EDF+ file, which is then free. */
export function placeRecording(
  context: ProcedureContext,
  { out, header, decoder: { learned } }: RecordingPlan,
): string {
  const { sampleRateHz } = header.configuration;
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
  return path;
}

export function reportRecording(
  context: ProcedureContext,
  { header: { configuration }, decoder }: RecordingPlan,
  summary: RecordingSummary,
): void {
  summary.warnings.forEach(context.warn);
  context.report({
    metrics: {
      samplesPerChannel: metric('Samples per channel', summary.samplesPerChannel),
      durationS: metric('Length', summary.timeS, 's'),
      lostWindows: lostWindowsMetric(summary.lostWindows),
    },
    details: {
      ...codecOf(configuration).describe(configuration.channels.length).details,
      decoder: decoder.name,
    },
  });
}

export async function drawRecording(
  context: ProcedureContext,
  { header: { configuration } }: RecordingPlan,
  path: string,
  endS: number,
): Promise<void> {
  context.progress('Drawing the overview');
  const lanes = configuration.channels.slice(0, OVERVIEW_LANES).map((_, channel) => [channel]);
  const request = { path, lanes, startS: 0, endS, columns: OVERVIEW_COLUMNS };
  const overview = await context.jobs.run('recordingTraces', request, { signal: context.signal });
  context.report({
    figures: [
      storable({ ...overview, title: 'The whole recording' }),
      settingsTable('Channel settings', configuration),
    ],
  });
}

/** A recording cannot be made again, so one that is in the way is renamed, never overwritten. */
function makeRoomFor(path: string, { warn, moveFile }: ProcedureContext): void {
  const { dir, name, ext } = parse(path);
  const pairOf = (edfPath: string): string[] => [edfPath, streamPathOf(edfPath)];
  pairOf(path).forEach(prepareOutput);
  if (!pairOf(path).some((file) => existsSync(file) && statSync(file).size > 0)) return;
  for (let number = 1; ; number++) {
    const kept = pairOf(format({ dir, name: `${name}.old-${number}`, ext }));
    if (kept.some((file) => existsSync(file))) continue;
    pairOf(path).forEach((file, index) => {
      if (existsSync(file)) moveFile(file, kept[index]);
    });
    return warn(`${path} was already there, and is kept as ${kept[0]}.`);
  }
}
