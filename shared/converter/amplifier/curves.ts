import type { LineFigure, Series } from '../../contract/figure';
import type { Reading } from './spread';

/** Beyond this many, channels share a colour and one entry in the key. */
const MOST_NAMED = 6;

export interface Curve {
  name: string;
  /** Ascending in frequency. */
  points: (Reading & { frequencyHz: number })[];
}

export function curvesFigure(
  title: string,
  y: LineFigure['y'],
  curves: readonly Curve[],
  range?: [number, number],
): LineFigure {
  const isMany = curves.length > MOST_NAMED;
  const series = curves.flatMap(({ name, points }, index): Series[] => {
    const [label, colour] = isMany ? [`Each of ${curves.length} channels`, 0] : [name, index];
    const x = points.map(({ frequencyHz }) => frequencyHz);
    const bounds = points.filter(({ bound }) => bound);
    const line: Series = {
      label,
      colour,
      style: points.length > 1 ? 'line' : 'points',
      x,
      y: points.map(({ value, bound }) => (bound ? null : value)),
    };
    if (bounds.length === 0) return [line];
    return [
      line,
      {
        label: 'Lost in noise',
        colour,
        style: bounds[0].bound!,
        x: bounds.map(({ frequencyHz }) => frequencyHz),
        y: bounds.map(({ value }) => value),
      },
    ];
  });
  return {
    kind: 'line',
    title,
    x: { label: 'Frequency', unit: 'Hz', scale: 'log', range },
    y,
    series,
  };
}
