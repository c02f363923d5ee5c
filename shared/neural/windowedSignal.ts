import { unbrokenRuns, type Recording } from '../formats/recording';
import { WINDOW_SAMPLES } from './cht';

const SAMPLES_PER_PIECE = 2 ** 13;

/** A window, or several in a row that are described by the first. */
export interface SignalWindow {
  index: number;
  /** Its place on the file's time axis. */
  firstSample: number;
  /** It is the first window, or the first after a gap in the file. */
  afterBreak: boolean;
  channels: Float64Array[];
}

/** Some channels of a recording, cut into whole windows. No window reaches across a gap. */
export class WindowedSignal {
  readonly rateHz: number;
  readonly windowCount: number;
  readonly runs: { firstSample: number; firstWindow: number; endWindow: number }[];

  constructor(
    private readonly recording: Recording,
    readonly channels: readonly number[],
    readonly windowSamples = WINDOW_SAMPLES,
  ) {
    this.rateHz = recording.info.channels[channels[0]].rateHz;
    let windowCount = 0;
    this.runs = unbrokenRuns(recording.info, this.rateHz).map(({ firstSample, sampleCount }) => ({
      firstSample,
      firstWindow: windowCount,
      endWindow: (windowCount += Math.floor(sampleCount / windowSamples)),
    }));
    this.windowCount = windowCount;
  }

  /** The first half of the windows, rounded down, trains; the rest tests. */
  get trainingWindows(): number {
    return Math.floor(this.windowCount / 2);
  }

  /** Several windows at a time, so memory does not grow with the recording. */
  *pieces(start: number, end: number): Generator<SignalWindow, undefined> {
    const { windowSamples } = this;
    const windowsPerPiece = Math.ceil(SAMPLES_PER_PIECE / windowSamples);
    for (const run of this.runs) {
      const runEnd = Math.min(end, run.endWindow);
      for (let index = Math.max(start, run.firstWindow); index < runEnd; index += windowsPerPiece) {
        const sampleCount = Math.min(windowsPerPiece, runEnd - index) * windowSamples;
        const firstSample = run.firstSample + (index - run.firstWindow) * windowSamples;
        const channels = this.recording.read(this.channels, firstSample, sampleCount);
        yield { index, firstSample, afterBreak: index === run.firstWindow, channels };
      }
    }
  }

  *windows(end = this.windowCount): Generator<SignalWindow, undefined> {
    const { windowSamples } = this;
    for (const { index, firstSample, afterBreak, channels } of this.pieces(0, end)) {
      for (let start = 0; start < channels[0].length; start += windowSamples) {
        yield {
          index: index + start / windowSamples,
          firstSample: firstSample + start,
          afterBreak: afterBreak && start === 0,
          channels: channels.map((samples) => samples.subarray(start, start + windowSamples)),
        };
      }
    }
  }
}
