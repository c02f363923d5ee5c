// A register table from a spreadsheet. A merged cell is saved as one value above empty cells.
import { quote } from '../../../text/phrases';
import { splitRows, type Row } from '../rows';
import { badImport, bitsOf, type Source, type SourceField } from '../source';
import {
  isBitPattern,
  isBlank,
  isReserved,
  parseAccess,
  parseBits,
  parseEnums,
  parseReadEffect,
  splitSlice,
} from './cells';
import { findLayout } from './columns';
import { groupsOf, type Group } from './groups';
import { Sheet } from './sheet';

export function readSheet(text: string, source: Source): void {
  const layout = findLayout(text);
  if (!layout) throw badImport('no row names an address and a register or field; add headings');
  const { heading, separator, unread } = layout;
  const key = (row: Row): string => row.cells.filter(Boolean).join().toLowerCase();
  const headingKey = key(heading);
  const rows = splitRows(text, separator).filter(
    (row) => row.number > heading.number && key(row) !== headingKey,
  );
  for (const name of unread) source.note('Columns with other headings are left out', quote(name));
  readRows(new Sheet(layout, source), rows);
}

function readRows(sheet: Sheet, rows: Row[]): void {
  sheet.settleRadix(
    'address',
    'addresses',
    rows.map((row) => sheet.cell(row, 'address')),
  );
  sheet.settleRadix(
    'base',
    'base addresses',
    rows.map((row) => sheet.cell(row, 'base')),
  );
  const groups = groupsOf(sheet, rows);
  const resets = groups.flatMap(({ own, parts }) => [
    own ? sheet.cell(own, 'reset') : '',
    ...parts.map(({ row, widthBits }) => {
      const cell = sheet.cell(row, 'reset');
      return isBitPattern(cell, widthBits) ? '' : cell;
    }),
  ]);
  sheet.settleRadix('reset', 'reset values', resets);
  const wholeResets = rows.map((row) => sheet.cell(row, 'registerReset'));
  sheet.settleRadix('registerReset', "registers' reset values", wholeResets);

  const highest = groups
    .flatMap(({ parts }) => parts)
    .reduce((most, { lowestBit, widthBits }) => Math.max(most, lowestBit + widthBits), 0);
  const usualBits = [8, 16, 24].find((bits) => highest > 0 && highest <= bits) ?? 32;
  const isByteAddressed = groups.every(({ address }) => address % 4n === 0n);
  // Bits 31:24 may simply be unused in a map whose addresses go up in fours.
  const wordBits = isByteAddressed && groups.length > 1 ? 32 : usualBits;
  if (!isByteAddressed) sheet.source.wordStride = 1;
  if (highest === 0 && sheet.layout.columns.registerWidth === undefined) {
    sheet.source.note('It gives no bits or widths, so each register is one field of 32 bits');
  }
  for (const group of groups) addRegister(sheet, group, wordBits);
}

function addRegister(
  sheet: Sheet,
  { name, address, first, own, parts }: Group,
  wordBits: number,
): void {
  const stated = sheet.size(first, 'registerWidth') ?? (own && sheet.size(own, 'width'));
  const widthBits =
    stated ??
    parts.reduce((most, part) => Math.max(most, part.lowestBit + part.widthBits), wordBits);
  const isGrid = sheet.layout.grid.length > 0;
  const wholeRow = isGrid ? first : own;
  const wholeReset =
    sheet.number(first, 'registerReset') ?? (wholeRow && sheet.resetAt(wholeRow, widthBits));
  const placed = parts.length > 0 ? parts : [{ row: first, name: '', lowestBit: 0, widthBits }];
  let access = own ? sheet.cell(own, 'access') : '';
  const fields = placed.flatMap(({ row, ...part }): SourceField[] => {
    if (isReserved(part.name)) return [];
    if (!part.name && placed.length > 1) {
      sheet.source.note('Bits without a name are taken as reserved', `row ${row.number}`);
      return [];
    }
    // An empty cell takes the register's access, or else that of the merged cell above.
    const written = sheet.cell(row, 'access') || access;
    if (!own || !sheet.cell(own, 'access')) access = written;
    const behaviour = parseAccess(written, `row ${row.number}`);
    const ownReset = isGrid ? undefined : sheet.resetAt(row, part.widthBits);
    const listed = sheet.cell(row, 'enums');
    const enums = isBlank(listed) ? [] : parseEnums(listed, part.widthBits);
    if (!enums)
      sheet.source.note(
        'Values that are no list like "0=off; 1=on" go into the description',
        `row ${row.number}`,
      );
    const texts = [sheet.cell(row, 'description'), sheet.cell(row, 'comment'), enums ? '' : listed];
    const description = texts.filter(Boolean).join(' ');
    const { stem, slice } = splitSlice(part.name);
    const sliced = slice === undefined ? undefined : parseBits(slice, `row ${row.number}`);
    const field = {
      ...part,
      ...behaviour,
      name: sliced?.[0] === 0 && sliced[1] > 1 ? stem : part.name,
      part: sliced?.[1] === part.widthBits ? { of: stem, lowestBit: sliced[0] } : undefined,
      description,
      onRead: behaviour.onRead ?? parseReadEffect(sheet.cell(row, 'readEffect'), description),
      signed:
        /^(y|yes|true|1|x|s|signed)$/i.test(sheet.cell(row, 'signed')) || (ownReset ?? 0n) < 0n,
      reset: ownReset ?? bitsOf(wholeReset ?? 0n, part.lowestBit, part.widthBits),
      enums,
    };
    return [field];
  });
  if (fields.length > 0) sheet.source.add({ name, address, widthBits, fields });
}
