// Averages a recording around its stimuli, one epoch at a time.
import { inputError } from '../../errors';
import type { Recording } from '../../formats/recording';
import { extent, sum } from '../../math/arrays';
import { count, quote } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import { SAMPLE_BITS } from '../cht';
import type { LearnedDecoder } from '../decoders';
import { learnChannels } from '../learn';
import { findScaling, type ChannelScaling } from '../scaling';
import { selectChannels } from '../selectChannels';
import { WindowedSignal } from '../windowedSignal';
import { placeEpochs, readWindows, type EpochShape, type LeftOut } from './epochs';
import { stimulusTimes } from './marks';
import { roundTrip, type RoundTrip } from './roundTrip';

/** 13 s at 20 kS/s. */
const LONGEST_EPOCH_SAMPLES = 2 ** 18;

export interface Compression {
  /** The LUT of each chip channel. */
  rows: number[][] | 'learned';
  decoder: 'linear' | 'learned';
  /** Without it, a learned decoder is learned from the first half of the recording. */
  learned?: LearnedDecoder;
}

export interface AverageRequest {
  channels: string | undefined;
  chipChannels: number;
  marks: string[];
  beforeS: number;
  afterS: number;
  subtractsBaseline: boolean;
  /** Peak to peak within an epoch, in the channels' own unit. */
  rejectAbove: number | undefined;
  /** What raw channels are also put through. */
  compression: Compression | undefined;
}

export interface Wave {
  mean: Float64Array;
  /** NaN for a single epoch. */
  standardError: Float64Array;
  epochCount: number;
}

export interface ChannelAverage {
  name: string;
  unit: string;
  isFlat: boolean;
  raw?: Wave;
  reconstructed?: Wave;
  /** Where the reconstruction was made here. */
  rows?: number[];
}

export interface Averages extends EpochShape {
  channels: ChannelAverage[];
  markTexts: string[];
  epochCount: number;
  leftOut: LeftOut;
  warnings: string[];
}

export function averageEpochs(
  recording: Recording,
  request: AverageRequest,
  onProgress: (fraction: number) => void,
): Averages {
  const { info } = recording;
  const selection = selectChannels(info.channels, request.channels, request.chipChannels);
  const signal = new WindowedSignal(recording, selection.channels);
  const shape = shapeOf(request, signal, info.durationS);
  const { texts, timesS } = stimulusTimes(info.annotations, request.marks);
  const { epochs, leftOut } = placeEpochs(info, timesS, shape);
  if (epochs.length === 0) throw noEpochs(leftOut);

  const scaling = findScaling(signal, SAMPLE_BITS, (fraction) => onProgress(0.3 * fraction));
  const trips = request.compression && planTrips(signal, scaling, request.compression, onProgress);
  const baselineSamples = request.subtractsBaseline ? shape.samplesBefore : 0;
  const lanes = selection.channels.map((fileChannel, index) => {
    const channel = info.channels[fileChannel];
    const newMean = (): RunningMean => new RunningMean(shape.sampleCount, baselineSamples);
    const trip = channel.isReconstruction ? undefined : trips?.[index];
    return { channel, stored: newMean(), decoded: trip && { ...trip, mean: newMean() } };
  });
  let [overlapping, previousEnd] = [0, 0];
  epochs.forEach((epoch, index) => {
    onProgress(0.5 + (0.5 * index) / epochs.length);
    const { windows, offset } = readWindows(recording, signal.channels, epoch, shape.sampleCount);
    const cut = (samples: Float64Array): Float64Array =>
      samples.subarray(offset, offset + shape.sampleCount);
    const { rejectAbove } = request;
    if (rejectAbove && windows.some((samples) => peakToPeak(cut(samples)) > rejectAbove)) {
      leftOut.rejected++;
      return;
    }
    if (epoch.firstSample < previousEnd) overlapping++;
    previousEnd = epoch.firstSample + shape.sampleCount;
    lanes.forEach(({ stored, decoded }, lane) => {
      stored.add(cut(windows[lane]));
      decoded?.mean.add(cut(decoded.through(windows[lane])));
    });
  });
  const epochCount = epochs.length - leftOut.rejected;
  if (epochCount === 0) throw noEpochs(leftOut);

  const channels = lanes.map(({ channel, stored, decoded }): ChannelAverage => {
    const { name, unit, isReconstruction } = channel;
    const waves = isReconstruction
      ? { reconstructed: stored.result() }
      : { raw: stored.result(), reconstructed: decoded?.mean.result(), rows: decoded?.rows };
    return { name, unit: unit === 'uV' ? 'µV' : unit, isFlat: stored.isFlat, ...waves };
  });
  const namesOf = (isMeant: (lane: number) => unknown): string =>
    channels.flatMap(({ name }, lane) => (isMeant(lane) ? [quote(name)] : [])).join(', ');
  const flat = namesOf((lane) => channels[lane].isFlat);
  const clipped = namesOf((lane) => scaling[lane].clippedSamples && !channels[lane].isFlat);
  const { decoder, learned } = request.compression ?? {};
  const learnedHz = decoder === 'learned' && learned?.sampleRateHz;
  const warnings = [
    ...info.warnings,
    ...selection.warnings,
    epochCount < timesS.length &&
      `Left out ${sum(Object.values(leftOut))} of ${count(timesS.length, 'mark')}: ${causesOf(leftOut)}.`,
    overlapping > 0 &&
      `The epoch before overlaps ${count(overlapping, 'epoch')}, so the average holds the responses to neighbouring stimuli too; shorten the epoch.`,
    learnedHz &&
      Math.abs(learnedHz / shape.rateHz - 1) > 0.01 &&
      `The decoder was learned at ${formatQuantity(learnedHz, 'S/s')}, another rate than this signal's, so it may suit it less well.`,
    flat && `Flat in every epoch, so not measured: ${flat}.`,
    clipped &&
      `Samples pile up at the highest or lowest value, so a peak may be clipped: ${clipped}.`,
  ].filter((warning): warning is string => Boolean(warning));
  return { ...shape, channels, markTexts: texts, epochCount, leftOut, warnings };
}

function shapeOf(
  { beforeS, afterS }: AverageRequest,
  { rateHz, trainingWindows }: WindowedSignal,
  durationS: number,
): EpochShape {
  const [samplesBefore, samplesAfter] = [beforeS, afterS].map((s) => Math.round(s * rateHz));
  const sampleCount = samplesBefore + 1 + samplesAfter;
  const time = (samples: number): string => formatQuantity(samples / rateHz, 's');
  if (samplesAfter < 1 || (beforeS > 0 && samplesBefore < 1)) {
    throw inputError(
      'bad-parameter',
      `its samples are ${time(1)} apart; make the times before and after at least that long.`,
    );
  }
  if (trainingWindows === 0 || sampleCount > Math.round(durationS * rateHz)) {
    throw inputError(
      'too-short',
      `it lasts ${formatQuantity(durationS, 's')}; choose a recording longer than an epoch and than two windows.`,
    );
  }
  if (sampleCount > LONGEST_EPOCH_SAMPLES) {
    throw inputError(
      'out-of-range',
      `an epoch at its rate can last ${time(LONGEST_EPOCH_SAMPLES)}; shorten the times before and after.`,
    );
  }
  return { rateHz, samplesBefore, sampleCount };
}

function planTrips(
  signal: WindowedSignal,
  scaling: ChannelScaling[],
  { rows, decoder, learned }: Compression,
  onProgress: (fraction: number) => void,
): { rows: number[]; through: RoundTrip }[] {
  const withAutocovariance = decoder === 'learned' && !learned;
  const lessons =
    rows === 'learned' || withAutocovariance
      ? learnChannels(signal, scaling, {
          withAutocovariance,
          onProgress: (fraction) => onProgress(0.3 + 0.2 * fraction),
        })
      : [];
  return scaling.map((scale, channel) => {
    const lut = rows === 'learned' ? lessons[channel].rows : rows[channel];
    const lags = learned ? learned.autocovariance.at(channel) : lessons.at(channel)?.autocovariance;
    const own =
      decoder === 'learned'
        ? { trainedOn: '', sampleRateHz: signal.rateHz, autocovariance: [lags ?? []] }
        : undefined;
    return { rows: lut, through: roundTrip(scale, lut, own) };
  });
}

function peakToPeak(samples: Float64Array): number {
  const [low, high] = extent(samples)!;
  return high - low;
}

const CAUSES: Record<keyof LeftOut, string> = {
  edge: 'too near the start or end',
  gap: 'too near a gap',
  bad: 'in a stretch marked BAD',
  repeated: 'at the same sample as another',
  rejected: 'over the rejection level',
};

function causesOf(leftOut: LeftOut): string {
  return Object.entries(leftOut)
    .flatMap(([cause, marks]) => (marks > 0 ? [`${marks} ${CAUSES[cause as keyof LeftOut]}`] : []))
    .join(', ');
}

function noEpochs(leftOut: LeftOut): Error {
  const advice = leftOut.rejected > 0 ? 'raise that level' : 'shorten the times before and after';
  return inputError('no-epochs', `no mark is left to average (${causesOf(leftOut)}); ${advice}.`);
}

/** Welford's method, sample by sample. */
class RunningMean {
  isFlat = true;
  private epochCount = 0;
  private readonly mean: Float64Array;
  private readonly squares: Float64Array;

  constructor(
    sampleCount: number,
    private readonly baselineSamples: number,
  ) {
    this.mean = new Float64Array(sampleCount);
    this.squares = new Float64Array(sampleCount);
  }

  add(epoch: Float64Array): void {
    const { mean, squares, baselineSamples } = this;
    let baseline = 0;
    for (let at = 0; at < baselineSamples; at++) baseline += epoch[at];
    baseline /= baselineSamples || 1;
    const weight = 1 / ++this.epochCount;
    this.isFlat &&= peakToPeak(epoch) === 0;
    for (let at = 0; at < mean.length; at++) {
      const value = epoch[at] - baseline;
      const step = value - mean[at];
      mean[at] += step * weight;
      squares[at] += step * (value - mean[at]);
    }
  }

  result(): Wave {
    const { mean, epochCount } = this;
    const divisor = epochCount * (epochCount - 1);
    const standardError = this.squares.map((total) => Math.sqrt(total / divisor));
    return { mean, standardError, epochCount };
  }
}
