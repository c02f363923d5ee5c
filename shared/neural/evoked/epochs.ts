// The stretches of a recording around its stimuli.
import {
  spansOverlapping,
  unbrokenRuns,
  type Recording,
  type RecordingInfo,
  type SampleRun,
} from '../../formats/recording';
import { WINDOW_SAMPLES } from '../cht';
import { badSpans } from './marks';

export interface EpochShape {
  rateHz: number;
  /** The stimulus is the sample after these. */
  samplesBefore: number;
  sampleCount: number;
}

export interface Epoch {
  firstSample: number;
  /** The unbroken stretch that holds it. */
  run: SampleRun;
}

/** Marks that gave no epoch, by cause. */
export type LeftOut = Record<'edge' | 'gap' | 'bad' | 'repeated' | 'rejected', number>;

/** `timesS` is in order. A stimulus goes to its nearest sample. */
export function placeEpochs(
  info: RecordingInfo,
  timesS: readonly number[],
  { rateHz, samplesBefore, sampleCount }: EpochShape,
): { epochs: Epoch[]; leftOut: LeftOut } {
  const runs = unbrokenRuns(info, rateHz);
  const bad = badSpans(info.annotations);
  const leftOut = { edge: 0, gap: 0, bad: 0, repeated: 0, rejected: 0 };
  const epochs: Epoch[] = [];
  let [runIndex, previous] = [0, NaN];
  for (const timeS of timesS) {
    const firstSample = Math.round(timeS * rateHz) - samplesBefore;
    const end = firstSample + sampleCount;
    while (runIndex + 1 < runs.length && runs[runIndex + 1].firstSample <= firstSample) runIndex++;
    const run = runs[runIndex];
    const span = { startS: firstSample / rateHz, endS: end / rateHz };
    if (firstSample === previous) leftOut.repeated++;
    else if (firstSample < 0 || end > Math.round(info.durationS * rateHz)) leftOut.edge++;
    else if (firstSample < run.firstSample || end > run.firstSample + run.sampleCount)
      leftOut.gap++;
    else if (spansOverlapping(bad, span).length > 0) leftOut.bad++;
    else epochs.push({ firstSample, run });
    previous = firstSample;
  }
  return { epochs, leftOut };
}

/**
 * The windows that an epoch touches, on the grid that a chip would keep through the whole run, and
 * the one before them, which a learned decoder looks back at. The epoch starts at `offset`.
 */
export function readWindows(
  recording: Recording,
  channels: readonly number[],
  { firstSample, run }: Epoch,
  sampleCount: number,
): { windows: Float64Array[]; offset: number } {
  const firstWindow = Math.max(0, Math.floor((firstSample - run.firstSample) / WINDOW_SAMPLES) - 1);
  const start = run.firstSample + firstWindow * WINDOW_SAMPLES;
  const offset = firstSample - start;
  const length = Math.ceil((offset + sampleCount) / WINDOW_SAMPLES) * WINDOW_SAMPLES;
  const stored = Math.min(length, run.firstSample + run.sampleCount - start);
  const windows = recording.read(channels, start, stored).map((samples) => {
    if (stored === length) return samples;
    // The run ends inside its last window, which is completed with the last sample.
    const whole = new Float64Array(length).fill(samples[stored - 1]);
    whole.set(samples);
    return whole;
  });
  return { windows, offset };
}
