import type { HeatMapFigure } from '../contract/figure';
import { indices } from '../math/arrays';
import { sequencyOrder } from '../math/hadamard';

export type RowOrder = 'sequency' | 'natural';

const FLOOR_DB = -60;

/** The natural row at each position along the axis. */
export function rowsInOrder(order: RowOrder, size: number): number[] {
  return order === 'sequency' ? sequencyOrder(size) : indices(size);
}

export function rowAxisLabel(order: RowOrder): string {
  return order === 'sequency' ? 'Sequency (sign changes in a window)' : 'Natural row index';
}

/** Null for a row with no energy at all. */
export function energyDb(share: number): number | null {
  return share > 0 ? Number(Math.max(FLOOR_DB, 10 * Math.log10(share)).toFixed(2)) : null;
}

export function energyFigure(
  channels: readonly { label: string; energy: readonly number[]; rows: readonly number[] }[],
  order: RowOrder,
): HeatMapFigure {
  const rows = rowsInOrder(order, channels[0].energy.length);
  return {
    kind: 'heatMap',
    title: `Energy of each Hadamard row, in ${order} order`,
    x: { label: rowAxisLabel(order), unit: '', categories: indices(rows.length).map(String) },
    y: { label: 'Channel', unit: '', categories: channels.map(({ label }) => label) },
    value: { label: 'Share', unit: 'dB' },
    cells: channels.map(({ energy }) => rows.map((row) => energyDb(energy[row]))),
    marks: {
      label: 'In the LUT',
      cells: channels.flatMap((channel, y) =>
        channel.rows.map((row) => ({ x: rows.indexOf(row), y })),
      ),
    },
  };
}
