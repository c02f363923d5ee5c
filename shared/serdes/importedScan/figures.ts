import type { Figure, LineFigure, Outline, Series, SurfaceFigure } from '../../contract/figure';
import type { EyeScan } from '../../formats/ibert';
import { formatNumber } from '../../text/quantity';
import { contoursOf } from '../contours';
import { wallSeries } from '../wallSeries';
import type { ScanAnalysis } from './analyse';

const PHASE = { label: 'Phase', unit: 'UI' };
const BER = { label: 'Bit error ratio', unit: '', scale: 'log' } as const;
const CONTOUR_BERS = [1e-2, 1e-4, 1e-6, 1e-9];
/** In decades. It puts the points at a level inside its contour. */
const CONTOUR_MARGIN = 0.01;

export function scanFigures(scan: EyeScan, analysis: ScanAnalysis): Figure[] {
  return [
    ...(scan.rowCodes.length > 1 ? [eyeFigure(scan, analysis)] : []),
    bathtubFigure(scan, analysis),
  ];
}

function eyeFigure(
  { phasesUi, rowCodes, bers, floorBer = 0 }: EyeScan,
  { ber }: ScanAnalysis,
): SurfaceFigure {
  const depths = bers.map((row) => row.map((value) => -Math.log10(value)));
  const deepest = Math.max(ber, floorBer);
  const outlines = [...CONTOUR_BERS.filter((level) => level > 3 * deepest), deepest].map(
    (level): Outline => ({
      label: `BER ${level.toExponential(1).replace('.0', '')}`,
      style: 'line',
      paths: contoursOf(depths, -Math.log10(level) - CONTOUR_MARGIN, phasesUi, rowCodes),
    }),
  );
  return {
    kind: 'surface',
    title: 'Eye scan',
    x: PHASE,
    y: { label: 'Vertical offset', unit: 'codes' },
    value: BER,
    columns: phasesUi,
    rows: rowCodes,
    cells: bers,
    atMost: bers.map((row) => row.map((value) => Number(value <= floorBer))),
    outlines: outlines.filter(({ paths }) => paths.length > 0),
  };
}

function bathtubFigure(
  { phasesUi, floorBer = 0 }: EyeScan,
  { ber, bathtub, walls }: ScanAnalysis,
): LineFigure {
  const pointsWhere = (test: (value: number) => boolean): Pick<Series, 'x' | 'y'> => ({
    x: phasesUi.filter((_, column) => test(bathtub[column])),
    y: bathtub.filter(test),
  });
  const lowest = Math.min(ber, floorBer || ber) / 100;
  const series: Series[] = [
    {
      label: 'Errors counted',
      style: 'points',
      colour: 0,
      ...pointsWhere((value) => value > floorBer),
    },
    {
      label: 'At the floor',
      style: 'atMost',
      colour: 0,
      ...pointsWhere((value) => value <= floorBer),
    },
    ...(walls ? [{ ...wallSeries(walls.left, walls.right, lowest), colour: 1 }] : []),
  ];
  return {
    kind: 'line',
    title: 'Bathtub',
    x: PHASE,
    y: { ...BER, range: [lowest, 1] },
    series: series.filter(({ x }) => x.length > 0),
    guides: [{ axis: 'y', value: ber, label: `BER ${formatNumber(ber, 3)}` }],
  };
}
