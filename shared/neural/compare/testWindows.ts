import { indices } from '../../math/arrays';
import type { WindowedSignal } from '../windowedSignal';

/** Samples of all channels that a slow decoder scores unless told otherwise. */
const SAMPLE_BUDGET = 2 ** 18;

/** Windows in a row, in the file's units. */
export interface TestPiece {
  channels: Float64Array[];
  /** It goes on from the piece before. */
  follows: boolean;
  /** Its first window is there only for a decoder that looks back, and is not scored. */
  hasLeadIn: boolean;
}

export function budgetWindows({ channels, windowSamples }: WindowedSignal): number {
  return Math.max(1, Math.floor(SAMPLE_BUDGET / (channels.length * windowSamples)));
}

/** The test half, or `wanted` windows spread evenly over it. */
export function* testPieces(signal: WindowedSignal, wanted: number): Generator<TestPiece> {
  const { trainingWindows, windowCount } = signal;
  const total = windowCount - trainingWindows;
  const stretches =
    wanted >= total
      ? [[trainingWindows, windowCount]]
      : indices(wanted)
          .map((step) => trainingWindows + Math.floor(((step + 0.5) * total) / wanted))
          .map((window) => [window, window + 1]);
  for (const [start, end] of stretches) {
    for (const { index, afterBreak, channels } of signal.pieces(start - 1, end)) {
      yield { channels, follows: !afterBreak && index >= start, hasLeadIn: index < start };
    }
  }
}
