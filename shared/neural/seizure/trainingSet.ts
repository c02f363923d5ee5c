import { WINDOW_SAMPLES } from '../cht';
import { windowCounts, windowsOf, type LabelledFile } from './study';

/** 512 MiB. A larger study is thinned, so memory does not grow with it. */
const MOST_SAMPLES = 2 ** 27;

export interface Range {
  total: number;
  count: number;
  low: number;
  high: number;
}

/** The windows of one file that models are trained on. */
export interface TrainingPart {
  sequence: number;
  labels: Uint8Array;
  /** By electrode: the windows' samples in a row. */
  samples: Float32Array[];
  /** By electrode, over all of the file's windows. */
  ranges: Range[];
}

export interface TrainingSet {
  parts: TrainingPart[];
  /** By label: one window in this many is kept. */
  strides: [number, number];
}

export function gatherTrainingSet(
  files: readonly LabelledFile[],
  onProgress: (fraction: number) => void,
  mostSamples = MOST_SAMPLES,
): TrainingSet {
  const room = Math.floor(mostSamples / (WINDOW_SAMPLES * files[0].located.length));
  const [negatives, positives] = windowCounts(files);
  const positiveStride = Math.ceil(positives / Math.max(room / 2, room - negatives));
  const strides: [number, number] = [
    Math.ceil(negatives / (room - positives / positiveStride)),
    positiveStride,
  ];
  let done = 0;
  const parts = files.map((file) => {
    // Counted afresh in each file, so that every file with a seizure gives some of it.
    const seen = [0, 0];
    const isKept = file.labels.map((label) => (seen[label]++ % strides[label] === 0 ? 1 : 0));
    const labels = file.labels.filter((_, at) => isKept[at]);
    const samples = file.located.map(() => new Float32Array(labels.length * WINDOW_SAMPLES));
    const ranges = file.located.map(() => ({ total: 0, count: 0, low: Infinity, high: -Infinity }));
    let kept = 0;
    file.withRecording((recording) => {
      for (const { index, channels } of windowsOf(recording, file.located)) {
        channels.forEach((values, electrode) => {
          widen(ranges[electrode], values);
          if (isKept[index]) samples[electrode].set(values, kept * WINDOW_SAMPLES);
        });
        kept += isKept[index];
        onProgress(++done / (negatives + positives));
      }
    });
    return { sequence: file.sequence, labels, samples, ranges };
  });
  return { parts, strides };
}

function widen(range: Range, values: Float64Array): void {
  let { low, high } = range;
  let total = 0;
  for (let at = 0; at < values.length; at++) {
    total += values[at];
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  range.total += total;
  range.count += values.length;
  range.low = low;
  range.high = high;
}
