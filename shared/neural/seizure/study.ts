// A patient's recordings as labelled windows.
import { inputError } from '../../errors';
import type { Recording, Span } from '../../formats/recording';
import { sum } from '../../math/arrays';
import type { Random } from '../../math/random';
import { WINDOW_SAMPLES } from '../cht';
import { WindowedSignal, type SignalWindow } from '../windowedSignal';
import type { Electrode } from './detector';
import type { Located } from './electrodes';

export interface StudyFile {
  name: string;
  durationS: number;
  /** In order, and without overlap. */
  seizures: Span[];
  /** By electrode. */
  located: Located[];
  withRecording<Result>(use: (recording: Recording) => Result): Result;
}

export interface Study {
  files: StudyFile[];
  electrodes: Electrode[];
  sampleRateHz: number;
}

export interface LabelledFile extends StudyFile {
  /** By window: 1 where its middle lies in a seizure. */
  labels: Uint8Array;
  windowS: number;
  sequence: number;
}

export function signalOf(recording: Recording, located: readonly Located[]): WindowedSignal {
  return new WindowedSignal(
    recording,
    located.map(({ fileChannel }) => fileChannel),
  );
}

/** In the electrodes' units. */
export function* windowsOf(
  recording: Recording,
  located: readonly Located[],
): Generator<SignalWindow> {
  const converted = located.flatMap(({ factor }, electrode) =>
    factor === 1 ? [] : [{ factor, electrode }],
  );
  for (const window of signalOf(recording, located).windows()) {
    for (const { factor, electrode } of converted) {
      window.channels[electrode] = window.channels[electrode].map((value) => value * factor);
    }
    yield window;
  }
}

/**
 * As in the paper, every sequence holds a seizure: a file without one joins the file before it.
 * `shuffle` deals the labels out at random, which leaves nothing to learn.
 */
export function labelWindows(files: readonly StudyFile[], shuffle?: Random): LabelledFile[] {
  let sequenceCount = 0;
  const labelled = files.map((file) => {
    const { labels, windowS } = file.withRecording((recording) =>
      labelsOf(signalOf(recording, file.located), file.seizures),
    );
    if (labels.includes(1)) sequenceCount++;
    return { ...file, labels, windowS, sequence: Math.max(0, sequenceCount - 1) };
  });
  if (sequenceCount < 2) {
    throw inputError(
      'too-few-sequences',
      sequenceCount === 0
        ? 'No seizure is as long as half a window of 64 samples; check the labels.'
        : `Only ${labelled.find(({ labels }) => labels.includes(1))!.name} holds a seizure, ` +
            `so none would be left to train on while it is tested; ` +
            `add a recording with another, or cut this one in two.`,
    );
  }
  const sequencesWithRest = (): number =>
    new Set(labelled.filter(({ labels }) => labels.includes(0)).map(({ sequence }) => sequence))
      .size;
  if (sequencesWithRest() < 2) {
    // Clips that are all seizure or all rest: each sequence gets its share of the second kind.
    labelled
      .filter(({ labels }) => !labels.includes(1))
      .forEach((file, index) => (file.sequence = index % sequenceCount));
  }
  if (sequencesWithRest() < 2) {
    throw inputError(
      'too-few-sequences',
      'Fewer than two recordings hold any time without a seizure; add some, or check the labels.',
    );
  }
  if (shuffle) shuffleLabels(labelled, shuffle);
  return labelled;
}

export function windowCounts(files: readonly LabelledFile[]): [number, number] {
  const positives = sum(files.map(({ labels }) => sum(labels)));
  return [sum(files.map(({ labels }) => labels.length)) - positives, positives];
}

function labelsOf(
  signal: WindowedSignal,
  seizures: readonly Span[],
): { labels: Uint8Array; windowS: number } {
  const labels = new Uint8Array(signal.windowCount);
  for (const { firstSample, firstWindow, endWindow } of signal.runs) {
    const windowAt = (timeS: number): number =>
      Math.min(
        endWindow,
        firstWindow +
          Math.max(0, Math.ceil((timeS * signal.rateHz - firstSample) / WINDOW_SAMPLES - 0.5)),
      );
    for (const { startS, endS } of seizures) labels.fill(1, windowAt(startS), windowAt(endS));
  }
  return { labels, windowS: WINDOW_SAMPLES / signal.rateHz };
}

/** Selection sampling (Knuth, "The Art of Computer Programming", 3.4.2), which keeps the counts. */
function shuffleLabels(files: readonly LabelledFile[], random: Random): void {
  const left = windowCounts(files);
  for (const { labels } of files) {
    for (let at = 0; at < labels.length; at++) {
      labels[at] = random.uniform(0, left[0] + left[1]) < left[1] ? 1 : 0;
      left[labels[at]]--;
    }
  }
}
