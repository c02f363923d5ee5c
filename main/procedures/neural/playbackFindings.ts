import type { Figure, TracesFigure } from '@shared/contract/figure';
import type { PlaybackDetails } from '@shared/contract/neuralDetails';
import { storable } from '@shared/figures/traces';
import { indices, sum } from '@shared/math/arrays';
import {
  effectiveCompressionRatio,
  packedCompressionRatio,
  WINDOW_SAMPLES,
} from '@shared/neural/cht';
import type { ChtConfiguration } from '@shared/neural/configuration';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { describeDecoder, formatSnr, meanSnr } from '@shared/neural/snr';
import { count } from '@shared/text/phrases';
import { formatHex } from '@shared/text/quantity';
import type { Training } from '../../jobs/train';
import { metric, type Findings, type ProcedureContext } from '../procedure';
import { lostWindowsMetric, sequenciesOf } from './common';
import type { PlaybackScorer } from './playbackScorer';

const EXCERPT_WINDOWS = 12;

export function playbackFindings(
  scorer: PlaybackScorer,
  training: Training,
  configuration: ChtConfiguration,
  learned: LearnedDecoder | undefined,
): Findings {
  const settings = configuration.channels.slice(0, training.channels.length);
  const modes = settings.map(({ mode }) => mode);
  const snrs = scorer.meters.map((meter) => meter.result());
  const { valueDb, ...unknown } = meanSnr(snrs);
  const mismatchedWords = sum(scorer.mismatchedWords);
  const mismatches = metric('Mismatched words', mismatchedWords);
  const details: PlaybackDetails = {
    rows: settings.map(({ rows }) => rows),
    channels: snrs.map(({ valueDb: snrDb, ...why }, channel) => ({
      name: training.channels[channel].name,
      mode: modes[channel],
      snrDb,
      ...why,
      mismatchedWords: scorer.mismatchedWords[channel],
    })),
    decoderTrainedOn: learned?.trainedOn,
    testStartS: scorer.testStartS,
    firstMismatch: scorer.firstMismatch,
  };
  return {
    metrics: {
      snrDb: { value: valueDb, unit: 'dB', label: 'Mean SNR', ...unknown },
      mismatchedWords:
        scorer.comparedWords > 0
          ? mismatches
          : { ...mismatches, value: null, reason: 'no window arrived' },
      comparedWords: metric('Compared words', scorer.comparedWords),
      lostWindows: lostWindowsMetric(scorer.lostWindows),
      effectiveCompressionRatio: metric('Effective compression', effectiveCompressionRatio(modes)),
      packedCompressionRatio: metric('Compression with padding', packedCompressionRatio(modes)),
    },
    details,
    figures: channelFigures(details),
    failures: details.firstMismatch
      ? [mismatchSentence(mismatchedWords, details.firstMismatch)]
      : [],
  };
}

function mismatchSentence(
  total: number,
  first: NonNullable<PlaybackDetails['firstMismatch']>,
): string {
  return (
    `The board differs from the reference encoder in ${count(total, 'word')}, first in window ` +
    `${first.window}, channel ${first.channel}, word ${first.word}: ${formatHex(first.got, 10)} ` +
    `for ${formatHex(first.expected, 10)}.`
  );
}

function channelFigures({ channels, rows, decoderTrainedOn }: PlaybackDetails): Figure[] {
  const positions = indices(channels.length);
  return [
    {
      kind: 'line',
      title: `SNR of each channel over the test half, ${describeDecoder(decoderTrainedOn)}`,
      x: { label: 'Chip channel', unit: '', categories: positions.map(String) },
      y: { label: 'SNR', unit: 'dB' },
      series: [
        { label: 'SNR', style: 'bars', x: positions, y: channels.map(({ snrDb }) => snrDb) },
      ],
    },
    {
      kind: 'table',
      title: 'Channels, with their LUTs as read back',
      columns: [
        'Channel',
        'Signal',
        'Mode',
        'SNR (dB)',
        'Mismatches',
        'Natural rows',
        'Sequencies',
      ],
      rows: channels.map(({ name, mode, snrDb, reason, mismatchedWords }, channel) => [
        channel,
        name,
        mode,
        snrDb === null ? `none: ${reason}` : snrDb.toFixed(2),
        mismatchedWords,
        rows[channel].join(' '),
        sequenciesOf(rows[channel]).join(' '),
      ]),
    },
  ];
}

/** The start of the test half, short enough that single samples show. */
export async function overlayFigure(
  { jobs, signal }: ProcedureContext,
  path: string,
  scorer: PlaybackScorer,
  { channels, windowCount, trainingWindows }: Training,
): Promise<TracesFigure> {
  const samples = Math.min(EXCERPT_WINDOWS, windowCount - trainingWindows) * WINDOW_SAMPLES;
  const span = {
    startS: scorer.testStartS,
    endS: scorer.testStartS + (samples - 1) / channels[0].rateHz,
  };
  const lanes = channels.map((_, channel) => [2 * channel, 2 * channel + 1]);
  const figure = await jobs.run(
    'recordingTraces',
    { path, lanes, ...span, columns: samples },
    { signal },
  );
  return storable({
    ...figure,
    title: 'Reconstruction over the original, at the start of the test half',
    marks: [],
    lanes: figure.lanes.map((lane, channel) => ({
      ...lane,
      label: `${channel}: ${channels[channel].name}`,
      note: formatSnr(scorer.meters[channel].result().valueDb),
    })),
  });
}
