import { quote } from '../../../text/phrases';
import { guessedRadix, parseWritten, radixOf, type Row } from '../rows';
import { badImport, bounded, WIDEST_REGISTER_BITS, type Source } from '../source';
import { isBitPattern, isBlank } from './cells';
import type { Column, Layout } from './columns';

/** A table's cells by their column's meaning, with numbers in that column's radix. */
export class Sheet {
  private readonly hexColumns = new Set<Column>();

  constructor(
    readonly layout: Layout,
    readonly source: Source,
  ) {}

  cell({ cells }: Row, column: Column): string {
    return cells[this.layout.columns[column] ?? -1] ?? '';
  }

  settleRadix(column: Column, noun: string, cells: string[]): void {
    const { isHex, isGuess } = radixOf(this.cell(this.layout.heading, column), cells);
    if (isHex) this.hexColumns.add(column);
    if (isGuess) this.source.note(guessedRadix(noun, isHex));
  }

  number(row: Row, column: Column): bigint | undefined {
    const cell = this.cell(row, column);
    if (isBlank(cell)) return undefined;
    const value = parseWritten(cell.replace(/^[-−+]| ?bits?$/gi, ''), this.hexColumns.has(column));
    if (value !== undefined) return /^[-−]/.test(cell) ? -value : value;
    const heading = this.cell(this.layout.heading, column);
    throw badImport(
      `row ${row.number}: ${quote(cell)} under ${quote(heading)} is no number; write one such as 16 or 0x10`,
    );
  }

  size(row: Row, column: Column): number | undefined {
    const value = this.number(row, column);
    if (value === undefined) return undefined;
    return bounded(value, `row ${row.number}: the ${column}`, 0, WIDEST_REGISTER_BITS);
  }

  resetAt(row: Row, widthBits: number): bigint | undefined {
    const cell = this.cell(row, 'reset');
    if (/^(0x|\d*'[hb])?x+$|^undefined$/i.test(cell)) return undefined;
    const isBinary = /\bbin/i.test(this.cell(this.layout.heading, 'reset')) && /^[01]+$/.test(cell);
    return isBinary || isBitPattern(cell, widthBits)
      ? BigInt(`0b${cell}`)
      : this.number(row, 'reset');
  }
}
