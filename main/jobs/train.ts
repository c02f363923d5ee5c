import { withPlace } from '@shared/errors';
import { SAMPLE_BITS, WINDOW_SAMPLES } from '@shared/neural/cht';
import { learnChannels, type LearnedChannel } from '@shared/neural/learn';
import { prepareSignal, type ScaledChannel } from '@shared/neural/prepare';
import { withRecording } from '../files/recordings';

export interface TrainingRequest {
  path: string;
  channels: string | undefined;
  chipChannels: number;
  withAutocovariance: boolean;
}

export type TrainedChannel = LearnedChannel & ScaledChannel;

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
      const format = { windowSamples: WINDOW_SAMPLES, sampleBits: SAMPLE_BITS };
      const {
        signal,
        channels: scaled,
        warnings,
      } = prepareSignal(recording, { ...request, ...format }, (fraction) =>
        onProgress(0.3 * fraction),
      );
      const { windowCount, trainingWindows } = signal;
      const scaling = scaled.map((channel) => channel.scaling);
      const learned = learnChannels(signal, scaling, {
        withAutocovariance: request.withAutocovariance,
        onProgress: (fraction) => onProgress(0.3 + 0.7 * fraction),
      });
      const channels = scaled.map((channel, index) => ({ ...channel, ...learned[index] }));
      return {
        channels,
        windowCount,
        trainingWindows,
        simulated: recording.info.simulated,
        warnings,
      };
    }),
  );
}
