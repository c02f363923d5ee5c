import { sum } from '@shared/math/arrays';

export interface ColumnNeed {
  /** Of its widest word. */
  least: number;
  /** Of its widest line. */
  most: number;
}

/** Widths that add up to `room`. The widest columns wrap first, and words break only as a last resort. */
export function columnWidths(needs: readonly ColumnNeed[], room: number): number[] {
  const wanted = sum(needs.map(({ most }) => most));
  if (wanted <= room) return needs.map(({ most }) => most + (room - wanted) / needs.length);
  const keepsWords = sum(needs.map(({ least }) => least)) <= room;
  const cappedAt = (cap: number): number[] =>
    needs.map(({ least, most }) =>
      keepsWords ? Math.max(least, Math.min(most, cap)) : Math.min(least, cap),
    );
  let [low, high] = [0, room];
  while (high - low > 0.01) {
    const middle = (low + high) / 2;
    if (sum(cappedAt(middle)) > room) high = middle;
    else low = middle;
  }
  return cappedAt(low);
}
