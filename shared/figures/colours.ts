import { interpolateViridis } from 'd3-scale-chromatic';

/** Okabe and Ito's colour-blind-safe set, with Tol's wine for a yellow that paper would lose. */
export const SERIES_COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#882255',
];

/** For paper and exports, which are always light. */
export const INK = {
  text: '#1c2430',
  faint: '#5b6675',
  grid: '#dde2e8',
  gap: '#f5b5b0',
  mark: '#8a4b9e',
};

/** Where traces overlay, the first is the reference and stays in the background. */
export const REFERENCE_COLOUR = '#98a2b0';

export function heatColour(value: number, [low, high]: [number, number]): string {
  return interpolateViridis(high > low ? (value - low) / (high - low) : 0.5);
}
