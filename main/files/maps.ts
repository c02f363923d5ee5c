// Reads a register map, whether it is one of ours or another tool's.
import { dirname, parse, resolve } from 'node:path';
import { inputError, withPlace } from '@shared/errors';
import { foreignFormatOf } from '@shared/registers/import/identify';
import { importMap, type ImportedMap } from '@shared/registers/import/importMap';
import { LARGEST_TEXT_BYTES, readTextFile } from './read';

/** A large microcontroller's SVD is some 10 MiB. */
const LARGEST_XML_BYTES = 32 * 2 ** 20;

export function readMapSource(path: string): string {
  const text = readTextFile(path, 'register map', LARGEST_XML_BYTES);
  // Only XML is so wordy. Anything else is held to the usual limit.
  return text.length > LARGEST_TEXT_BYTES && !/^\s*<[?!a-z]/i.test(text)
    ? readTextFile(path, 'register map')
    : text;
}

export function isForeignMap(path: string): boolean {
  return foreignFormatOf(readMapSource(path), path) !== undefined;
}

/** Undefined where `text`, from `path`, is no other tool's map. */
export function importForeignMap(path: string, text: string): ImportedMap | undefined {
  const format = foreignFormatOf(text, path);
  if (!format && text.trimStart().startsWith('<')) {
    throw inputError(
      'foreign-file',
      `${path} is XML, but neither a CMSIS-SVD device nor an IP-XACT component; choose one of those.`,
    );
  }
  const readInclude = (name: string): string =>
    readTextFile(resolve(dirname(path), name), 'register map');
  const options = { chip: parse(path).name, readInclude };
  return format && withPlace(path, () => importMap(text, format, options));
}
