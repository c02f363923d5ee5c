import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { messageOf, notify } from '../state/notices';
import { useTheme } from '../state/settings';
import { PlotCard, type CardProps } from './PlotCard';
import type { Marking } from './spanMarker';
import { TracePlotter, type TraceSource } from './tracePlotter';

interface TracePlotProps extends CardProps {
  /** Keep it the same object between renders; a new one is fetched from. */
  source: TraceSource;
  traceLabels?: string[];
  laneSpan?: number;
  marking?: Marking;
  tools?: ReactNode;
}

export function TracePlot({
  source,
  traceLabels = [],
  laneSpan,
  marking,
  ...card
}: TracePlotProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const readout = useRef<HTMLSpanElement>(null);
  const plotter = useRef<TracePlotter>(undefined);
  const { theme } = useTheme();
  const isInScrollingPage = card.height !== undefined;

  useEffect(() => {
    const created = (plotter.current = new TracePlotter(element.current!, {
      label: 'Traces against time',
      isInScrollingPage,
      onReadout: (text) => readout.current?.replaceChildren(text),
      onError: (error) => notify('error', messageOf(error)),
    }));
    return () => created.destroy();
  }, [theme, isInScrollingPage]);
  useEffect(() => plotter.current?.setSource(source), [source, theme, isInScrollingPage]);
  useEffect(() => plotter.current?.setLaneSpan(laneSpan), [laneSpan, theme, isInScrollingPage]);
  useEffect(() => plotter.current?.marker.set(marking), [marking, theme, isInScrollingPage]);

  const legend = traceLabels.map((label, index) => ({
    label,
    colour: index ? 'series-1' : 'reference',
  }));
  return (
    <PlotCard
      {...card}
      figure={() => plotter.current?.figure}
      viewport={source.bounds && (() => plotter.current?.viewport)}
      legend={legend.length > 1 ? legend : undefined}
      readout={readout}
    >
      <div ref={element} className="plot" data-testid="traces" />
    </PlotCard>
  );
}
