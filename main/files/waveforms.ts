import { readFileSync } from 'node:fs';
import { inputError, withPlace } from '@shared/errors';
import { parseWaveform } from '@shared/formats/waveform/parse';
import { LARGEST_WAVEFORM_BYTES, type Waveform } from '@shared/formats/waveform/waveform';
import { withFileErrors } from './errors';
import { regularFileBytes } from './read';

/** An oscilloscope's capture, or any table of values over time. Pass its `warnings` on. */
export function readWaveform(path: string): Waveform {
  if (regularFileBytes(path) > LARGEST_WAVEFORM_BYTES) {
    throw inputError(
      'too-large',
      `${path} is over ${LARGEST_WAVEFORM_BYTES / 2 ** 20} MiB, the limit for a waveform; save a shorter one.`,
    );
  }
  const bytes = withFileErrors(path, 'read', () => readFileSync(path));
  return withPlace(path, () => parseWaveform(bytes));
}
