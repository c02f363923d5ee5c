import type { FileKind } from '@shared/contract/api';
import { looksLikeEdf } from '@shared/formats/edf/header';
import { looksLikeIbertScan } from '@shared/formats/ibert';
import { STREAM_LOG_MAGIC } from '@shared/formats/streamLog';
import { looksLikeTouchstone } from '@shared/formats/touchstone/reader';
import { looksLikeWaveform } from '@shared/formats/waveform/parse';
import { decodeText } from '@shared/text/decode';
import { FileSource } from './read';

const SNIFFED_BYTES = 2 ** 16;

/** Tells from the start of a file. Only for Touchstone does its name count too. */
export function kindOfFile(path: string): FileKind | undefined {
  const source = new FileSource(path);
  const start = source.read(0, SNIFFED_BYTES);
  source.close();
  if (looksLikeEdf(start)) return 'recording';
  const text = decodeText(start);
  if (text.startsWith(STREAM_LOG_MAGIC)) return 'stream';
  if (/(?:^|[{,])[ \t]*"?registers"?[ \t]*:/im.test(text)) return 'register-map';
  if (looksLikeTouchstone(text, path)) return 's-parameters';
  if (looksLikeIbertScan(text)) return 'eye-scan';
  // After the other tables of numbers, and before profiles, since a title may say "Chip: rx8".
  if (looksLikeWaveform(start)) return 'waveform';
  return /(?:^|[{,])[ \t]*"?(?:fields|chip)"?[ \t]*:/im.test(text) ? 'profile' : undefined;
}
