import { useEffect, useRef, type ReactElement } from 'react';
import uPlot from 'uplot';
import type { LineFigure, Series } from '@shared/contract/figure';
import { axisTitle, rangesOf, ticksOf } from '@shared/figures/axes';
import { formatQuantity } from '@shared/text/quantity';
import { useTheme } from '../state/settings';
import { addGestures, CURSOR, fitToElement } from './gestures';
import { axisStyle, readPalette } from './palette';
import { PlotCard, type CardProps } from './PlotCard';
import { Viewport } from './viewport';

const DEEPEST_ZOOM = 1000;

export function LinePlot({
  figure,
  ...card
}: Omit<CardProps, 'title'> & { figure: LineFigure }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const readout = useRef<HTMLSpanElement>(null);
  const viewport = useRef<Viewport>(undefined);
  const { theme } = useTheme();

  useEffect(() => {
    const plot = createPlot(figure, element.current!, (text) =>
      readout.current?.replaceChildren(text),
    );
    const bounds = rangesOf(figure).x;
    const narrowest = figure.x.categories ? 4 : (bounds[1] - bounds[0]) / DEEPEST_ZOOM;
    viewport.current = new Viewport(bounds, narrowest, ([min, max]) =>
      plot.setScale('x', { min, max }),
    );
    viewport.current.reset();
    addGestures(plot, figure.title, () => viewport.current, true);
    return fitToElement(plot, element.current!);
  }, [figure, theme]);

  const legend = figure.series.map(({ label }, index) => ({
    label,
    colour: `series-${(index % 4) + 1}`,
  }));
  return (
    <PlotCard
      {...card}
      title={figure.title}
      figure={() => figure}
      viewport={() => viewport.current}
      legend={legend.length > 1 ? legend : undefined}
      readout={readout}
    >
      <div ref={element} className="plot" />
    </PlotCard>
  );
}

function createPlot(
  figure: LineFigure,
  element: HTMLElement,
  onReadout: (text: string) => void,
): uPlot {
  const palette = readPalette();
  const data = uPlot.join(figure.series.map(({ x, y }) => [x, y]));
  const ticksIn = (min: number, max: number): ReturnType<typeof ticksOf> =>
    ticksOf(figure.x, [min, max], element.clientWidth / 90);
  const describe = (index: number | null | undefined): string => {
    if (typeof index !== 'number') return '';
    const across = data[0][index];
    const values = figure.series.flatMap(({ label }, order) => {
      const value = data[order + 1][index];
      return typeof value === 'number' ? [`${label} ${formatQuantity(value, figure.y.unit)}`] : [];
    });
    return `${figure.x.categories?.[across] ?? formatQuantity(across, figure.x.unit)}: ${values.join(', ')}`;
  };
  return new uPlot(
    {
      width: element.clientWidth,
      height: element.clientHeight,
      padding: [10, 16, 0, 4],
      legend: { show: false },
      cursor: CURSOR,
      scales: { x: { time: false }, y: { range: rangesOf(figure).y } },
      axes: [
        {
          ...axisStyle(palette, axisTitle(figure.x)),
          size: 24,
          splits: (_plot, _axis, min, max) => ticksIn(min, max).map(({ value }) => value),
          values: (plot) =>
            ticksIn(plot.scales.x.min!, plot.scales.x.max!).map(({ label }) => label),
        },
        { ...axisStyle(palette, axisTitle(figure.y)), size: 40, space: 24 },
      ],
      series: [
        {},
        ...figure.series.map((series, index) => styleOf(series, palette.series[index % 4])),
      ],
      hooks: { setCursor: [(plot) => onReadout(describe(plot.cursor.idx))] },
    },
    data,
    element,
  );
}

function styleOf({ style }: Series, colour: string): uPlot.Series {
  if (style === 'line') return { stroke: colour, width: 1.5, points: { show: false } };
  if (style === 'points') {
    return { stroke: colour, paths: () => null, points: { show: true, size: 9, fill: colour } };
  }
  return {
    fill: colour,
    width: 0,
    paths: uPlot.paths.bars!({ size: [0.72, 48] }),
    points: { show: false },
  };
}
