import { useMemo, type ReactElement } from 'react';
import type { Figure, HeatMapFigure, TableFigure, TracesFigure } from '@shared/contract/figure';
import { formatCell } from '@shared/figures/table';
import { clamp } from '@shared/math/arrays';
import { FigurePlot } from './FigurePlot';
import { HeatMap } from './HeatMap';
import { PlotCard } from './PlotCard';
import { TracePlot } from './TracePlot';
import type { TraceSource } from './tracePlotter';

/** A card's header, axis and key. */
const CARD_FRAME_PX = 110;

interface FigureViewProps<Kind extends Figure> {
  figure: Kind;
  simulated: boolean;
  /** Of the card, in pixels. Many rows or lanes take more. */
  height?: number;
}

/** A stored figure, in a page that scrolls. */
export function FigureView({ figure, simulated, height }: FigureViewProps<Figure>): ReactElement {
  switch (figure.kind) {
    case 'table':
      return <Table figure={figure} />;
    case 'line':
      return <FigurePlot figure={figure} simulated={simulated} height={height ?? 300} />;
    case 'surface':
      return <FigurePlot figure={figure} simulated={simulated} height={height ?? 420} />;
    case 'heatMap':
      return <StoredHeatMap figure={figure} simulated={simulated} height={height} />;
    case 'traces':
      return <StoredTraces figure={figure} simulated={simulated} height={height} />;
  }
}

export function Table({ figure: { title, columns, rows } }: { figure: TableFigure }): ReactElement {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
      </header>
      <table>
        {columns.length > 0 && (
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td key={column}>{formatCell(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function StoredHeatMap({
  figure,
  simulated,
  height = 300,
}: FigureViewProps<HeatMapFigure>): ReactElement {
  return (
    <PlotCard
      title={figure.title}
      simulated={simulated}
      height={Math.max(height, CARD_FRAME_PX + 20 * figure.cells.length)}
      figure={() => figure}
    >
      <HeatMap figure={figure} />
    </PlotCard>
  );
}

function StoredTraces({ figure, simulated, height }: FigureViewProps<TracesFigure>): ReactElement {
  const source = useMemo(
    (): TraceSource => ({
      bounds: [figure.startS, figure.endS],
      narrowestS: 16 * (figure.lanes[0]?.traces[0]?.intervalS ?? 0),
      fetch: () => Promise.resolve(figure),
    }),
    [figure],
  );
  const lanesPx = (lanePx: number): number =>
    CARD_FRAME_PX + clamp(lanePx * figure.lanes.length, 160, 640);
  return (
    <TracePlot
      title={figure.title}
      simulated={simulated}
      height={height ? Math.max(height, lanesPx(24)) : lanesPx(40)}
      source={source}
      traceLabels={figure.traceLabels}
    />
  );
}
