import type { FileKind } from '@shared/contract/api';
import { looksLikeEdf } from '@shared/formats/edf/header';
import { looksLikeIbertScan } from '@shared/formats/ibert';
import { looksLikePhaseNoise } from '@shared/formats/phaseNoise/parse';
import { looksLikeWav } from '@shared/formats/recordings/wav';
import { STREAM_LOG_MAGIC } from '@shared/formats/streamLog';
import { looksLikeTimeRecord } from '@shared/formats/timeRecord';
import { looksLikeTouchstone } from '@shared/formats/touchstone/reader';
import { looksLikeWaveform } from '@shared/formats/waveform/parse';
import { decodeText } from '@shared/text/decode';
import { FileSource } from './read';

const SNIFFED_BYTES = 2 ** 16;

function startOf(path: string): Uint8Array {
  const source = new FileSource(path);
  const start = source.read(0, SNIFFED_BYTES);
  source.close();
  return start;
}

/** Tells from the start of a file. Only for Touchstone does its name count too. */
export function kindOfFile(path: string): FileKind | undefined {
  const start = startOf(path);
  if (looksLikeEdf(start) || looksLikeWav(start)) return 'recording';
  const text = decodeText(start);
  if (text.startsWith(STREAM_LOG_MAGIC)) return 'stream';
  if (/(?:^|[{,])[ \t]*"?registers"?[ \t]*:/im.test(text)) return 'register-map';
  if (looksLikeTouchstone(text, path)) return 's-parameters';
  if (looksLikeIbertScan(text)) return 'eye-scan';
  if (looksLikePhaseNoise(text)) return 'phase-noise';
  // After the other tables of numbers, and before profiles, since a title may say "Chip: rx8".
  if (looksLikeWaveform(start)) return looksLikeTimeRecord(text) ? 'time-record' : 'waveform';
  return /(?:^|[{,])[ \t]*"?(?:fields|chip)"?[ \t]*:/im.test(text) ? 'profile' : undefined;
}
