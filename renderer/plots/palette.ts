import type uPlot from 'uplot';
import { SERIES_COLOURS } from '@shared/figures/colours';
import type { Look } from '@shared/figures/shapes';

/** The theme's colours, for a canvas. */
export interface Palette extends Look {
  gap: string;
  mark: string;
  reference: string;
}

export const FONT_FAMILY = 'system-ui, sans-serif';
export const PLOT_FONT = `12px ${FONT_FAMILY}`;

const ruler = Object.assign(new OffscreenCanvas(1, 1).getContext('2d')!, { font: PLOT_FONT });

/** For elements, which follow a change of theme by themselves. */
export const CSS_LOOK: Look = paletteOf((name) => `var(--${name})`);

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return paletteOf((name) => style.getPropertyValue(`--${name}`).trim());
}

function paletteOf(colour: (name: string) => string): Palette {
  return {
    text: colour('text'),
    faint: colour('faint'),
    grid: colour('grid'),
    gap: colour('gap'),
    mark: colour('mark'),
    reference: colour('reference'),
    series: SERIES_COLOURS.map((_, index) => colour(`series-${index + 1}`)),
    widthOf: (text) => ruler.measureText(text).width,
  };
}

export function axisStyle(palette: Palette, label: string): uPlot.Axis {
  const line = { stroke: palette.grid, width: 1 };
  return {
    label,
    font: PLOT_FONT,
    labelFont: PLOT_FONT,
    labelSize: 18,
    stroke: palette.faint,
    grid: line,
    ticks: { ...line, size: 4 },
  };
}
