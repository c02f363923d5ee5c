import { format, parse } from 'node:path';
import { withPlace } from '@shared/errors';
import { checkEdf, EdfReader } from '@shared/formats/edf/reader';
import type { Recording } from '@shared/formats/recording';
import { recordingOf } from '@shared/formats/recordings/stored';
import { looksLikeWav, readWav } from '@shared/formats/recordings/wav';
import { FileSource } from './read';

export interface RecordingFile extends Recording {
  close(): void;
}

export function openRecording(path: string): RecordingFile {
  const source = new FileSource(path);
  try {
    const reader = withPlace(path, () =>
      looksLikeWav(source.read(0, 12)) ? recordingOf(readWav(source), {}) : new EdfReader(source),
    );
    return { info: reader.info, read: reader.read.bind(reader), close: () => source.close() };
  } catch (error) {
    source.close();
    throw error;
  }
}

/** Returns the path, unless the file's header shows it to be foreign or cut. */
export function checkRecording(path: string): string {
  const source = new FileSource(path);
  try {
    withPlace(path, () => (looksLikeWav(source.read(0, 12)) ? readWav(source) : checkEdf(source)));
    return path;
  } finally {
    source.close();
  }
}

export function withRecording<Result>(path: string, use: (recording: Recording) => Result): Result {
  const recording = openRecording(path);
  try {
    return use(recording);
  } finally {
    recording.close();
  }
}

/** The transmitted stream of `night.edf` is `night.stream`. */
export function streamPathOf(recordingPath: string): string {
  const { dir, name } = parse(recordingPath);
  return format({ dir, name, ext: '.stream' });
}
