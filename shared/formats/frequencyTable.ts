// Gains or noise densities against frequency, as analysers and scripts save them.
import type { Curve } from '../converter/amplifier/curves';
import { inputError, type ChipbenchError } from '../errors';
import { indices } from '../math/arrays';
import { parseUnit } from './table/headings';
import type { Column, Table } from './table/table';

export const GAIN_UNITS = ['db', 'ratio'] as const;
export type GainUnit = (typeof GAIN_UNITS)[number];

const MOST_POINTS = 200_000;
const DENSITY = /([fpnuµμm]?V)\s*(?:rms)?\s*(\^?2|²)?\s*(?:\/|_per_)\s*(√|sqrt|rt|root)?[\s(_]*Hz/i;

const textOf = ({ name, unit = '' }: Column): string => `${name} ${unit}`;

export function frequencyColumn({ columns }: Table): Column | undefined {
  return columns.find(
    (column) =>
      !DENSITY.test(textOf(column)) && (column.unit === 'Hz' || /^f(?:req|$)/i.test(column.name)),
  );
}

/** In dB. `unit` is needed only where the headings give none. */
export function gainCurves(table: Table, unit: GainUnit | undefined): Curve[] {
  const frequencies = frequencyColumn(table) ?? table.columns[0];
  const others = table.columns.filter(
    (column) => column !== frequencies && !/phase|deg|°|rad\b/i.test(textOf(column)),
  );
  const unitOf = (column: Column): GainUnit | undefined =>
    /^db$/i.test(column.unit ?? '')
      ? 'db'
      : /V\/V|ratio|linear/i.test(textOf(column))
        ? 'ratio'
        : undefined;
  const stated = others.filter(unitOf);
  const named = others.filter((column) => /gain|mag/i.test(column.name));
  const chosen = [stated, named, others].find((columns) => columns.length > 0);
  if (!chosen) throw badTable('It needs a column of frequencies and one of gains');
  if (stated.length === 0 && !unit)
    throw badTable(
      'Its headings do not say whether gains are in dB or V/V',
      'add "(dB)" to them, or choose the gain unit',
    );
  return chosen.map((column, index) =>
    curveOf(table, frequencies, column, index, (value) =>
      (unitOf(column) ?? unit) === 'db' ? value : 20 * Math.log10(value),
    ),
  );
}

/** In V²/Hz. */
export function densityCurves(table: Table): Curve[] {
  const curves = table.columns.flatMap((column, index) => {
    const [, volts, squared, root] = DENSITY.exec(textOf(column)) ?? [];
    if (!volts || Boolean(squared) === Boolean(root)) return [];
    const { scale } = parseUnit(volts)!;
    return curveOf(table, frequencyColumn(table)!, column, index, (value) =>
      value > 0 ? scale ** 2 * (root ? value ** 2 : value) : NaN,
    );
  });
  if (curves.length > 0) return curves;
  throw badTable(
    'No heading has the unit of a noise density',
    'add one such as "(nV/rtHz)" or "(V^2/Hz)"',
  );
}

/** Ascending, and without a row at DC. */
function curveOf(
  { lines }: Table,
  frequencies: Column,
  column: Column,
  index: number,
  convert: (value: number) => number,
): Curve {
  if (lines.length > MOST_POINTS) throw badTable(`It has over ${MOST_POINTS} rows`, 'save fewer');
  const rows = indices(lines.length)
    .filter((row) => frequencies.values[row] !== 0)
    .sort((a, b) => frequencies.values[a] - frequencies.values[b]);
  const points = rows.map((row, at) => {
    const [frequencyHz, value] = [
      frequencies.values[row] * frequencies.scale,
      convert(column.values[row]),
    ];
    if (frequencyHz < 0 || !Number.isFinite(value))
      throw badTable(`Line ${lines[row]} has a frequency or a magnitude that is not positive`);
    if (frequencies.values[row] === frequencies.values[rows[at - 1]]) {
      throw badTable(
        `Line ${lines[row]} repeats a frequency`,
        'give each sweep a column of its own',
      );
    }
    return { frequencyHz, value };
  });
  if (points.length === 0) throw badTable('It has no frequency above zero');
  return { name: column.name || `Trace ${index + 1}`, points };
}

function badTable(cause: string, advice = 'check its columns'): ChipbenchError {
  return inputError('bad-table', `${cause}; ${advice}.`);
}
