import uPlot from 'uplot';
import type { TracesFigure } from '@shared/contract/figure';
import { isValue } from '@shared/figures/traces';
import { formatInFileUnit, formatNumber } from '@shared/text/quantity';
import { drawLanes, PADDING } from './drawLanes';
import { addGestures, CURSOR, fitToElement } from './gestures';
import { axisStyle, readPalette } from './palette';
import { SpanMarker } from './spanMarker';
import { Viewport, type Range } from './viewport';

export interface TraceSource {
  /** What can be zoomed and panned. Without it, the plot follows whatever `fetch` gives next. */
  bounds?: Range;
  narrowestS?: number;
  initial?: Range;
  fetch(range: Range | undefined, columns: number): Promise<TracesFigure | undefined>;
}

export interface PlotterOptions {
  label: string;
  isInScrollingPage: boolean;
  onReadout: (text: string) => void;
  onError: (error: unknown) => void;
}

/** Draws traces that live in the engine. Samples pass through here, and never through React. */
export class TracePlotter {
  figure: TracesFigure | undefined;
  viewport: Viewport | undefined;
  readonly marker: SpanMarker;
  private readonly plot: uPlot;
  private readonly release: () => void;
  private source: TraceSource | undefined;
  private laneSpan: number | undefined;
  private isStale = false;
  private isFetching = false;
  private frameCount = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly options: PlotterOptions,
  ) {
    const palette = readPalette();
    const values = (_: uPlot, splits: number[]): string[] =>
      splits.map((timeS) => formatNumber(timeS, 10));
    this.plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        padding: [PADDING.top, PADDING.right, 0, PADDING.left],
        legend: { show: false },
        cursor: CURSOR,
        scales: { x: { time: false }, y: { range: [0, 1] } },
        axes: [{ ...axisStyle(palette, 'Time (s)'), size: 24, space: 80, values }, { show: false }],
        series: [{}, {}],
        hooks: {
          draw: [
            () => this.marker.draw(palette),
            (plot) => this.figure && drawLanes(plot, this.figure, palette, this.laneSpan),
          ],
          setCursor: [() => options.onReadout(this.readout())],
        },
      },
      [
        [0, 1],
        [null, null],
      ],
      element,
    );
    this.marker = new SpanMarker(this.plot);
    addGestures(
      this.plot,
      options.label,
      () => this.viewport,
      options.isInScrollingPage,
      () => this.marker.isActive,
    );
    this.release = fitToElement(this.plot, element, () => this.refresh());
  }

  setSource(source: TraceSource): void {
    const { bounds, narrowestS = 0, initial } = source;
    const kept =
      String(bounds) === String(this.viewport?.bounds) ? this.viewport?.range : undefined;
    this.source = source;
    this.viewport =
      bounds &&
      new Viewport(bounds, narrowestS, (range) => {
        // The old samples move at once, and sharper ones follow.
        this.showRange(range);
        this.refresh();
      });
    if (bounds) this.viewport?.show(initial ?? kept ?? bounds);
    else this.refresh();
  }

  setLaneSpan(laneSpan: number | undefined): void {
    this.laneSpan = laneSpan;
    this.plot.redraw();
  }

  destroy(): void {
    this.source = undefined;
    this.release();
  }

  /** One request at a time, so a slow engine or a slow screen only lowers the frame rate. */
  private refresh(): void {
    this.isStale = true;
    if (this.isFetching) return;
    this.isFetching = true;
    this.fetchWhileStale()
      .catch((error) => this.source && this.options.onError(error))
      .finally(() => (this.isFetching = false));
  }

  private async fetchWhileStale(): Promise<void> {
    while (this.source && (this.isStale || !this.viewport)) {
      const { source } = this;
      this.isStale = false;
      const columns = Math.max(16, Math.round(this.plot.bbox.width / uPlot.pxRatio));
      const [figure] = await Promise.all([
        source.fetch(this.viewport?.range, columns),
        new Promise(requestAnimationFrame),
      ]);
      if (source !== this.source || !figure) continue;
      this.figure = figure;
      this.showRange(this.viewport?.range ?? [figure.startS, figure.endS]);
      Object.assign(this.element.dataset, {
        frames: ++this.frameCount,
        lanes: figure.lanes.length,
        gaps: figure.gaps.length,
      });
    }
  }

  private showRange(range: Range): void {
    this.element.dataset.range = range.join(' ');
    this.plot.setData([range, [null, null]]);
  }

  private readout(): string {
    const { left = -1, top = -1 } = this.plot.cursor;
    const lanes = this.figure?.lanes ?? [];
    const lane = lanes[Math.floor((top / this.plot.over.clientHeight) * lanes.length)];
    if (left < 0 || top < 0 || !lane) return '';
    const timeS = this.plot.posToVal(left, 'x');
    const values = lane.traces.map(({ startS, intervalS, low, high }) => {
      const position = (timeS - startS) / intervalS;
      const index = high ? Math.floor(position) : Math.round(position);
      const ends = [low[index], high?.[index]].filter(isValue);
      return ends.map((value) => formatInFileUnit(value, lane.unit)).join(' to ') || 'no data';
    });
    return `${timeS.toFixed(5)} s · ${lane.label}: ${values.join(' / ')}`;
  }
}
