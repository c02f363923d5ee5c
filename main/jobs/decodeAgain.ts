import { GAP_ANNOTATION, type RecordingInfo } from '@shared/formats/recording';
import { readStreamLog, type StreamLogHeader } from '@shared/formats/streamLog';
import type { DecoderChoice } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { FileSource } from '../files/read';
import { Recorder, type RecordingSummary } from '../files/recorder';

export interface DecodeRequest {
  streamPath: string;
  /** Of the recording that was written with the stream. */
  info: Pick<RecordingInfo, 'durationS' | 'annotations'>;
  header: StreamLogHeader;
  decoder: DecoderChoice;
  outPath: string;
}

export async function decodeAgain(
  { streamPath, info, header, decoder, outPath }: DecodeRequest,
  onProgress: (fraction: number) => void,
): Promise<RecordingSummary> {
  const { scheme, sampleRateHz } = header.configuration;
  const windowCount = Math.ceil((info.durationS * sampleRateHz) / SCHEMES[scheme].windowSamples);
  const recorder = new Recorder(outPath, header, decoder);
  const source = new FileSource(streamPath);
  try {
    recorder.endAt(info.durationS);
    for (const annotation of info.annotations) {
      if (annotation.text !== GAP_ANNOTATION) recorder.annotate(annotation);
    }
    for (const window of readStreamLog(source).windows()) {
      recorder.add(window);
      onProgress(window.counter / windowCount);
    }
  } finally {
    source.close();
    await recorder.close();
  }
  return recorder.summary;
}
