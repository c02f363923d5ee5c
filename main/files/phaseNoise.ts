import { withPlace } from '@shared/errors';
import {
  LARGEST_NOISE_BYTES,
  type PhaseNoiseFile,
  type ReadingOptions,
} from '@shared/formats/phaseNoise/file';
import { parsePhaseNoise } from '@shared/formats/phaseNoise/parse';
import { parseTimeRecord, type TimeRecord } from '@shared/formats/timeRecord';
import { readTextFile } from './read';

/** Pass its `warnings` on. */
export function readPhaseNoise(path: string, options?: ReadingOptions): PhaseNoiseFile {
  const text = readTextFile(path, 'phase-noise file', LARGEST_NOISE_BYTES);
  return withPlace(path, () => parsePhaseNoise(text, options));
}

/** Pass its `warnings` on. */
export function readTimeRecord(path: string, columnNumber?: number): TimeRecord {
  const text = readTextFile(path, 'record of times', LARGEST_NOISE_BYTES);
  return withPlace(path, () => parseTimeRecord(text, columnNumber));
}
