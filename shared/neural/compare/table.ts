// Aprile's table 3.7, for any recording.
import type { Figure, LineFigure, TableFigure } from '../../contract/figure';
import { formatQuantity } from '../../text/quantity';
import type { Costs } from './costs';
import {
  BASIS_NAMES,
  basisOf,
  DECODER_NAMES,
  METHOD_NAMES,
  type Decoder,
  type Method,
  type Scheme,
} from './scheme';
import type { Entry } from './score';

export const COMPRESSION_RATIOS = [2, 4, 8, 16, 32, 64];

export interface TableRow {
  /** Its part of a metric's name. */
  key: string;
  label: string;
  method: Method;
  decoder: Decoder;
  isOptimal: boolean;
}

/** The thesis's rows in its order, with the learned decoder after Hadamard's linear one. */
export function tableRows(recovery: Decoder): TableRow[] {
  const optimal = (method: Method): TableRow => ({
    key: `${method}Optimal`,
    label: `Optimal ${BASIS_NAMES[basisOf(method)]}`,
    method,
    decoder: 'linear',
    isOptimal: true,
  });
  const row = (method: Method, decoder: Decoder, key: string = method): TableRow => ({
    key,
    label: `${METHOD_NAMES[method]}, ${DECODER_NAMES[decoder]}`,
    method,
    decoder,
    isOptimal: false,
  });
  return [
    optimal('dct'),
    row('dct', 'linear'),
    optimal('hadamard'),
    row('hadamard', 'linear'),
    row('hadamard', 'learned', 'hadamardLearned'),
    row('structured', recovery),
    row('bernoulli', recovery),
    row('multichannel', recovery),
  ];
}

export function entryFor(
  { method, decoder, isOptimal }: TableRow,
  compressionRatio: number,
  settings: Pick<Scheme, 'windowSamples' | 'sampleBits' | 'coefficientBits' | 'seed'>,
): Entry {
  const keep = settings.windowSamples / compressionRatio;
  const coefficientBits = method === 'dct' ? settings.coefficientBits : undefined;
  return { scheme: { ...settings, method, decoder, keep, coefficientBits }, isOptimal };
}

export interface TableCell extends Costs {
  row: string;
  compressionRatio: number;
  snrDb: number | null;
  /** Why there is no SNR. */
  reason?: string;
  /** Null where the scheme cannot run, and then the costs mean nothing. */
  decodeUsPerWindow: number | null;
  unconvergedWindows: number;
}

/** Cells that are still to come stay empty. */
export function tableFigures(
  rows: readonly TableRow[],
  ratios: readonly number[],
  cells: readonly TableCell[],
): [TableFigure, ...Figure[]] {
  const cellsOf = ({ key }: TableRow): (TableCell | undefined)[] =>
    ratios.map((ratio) =>
      cells.find((cell) => cell.row === key && cell.compressionRatio === ratio),
    );
  const table = (title: string, show: (cell: TableCell) => string): TableFigure => ({
    kind: 'table',
    title,
    columns: ['Compression ratio', ...ratios.map((ratio) => `${ratio}×`)],
    rows: rows.map((row) => [
      row.label,
      ...cellsOf(row).map((cell) => {
        if (!cell) return '';
        return cell.decodeUsPerWindow === null ? 'n/a' : show(cell);
      }),
    ]),
  });
  const curves = (
    title: string,
    x: LineFigure['x'],
    across: (cell: TableCell) => number,
  ): LineFigure => ({
    kind: 'line',
    title,
    x: { ...x, scale: 'log' },
    y: { label: 'SNR', unit: 'dB' },
    series: rows.map((row) => {
      const points = cellsOf(row)
        .flatMap((cell) => (cell && cell.snrDb !== null ? [cell] : []))
        .sort((a, b) => across(a) - across(b));
      return {
        label: row.label,
        style: 'line',
        x: points.map(across),
        y: points.map(({ snrDb }) => snrDb),
      };
    }),
  });
  return [
    table('SNR (dB)', ({ snrDb, unconvergedWindows }) => {
      const value = snrDb?.toFixed(2) ?? 'none';
      return unconvergedWindows > 0 ? `${value} (not converged)` : value;
    }),
    curves(
      'SNR against compression',
      { label: 'Compression ratio', unit: '' },
      (cell) => cell.compressionRatio,
    ),
    curves(
      'SNR against bit rate',
      { label: 'Bit rate of a channel', unit: 'b/s' },
      (cell) => cell.bitsPerSecond,
    ),
    table('Effective compression', (cell) => cell.effectiveCompressionRatio.toFixed(2)),
    table('Bit rate of a channel', (cell) => formatQuantity(cell.bitsPerSecond, 'b/s', 3)),
    table('Encoder memory of a channel (bits)', ({ memoryBits }) => `${memoryBits ?? 'exact'}`),
    table('Decode time for a window of one channel', (cell) =>
      formatQuantity(cell.decodeUsPerWindow! / 1e6, 's', 2),
    ),
  ];
}
