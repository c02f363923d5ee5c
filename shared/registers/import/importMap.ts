// Turns another tool's register map into the text of one of ours.
import { inputError } from '../../errors';
import type { RegisterMap } from '../map';
import { mapOfDocument } from '../parseMap';
import { fitMap } from './fitMap';
import { MAP_FORMAT_TITLES, type ForeignFormat } from './identify';
import { readIpxact } from './ipxact';
import { readLitexCsv, readLitexJson } from './litex';
import type { ReadInclude } from './rdl/preprocess';
import { readSystemRdl } from './rdl/read';
import { readSheet } from './sheet/read';
import { Source } from './source';
import { readSvd } from './svd';
import { writeMap } from './writeMap';
import { parseElements } from './xml';

/** The limit for a map file, which an imported map has to keep to so that it opens again. */
const LARGEST_MAP_BYTES = 4 * 2 ** 20;
const MOST_NAMED_IN_FILE = 500;

type Reader = (text: string, source: Source, readInclude?: ReadInclude) => void;

const READERS: Record<ForeignFormat, Reader> = {
  systemrdl: readSystemRdl,
  svd: (text, source) => readSvd(parseElements(text), source),
  ipxact: (text, source) => readIpxact(parseElements(text), source),
  'litex-csv': readLitexCsv,
  'litex-json': readLitexJson,
  spreadsheet: readSheet,
};

export interface ImportedMap {
  map: RegisterMap;
  mapText: string;
  warnings: string[];
}

/** `chip` names the map where the file does not. */
export function importMap(
  text: string,
  format: ForeignFormat,
  { chip = '', readInclude }: { chip?: string; readInclude?: ReadInclude } = {},
): ImportedMap {
  const source = new Source();
  READERS[format](text, source, readInclude);
  source.chip ||= chip;
  return finishMap(source, MAP_FORMAT_TITLES[format]);
}

export function finishMap(source: Source, origin: string): ImportedMap {
  const document = fitMap(source);
  const fields = document.registers.flatMap((register) => register.fields);
  const write = (): string | undefined => {
    const described = fields.reduce(
      (total, { description }) =>
        total + (typeof description === 'string' ? description.length : 0),
      0,
    );
    if (described > LARGEST_MAP_BYTES) return undefined;
    const comments = [`Imported from ${origin}.`, ...source.warnings(MOST_NAMED_IN_FILE)];
    const text = writeMap(document, comments);
    return new TextEncoder().encode(text).length <= LARGEST_MAP_BYTES ? text : undefined;
  };
  let mapText = write();
  if (!mapText) {
    for (const field of fields) field.description = undefined;
    source.note('Descriptions are left out, since the map would be over 4 MiB with them');
    mapText = write();
  }
  if (mapText) {
    // Parsing the text again would take most of a large import's time.
    const registers = document.registers.map(({ head, fields }) => ({ ...head, fields }));
    const map = mapOfDocument({ ...document.head, registers });
    return { map, mapText, warnings: source.warnings() };
  }
  throw inputError('too-large', 'its map would be over 4 MiB; keep only the blocks that you need.');
}
