import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement, ReactNode, Ref } from 'react';
import type { Figure } from '@shared/contract/figure';
import type { KeyEntry } from '@shared/figures/shapes';
import { Button } from '../controls/Button';
import { attempt } from '../state/notices';
import { exportFigure, EXPORT_FORMATS } from './exportFigure';
import { PlotKey } from './PlotKey';
import type { Zoomable } from './viewport';

export interface CardProps {
  title: string;
  /** Exported pictures then say so. */
  simulated: boolean;
  /** In pixels. Without it, the card takes the room that is left. */
  height?: number;
}

interface PlotCardProps extends CardProps {
  /** What is on show at the moment of asking. */
  figure: () => Figure | undefined;
  viewport?: () => Zoomable | undefined;
  legend?: { label: string; colour: string }[];
  /** A key under the title. The card grows if it leaves the plot too little room. */
  keyEntries?: KeyEntry[];
  readout?: Ref<HTMLSpanElement>;
  tools?: ReactNode;
  children: ReactNode;
}

export function PlotCard(props: PlotCardProps): ReactElement {
  const { title, simulated, height, figure, viewport, legend, keyEntries, readout, tools } = props;
  return (
    <section
      className={height ? 'card plot-card' : 'card plot-card filling'}
      style={keyEntries ? { minHeight: height } : { height }}
      aria-label={title}
    >
      <header>
        <h2 title={title}>{title}</h2>
        {legend?.map(({ label, colour }) => (
          <span key={label} className="legend">
            <i style={{ background: `var(--${colour})` }} />
            {label}
          </span>
        ))}
        <span className="spacer" />
        {tools}
        {viewport && (
          <>
            <Button
              tone="quiet"
              icon={ZoomIn}
              label="Zoom in"
              onClick={() => viewport()?.zoom(0.5)}
            />
            <Button
              tone="quiet"
              icon={ZoomOut}
              label="Zoom out"
              onClick={() => viewport()?.zoom(2)}
            />
            <Button
              tone="quiet"
              icon={Maximize2}
              label="Show all"
              onClick={() => viewport()?.reset()}
            />
          </>
        )}
        {EXPORT_FORMATS.map((format) => (
          <Button
            key={format}
            tone="quiet"
            label={`Save the plot as ${format.toUpperCase()}`}
            onClick={() => attempt(() => exportFigure(figure(), format, simulated))}
          >
            <small>{format.toUpperCase()}</small>
          </Button>
        ))}
      </header>
      {keyEntries && keyEntries.length > 0 && <PlotKey entries={keyEntries} />}
      {props.children}
      <span ref={readout} className="readout" />
    </section>
  );
}
