import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { inputError } from '@shared/errors';
import { formatCHeader } from '@shared/registers/export/cHeader';
import { formatMarkdown } from '@shared/registers/export/markdown';
import { EXPORT_MARK } from '@shared/registers/export/source';
import { formatVerilog } from '@shared/registers/export/verilog';
import type { RegisterMap } from '@shared/registers/map';
import { decodeText } from '@shared/text/decode';
import { FileSource } from './read';
import { writeFileAtomically } from './write';

const FORMATS = new Map([
  ['.h', formatCHeader],
  ['.v', formatVerilog],
  ['.md', formatMarkdown],
]);
const MARKED_BYTES = 200;

/** The extension picks the format. */
export function exportMap(path: string, map: RegisterMap): void {
  const format = FORMATS.get(extname(path).toLowerCase());
  if (!format) {
    throw inputError(
      'unknown-format',
      `${path} names no format of export; end it in .h for C, .v for Verilog or .md for Markdown.`,
    );
  }
  if (existsSync(path) && !isReplaceable(path)) {
    throw inputError(
      'would-overwrite',
      `${path} is not an earlier export, and would be lost; choose another name, or remove it.`,
    );
  }
  writeFileAtomically(path, format(map));
}

function isReplaceable(path: string): boolean {
  const source = new FileSource(path);
  try {
    return source.size === 0 || decodeText(source.read(0, MARKED_BYTES)).includes(EXPORT_MARK);
  } finally {
    source.close();
  }
}
