// Reads an oscilloscope's capture and analyses it.
import type { Figure } from '@shared/contract/figure';
import { inputError, withPlace } from '@shared/errors';
import type { Waveform, WaveformChannel } from '@shared/formats/waveform/waveform';
import {
  analyseCapture,
  type CaptureAnalysis,
  type CaptureOptions,
} from '@shared/serdes/capture/analyse';
import { captureFigures } from '@shared/serdes/capture/figures';
import { count, listAlternatives, quote } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { readWaveform } from '../files/waveforms';

/** Rates that agree this well differ only by rounding. */
const SAME_RATE_WITHIN = 1e-4;
const CHANNELS_LISTED = 12;

export interface CaptureRequest extends CaptureOptions {
  path: string;
  channel?: string;
  negativeFile?: string;
  negativeChannel?: string;
  sampleRateHz?: number;
}

export interface CaptureResult extends Omit<CaptureAnalysis, 'errorsUi' | 'eye'> {
  signal: string;
  sampleRateHz: number;
  edges: number;
  drawnBits: number;
  figures: Figure[];
}

export function measureCapture(request: CaptureRequest): CaptureResult {
  const { path, negativeFile, negativeChannel } = request;
  const waveform = readWaveform(path);
  const warnings = [...waveform.warnings];
  const intervalS = intervalOf(waveform, request, warnings);
  const positive = withPlace(path, () => channelOf(waveform, request.channel));
  let { samples, name: signal } = positive;

  if (negativeFile !== undefined || negativeChannel !== undefined) {
    const other = negativeFile === undefined ? waveform : readWaveform(negativeFile);
    const negative = withPlace(negativeFile ?? path, () => channelOf(other, negativeChannel));
    if (other !== waveform) warnings.push(...other.warnings);
    checkPair({ ...waveform, channels: [positive] }, { ...other, channels: [negative] });
    samples = samples.map((value, index) => value - negative.samples[index]);
    signal += ` − ${negative.name}${negativeFile ? ' of the second file' : ''}`;
  } else if (request.channel === undefined && waveform.channels.length > 1) {
    warnings.push(
      `Of ${count(waveform.channels.length, 'channel')}, only ${quote(signal)} was analysed; choose with --channel, or name a pair's other leg with --negative-channel.`,
    );
  }

  const analysis = withPlace(path, () => analyseCapture(samples, intervalS, request));
  const { errorsUi, eye, ...results } = analysis;
  return {
    ...results,
    drawnBits: eye.drawnBits,
    signal,
    sampleRateHz: 1 / intervalS,
    edges: errorsUi.length,
    figures: captureFigures(analysis, request.ber),
    warnings: [...warnings, ...analysis.warnings],
  };
}

export function intervalOf(
  { intervalS }: Waveform,
  { path, sampleRateHz }: Pick<CaptureRequest, 'path' | 'sampleRateHz'>,
  warnings: string[],
): number {
  if (sampleRateHz === undefined) {
    if (intervalS !== undefined) return intervalS;
    throw inputError(
      'no-time-base',
      `${path} has no time base; give its sample rate (--sample-rate), such as 40G.`,
    );
  }
  if (intervalS !== undefined && Math.abs(intervalS * sampleRateHz - 1) > SAME_RATE_WITHIN) {
    const [own, given] = [1 / intervalS, sampleRateHz].map((rateHz) =>
      formatQuantity(rateHz, 'S/s', 6),
    );
    warnings.push(
      `The file's own sample rate is ${own}, but ${given} was given and used; drop --sample-rate unless the file is wrong.`,
    );
  }
  return 1 / sampleRateHz;
}

/** By name, or else by position from 1. */
export function channelOf({ channels }: Waveform, typed?: string): WaveformChannel {
  const wanted = typed?.trim().toLowerCase();
  const channel =
    wanted === undefined
      ? channels[0]
      : (channels.find(({ name }) => name.toLowerCase() === wanted) ??
        channels.find((_, index) => `${index + 1}` === wanted));
  if (!channel) {
    const names = channels.slice(0, CHANNELS_LISTED).map(({ name }) => quote(name));
    throw inputError(
      'unknown-channel',
      `It has no channel ${quote(typed ?? '')}; use ${listAlternatives(names)}, or a position from 1.`,
    );
  }
  if (channel.unit === 'V') return channel;
  throw inputError(
    'bad-unit',
    `Channel ${quote(channel.name)} is in ${quote(channel.unit)}; choose one in volts.`,
  );
}

function checkPair(positive: Waveform, negative: Waveform): void {
  const [first, second] = [positive, negative].map(({ channels }) => channels[0].samples);
  const intervalS = positive.intervalS ?? 0;
  const driftS = Math.abs((negative.intervalS ?? 0) - intervalS) * first.length;
  // A pair's channels may be deskewed by part of a sample, which their start times show.
  if (
    first.length !== second.length ||
    driftS > intervalS / 2 ||
    Math.abs(negative.startS - positive.startS) > intervalS / 2
  ) {
    throw inputError(
      'bad-pair',
      'The two legs differ in length or time base; save both from the same acquisition.',
    );
  }
  if (first.every((value, index) => value === second[index])) {
    throw inputError('bad-pair', 'Both legs are the same signal; name the other leg of the pair.');
  }
}
