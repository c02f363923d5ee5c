// A table whose cells carry their own unit of time, as a counter's display does: 998.2 ps, 1.003 ns.
import { inputError } from '../../errors';
import { filledLines, splitCells } from './cells';
import { parseUnit } from './headings';
import { findLayout } from './layout';
import { parseTable, type Table } from './table';

const ROW = /^[ \t",;|]*[+\-−]?\.?\d.*/gm;
const CELL_UNIT = /(?<=\d)[ \u00a0]?([fpnuµμm]?s)(?=$|[\s",;|])/g;

/** Columns with such cells come out in seconds, whatever their heading says. */
export function parseTableOfTimes(text: string): Table {
  const withUnitsAs = (replacement: string): string =>
    text.replace(ROW, (row) => row.replace(CELL_UNIT, replacement));
  if (text.search(CELL_UNIT) < 0) return parseTable(text);
  const bare = withUnitsAs('');
  const table = parseTable(bare);
  if (bare.length === text.length) return table;

  const { separator, positions } = findLayout(bare)!;
  const hasUnits: boolean[] = [];
  let row = 0;
  for (const { line, text: written } of filledLines(withUnitsAs('$1'))) {
    if (line !== table.lines[row]) continue;
    const cells = splitCells(written, separator);
    table.columns.forEach((column, at) => {
      const unit = parseUnit(/\p{L}*$/u.exec(cells[positions[at]])![0]);
      if ((hasUnits[at] ??= unit !== undefined) !== (unit !== undefined)) {
        throw inputError(
          'bad-table',
          `Line ${line} and the first row disagree on whether column ${positions[at] + 1} has units; give every cell one, or none.`,
        );
      }
      if (!unit) return;
      column.values[row] *= unit.scale;
      Object.assign(column, { unit: 's', scale: 1 });
    });
    row++;
  }
  return table;
}
