import type { FileKind } from '@shared/contract/api';
import { looksLikeEdf } from '@shared/formats/edf/header';
import { STREAM_LOG_MAGIC } from '@shared/formats/streamLog';
import { decodeText } from '@shared/text/decode';
import { FileSource } from './read';

const SNIFFED_BYTES = 2 ** 16;

/** Tells from the start of a file, never from its name. */
export function kindOfFile(path: string): FileKind | undefined {
  const source = new FileSource(path);
  const start = source.read(0, SNIFFED_BYTES);
  source.close();
  if (looksLikeEdf(start)) return 'recording';
  const text = decodeText(start);
  if (text.startsWith(STREAM_LOG_MAGIC)) return 'stream';
  if (/(?:^|[{,])[ \t]*"?registers"?[ \t]*:/im.test(text)) return 'register-map';
  return /(?:^|[{,])[ \t]*"?(?:fields|chip)"?[ \t]*:/im.test(text) ? 'profile' : undefined;
}
