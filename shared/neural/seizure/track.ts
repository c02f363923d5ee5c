import type { Recording } from '../../formats/recording';
import { WINDOW_SAMPLES } from '../cht';
import { ScoreSmoother, type ScoreTrack } from './alarms';
import { sampleScorer } from './detector';
import type { Located } from './electrodes';
import type { Fit } from './fit';
import { signalOf, windowsOf } from './study';

/** Scores a recording with several classifiers in one reading. `chosen` counts in `located`. */
export function scoreRecording(
  recording: Recording,
  located: readonly Located[],
  classifiers: readonly Pick<Fit, 'chosen' | 'channels' | 'trees'>[],
  smoothingS: number,
  onWindow: (index: number) => void,
): ScoreTrack[] {
  const { windowCount, rateHz } = signalOf(recording, located);
  const endsS = new Float64Array(windowCount);
  const runs = classifiers.map((classifier) => ({
    chosen: classifier.chosen,
    score: sampleScorer(classifier),
    smoother: new ScoreSmoother(smoothingS, WINDOW_SAMPLES / rateHz),
    track: {
      scores: new Float32Array(windowCount),
      smoothed: new Float32Array(windowCount),
      endsS,
    },
  }));
  for (const { index, firstSample, afterBreak, channels } of windowsOf(recording, located)) {
    endsS[index] = (firstSample + WINDOW_SAMPLES) / rateHz;
    for (const { chosen, score, smoother, track } of runs) {
      track.scores[index] = score(chosen.map((electrode) => channels[electrode]));
      track.smoothed[index] = smoother.add(track.scores[index], afterBreak);
    }
    onWindow(index);
  }
  return runs.map(({ track }) => track);
}
