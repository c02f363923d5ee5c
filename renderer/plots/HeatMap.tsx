import type { ReactElement, ReactNode } from 'react';
import type { Axis, HeatMapFigure } from '@shared/contract/figure';
import { axisTitle, ticksOf } from '@shared/figures/axes';
import { heatColour } from '@shared/figures/colours';
import { BOUND_SIGNS, boundLookup } from '@shared/figures/heatBounds';
import { extent, indices } from '@shared/math/arrays';
import { formatQuantity } from '@shared/text/quantity';

interface HeatMapProps {
  figure: HeatMapFigure;
  /** Replaces a row's plain label. */
  rowHeader?: (y: number) => ReactNode;
  rowFooter?: (y: number) => ReactNode;
  selectedRow?: number;
  describeColumn?: (x: number) => string;
  onCellClick?: (x: number, y: number) => void;
}

const SCALE_GRADIENT = `linear-gradient(to right, ${indices(9)
  .map((step) => heatColour(step, [0, 8]))
  .join(', ')})`;

const placeOn = ({ label, categories }: Axis, index: number): string =>
  `${label} ${categories?.[index] ?? index}`;

export function HeatMap(props: HeatMapProps): ReactElement {
  const { figure, rowHeader, rowFooter, selectedRow, describeColumn, onCellClick } = props;
  const range = extent(...figure.cells);
  const columns = figure.cells[0]?.length ?? 0;
  const marked = new Set(figure.marks.cells.map(({ x, y }) => y * columns + x));
  const boundAt = boundLookup(figure);
  const signAt = (x: number, y: number): string | undefined => {
    const bound = boundAt(x, y);
    return bound && BOUND_SIGNS[bound];
  };
  const describe = (x: number, y: number, value: number | null): string =>
    (describeColumn?.(x) ?? `${placeOn(figure.x, x)}, ${placeOn(figure.y, y)}`) +
    (value === null ? '' : `: ${signAt(x, y) ?? ''}${formatQuantity(value, figure.value.unit)}`);
  return (
    <div className={onCellClick ? 'heat-map editable' : 'heat-map'}>
      {!rowHeader && <span className="heat-title">{axisTitle(figure.y)}</span>}
      {figure.cells.map((row, y) => (
        <div key={y} className={y === selectedRow ? 'heat-row selected' : 'heat-row'}>
          <div className="heat-label">
            {rowHeader?.(y) ?? <span className="clipped">{figure.y.categories?.[y] ?? y}</span>}
          </div>
          <div className="heat-cells">
            {row.map((value, x) => (
              <i
                key={x}
                className={marked.has(y * columns + x) ? 'marked' : undefined}
                style={value === null ? undefined : { backgroundColor: heatColour(value, range!) }}
                data-bound={signAt(x, y)}
                title={describe(x, y, value)}
                onClick={onCellClick && (() => onCellClick(x, y))}
              />
            ))}
          </div>
          {rowFooter && <div className="heat-footer">{rowFooter(y)}</div>}
        </div>
      ))}
      <div className="heat-row heat-axis">
        <div className="heat-label" />
        <div className="heat-cells">
          {ticksOf(figure.x, [-0.5, columns - 0.5], 8).map(({ value, label }) => (
            <span key={value} style={{ left: `${(100 * (value + 0.5)) / columns}%` }}>
              {label}
            </span>
          ))}
        </div>
        {rowFooter && <div className="heat-footer" />}
      </div>
      <div className="heat-key">
        <span className="legend">
          {figure.marks.label && <i className="marked" />}
          {figure.marks.label}
        </span>
        <span>{axisTitle(figure.x)}</span>
        <span className="legend">
          {range && (
            <>
              {figure.value.label}: {formatQuantity(range[0], figure.value.unit, 3)}
              <i className="heat-scale" style={{ background: SCALE_GRADIENT }} />
              {formatQuantity(range[1], figure.value.unit, 3)}
            </>
          )}
        </span>
      </div>
    </div>
  );
}
