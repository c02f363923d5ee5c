import { inputError, withPlace } from '@shared/errors';
import type { RecordingChannel } from '@shared/formats/recording';
import { WINDOW_SAMPLES } from '@shared/neural/cht';
import { learnChannels, type LearnedChannel } from '@shared/neural/learn';
import { findScaling, type ChannelScaling } from '@shared/neural/scaling';
import { selectChannels } from '@shared/neural/selectChannels';
import { WindowedSignal } from '@shared/neural/windowedSignal';
import { count, quote } from '@shared/text/phrases';
import { withRecording } from '../files/recordings';

export interface TrainingRequest {
  path: string;
  channels: string | undefined;
  chipChannels: number;
  withAutocovariance: boolean;
}

export interface TrainedChannel extends LearnedChannel, RecordingChannel {
  /** Its position in the file, from 0. */
  fileChannel: number;
  scaling: ChannelScaling;
}

export interface Training {
  channels: TrainedChannel[];
  windowCount: number;
  trainingWindows: number;
  simulated: boolean;
  warnings: string[];
}

/** Scales a recording's channels, and learns from the first half of their windows. */
export function train(request: TrainingRequest, onProgress: (fraction: number) => void): Training {
  return withRecording(request.path, (recording) =>
    withPlace(request.path, () => {
      const { info } = recording;
      const selection = selectChannels(info.channels, request.channels, request.chipChannels);
      const signal = new WindowedSignal(recording, selection.channels);
      const { windowCount, trainingWindows } = signal;
      if (trainingWindows === 0) {
        throw inputError(
          'too-short',
          `it has ${count(windowCount, 'whole window')} of ${WINDOW_SAMPLES} samples; choose a recording with two or more.`,
        );
      }
      const scaling = findScaling(signal, (fraction) => onProgress(0.3 * fraction));
      const learned = learnChannels(signal, scaling, {
        withAutocovariance: request.withAutocovariance,
        onProgress: (fraction) => onProgress(0.3 + 0.7 * fraction),
      });
      const channels = selection.channels.map((fileChannel, index) => ({
        ...info.channels[fileChannel],
        ...learned[index],
        fileChannel,
        scaling: scaling[index],
      }));
      const warnings = [...info.warnings, ...selection.warnings];
      const flat = channels.filter(({ energy }) => energy.every((share) => share === 0));
      if (flat.length > 0) {
        const names = flat.map(({ name }) => quote(name)).join(', ');
        warnings.push(`Nothing can be learned from a flat training half: ${names}.`);
      }
      const decoded = channels.filter(({ isReconstruction }) => isReconstruction).length;
      if (decoded > 0) {
        warnings.push(
          `${count(decoded, 'channel')} of this file went through compression already, which flatters the rows and the SNR; record in raw mode to judge them.`,
        );
      }
      if (info.gaps.length > 0) {
        warnings.push(
          `The file has ${count(info.gaps.length, 'gap')}; no window reaches across one.`,
        );
      }
      return { channels, windowCount, trainingWindows, simulated: info.simulated, warnings };
    }),
  );
}
