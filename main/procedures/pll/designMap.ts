// Bandwidth and peaking over R₁ and the current: Uran's figure 4.7.
import { z } from 'zod';
import type { Axis, SurfaceFigure } from '@shared/contract/figure';
import { indices } from '@shared/math/arrays';
import type { TransferShape } from '@shared/pll/bandwidth';
import { DETECTOR_COUNTS } from '@shared/pll/loop';
import { PllRegisters, type PllRole } from '@shared/pll/registers';
import { contoursOf } from '@shared/serdes/contours';
import { formatQuantity } from '@shared/text/quantity';
import { quantity, wholeNumber } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { detectorCounts, PLL_PROCEDURE } from './common';
import { fixedParts, loopFrom } from './design';

/** Colours past this would hide the differences that matter. */
const HIGHEST_PEAKING_DB = 10;

/** By row; null for an unstable loop, and no row at all for one that is still to come. */
type Shapes = (TransferShape | undefined)[][];

export const designMap = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.map',
  title: 'Loop design map',
  summary: 'Map bandwidth and peaking over R₁ and the current, edge by edge, for each M.',
  needsBoard: false,
  metrics: { widestM1Hz: 'Hz', widestM2Hz: 'Hz', widestM4Hz: 'Hz' },
  parameters: z.object({
    detectors: detectorCounts('Which M to map; 1, 2 and 4 unless given.').optional(),
    size: wholeNumber([2, 100], {
      label: 'Points',
      help: "Along each axis, across the registers' range.",
    }).default(20),
    peaking: quantity('dB', [0, 40], {
      label: 'Peaking limit',
      help: 'Drawn as a contour.',
    }).default(2.5),
    ...fixedParts,
  }),

  async run(context, parameters) {
    const { detectors: counts = [...DETECTOR_COUNTS].reverse(), size, peaking } = parameters;
    const registers = new PllRegisters(context.map);
    const across = (role: PllRole, part: 'currentA' | 'resistanceOhm'): number[] => {
      const { name, minimum, maximum } = registers.field(role);
      const [low, high] = [minimum, maximum].map(
        (code) => registers.loopOf({ ...context.profile?.values, [name]: code })[part],
      );
      return indices(size).map((step) => low + ((high - low) * step) / (size - 1));
    };
    const [currentsA, resistancesOhm] = [
      across('pumpCurrent', 'currentA'),
      across('resistance', 'resistanceOhm'),
    ];
    context.markSimulated();

    for (const [order, count] of counts.entries()) {
      const shapes: Shapes = [];
      for (const resistance of resistancesOhm) {
        context.progress(`M = ${count}`, (order + shapes.length / size) / counts.length);
        const loops = currentsA.map((current) =>
          loopFrom(context, { ...parameters, current, resistance }, count),
        );
        shapes.push(await context.jobs.run('shapeLoops', loops, { signal: context.signal }));
        context.report({
          figures: figuresOf(
            count,
            shapes,
            currentsA,
            resistancesOhm,
            peaking,
            registers.referenceHz,
          ),
        });
      }
      const [widest] = shapes
        .flat()
        .flatMap((shape) => (shape && spareDbOf(shape, peaking) >= 0 ? [shape.bandwidthHz] : []))
        .sort((a, b) => b.value - a.value);
      const label = `Widest with M = ${count}, within ${formatQuantity(peaking, 'dB')}`;
      const found = widest
        ? metric(label, widest.value, 'Hz', 'predicted')
        : noMetric(label, 'Hz', 'every point peaks more');
      context.report({ metrics: { [`widestM${count}Hz`]: found } });
    }
  },
});

/** A peak that may lie beyond the last tone is not known to be within any limit. */
function spareDbOf(shape: TransferShape | undefined, limitDb: number): number {
  const spareDb = shape ? limitDb - shape.peakingDb.value : -1;
  return shape?.peakingDb.qualifier ? Math.min(spareDb, -1) : spareDb;
}

function figuresOf(
  count: number,
  shapes: Shapes,
  currentsA: number[],
  rows: number[],
  limitDb: number,
  referenceHz: number,
): SurfaceFigure[] {
  const columns = currentsA.map((currentA) => Number((1e6 * currentA).toPrecision(9)));
  const gridOf = <Cell>(pick: (shape: TransferShape | undefined) => Cell): Cell[][] =>
    rows.map((_, row) => columns.map((__, column) => pick(shapes[row]?.[column])));
  const spareDb = gridOf((shape) => spareDbOf(shape, limitDb));
  const isWhole = shapes.length === rows.length;
  const outlines = [
    {
      label: `Peaking within ${formatQuantity(limitDb, 'dB')}`,
      style: 'line' as const,
      paths: contoursOf(spareDb, 0, columns, rows),
    },
  ];
  const figureOf = (
    title: string,
    value: Axis,
    pick: (shape: TransferShape) => number,
  ): SurfaceFigure => ({
    kind: 'surface',
    title: `M = ${count}: predicted ${title}`,
    x: { label: 'Current of each detector', unit: 'µA' },
    y: { label: 'R₁', unit: 'Ω' },
    value,
    columns,
    rows,
    cells: gridOf((shape) => (shape ? Number(pick(shape).toPrecision(4)) : null)),
    emptyLabel: isWhole ? 'Unstable' : 'Unstable, or still to come',
    outlines: isWhole ? outlines : [],
  });
  const beyond = gridOf((shape) => Number(shape?.bandwidthHz.qualifier === 'atLeast'));
  const bandwidth = figureOf(
    'bandwidth',
    { label: 'Bandwidth', unit: 'MHz', range: [0, referenceHz / 1e6] },
    (shape) => shape.bandwidthHz.value / 1e6,
  );
  // The tones stop at f_ref, so a wider loop is known only to be wider.
  bandwidth.outlines = [
    ...bandwidth.outlines,
    { label: 'At least f_ref', style: 'dashed', paths: contoursOf(beyond, 0.5, columns, rows) },
  ];
  return [
    bandwidth,
    figureOf(
      'peaking',
      { label: 'Peaking', unit: 'dB', range: [0, HIGHEST_PEAKING_DB] },
      (shape) => shape.peakingDb.value,
    ),
  ];
}
