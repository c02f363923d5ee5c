import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { NOTES } from '@shared/contract/notes';
import { benchError, ChipbenchError, inputError } from '@shared/errors';
import type { ChtConfiguration } from '@shared/neural/configuration';
import { DECODER_KINDS } from '@shared/neural/decoders';
import type { Averages, Compression } from '@shared/neural/evoked/average';
import { parseRows } from '@shared/neural/presets';
import { STIMULATOR_ROLES } from '@shared/neural/triggers';
import { findRole } from '@shared/registers/map';
import { formatQuantity } from '@shared/text/quantity';
import { NeuralDriver } from '../../chips/neuralDriver';
import { writeFileAtomically } from '../../files/write';
import { choice, file, parsedText, quantity, texts } from '../parameters';
import { defineProcedure, type BoardContext, type ProcedureContext } from '../procedure';
import {
  channelValues,
  checkSource,
  CHT_CHIP,
  optionalRecordingParameter,
  recordPass,
} from './boardPass';
import { channelsParameter, chooseDecoder } from './common';

const USUAL_PASS_S = 20;

const parameters = z.object({
  file: optionalRecordingParameter,
  channels: channelsParameter,
  mark: texts({
    label: 'Stimulus marks',
    help: 'The text of the annotations to average around. May be given many times. By default "trigger", or the only text in the file.',
  }).optional(),
  seconds: quantity('s', [0.05, 86_400], {
    label: 'Length of a pass',
    help: `How long the board records in each pass. By default ${USUAL_PASS_S} s.`,
    placeholder: 'time',
  }).optional(),
  passes: choice(['both', 'raw', 'compressed'], {
    label: 'Passes',
    help: 'What the board sends. By default both in turn, where the line can carry raw samples. With raw alone, the same epochs are compressed in software.',
  }).optional(),
  stimulator: choice(['board', 'external'], {
    label: 'Stimulator',
    help: "By default the board's own is switched on while it records, if it has one. An external one drives the trigger input.",
  }).optional(),
  before: quantity('s', [0, 600], {
    label: 'Before',
    help: 'The start of an epoch, before its mark.',
    placeholder: 'time',
  }).default(0.1),
  after: quantity('s', [1e-4, 600], {
    label: 'After',
    help: 'The end of an epoch, after its mark.',
    placeholder: 'time',
  }).default(0.4),
  baseline: choice(['before', 'none'], {
    label: 'Baseline',
    help: "Subtract each epoch's mean before its mark, or nothing.",
  }).default('before'),
  reject: quantity('', [1e-12, 1e12], {
    label: 'Rejection level',
    help: "Leave out an epoch in which any channel spans more than this, in the recording's own unit.",
  }).optional(),
  peakFrom: quantity('s', [0, 600], {
    label: 'Peaks from',
    help: 'Look for peaks from this long after the mark, to pass over a stimulus artefact.',
    placeholder: 'time',
  }).default(0),
  rows: parsedText(
    (typed) => (/^\s*learned\s*$/i.test(typed) ? 'learned' : parseRows(typed, 'natural')),
    {
      label: 'Rows',
      help: "A preset, 8 natural indices, or \"learned\" from a file's first half. By default the board's or the profile's, which are low-pass at reset.",
      placeholder: 'rows',
    },
  ).optional(),
  decoder: choice(DECODER_KINDS, {
    label: 'Decoder',
    help: "A learned one comes from the profile, or else from a file's first half.",
  }).default('linear'),
  out: file('outputFile', ['csv'], {
    label: 'Save as',
    help: "Where to save the averages as CSV. The run's folder keeps a copy in any case.",
  }).optional(),
});
type Parameters = z.output<typeof parameters>;

export const evoked = defineProcedure({
  name: 'neural.evoked',
  title: 'Evoked responses',
  summary:
    "Average around the marks of a recording, or around the edges at a board's trigger input, raw beside reconstructed.",
  ...CHT_CHIP,
  needsBoard: true,
  metrics: {
    epochs: '',
    marksLeftOut: '',
    respondingChannels: '',
    peakAmplitude: null,
    peakLatencyS: 's',
    snrDb: 'dB',
    rawLostWindows: '',
    compressedLostWindows: '',
  },
  parameters,

  check(given, { map }) {
    const { file: path, seconds = USUAL_PASS_S, before, after } = given;
    checkSource(path, {
      file: {
        'File channels': given.channels,
        'Stimulus marks': given.mark?.at(0),
        'Rows: learned': given.rows === 'learned' || undefined,
      },
      board: {
        'Length of a pass': given.seconds,
        Passes: given.passes,
        Stimulator: given.stimulator,
      },
    });
    const problem =
      (given.peakFrom >= after && 'Peaks would be sought after the epoch; start earlier.') ||
      (before === 0 &&
        given.baseline === 'before' &&
        'A baseline needs time before the mark; give some, or choose the baseline none.') ||
      (!path && seconds <= before + after && 'A pass is no longer than an epoch; lengthen it.') ||
      (given.stimulator === 'board' &&
        !findRole(map, STIMULATOR_ROLES.enable) &&
        `${map.chip} has no stimulator in its map; drive the trigger input from an external one.`);
    if (problem) throw inputError('bad-parameter', problem);
  },

  async run(context, given) {
    const { board, map } = context;
    const { learned } = chooseDecoder(given.decoder, board.learnedDecoder);
    const passes = given.passes ?? (await usualPasses(context));
    const compression = { ...compressionOf(context, given, await board.snapshot()), learned };
    const enable = findRole(map, STIMULATOR_ROLES.enable);
    const stimulus = enable ? { [enable.name]: given.stimulator === 'external' ? 0 : 1 } : {};
    const pass = async (name: 'raw' | 'compressed'): Promise<Averages> => {
      const rows = Array.isArray(given.rows) ? given.rows : undefined;
      const values = { ...channelValues(map, name === 'raw' ? 'raw' : 'cht', rows), ...stimulus };
      const seconds = given.seconds ?? USUAL_PASS_S;
      const path = await recordPass(context, { name, values, seconds, decoder: given.decoder });
      return average(context, given, path, passes === 'raw' ? compression : undefined).catch(
        (error) => {
          if (!(error instanceof ChipbenchError && error.code === 'no-marks')) throw error;
          throw benchError(
            'no-triggers',
            `No edge came at the trigger input in ${formatQuantity(seconds, 's')}; check the stimulator, its cable, and that the gateware sends trigger frames.`,
          );
        },
      );
    };
    const averages = await pass(passes === 'compressed' ? 'compressed' : 'raw');
    if (passes === 'both') {
      const compressed = await pass('compressed');
      averages.channels.forEach((channel, lane) => {
        channel.reconstructed = compressed.channels[lane].reconstructed;
      });
      context.warn(NOTES.separatePasses);
      context.report({ details: { compressedEpochs: compressed.epochCount } });
    }
    context.report({ details: { passes, rows: compression.rows } });
    await finish(context, given, averages);
  },

  async runOnFile(context, given) {
    const compression = compressionOf(context, given, context.profile?.values ?? {});
    const averages = await average(context, given, given.file!, compression);
    if (averages.channels.some(({ raw }) => !raw)) {
      context.warn(
        'Channels that were recorded compressed have no raw average, and keep their own rows and decoder; record in raw mode to compare.',
      );
    }
    await finish(context, given, averages);
  },
});

async function usualPasses({ board, map, warn }: BoardContext): Promise<'both' | 'compressed'> {
  const raw = { ...(await board.snapshot()), ...channelValues(map, 'raw') };
  const neededBaud = new NeuralDriver(map).neededBaud(raw);
  if (neededBaud <= (board.chip.bridge.baud ?? Infinity)) return 'both';
  warn(
    `The line is too slow for raw samples, so only the reconstruction is averaged; they need ${formatQuantity(neededBaud, 'baud')}.`,
  );
  return 'compressed';
}

function compressionOf(
  { map, profile }: ProcedureContext,
  { rows, decoder }: Parameters,
  values: Record<string, number>,
): Compression {
  const { channels } = new NeuralDriver(map).configuration(values) as ChtConfiguration;
  return {
    rows: rows === 'learned' ? rows : channels.map((channel) => rows ?? channel.rows),
    decoder,
    learned: profile?.decoder,
  };
}

async function average(
  context: ProcedureContext,
  given: Parameters,
  path: string,
  compression: Compression | undefined,
): Promise<Averages> {
  const averages = await context.jobs.run(
    'averageRecording',
    {
      path,
      channels: given.channels,
      chipChannels: new NeuralDriver(context.map).channels.length,
      marks: given.mark ?? [],
      beforeS: given.before,
      afterS: given.after,
      subtractsBaseline: given.baseline === 'before',
      rejectAbove: given.reject,
      compression,
    },
    { signal: context.signal, onProgress: (fraction) => context.progress('Averaging', fraction) },
  );
  averages.warnings.forEach(context.warn);
  if (averages.simulated) context.markSimulated();
  return averages;
}

async function finish(
  context: ProcedureContext,
  { peakFrom, baseline, out }: Parameters,
  averages: Averages,
): Promise<void> {
  if (baseline === 'none') {
    context.warn('With no baseline, peaks count from zero, so an offset can pass for a response.');
  }
  context.progress('Measuring');
  const csvPath = context.output('averages', 'averages.csv');
  const request = { averages, peakFromS: peakFrom, csvPath };
  context.report(await context.jobs.run('describeAverages', request, { signal: context.signal }));
  if (out) writeFileAtomically(context.output('out', out), readFileSync(csvPath));
}
