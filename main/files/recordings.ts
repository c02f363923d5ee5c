// A recording is named by one string: its path, with any stated facts after it (see facts.ts).
import { format, parse } from 'node:path';
import { withPlace } from '@shared/errors';
import { checkEdf, EdfReader } from '@shared/formats/edf/reader';
import type { Recording } from '@shared/formats/recording';
import {
  flagOf,
  pathOfRecording,
  splitRecordingName,
  withFacts,
  type FactName,
  type OpenFacts,
} from '@shared/formats/recordings/facts';
import { hasUnit, rateOf, recordingOf } from '@shared/formats/recordings/stored';
import { fullPath } from './home';
import { RecordingFiles } from './recordingFiles';

/** A larger file that has to be parsed or unpacked is checked only once it is opened. */
const QUICKLY_READ_BYTES = 2 ** 21;

export interface RecordingFile extends Recording {
  close(): void;
}

export function openRecording(name: string): RecordingFile {
  const files = new RecordingFiles(name);
  try {
    const recording = withPlace(files.paths[0], () => readRecording(files));
    const read = recording.read.bind(recording);
    return { info: recording.info, read, close: () => files.close() };
  } catch (error) {
    files.close();
    throw error;
  }
}

function readRecording(files: RecordingFiles): Recording {
  const stored = files.format?.read(files);
  const recording = stored ? recordingOf(stored, files.facts) : new EdfReader(files.source);
  const heeded = stored ? ['sampleRate', ...(files.format?.facts ?? [])] : [];
  if (stored && !stored.channels.every(hasUnit)) heeded.push('unit', 'scale');
  for (const fact of Object.keys(files.facts) as FactName[]) {
    if (heeded.includes(fact)) continue;
    recording.info.warnings.push(
      `${flagOf(fact)} does not apply to this ${recording.info.format} file, and was ignored.`,
    );
  }
  return recording;
}

function withFiles<Result>(name: string, use: (files: RecordingFiles) => Result): Result {
  const files = new RecordingFiles(name);
  try {
    return withPlace(files.paths[0], () => use(files));
  } finally {
    files.close();
  }
}

/** Returns the name, unless a quick look shows the file to be foreign, cut or short of a fact. */
export function checkRecording(name: string): string {
  withFiles(name, (files) => {
    const { format, source, facts } = files;
    if (!format) return checkEdf(source);
    format.companions?.(files);
    if (!format.isSlow || files.bytes <= QUICKLY_READ_BYTES) rateOf(format.read(files), facts);
  });
  return name;
}

export function withRecording<Result>(name: string, use: (recording: Recording) => Result): Result {
  const recording = openRecording(name);
  try {
    return use(recording);
  } finally {
    recording.close();
  }
}

/** Every file that the recording is read from. */
export function filesOfRecording(name: string): string[] {
  return withFiles(name, (files) => {
    files.format?.companions?.(files);
    return files.paths;
  });
}

/** What the file does not say of itself. */
export function openFactsOf(name: string): OpenFacts {
  return withFiles(name, (files) => files.format?.asks?.(files) ?? {});
}

/** Like `fullPath`, for a name that may have facts after its path. */
export function fullRecordingName(typedName: string): string {
  const { path, typed } = splitRecordingName(typedName);
  return withFacts(fullPath(path), typed);
}

/** The transmitted stream of `night.edf` is `night.stream`. */
export function streamPathOf(recording: string): string {
  const { dir, name } = parse(pathOfRecording(recording));
  return format({ dir, name, ext: '.stream' });
}
