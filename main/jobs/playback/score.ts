import { readStreamLog } from '@shared/formats/streamLog';
import type { ScaledChannel } from '@shared/neural/prepare';
import type { DecoderChoice } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { WindowedSignal } from '@shared/neural/windowedSignal';
import { FileSource } from '../../files/read';
import { openRecording } from '../../files/recordings';
import { ComparisonFile } from './comparisonFile';
import { PlaybackScorer, type PlaybackScore } from './scorer';

export interface ScoreRequest {
  /** The recording that was played. */
  path: string;
  channels: ScaledChannel[];
  /** What the board sent. */
  streamPath: string;
  comparisonPath: string;
  decoder: DecoderChoice;
}

/** Runs after the board has finished, so that no decoder is too slow for playback. */
export async function scorePlayback(
  { path, channels, streamPath, comparisonPath, decoder }: ScoreRequest,
  onProgress: (fraction: number) => void,
): Promise<PlaybackScore> {
  const recording = openRecording(path);
  let source: FileSource | undefined;
  let file: ComparisonFile | undefined;
  try {
    const log = readStreamLog((source = new FileSource(streamPath)));
    const { configuration, simulated } = log.header;
    const format = SCHEMES[configuration.scheme];
    const fileChannels = channels.map(({ fileChannel }) => fileChannel);
    const signal = new WindowedSignal(recording, fileChannels, format.windowSamples);
    file = new ComparisonFile(comparisonPath, channels, format, {
      discontinuous: recording.info.gaps.length > 0,
      simulated: simulated || recording.info.simulated,
    });
    const scorer = new PlaybackScorer(signal, channels, configuration, decoder, file);
    for (const window of log.windows()) {
      scorer.add(window);
      onProgress(window.counter / signal.windowCount);
    }
    return scorer.finish();
  } finally {
    source?.close();
    recording.close();
    await file?.close();
  }
}
