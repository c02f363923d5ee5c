import { inputError, withPlace } from '@shared/errors';
import { captureOfStored, type Capture } from '@shared/formats/codes/capture';
import type { Radix } from '@shared/formats/codes/radix';
import { captureOfText } from '@shared/formats/codes/text';
import { withFacts, type TypedFacts } from '@shared/formats/recordings/facts';
import { raw } from '@shared/formats/recordings/raw';
import { csv } from '@shared/formats/recordings/text/csv';
import { RecordingFiles } from './recordingFiles';

export interface CodeFile {
  path: string;
  /** As typed, from 1. */
  columns?: string;
  radix?: Radix;
  /** What a binary file does not say of itself. */
  facts?: TypedFacts;
}

/** A converter's output: text, NumPy, MATLAB, WAV or raw binary. */
export function withCapture<Result>(
  { path, columns, radix, facts = {} }: CodeFile,
  use: (capture: Capture) => Result,
): Result {
  const channelCount = facts.channelCount ?? (facts.sampleType && '1');
  const files = new RecordingFiles(withFacts(path, { ...facts, channelCount }));
  try {
    return withPlace(path, () => {
      const { format, source } = files;
      if (format === csv) return use(captureOfText(source, columns, radix));
      if (!format || (format === raw && !facts.sampleType)) {
        throw inputError(
          'foreign-file',
          'It is no table, NumPy, MATLAB or WAV file of codes; if it is raw binary, state --sample-type.',
        );
      }
      return use(captureOfStored(format.read(files), columns));
    });
  } finally {
    files.close();
  }
}
