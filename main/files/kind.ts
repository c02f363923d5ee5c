import { existsSync } from 'node:fs';
import { looksLikePlan } from '@shared/campaign/plan';
import type { FileKind } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import { looksLikeDetector } from '@shared/formats/detectorFile';
import { looksLikeEdf } from '@shared/formats/edf/header';
import { looksLikeIbertScan } from '@shared/formats/ibert';
import { looksLikePhaseNoise } from '@shared/formats/phaseNoise/parse';
import { markedFormatOf } from '@shared/formats/recordings/identify';
import { looksLikeNeuralTable } from '@shared/formats/recordings/text/sniff';
import { STREAM_LOG_MAGIC } from '@shared/formats/streamLog';
import { looksLikeTimeRecord } from '@shared/formats/timeRecord';
import { looksLikeTouchstone } from '@shared/formats/touchstone/reader';
import { looksLikeWaveform } from '@shared/formats/waveform/parse';
import { looksLikeDump } from '@shared/registers/import/dump';
import { foreignFormatOf } from '@shared/registers/import/identify';
import { decodeText } from '@shared/text/decode';
import { FileSource } from './read';
import { headerBeside } from './recordingFiles';

const SNIFFED_BYTES = 2 ** 16;

/** Tells from the start of a file. Its name counts only for Touchstone, and beside a header. */
export function kindOfFile(path: string): FileKind | undefined {
  const source = new FileSource(path);
  try {
    return kindOf(source, path);
  } finally {
    source.close();
  }
}

/** Returns the path, unless it holds a file of another kind than `kind`, which a `noun` would destroy. */
export function checkReplaceable(path: string, noun: string, kind?: FileKind): string {
  const replaced = existsSync(path) ? kindOfFile(path) : undefined;
  if (!replaced || replaced === kind) return path;
  throw inputError(
    'would-overwrite',
    `${path} is a ${replaced.replace('-', ' ')}, which a ${noun} would destroy; choose another name.`,
  );
}

function kindOf(source: FileSource, path: string): FileKind | undefined {
  const start = source.read(0, SNIFFED_BYTES);
  if (looksLikeEdf(start) || markedFormatOf(start) || headerBeside(path)) return 'recording';
  const text = decodeText(start);
  if (text.startsWith(STREAM_LOG_MAGIC)) return 'stream';
  if (looksLikePlan(text)) return 'plan';
  if (looksLikeDetector(text)) return 'detector';
  if (/(?:^|[{,])[ \t]*"?registers"?[ \t]*:/im.test(text)) return 'register-map';
  if (foreignFormatOf(text, path)) return 'register-map';
  if (looksLikeDump(text)) return 'register-dump';
  if (looksLikeTouchstone(text, path)) return 's-parameters';
  if (looksLikeIbertScan(text)) return 'eye-scan';
  if (looksLikePhaseNoise(text)) return 'phase-noise';
  if (!text.includes('\0') && looksLikeNeuralTable(source) && !looksLikeTimeRecord(text))
    return 'recording';
  // After the other tables of numbers, and before profiles, since a title may say "Chip: rx8".
  if (looksLikeWaveform(start)) return looksLikeTimeRecord(text) ? 'time-record' : 'waveform';
  return /(?:^|[{,])[ \t]*"?(?:fields|chip)"?[ \t]*:/im.test(text) ? 'profile' : undefined;
}
