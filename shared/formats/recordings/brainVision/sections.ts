// The text of BrainVision's header and marker files: keys and values in sections.
import { inputError } from '../../../errors';
import { decodeNarrowText, decodeText, wideEncoding } from '../../../text/decode';
import type { ByteSource } from '../../recording';
import { filledLines } from '../../table/cells';

const LINE_FEED = 10;
const LARGEST_BYTES = 32 * 2 ** 20;

/** By `section/key`, in lower case and without blanks, in the file's order. */
export type Sections = Map<string, string>;

export function brainVisionPart(start: Uint8Array): 'header' | 'markers' | undefined {
  const title = /^[^\p{L}]*Brain ?Vision[^\r\n]* (Header|Marker) File/iu;
  const part = title.exec(decodeText(start.subarray(0, 256)).replace(/^ï»¿/, ''))?.[1];
  return part === undefined ? undefined : /header/i.test(part) ? 'header' : 'markers';
}

export function readSections(source: ByteSource): Sections {
  if (source.size > LARGEST_BYTES) {
    throw inputError(
      'too-large',
      `its header or marker file is over ${LARGEST_BYTES / 2 ** 20} MiB, the limit; export it with fewer markers.`,
    );
  }
  const sections: Sections = new Map();
  const plain = (name: string): string => name.replace(/\s/g, '').toLowerCase();
  let section = '';
  for (const { text } of filledLines(decodeLines(source.read(0, source.size)))) {
    const line = text.trim();
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) section = plain(line.slice(1, -1));
    else if (equals > 0 && !line.startsWith(';')) {
      sections.set(`${section}/${plain(line.slice(0, equals))}`, line.slice(equals + 1).trim());
    }
  }
  return sections;
}

/** Each by itself, since a comment in a code page may stand in a file that is otherwise UTF-8. */
function decodeLines(bytes: Uint8Array): string {
  if (wideEncoding(bytes)) return decodeText(bytes);
  const lines: string[] = [];
  for (let start = 0, end: number; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    lines.push(decodeNarrowText(bytes.subarray(start, end)));
  }
  return lines.join('');
}

/** A comma inside a field is written `\1`. */
export function fieldsOf(value: string): string[] {
  return value.split(',').map((field) => field.replaceAll('\\1', ',').trim());
}
