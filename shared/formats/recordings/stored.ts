// What each reader of a one-rate format gives, and how that becomes a Recording.
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { count, quote } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import type { Annotation, Recording } from '../recording';
import { MOST_CHANNELS, RATE_RANGE_HZ, type Facts } from './facts';
import type { Samples } from './grid';
import { findMissing, type Missing } from './missing';
import { Timeline, type Skip } from './timeline';

const NAMES_LISTED = 8;
/** The unit of whole numbers whose scale nobody has given. */
export const COUNTS = 'counts';

export interface StoredChannel {
  name: string;
  /** Empty, or `COUNTS`, where the file does not say. */
  unit: string;
  /** The value is `gain * (stored - zero)`. */
  gain?: number;
  zero?: number;
}

export interface StoredRecording {
  format: string;
  /** Absent where the file does not say. */
  rateHz?: number;
  channels: StoredChannel[];
  samples: Samples;
  /** Time for which the file has no rows, in order. */
  skips?: Skip[];
  annotations?: Annotation[];
  warnings?: string[];
}

export function checkChannelCount(channelCount: number): void {
  if (channelCount >= 1 && channelCount <= MOST_CHANNELS) return;
  throw inputError(
    channelCount > MOST_CHANNELS ? 'too-large' : 'no-signals',
    `it has ${count(channelCount, 'channel')}; choose a recording of 1 to ${count(MOST_CHANNELS, 'channel')}.`,
  );
}

/** For formats whose channels have no names. */
export function numberedChannels(channelCount: number, unit: string): StoredChannel[] {
  checkChannelCount(channelCount);
  return indices(channelCount).map((channel) => ({ name: `Channel ${channel + 1}`, unit }));
}

export function hasUnit({ unit }: StoredChannel): boolean {
  return unit !== '' && unit !== COUNTS;
}

/** A stated rate stands over the file's own. None is ever guessed. */
export function rateOf({ format, rateHz: ownHz }: StoredRecording, facts: Facts): number {
  const rateHz = facts.sampleRate ?? ownHz;
  if (rateHz !== undefined && rateHz >= RATE_RANGE_HZ[0] && rateHz <= RATE_RANGE_HZ[1]) {
    return rateHz;
  }
  const cause =
    rateHz === undefined ? 'does not say its sample rate' : `gives a sample rate of ${rateHz}`;
  throw inputError('no-rate', `this ${format} file ${cause}; state it with --sample-rate.`);
}

/** Floating-point samples are read through once here, to find their gaps. */
export function recordingOf(stored: StoredRecording, facts: Facts): Recording {
  const { format, samples, annotations = [] } = stored;
  const rateHz = rateOf(stored, facts);
  if (samples.length === 0) {
    throw inputError('no-signals', 'the file holds no samples; choose a recording that does.');
  }
  const scaled = stored.channels.map((channel) => {
    if (hasUnit(channel)) return channel;
    const unit = facts.unit ?? (facts.scale === undefined ? channel.unit : '');
    return { ...channel, unit, gain: (channel.gain ?? 1) * (facts.scale ?? 1) };
  });
  const missing = findMissing(samples, scaled.length);
  const warnings = [...(stored.warnings ?? []), ...describeMissing(missing, stored)];
  if (stored.rateHz && Math.abs(rateHz / stored.rateHz - 1) > 1e-4) {
    const [own, stated] = [stored.rateHz, rateHz].map((rate) => formatQuantity(rate, 'Hz', 6));
    warnings.push(`The file gives a rate of ${own}, but it is read at ${stated}, as stated.`);
  }
  const stretch = (stored.rateHz ?? rateHz) / rateHz;
  const timeline = new Timeline(samples.length, stored.skips ?? [], rateHz);
  return {
    info: {
      format,
      durationS: timeline.durationS,
      channels: scaled.map(({ name, unit }, channel) => ({
        name,
        rateHz,
        samples: samples.length,
        unit,
        isSignal: !missing.leftOut.includes(channel) && !/^(status|trigger)$/i.test(name),
        isReconstruction: false,
        ...(missing.leftOut.includes(channel) && { isEmpty: true }),
      })),
      annotations: annotations.map(({ onsetS, durationS, text }) => ({
        onsetS: onsetS * stretch,
        durationS: durationS * stretch,
        text,
      })),
      gaps: timeline.gaps(missing.runs),
      simulated: false,
      warnings,
    },
    read(channels, firstSample, sampleCount) {
      const outputs = channels.map(() => new Float64Array(sampleCount).fill(NaN));
      if (channels.length === 0) return outputs;
      for (const part of timeline.storedWithin({ firstSample, sampleCount })) {
        const from = part.firstSample - firstSample;
        const targets = outputs.map((output) => output.subarray(from, from + part.sampleCount));
        samples.fill(channels, part.firstStored, targets);
        targets.forEach((target, index) => toPhysical(target, scaled[channels[index]]));
      }
      return outputs;
    },
  };
}

function toPhysical(values: Float64Array, { gain = 1, zero = 0 }: StoredChannel): void {
  for (let at = 0; at < values.length; at++) {
    values[at] = Number.isFinite(values[at]) ? gain * (values[at] - zero) : NaN;
  }
}

function describeMissing({ counts, leftOut, runs }: Missing, stored: StoredRecording): string[] {
  const list = (channels: number[]): string =>
    channels
      .slice(0, NAMES_LISTED)
      .map((channel) => quote(stored.channels[channel].name))
      .join(', ') +
    (channels.length > NAMES_LISTED ? ` and ${channels.length - NAMES_LISTED} more` : '');
  const isVoid = (channel: number): boolean => counts[channel] === stored.samples.length;
  const [empty, sparse] = [leftOut.filter(isVoid), leftOut.filter((channel) => !isVoid(channel))];
  const broken = indices(counts.length).filter((at) => counts[at] > 0 && !leftOut.includes(at));
  const lost = runs.reduce((sum, { sampleCount }) => sum + sampleCount, 0);
  const where = broken.length + leftOut.length < counts.length ? ` in ${list(broken)}` : '';
  return [
    empty.length > 0 && `Left out for being NaN throughout: ${list(empty)}.`,
    sparse.length > 0 && `Left out for being NaN most of the time: ${list(sparse)}.`,
    runs.length > 0 &&
      `Missing, NaN or infinite values${where} make ${count(runs.length, 'gap')} of ${count(lost, 'sample')} in all, which no analysis uses.`,
  ].filter((warning) => warning !== false);
}
