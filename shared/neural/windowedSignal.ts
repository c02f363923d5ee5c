import { unbrokenRuns, type Recording } from '../formats/recording';
import { WINDOW_SAMPLES } from './cht';

const WINDOWS_PER_PIECE = 256;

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
  private readonly runs: { firstSample: number; firstWindow: number; endWindow: number }[];

  constructor(
    private readonly recording: Recording,
    readonly channels: readonly number[],
  ) {
    this.rateHz = recording.info.channels[channels[0]].rateHz;
    let windowCount = 0;
    this.runs = unbrokenRuns(recording.info, this.rateHz).map(({ firstSample, sampleCount }) => ({
      firstSample,
      firstWindow: windowCount,
      endWindow: (windowCount += Math.floor(sampleCount / WINDOW_SAMPLES)),
    }));
    this.windowCount = windowCount;
  }

  /** The first half of the windows, rounded down, trains; the rest tests. */
  get trainingWindows(): number {
    return Math.floor(this.windowCount / 2);
  }

  /** Reads in pieces, so memory does not grow with the recording. */
  *windows(end = this.windowCount): Generator<SignalWindow, undefined> {
    for (const run of this.runs) {
      const runEnd = Math.min(end, run.endWindow);
      for (let first = run.firstWindow; first < runEnd; first += WINDOWS_PER_PIECE) {
        const length = Math.min(WINDOWS_PER_PIECE, runEnd - first);
        const pieceStart = run.firstSample + (first - run.firstWindow) * WINDOW_SAMPLES;
        const piece = this.recording.read(this.channels, pieceStart, length * WINDOW_SAMPLES);
        for (let offset = 0; offset < length; offset++) {
          const start = offset * WINDOW_SAMPLES;
          yield {
            index: first + offset,
            firstSample: pieceStart + start,
            afterBreak: first + offset === run.firstWindow,
            channels: piece.map((samples) => samples.subarray(start, start + WINDOW_SAMPLES)),
          };
        }
      }
    }
  }
}
