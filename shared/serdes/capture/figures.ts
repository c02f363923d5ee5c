import type { Figure, LineFigure, Series, SurfaceFigure, TableFigure } from '../../contract/figure';
import { indices } from '../../math/arrays';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { wallSeries } from '../wallSeries';
import type { CaptureAnalysis } from './analyse';
import { EYE_COLUMNS } from './eye';

const HISTOGRAM_BINS = 101;
const POINTS_PER_WALL = 40;

export function captureFigures(analysis: CaptureAnalysis, ber: number): Figure[] {
  return [
    eyeFigure(analysis),
    bathtubFigure(analysis, ber),
    histogramFigure(analysis),
    ...splitTable(analysis, ber),
  ];
}

/** A quarter of a UI is repeated on each side, so that both crossings show whole. */
function eyeFigure({ eye: { hits, rowsV, drawnBits } }: CaptureAnalysis): SurfaceFigure {
  const columns = indices(1.5 * EYE_COLUMNS).map((column) => column - EYE_COLUMNS / 4);
  return {
    kind: 'surface',
    title: 'Eye diagram',
    x: { label: 'Phase', unit: 'UI' },
    y: { label: 'Voltage', unit: 'V' },
    value: { label: `Traces of ${drawnBits.toLocaleString('en-US')}`, unit: '', scale: 'log' },
    columns: columns.map((column) => (column + 0.5) / EYE_COLUMNS - 0.5),
    rows: rowsV,
    cells: hits.map((row) =>
      columns.map((column) => row[(column + EYE_COLUMNS) % EYE_COLUMNS] || null),
    ),
    emptyLabel: 'No trace',
    outlines: [],
  };
}

function bathtubFigure({ errorsUi, bitCount, jitter }: CaptureAnalysis, ber: number): LineFigure {
  const edges = errorsUi.length;
  // A sampler at the nth latest edge would have been wrong n times.
  const counts = [
    ...new Set(
      indices(POINTS_PER_WALL).map((point) =>
        Math.round((edges / 2) ** (point / (POINTS_PER_WALL - 1))),
      ),
    ),
  ];
  const points = counts
    .flatMap((errors) => [
      [errorsUi[edges - errors] - 0.5, errors / bitCount],
      [errorsUi[errors - 1] + 0.5, errors / bitCount],
    ])
    .sort(([a], [b]) => a - b);
  const measured: Series = {
    label: 'From the edges',
    style: 'points',
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
  };
  const lowest = Math.min(ber, 1 / bitCount) / 100;
  const walls =
    jitter && [jitter.left, jitter.right].map((wall) => ({ ...wall, meanUi: wall.meanUi - 0.5 }));
  return {
    kind: 'line',
    title: 'Bathtub',
    x: { label: 'Phase', unit: 'UI', range: [-0.5, 0.5] },
    y: { label: 'Bit error ratio', unit: '', scale: 'log', range: [lowest, 1] },
    series: [measured, ...(walls ? [wallSeries(walls[0], walls[1], lowest)] : [])],
    guides: [{ axis: 'y', value: ber, label: `BER ${formatNumber(ber)}` }],
  };
}

function histogramFigure({ errorsUi, bitRateHz }: CaptureAnalysis): LineFigure {
  const reachUi = Math.max(1e-4, -errorsUi[0], errorsUi[errorsUi.length - 1]);
  const middle = (HISTOGRAM_BINS - 1) / 2;
  const edges = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const errorUi of errorsUi) edges[middle + Math.round((middle * errorUi) / reachUi)]++;
  return {
    kind: 'line',
    title: 'Jitter histogram',
    x: { label: 'Time error', unit: 's' },
    y: { label: 'Edges', unit: '' },
    series: [
      {
        label: 'Edges',
        style: 'bars',
        x: edges.map((_, bin) => ((bin / middle - 1) * reachUi) / bitRateHz),
        y: edges,
      },
    ],
  };
}

function splitTable(
  { jitter, bitRateHz, errorsUi, isExtrapolated }: CaptureAnalysis,
  ber: number,
): TableFigure[] {
  if (!jitter) return [];
  const row = (part: string, valueUi: number, how: string): string[] => [
    part,
    formatQuantity(valueUi / bitRateHz, 's', 3),
    formatNumber(valueUi, 3),
    how,
  ];
  const tone = jitter.tones.at(0);
  const strongest = tone
    ? `strongest at ${formatQuantity(tone.cyclesPerBit * bitRateHz, 'Hz')}`
    : 'no tone stands out';
  return [
    {
      kind: 'table',
      title: 'Jitter split',
      columns: ['Part', 'Time', 'UI', 'How it was found'],
      rows: [
        row(
          `Total at BER ${formatNumber(ber)}`,
          jitter.totalUi,
          isExtrapolated ? 'Extrapolated' : 'From the edges',
        ),
        row('Random, rms', jitter.randomUi, 'Fitted'),
        row('Deterministic, dual-Dirac', jitter.deterministicUi, 'Fitted'),
        row('Data-dependent, peak to peak', jitter.patternUi, 'Means by preceding bits'),
        row('Duty-cycle distortion', jitter.dutyCycleUi, 'Rising against falling edges'),
        row('Periodic, peak to peak', jitter.periodicUi, `Fitted; ${strongest}`),
        row(
          'All edges, peak to peak',
          errorsUi[errorsUi.length - 1] - errorsUi[0],
          'From the edges',
        ),
      ],
    },
  ];
}
