// Leave one sequence out. A fold's scaling, selection, trees and threshold never see its sequence.
import { indices, sum } from '../../math/arrays';
import type { Random } from '../../math/random';
import {
  alarmsOf,
  judgeAlarms,
  ThresholdTally,
  type AlarmTiming,
  type ScoreTrack,
  type Verdict,
} from './alarms';
import { fitClassifier, type Fit } from './fit';
import { labelWindows, windowCounts, type LabelledFile, type Study } from './study';
import { scoreRecording } from './track';
import { gatherTrainingSet } from './trainingSet';

export interface TrainingPlan extends AlarmTiming {
  chipChannels: number;
  shuffle?: Random;
  /** In place of the usual limit. */
  mostSamples?: number;
}

/** A file as the fold that never saw it scores it. */
export interface TestedFile extends LabelledFile, Verdict {
  track: ScoreTrack;
  threshold: number;
  alarmsS: number[];
}

export interface Validation {
  files: TestedFile[];
  /** Of the held-out scores. */
  tally: ThresholdTally;
  /** Trained on every sequence. */
  final: Fit & { threshold: number };
  strides: [number, number];
}

export function validate(
  study: Study,
  plan: TrainingPlan,
  onProgress: (fraction: number) => void,
): Validation {
  const files = labelWindows(study.files, plan.shuffle);
  const sequenceCount = 1 + Math.max(...files.map(({ sequence }) => sequence));
  const { parts, strides } = gatherTrainingSet(
    files,
    (done) => onProgress(0.1 * done),
    plan.mostSamples,
  );
  // The last fold leaves nothing out.
  const folds = indices(sequenceCount + 1).map((left) => ({
    fit: fitClassifier(
      { parts: parts.filter(({ sequence }) => sequence !== left), strides },
      study.electrodes,
      plan.chipChannels,
      (done) => onProgress(0.1 + (0.65 * (left + done)) / (sequenceCount + 1)),
    ),
    trainingTally: new ThresholdTally(),
  }));

  const tally = new ThresholdTally();
  const windowCount = sum(windowCounts(files));
  let scored = 0;
  const heldOut = files.map((file) => {
    const tracks = file.withRecording((recording) =>
      scoreRecording(
        recording,
        file.located,
        folds.map(({ fit }) => fit),
        plan.smoothingS,
        () => onProgress(0.75 + (0.25 * ++scored) / windowCount),
      ),
    );
    tracks.forEach((track, fold) =>
      (fold === file.sequence ? tally : folds[fold].trainingTally).add(track, file.seizures, plan),
    );
    return tracks[file.sequence];
  });
  const thresholds = folds.map(({ trainingTally }) => trainingTally.bestThreshold());
  return {
    files: files.map((file, index) => {
      const [track, threshold] = [heldOut[index], thresholds[file.sequence]];
      const alarmsS = alarmsOf(track, { ...plan, threshold });
      return { ...file, track, threshold, alarmsS, ...judgeAlarms(alarmsS, file.seizures, plan) };
    }),
    tally,
    final: { ...folds[sequenceCount].fit, threshold: thresholds[sequenceCount] },
    strides,
  };
}
