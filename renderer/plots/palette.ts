import type uPlot from 'uplot';

/** The theme's colours, for a canvas. */
export interface Palette {
  text: string;
  faint: string;
  grid: string;
  gap: string;
  mark: string;
  reference: string;
  series: string[];
}

export const FONT_FAMILY = 'system-ui, sans-serif';

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    text: colour('text'),
    faint: colour('faint'),
    grid: colour('grid'),
    gap: colour('gap'),
    mark: colour('mark'),
    reference: colour('reference'),
    series: ['series-1', 'series-2', 'series-3', 'series-4'].map(colour),
  };
}

export function axisStyle(palette: Palette, label: string): uPlot.Axis {
  const line = { stroke: palette.grid, width: 1 };
  const font = `12px ${FONT_FAMILY}`;
  return {
    label,
    font,
    labelFont: font,
    labelSize: 18,
    stroke: palette.faint,
    grid: line,
    ticks: { ...line, size: 4 },
  };
}
