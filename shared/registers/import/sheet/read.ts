// A register table from a spreadsheet. A merged cell is saved as one value above empty cells.
import { quote } from '../../../text/phrases';
import { guessedRadix, parseWritten, radixOf, splitRows, type Row } from '../rows';
import {
  badImport,
  bitsOf,
  bounded,
  joinNames,
  WIDEST_REGISTER_BITS,
  type Source,
  type SourceField,
} from '../source';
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
import { findLayout, type Column, type Layout } from './columns';

/** A register's rows. `own` is a first row that describes the register and no field. */
interface Group {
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
  new SheetReader(layout, source).read(rows);
}

class SheetReader {
  private readonly hexColumns = new Set<Column>();

  constructor(
    private readonly layout: Layout,
    private readonly source: Source,
  ) {}

  read(rows: Row[]): void {
    this.settleRadix(
      'address',
      'addresses',
      rows.map((row) => this.cell(row, 'address')),
    );
    this.settleRadix(
      'base',
      'base addresses',
      rows.map((row) => this.cell(row, 'base')),
    );
    const groups = this.groupsOf(rows);
    const resets = groups.flatMap(({ own, parts }) => [
      own ? this.cell(own, 'reset') : '',
      ...parts.map(({ row, widthBits }) => {
        const cell = this.cell(row, 'reset');
        return isBitPattern(cell, widthBits) ? '' : cell;
      }),
    ]);
    this.settleRadix('reset', 'reset values', resets);
    const wholeResets = rows.map((row) => this.cell(row, 'registerReset'));
    this.settleRadix('registerReset', "registers' reset values", wholeResets);

    const highest = groups
      .flatMap(({ parts }) => parts)
      .reduce((most, { lowestBit, widthBits }) => Math.max(most, lowestBit + widthBits), 0);
    const usualBits = [8, 16, 24].find((bits) => highest > 0 && highest <= bits) ?? 32;
    const isByteAddressed = groups.every(({ address }) => address % 4n === 0n);
    // Bits 31:24 may simply be unused in a map whose addresses go up in fours.
    const wordBits = isByteAddressed && groups.length > 1 ? 32 : usualBits;
    if (!isByteAddressed) this.source.wordStride = 1;
    if (highest === 0 && this.layout.columns.registerWidth === undefined) {
      this.source.note('It gives no bits or widths, so each register is one field of 32 bits');
    }
    for (const group of groups) this.addRegister(group, wordBits);
  }

  private cell({ cells }: Row, column: Column): string {
    return cells[this.layout.columns[column] ?? -1] ?? '';
  }

  private settleRadix(column: Column, noun: string, cells: string[]): void {
    const { isHex, isGuess } = radixOf(this.cell(this.layout.heading, column), cells);
    if (isHex) this.hexColumns.add(column);
    if (isGuess) this.source.note(guessedRadix(noun, isHex));
  }

  private number(row: Row, column: Column): bigint | undefined {
    const cell = this.cell(row, column);
    if (isBlank(cell)) return undefined;
    const value = parseWritten(cell.replace(/^[-−+]| ?bits?$/gi, ''), this.hexColumns.has(column));
    if (value !== undefined) return /^[-−]/.test(cell) ? -value : value;
    const heading = this.cell(this.layout.heading, column);
    throw badImport(
      `row ${row.number}: ${quote(cell)} under ${quote(heading)} is no number; write one such as 16 or 0x10`,
    );
  }

  private size(row: Row, column: Column): number | undefined {
    const value = this.number(row, column);
    if (value === undefined) return undefined;
    return bounded(value, `row ${row.number}: the ${column}`, 0, WIDEST_REGISTER_BITS);
  }

  private groupsOf(rows: Row[]): Group[] {
    const groups: Group[] = [];
    let [block, base] = ['', 0n];
    for (const row of rows) {
      this.source.spend(16);
      block = this.cell(row, 'block') || block;
      const filled = row.cells.filter(Boolean);
      const hasAddress = parseWritten(this.cell(row, 'address'), true) !== undefined;
      const isRemark =
        (/^(#|\/\/)/.test(filled[0]) && parseWritten(filled[0], false) === undefined) ||
        (/^totals?$/i.test(filled[0]) && !hasAddress && !this.cell(row, 'bits'));
      let group = groups.at(-1);
      if (!isRemark) base = this.number(row, 'base') ?? base;
      const isLoneAddress = parseWritten(this.cell(row, 'address'), false) !== undefined;
      if (isRemark || (filled.length === 1 && !isLoneAddress)) {
        const part = group?.parts.at(-1);
        const column = this.layout.columns.description ?? -1;
        if (part && row.cells[column])
          part.row.cells[column] = `${part.row.cells[column] ?? ''} ${filled[0]}`;
        else if (!this.cell(row, 'block')) this.noteSkipped(row);
        continue;
      }
      const named = this.cell(row, 'register');
      if (isReserved(named) && isBlank(this.cell(row, 'field'))) continue;
      const offset = this.number(row, 'address');
      const parts = this.partsOf(row);
      const label = named || (parts ? '' : this.cell(row, 'field'));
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
        if (!this.cell(row, 'base')) this.noteSkipped(row);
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

  private noteSkipped({ number, cells }: Row): void {
    const label = `row ${number} (${quote(cells.find(Boolean) ?? '')})`;
    this.source.note('Rows that describe no register or field are left out', label);
  }

  /** Undefined where the row places no field. */
  private partsOf(row: Row): Part[] | undefined {
    if (this.layout.grid.length > 0) return this.gridPartsOf(row);
    const place = `row ${row.number}`;
    const { stem, slice } = splitSlice(this.cell(row, 'field'));
    const bits = this.cell(row, 'bits');
    const [low, high, width] = (['lsb', 'msb', 'width'] as const).map((key) => this.size(row, key));
    if (!isBlank(bits)) {
      const [lowestBit, widthBits] = parseBits(bits, place);
      if (width !== undefined && widthBits > 1 && width !== widthBits) {
        throw badImport(
          `${place}: the bits ${quote(bits)} are not ${width} wide; correct one of them`,
        );
      }
      return [{ row, name: this.cell(row, 'field'), lowestBit, widthBits: width ?? widthBits }];
    }
    if (low !== undefined || high !== undefined) {
      const lowestBit = Math.min(low ?? high! - (width ?? 1) + 1, high ?? Infinity);
      const widthBits =
        low === undefined || high === undefined ? (width ?? 1) : Math.abs(high - low) + 1;
      return [{ row, name: this.cell(row, 'field'), lowestBit, widthBits }];
    }
    if (slice) {
      const [lowestBit, widthBits] = parseBits(slice, place);
      return [{ row, name: stem, lowestBit, widthBits }];
    }
    return undefined;
  }

  /** A name covers the empty cells after it, up to the width that `GAIN[2:0]` gives. */
  private gridPartsOf(row: Row): Part[] | undefined {
    const parts: Part[] = [];
    let room = 0;
    for (const [column, bit] of this.layout.grid) {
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

  private addRegister({ name, address, first, own, parts }: Group, wordBits: number): void {
    const stated = this.size(first, 'registerWidth') ?? (own && this.size(own, 'width'));
    const widthBits =
      stated ??
      parts.reduce((most, part) => Math.max(most, part.lowestBit + part.widthBits), wordBits);
    const isGrid = this.layout.grid.length > 0;
    const wholeRow = isGrid ? first : own;
    const wholeReset =
      this.number(first, 'registerReset') ?? (wholeRow && this.resetAt(wholeRow, widthBits));
    const placed = parts.length > 0 ? parts : [{ row: first, name: '', lowestBit: 0, widthBits }];
    let access = own ? this.cell(own, 'access') : '';
    const fields = placed.flatMap(({ row, ...part }): SourceField[] => {
      if (isReserved(part.name)) return [];
      if (!part.name && placed.length > 1) {
        this.source.note('Bits without a name are taken as reserved', `row ${row.number}`);
        return [];
      }
      // An empty cell takes the register's access, or else that of the merged cell above.
      const written = this.cell(row, 'access') || access;
      if (!own || !this.cell(own, 'access')) access = written;
      const behaviour = parseAccess(written, `row ${row.number}`);
      const ownReset = isGrid ? undefined : this.resetAt(row, part.widthBits);
      const listed = this.cell(row, 'enums');
      const enums = isBlank(listed) ? [] : parseEnums(listed, part.widthBits);
      if (!enums)
        this.source.note(
          'Values that are no list like "0=off; 1=on" go into the description',
          `row ${row.number}`,
        );
      const texts = [this.cell(row, 'description'), this.cell(row, 'comment'), enums ? '' : listed];
      const description = texts.filter(Boolean).join(' ');
      const { stem, slice } = splitSlice(part.name);
      const sliced = slice === undefined ? undefined : parseBits(slice, `row ${row.number}`);
      const field = {
        ...part,
        ...behaviour,
        name: sliced?.[0] === 0 && sliced[1] > 1 ? stem : part.name,
        part: sliced?.[1] === part.widthBits ? { of: stem, lowestBit: sliced[0] } : undefined,
        description,
        onRead: behaviour.onRead ?? parseReadEffect(this.cell(row, 'readEffect'), description),
        signed:
          /^(y|yes|true|1|x|s|signed)$/i.test(this.cell(row, 'signed')) || (ownReset ?? 0n) < 0n,
        reset: ownReset ?? bitsOf(wholeReset ?? 0n, part.lowestBit, part.widthBits),
        enums,
      };
      return [field];
    });
    if (fields.length > 0) this.source.add({ name, address, widthBits, fields });
  }

  private resetAt(row: Row, widthBits: number): bigint | undefined {
    const cell = this.cell(row, 'reset');
    if (/^(0x|\d*'[hb])?x+$|^undefined$/i.test(cell)) return undefined;
    const isBinary = /\bbin/i.test(this.cell(this.layout.heading, 'reset')) && /^[01]+$/.test(cell);
    return isBinary || isBitPattern(cell, widthBits)
      ? BigInt(`0b${cell}`)
      : this.number(row, 'reset');
  }
}
