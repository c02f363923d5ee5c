import type { LineFigure, TracesFigure } from '@shared/contract/figure';
import type { PlaybackDetails } from '@shared/contract/neuralDetails';
import { storable } from '@shared/figures/traces';
import { indices, sum } from '@shared/math/arrays';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import { describeDecoder, type DecoderChoice, type StreamFormat } from '@shared/neural/scheme';
import { codecOf, SCHEMES } from '@shared/neural/schemes';
import { formatSnr, meanSnr } from '@shared/neural/snr';
import { count } from '@shared/text/phrases';
import { formatHex } from '@shared/text/quantity';
import type { PlaybackScore } from '../../jobs/playback/scorer';
import type { Training } from '../../jobs/train';
import { metric, noMetric, type Findings, type ProcedureContext } from '../procedure';
import { lostWindowsMetric, settingsTable } from './common';

const EXCERPT_WINDOWS = 12;

export function playbackFindings(
  score: PlaybackScore,
  { channels }: Training,
  configuration: NeuralConfiguration,
  decoder: DecoderChoice,
): Findings {
  const { snrs, bitsPerWindow, comparedWords, firstMismatch } = score;
  const { windowSamples, sampleBits } = SCHEMES[configuration.scheme];
  const settings = codecOf(configuration).describe(channels.length);
  const { valueDb, ...unknown } = meanSnr(snrs);
  const mismatchedWords = sum(score.mismatchedWords);
  const hasOwnWords = score.mismatchedWords.length === configuration.channels.length;
  const details: PlaybackDetails = {
    channels: snrs.map(({ valueDb: snrDb, ...why }, channel) => ({
      name: channels[channel].name,
      mode: configuration.scheme === 'cht' ? configuration.channels[channel].mode : undefined,
      snrDb,
      ...why,
      mismatchedWords: hasOwnWords ? score.mismatchedWords[channel] : undefined,
    })),
    decoder: decoder.name,
    decoderTrainedOn: decoder.learned?.trainedOn,
    unsolvedWindows: score.unsolvedWindows,
    testStartS: score.testStartS,
    firstMismatch,
  };
  const ofBits = (
    label: string,
    unit: string,
    value: (bits: number) => number,
  ): ReturnType<typeof metric> =>
    bitsPerWindow
      ? metric(label, value(bitsPerWindow), unit)
      : noMetric(label, unit, 'no test window arrived');
  const table = settingsTable(
    'Channels, with their settings as read back',
    configuration,
    channels.length,
    (channel) => {
      const { name, snrDb, reason, mismatchedWords: mismatches } = details.channels[channel];
      return {
        Signal: name,
        'SNR (dB)': snrDb === null ? `none: ${reason}` : snrDb.toFixed(2),
        ...(mismatches !== undefined && { Mismatches: mismatches }),
      };
    },
  );
  return {
    metrics: {
      snrDb: {
        value: valueDb,
        unit: 'dB',
        label: score.recovery ? 'SNR, with all but spikes dropped' : 'Mean SNR',
        ...unknown,
      },
      ...score.recovery,
      mismatchedWords:
        comparedWords > 0
          ? metric('Mismatched words', mismatchedWords)
          : noMetric('Mismatched words', '', 'no window arrived'),
      comparedWords: metric('Compared words', comparedWords),
      lostWindows: lostWindowsMetric(score.lostWindows),
      effectiveCompressionRatio: ofBits(
        'Effective compression',
        '',
        (bits) => (channels.length * windowSamples * sampleBits) / bits,
      ),
      bitRateBps: ofBits(
        'Bit rate of the channels in use',
        'b/s',
        (bits) => (bits * configuration.sampleRateHz) / windowSamples,
      ),
      ...settings.metrics,
    },
    details: { ...settings.details, ...details },
    figures: [snrFigure(details), table],
    failures: firstMismatch ? [mismatchSentence(mismatchedWords, firstMismatch)] : [],
  };
}

function mismatchSentence(
  total: number,
  { window, channel, word, got, expected }: NonNullable<PlaybackDetails['firstMismatch']>,
): string {
  const shown = (value: number | null): string =>
    value === null ? 'nothing' : formatHex(value, 10);
  return (
    `The board differs from the reference encoder in ${count(total, 'word')}, first in window ${window}, ` +
    `${channel === null ? '' : `channel ${channel}, `}word ${word}: ${shown(got)} for ${shown(expected)}.`
  );
}

function snrFigure({ channels, decoder, decoderTrainedOn }: PlaybackDetails): LineFigure {
  const positions = indices(channels.length);
  return {
    kind: 'line',
    title: `SNR of each channel over the test half, ${describeDecoder(decoder, decoderTrainedOn)}`,
    x: { label: 'Chip channel', unit: '', categories: positions.map(String) },
    y: { label: 'SNR', unit: 'dB' },
    series: [{ label: 'SNR', style: 'bars', x: positions, y: channels.map(({ snrDb }) => snrDb) }],
  };
}

/** The start of the test half, short enough that single samples show. */
export async function overlayFigure(
  { jobs, signal }: ProcedureContext,
  path: string,
  { testStartS, snrs }: PlaybackScore,
  { channels, windowCount, trainingWindows }: Training,
  { windowSamples }: StreamFormat,
): Promise<TracesFigure> {
  const samples = Math.min(EXCERPT_WINDOWS, windowCount - trainingWindows) * windowSamples;
  const span = { startS: testStartS, endS: testStartS + (samples - 1) / channels[0].rateHz };
  const lanes = channels.map((_, channel) => [2 * channel, 2 * channel + 1]);
  const figure = await jobs.run(
    'recordingTraces',
    { path, lanes, ...span, columns: Math.min(samples, 1024) },
    { signal },
  );
  return storable({
    ...figure,
    title: 'Reconstruction over the original, at the start of the test half',
    marks: [],
    lanes: figure.lanes.map((lane, channel) => ({
      ...lane,
      label: `${channel}: ${channels[channel].name}`,
      note: formatSnr(snrs[channel].valueDb),
    })),
  });
}
