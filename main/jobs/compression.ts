import { inputError, withPlace } from '@shared/errors';
import type { Input } from '@shared/neural/compare/costs';
import { channelProblem, isSparse, type Scheme } from '@shared/neural/compare/scheme';
import { scoreEntries, type Entry, type Score } from '@shared/neural/compare/score';
import { budgetWindows, testPieces, type TestPiece } from '@shared/neural/compare/testWindows';
import { trainSchemes, type SchemeTraining } from '@shared/neural/compare/training';
import { prepareSignal } from '@shared/neural/prepare';
import type { WindowedSignal } from '@shared/neural/windowedSignal';
import { withRecording } from '../files/recordings';

/** Samples of all channels in the windows that a comparison holds in memory. */
const LARGEST_SAMPLE = 2 ** 22;

type OnProgress = (fraction: number) => void;

export interface SourceRequest {
  path: string;
  channels: string | undefined;
  chipChannels: number;
  /** Infinity for all. By default all for a fast decoder, and a sample for a slow one. */
  testWindows: number | undefined;
}

export interface Source extends Input {
  channelNames: string[];
  trainingWindows: number;
  testWindows: number;
  scoredWindows: number;
  simulated: boolean;
  warnings: string[];
}

export interface Sample {
  training: SchemeTraining;
  pieces: TestPiece[];
  windowCount: number;
}

/** One scheme and its optimal encoder. The test half streams through, so it may be any length. */
export function evaluateScheme(
  { scheme, ...request }: SourceRequest & { scheme: Scheme },
  onProgress: OnProgress,
): { source: Source; score: Score; optimal: Score } {
  const share = isSparse(scheme.decoder) ? 0.05 : 0.25;
  return withSignal(request, [scheme], stage(onProgress, 0, share), (signal, source, train) => {
    const problem = channelProblem(scheme, source.channelCount);
    if (problem) throw inputError('bad-scheme', problem);
    const training = train(stage(onProgress, share, 2 * share));
    const report = stage(onProgress, 2 * share, 1);
    const [score, optimal] = scoreEntries(
      [false, true].map((isOptimal) => ({ scheme, isOptimal })),
      training,
      testPieces(signal, source.scoredWindows),
      (scored) => report(scored / source.scoredWindows),
    );
    return { source, score, optimal };
  });
}

/** Trains once for many schemes, and takes the windows that all of them will be scored on. */
export function sampleRecording(
  { schemes, ...request }: SourceRequest & { schemes: Scheme[] },
  onProgress: OnProgress,
): { source: Source; sample: Sample } {
  return withSignal(request, schemes, stage(onProgress, 0, 0.2), (signal, source, train) => {
    const windowCount = source.scoredWindows;
    const most = Math.floor(LARGEST_SAMPLE / (source.channelCount * signal.windowSamples));
    if (windowCount > most) {
      throw inputError(
        'too-large',
        `a comparison holds at most ${most} test windows of this size; ask for fewer, or score one scheme on all with "neural evaluate".`,
      );
    }
    const training = train(stage(onProgress, 0.2, 1));
    // Copied, since a reader may hand out views of a larger buffer.
    const pieces = Array.from(testPieces(signal, windowCount), (piece) => ({
      ...piece,
      channels: piece.channels.map((samples) => samples.slice()),
    }));
    return { source, sample: { training, pieces, windowCount } };
  });
}

export function scoreSample(
  { entry, sample }: { entry: Entry; sample: Sample },
  onProgress: OnProgress,
): Score {
  const { training, pieces, windowCount } = sample;
  return scoreEntries([entry], training, pieces, (scored) => onProgress(scored / windowCount))[0];
}

function stage(onProgress: OnProgress, from: number, to: number): OnProgress {
  return (fraction) => onProgress(from + (to - from) * fraction);
}

/** The schemes share a window and a word width. */
function withSignal<Result>(
  request: SourceRequest,
  schemes: Scheme[],
  onProgress: OnProgress,
  use: (
    signal: WindowedSignal,
    source: Source,
    train: (onProgress: OnProgress) => SchemeTraining,
  ) => Result,
): Result {
  const [{ windowSamples, sampleBits }] = schemes;
  return withRecording(request.path, (recording) =>
    withPlace(request.path, () => {
      const format = { ...request, windowSamples, sampleBits };
      const { signal, channels, warnings } = prepareSignal(recording, format, onProgress);
      const { rateHz, trainingWindows } = signal;
      const testWindows = signal.windowCount - trainingWindows;
      const isSlow = schemes.length > 1 || isSparse(schemes[0].decoder);
      const wanted = request.testWindows ?? (isSlow ? budgetWindows(signal) : Infinity);
      const source = {
        channelCount: channels.length,
        channelNames: channels.map(({ name }) => name),
        rateHz,
        trainingWindows,
        testWindows,
        scoredWindows: Math.min(wanted, testWindows),
        simulated: recording.info.simulated,
        warnings,
      };
      const scaling = channels.map((channel) => channel.scaling);
      return use(signal, source, (report) => trainSchemes(signal, scaling, schemes, report));
    }),
  );
}
