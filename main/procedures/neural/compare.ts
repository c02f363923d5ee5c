import { z } from 'zod';
import type { TableFigure } from '@shared/contract/figure';
import { costsOf } from '@shared/neural/compare/costs';
import {
  channelProblem,
  checkWindow,
  LONGEST_MATRIX_WINDOW,
  SPARSE_DECODERS,
} from '@shared/neural/compare/scheme';
import {
  COMPRESSION_RATIOS,
  entryFor,
  tableFigures,
  tableRows,
  type TableCell,
} from '@shared/neural/compare/table';
import type { Snr } from '@shared/neural/snr';
import { choice, wholeNumber } from '../parameters';
import { defineProcedure } from '../procedure';
import { channelsParameter, recordingParameter } from './common';
import {
  bitsParameter,
  coefficientBitsParameter,
  convergenceWarning,
  reportSource,
  snrMetric,
  sourceRequest,
  testWindowsParameter,
} from './scoringOptions';

/** The column that becomes metrics. The thesis builds its Hadamard encoder for it. */
const HEADLINE_RATIO = 16;

export const compare = defineProcedure({
  name: 'neural.compare',
  title: 'Compare compression schemes',
  summary: "Score every scheme at compression 2 to 64 on a recording, as in Aprile's table 3.7.",
  needsBoard: false,
  metrics: {
    channels: '',
    scoredWindows: '',
    dctOptimalSnrDb: 'dB',
    dctSnrDb: 'dB',
    hadamardOptimalSnrDb: 'dB',
    hadamardSnrDb: 'dB',
    hadamardLearnedSnrDb: 'dB',
    structuredSnrDb: 'dB',
    bernoulliSnrDb: 'dB',
    multichannelSnrDb: 'dB',
  },
  parameters: z.object({
    file: recordingParameter,
    channels: channelsParameter,
    window: wholeNumber([HEADLINE_RATIO, LONGEST_MATRIX_WINDOW], {
      label: 'Window',
      help: 'In samples; a power of two.',
    }).default(256),
    bits: bitsParameter,
    coefficientBits: coefficientBitsParameter(8),
    decoder: choice([...SPARSE_DECODERS, 'learned'], {
      label: 'Decoder',
      help: 'For structured, Bernoulli and multichannel sampling. The thesis has the tree norm.',
    }).default('tree'),
    testWindows: testWindowsParameter(
      'How many to score, the same for every scheme. By default a sample of a long recording.',
    ),
  }),
  check: ({ window }) => checkWindow(window),

  async run(context, given) {
    const { jobs, signal, seed } = context;
    const { window: windowSamples, bits: sampleBits } = given;
    const coefficientBits = given.coefficientBits === 'exact' ? undefined : given.coefficientBits;
    const settings = { windowSamples, sampleBits, coefficientBits, seed };
    const rows = tableRows(given.decoder);
    const ratios = COMPRESSION_RATIOS.filter((ratio) => ratio <= windowSamples);
    const plan = rows.flatMap((row) =>
      ratios.map((ratio) => ({ row, ratio, entry: entryFor(row, ratio, settings) })),
    );
    const { source, sample } = await jobs.run(
      'sampleRecording',
      { ...sourceRequest(given), schemes: plan.map(({ entry }) => entry.scheme) },
      { signal, onProgress: (fraction) => context.progress('Learning', fraction) },
    );
    reportSource(context, source);

    const cells: TableCell[] = [];
    for (const { row, ratio, entry } of plan) {
      signal.throwIfAborted();
      const name = `${row.label} at ${ratio}×`;
      const onProgress = (fraction: number): void =>
        context.progress(name, (cells.length + fraction) / plan.length);
      onProgress(0);
      const score = channelProblem(entry.scheme, source.channelCount)
        ? undefined
        : await jobs.run('scoreSample', { entry, sample }, { signal, onProgress });
      const snr: Snr = score?.snr ?? { valueDb: null, reason: `it needs ${ratio} channels` };
      const unconvergedWindows = score?.unconvergedWindows ?? 0;
      if (unconvergedWindows > 0)
        context.warn(convergenceWarning(name, unconvergedWindows, source));
      cells.push({
        row: row.key,
        compressionRatio: ratio,
        snrDb: snr.valueDb,
        reason: snr.valueDb === null ? snr.reason : undefined,
        ...costsOf(entry.scheme, source, entry.isOptimal),
        decodeUsPerWindow: score?.decodeUsPerWindow ?? null,
        unconvergedWindows,
      });
      const figures = tableFigures(rows, ratios, cells);
      context.report({
        metrics: ratio === HEADLINE_RATIO ? { [`${row.key}SnrDb`]: snrMetric(name, snr) } : {},
        details: { cells },
        figures,
      });
      if (cells.length === plan.length) context.announce(asText(figures[0]));
    }
  },
});

/** A terminal's summary has room for one column only. */
function asText({ title, columns, rows }: TableFigure): string {
  const lines = [[title, ...columns.slice(1)], ...rows].map((line) => line.map(String));
  const widths = columns.map((_, at) => Math.max(...lines.map((line) => line[at].length)));
  const aligned = lines.map((line) =>
    line.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))),
  );
  return aligned.map((line) => line.join('  ')).join('\n');
}
