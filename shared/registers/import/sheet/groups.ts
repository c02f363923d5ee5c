// Which rows belong to which register, and which bits each of them places.
import { quote } from '../../../text/phrases';
import { parseWritten, type Row } from '../rows';
import { badImport, joinNames } from '../source';
import { isBlank, isReserved, parseBits, splitSlice } from './cells';
import type { Sheet } from './sheet';

/** A register's rows. `own` is a first row that describes the register and no field. */
export interface Group {
  name: string;
  address: bigint;
  first: Row;
  own?: Row;
  parts: Part[];
}

interface Part {
  row: Row;
  name: string;
  lowestBit: number;
  widthBits: number;
}

export function groupsOf(sheet: Sheet, rows: Row[]): Group[] {
  const groups: Group[] = [];
  let [block, base] = ['', 0n];
  for (const row of rows) {
    sheet.source.spend(16);
    block = sheet.cell(row, 'block') || block;
    const filled = row.cells.filter(Boolean);
    const hasAddress = parseWritten(sheet.cell(row, 'address'), true) !== undefined;
    const isRemark =
      (/^(#|\/\/)/.test(filled[0]) && parseWritten(filled[0], false) === undefined) ||
      (/^totals?$/i.test(filled[0]) && !hasAddress && !sheet.cell(row, 'bits'));
    let group = groups.at(-1);
    if (!isRemark) base = sheet.number(row, 'base') ?? base;
    const isLoneAddress = parseWritten(sheet.cell(row, 'address'), false) !== undefined;
    if (isRemark || (filled.length === 1 && !isLoneAddress)) {
      const part = group?.parts.at(-1);
      const column = sheet.layout.columns.description ?? -1;
      if (part && row.cells[column])
        part.row.cells[column] = `${part.row.cells[column] ?? ''} ${filled[0]}`;
      else if (!sheet.cell(row, 'block')) noteSkipped(sheet, row);
      continue;
    }
    const named = sheet.cell(row, 'register');
    if (isReserved(named) && isBlank(sheet.cell(row, 'field'))) continue;
    const offset = sheet.number(row, 'address');
    const parts = partsOf(sheet, row);
    const label = named || (parts ? '' : sheet.cell(row, 'field'));
    const name = label && joinNames(block, label);
    if (
      offset !== undefined &&
      (base + offset !== group?.address || (named && name !== group.name))
    ) {
      group = {
        name,
        address: base + offset,
        first: row,
        own: parts ? undefined : row,
        parts: [],
      };
      groups.push(group);
    } else if (!parts && !label) {
      if (!sheet.cell(row, 'base')) noteSkipped(sheet, row);
    } else if (!group || (named && name !== group.name)) {
      throw badImport(`row ${row.number} has no address, and continues no register; add one`);
    } else if (!parts) {
      throw badImport(`row ${row.number}: ${quote(label)} has no bits; write them like [7:4]`);
    }
    for (const part of parts ?? []) {
      group?.parts.push(
        group.name
          ? part
          : { ...part, name: isReserved(part.name) ? part.name : joinNames(block, part.name) },
      );
    }
  }
  // A register's own row may give its bits as 31:0.
  for (const group of groups) {
    const [part, next] = group.parts;
    if (!next || part.name || part.row !== group.first || part.lowestBit > 0) continue;
    const covers = next.lowestBit < part.widthBits;
    if (covers) group.own = group.parts.shift()?.row;
  }
  return groups;
}

function noteSkipped(sheet: Sheet, { number, cells }: Row): void {
  const label = `row ${number} (${quote(cells.find(Boolean) ?? '')})`;
  sheet.source.note('Rows that describe no register or field are left out', label);
}

/** Undefined where the row places no field. */
function partsOf(sheet: Sheet, row: Row): Part[] | undefined {
  if (sheet.layout.grid.length > 0) return gridPartsOf(sheet, row);
  const place = `row ${row.number}`;
  const { stem, slice } = splitSlice(sheet.cell(row, 'field'));
  const bits = sheet.cell(row, 'bits');
  const [low, high, width] = (['lsb', 'msb', 'width'] as const).map((key) => sheet.size(row, key));
  if (!isBlank(bits)) {
    const [lowestBit, widthBits] = parseBits(bits, place);
    if (width !== undefined && widthBits > 1 && width !== widthBits) {
      throw badImport(
        `${place}: the bits ${quote(bits)} are not ${width} wide; correct one of them`,
      );
    }
    return [{ row, name: sheet.cell(row, 'field'), lowestBit, widthBits: width ?? widthBits }];
  }
  if (low !== undefined || high !== undefined) {
    const lowestBit = Math.min(low ?? high! - (width ?? 1) + 1, high ?? Infinity);
    const widthBits =
      low === undefined || high === undefined ? (width ?? 1) : Math.abs(high - low) + 1;
    return [{ row, name: sheet.cell(row, 'field'), lowestBit, widthBits }];
  }
  if (slice) {
    const [lowestBit, widthBits] = parseBits(slice, place);
    return [{ row, name: stem, lowestBit, widthBits }];
  }
  return undefined;
}

/** A name covers the empty cells after it, up to the width that `GAIN[2:0]` gives. */
function gridPartsOf(sheet: Sheet, row: Row): Part[] | undefined {
  const parts: Part[] = [];
  let room = 0;
  for (const [column, bit] of sheet.layout.grid) {
    const name = row.cells[column] ?? '';
    const last = parts.at(-1);
    if (last && room > 0 && (!name || name === last.name)) {
      last.lowestBit = Math.min(last.lowestBit, bit);
      last.widthBits++;
      room--;
    } else if (name) {
      const { slice } = splitSlice(name);
      room = slice ? parseBits(slice, `row ${row.number}`)[1] - 1 : Infinity;
      parts.push({
        row,
        name: /^[01x]$/i.test(name) ? 'reserved' : name,
        lowestBit: bit,
        widthBits: 1,
      });
    }
  }
  return parts.length > 0 ? parts : undefined;
}
