import { unbrokenRuns, type Recording } from '../formats/recording';
import { WINDOW_SAMPLES } from './cht';

const SAMPLES_PER_PIECE = 2 ** 14;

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

  /** Reads in pieces, so memory does not grow with the recording. */
  *windows(end = this.windowCount): Generator<SignalWindow, undefined> {
    const { windowSamples } = this;
    const windowsPerPiece = Math.ceil(SAMPLES_PER_PIECE / windowSamples);
    for (const run of this.runs) {
      const runEnd = Math.min(end, run.endWindow);
      for (let first = run.firstWindow; first < runEnd; first += windowsPerPiece) {
        const length = Math.min(windowsPerPiece, runEnd - first);
        const pieceStart = run.firstSample + (first - run.firstWindow) * windowSamples;
        const piece = this.recording.read(this.channels, pieceStart, length * windowSamples);
        for (let offset = 0; offset < length; offset++) {
          const start = offset * windowSamples;
          yield {
            index: first + offset,
            firstSample: pieceStart + start,
            afterBreak: first + offset === run.firstWindow,
            channels: piece.map((samples) => samples.subarray(start, start + windowSamples)),
          };
        }
      }
    }
  }
}
