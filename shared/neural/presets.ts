import { inputError } from '../errors';
import { indices } from '../math/arrays';
import { naturalRow, sequencyOrder } from '../math/hadamard';
import { quote } from '../text/phrases';
import { parseIndexList } from '../text/ranges';
import { ROWS_KEPT, WINDOW_SAMPLES } from './cht';
import type { RowOrder } from './energyFigure';

export interface RowPreset {
  name: string;
  firstSequency: number;
  /** Natural indices, which is what the LUT holds. */
  rows: number[];
}

/** Neighbours in sequency, not in natural order, make a filter (Uran et al., figure 3). */
export const ROW_PRESETS: RowPreset[] = indices(WINDOW_SAMPLES / ROWS_KEPT).map((group) => ({
  name: group === 0 ? 'low-pass' : `band-pass-${group}`,
  firstSequency: group * ROWS_KEPT,
  rows: sequencyOrder(WINDOW_SAMPLES).slice(group * ROWS_KEPT, (group + 1) * ROWS_KEPT),
}));

/** A row with s sign changes in a window responds most near s / 2 cycles a window. */
export function presetBandHz(preset: RowPreset, sampleRateHz: number): [number, number] {
  const stepHz = sampleRateHz / (2 * WINDOW_SAMPLES);
  return [preset.firstSequency * stepHz, (preset.firstSequency + ROWS_KEPT) * stepHz];
}

/** Reads a preset's name or eight indices, and gives natural indices. */
export function parseRows(typed: string, order: RowOrder): number[] {
  if (/^\s*[a-z]/i.test(typed)) {
    const preset = ROW_PRESETS.find(({ name }) => name === typed.trim().toLowerCase());
    if (preset) return preset.rows;
    const names = `low-pass, or band-pass-1 to ${ROW_PRESETS.at(-1)?.name}`;
    throw inputError('bad-parameter', `There is no preset ${quote(typed)}; use ${names}.`);
  }
  const rows = parseIndexList(typed, { noun: 'row', first: 0, last: WINDOW_SAMPLES - 1 });
  if (rows.length !== ROWS_KEPT) {
    throw inputError(
      'bad-parameter',
      `${quote(typed)} names ${rows.length} rows; a LUT takes ${ROWS_KEPT}.`,
    );
  }
  return order === 'natural' ? rows : rows.map((sequency) => naturalRow(sequency, WINDOW_SAMPLES));
}
