import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import { axisTitle } from '@shared/figures/axes';
import { lineKey } from '@shared/figures/lineMarks';
import { surfaceKey } from '@shared/figures/surfaceMarks';
import { useTheme } from '../state/settings';
import { FigurePlotter, type XyFigure } from './figurePlotter';
import { CSS_LOOK } from './palette';
import { PlotCard, type CardProps } from './PlotCard';
import type { SpanEditor } from './spanHandles';

/** A line or surface figure. One with the same title and axes replaces it in place, zoom and all. */
export function FigurePlot({
  figure,
  spanEditor,
  ...card
}: Omit<CardProps, 'title'> & {
  figure: XyFigure;
  /** Lets the user drag the edges of the figure's spans. */
  spanEditor?: SpanEditor;
}): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const readout = useRef<HTMLSpanElement>(null);
  const plotter = useRef<FigurePlotter>(undefined);
  const { theme } = useTheme();
  const { kind, title, x, y } = figure;
  const identity = [kind, title, axisTitle(x), x.scale, axisTitle(y), y.scale].join('\n');

  useEffect(
    () => () => {
      plotter.current?.destroy();
      plotter.current = undefined;
    },
    [identity, theme],
  );
  useEffect(() => {
    plotter.current ??= new FigurePlotter(element.current!, figure, (text) =>
      readout.current?.replaceChildren(text),
    );
    plotter.current.setFigure(figure, spanEditor);
  }, [figure, spanEditor, theme]);

  const entries = useMemo(
    () => (figure.kind === 'line' ? lineKey(figure, CSS_LOOK) : surfaceKey(figure, CSS_LOOK)),
    [figure],
  );
  return (
    <PlotCard
      {...card}
      title={title}
      figure={() => figure}
      viewport={() => plotter.current?.viewport}
      keyEntries={entries}
      readout={readout}
    >
      <div ref={element} className="plot figure-plot" />
    </PlotCard>
  );
}
