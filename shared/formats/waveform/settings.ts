// What oscilloscopes write above or beside their samples.
import { parseCell } from '../table/cells';
import { parseHeading, parseUnit } from '../table/headings';
import type { Table } from '../table/table';

const INTERVAL =
  /^(?:sampl(?:e|ing) ?(?:interval|period)|x ?inc(?:rement)?|increment|delta[ _]?[tx])$/i;
const RATE = /^sampl(?:e|ing) ?(?:rate|frequency)$/i;
const START = /^(?:start|x ?org|x ?origin)$/i;

export interface Settings {
  intervalS?: number;
  startS?: number;
  /** Tektronix and Siglent name a lone channel here. */
  source?: string;
}

type Notes = Pick<Table, 'notes' | 'decimalMark'>;

export function settingsOf(table: Notes): Settings {
  const rateHz = numberNamed(table, RATE);
  const intervalS = numberNamed(table, INTERVAL) ?? (rateHz && 1 / rateHz);
  return {
    intervalS: intervalS && intervalS > 0 ? intervalS : undefined,
    startS: numberNamed(table, START),
    source: table.notes.find(([name]) => /^source$/i.test(name))?.[1],
  };
}

/** Whether the lines above a table say that it runs over frequency: a spectrum or a Touchstone file. */
export function announcesFrequencies(text: string): boolean {
  return /^\W*(?:horizontal|x[ -]?(?:axis)?)[ -]?units?\W+[kMG]?Hz|^[ \t]*#[ \t]*(?:[kMG]?Hz|[SYZ] +(?:MA|DB|RI))\b/im.test(
    text,
  );
}

function numberNamed({ notes, decimalMark }: Notes, pattern: RegExp): number | undefined {
  for (const [row, cells] of notes.entries()) {
    for (const [position, cell] of cells.entries()) {
      const { name, scale } = parseHeading(cell.replace(/:$/, ''));
      if (!pattern.test(name)) continue;
      // Rigol puts a setting below its name, at the end of the header; Siglent puts "CH1:" before it.
      const written = position === 0 ? cells[1] : notes[row + 1]?.[position];
      const [, digits = '', suffix] =
        /^(?:\w+:)?([-+\d.,]+(?:e[-+]?\d+)?)\s*(.*)$/i.exec(written ?? '') ?? [];
      const value = parseCell(digits, digits.includes('.') ? '.' : decimalMark) * scale;
      const factor = suffix ? parseUnit(suffix.replace(/Sa?\/s$/, 'Hz'))?.scale : 1;
      if (factor && !Number.isNaN(value)) return value * factor;
    }
  }
  return undefined;
}
