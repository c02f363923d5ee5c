import { inputError } from '../errors';
import type { Recording, RecordingChannel } from '../formats/recording';
import { count, quote } from '../text/phrases';
import { findScaling, type ChannelScaling } from './scaling';
import { selectChannels } from './selectChannels';
import { WindowedSignal } from './windowedSignal';

export interface SignalRequest {
  /** As typed; see `selectChannels`. */
  channels: string | undefined;
  chipChannels: number;
  windowSamples: number;
  sampleBits: number;
  /** In place of choosing channels and finding their scaling. */
  given?: { fileChannel: number; mean: number; codesPerUnit: number }[];
}

export interface ScaledChannel extends RecordingChannel {
  /** Its position in the file, from 0. */
  fileChannel: number;
  scaling: ChannelScaling;
}

export interface PreparedSignal {
  signal: WindowedSignal;
  channels: ScaledChannel[];
  warnings: string[];
}

/** The steps that all scoring shares: choose channels, cut windows, and scale to an ADC's range. */
export function prepareSignal(
  recording: Recording,
  request: SignalRequest,
  onProgress?: (fraction: number) => void,
): PreparedSignal {
  const { info } = recording;
  const { given } = request;
  const selection = given
    ? { channels: given.map(({ fileChannel }) => fileChannel), warnings: [] }
    : selectChannels(info.channels, request.channels, request.chipChannels);
  const signal = new WindowedSignal(recording, selection.channels, request.windowSamples);
  if (signal.trainingWindows === 0) {
    throw inputError(
      'too-short',
      `it has ${count(signal.windowCount, 'whole window')} of ${request.windowSamples} samples; choose a recording with two or more.`,
    );
  }
  const scaling =
    given?.map(({ mean, codesPerUnit }) => ({ mean, codesPerUnit, isFlat: codesPerUnit === 0 })) ??
    findScaling(signal, request.sampleBits, onProgress);
  const channels = selection.channels.map((fileChannel, index) => ({
    ...info.channels[fileChannel],
    fileChannel,
    scaling: scaling[index],
  }));
  const warnings = [...info.warnings, ...selection.warnings, ...channelWarnings(channels)];
  if (info.gaps.length > 0) {
    warnings.push(`The file has ${count(info.gaps.length, 'gap')}; no window reaches across one.`);
  }
  return { signal, channels, warnings };
}

function channelWarnings(channels: readonly ScaledChannel[]): string[] {
  const warnings: string[] = [];
  const flat = channels.filter(({ scaling }) => scaling.isFlat);
  if (flat.length > 0) {
    const names = flat.map(({ name }) => quote(name)).join(', ');
    warnings.push(`Nothing can be learned from a flat training half: ${names}.`);
  }
  const clipped = channels.flatMap(({ name, scaling: { clippedSamples, isFlat } }) =>
    clippedSamples && !isFlat ? [`${quote(name)} (${count(clippedSamples, 'sample')})`] : [],
  );
  if (clipped.length > 0) {
    warnings.push(
      `Samples pile up at the highest or lowest value, as in a clipped recording, and are scored as they are: ${clipped.join(', ')}.`,
    );
  }
  const decoded = channels.filter(({ isReconstruction }) => isReconstruction).length;
  if (decoded > 0) {
    warnings.push(
      `${count(decoded, 'channel')} of this file went through compression already, which flatters what is learned and the SNR; use raw signals to judge them.`,
    );
  }
  return warnings;
}
