// What a 2-D scan says: width, height, contours, and the margin to a mask.
import type { Outline, SurfaceFigure } from '../contract/figure';
import { indices } from '../math/arrays';
import { qOfTail } from '../math/gaussian';
import { formatRatio } from '../text/quantity';
import { PHASE_AXIS } from './bathtubFigures';
import { contoursOf } from './contours';
import { ratioOf, upperBound, type Count } from './counts';
import { openingOf, type Opening } from './opening';

/** A clean point lies somewhere past the target. This much Q puts the contour about half-way to it. */
const PAST_TARGET_Q = 0.5;
const DECADES_BETWEEN_CONTOURS = 3;

export interface ScannedEye {
  /** Both ascending and evenly spaced, with 0 mV in the middle. */
  phasesUi: number[];
  thresholdsMv: number[];
  /** `counts[row][column]` */
  counts: (Count | undefined)[][];
  ber: number;
}

/** A diamond round the sampling point. */
export interface Mask {
  widthUi: number;
  heightMv: number;
}

/** In UI, at a threshold of 0 unless a row is named. */
export function rowOpening(
  eye: ScannedEye,
  row = (eye.counts.length - 1) / 2,
): Opening | undefined {
  return openingOf(eye.counts[row], eye.phasesUi, eye.ber);
}

/** In mV, for each phase. */
export function columnOpenings({
  counts,
  phasesUi,
  thresholdsMv,
  ber,
}: ScannedEye): (Opening | undefined)[] {
  return indices(phasesUi.length).map((column) =>
    openingOf(
      counts.map((line) => line[column]),
      thresholdsMv,
      ber,
    ),
  );
}

/** How much the mask could grow before it touches the contour: 0 is just clear, −1 is no eye at all. */
export function maskMargin(eye: ScannedEye, { widthUi, heightMv }: Mask): number {
  const sizeThrough = (phaseUi: number, levelMv: number): number =>
    (2 * Math.abs(phaseUi)) / widthUi + (2 * Math.abs(levelMv)) / heightMv;
  // Each line of the scan limits the mask where it leaves the eye, or on the axis if it is closed there.
  const endsOf = (opening: Opening | undefined): number[] =>
    opening && opening.from <= 0 && opening.to >= 0 ? [opening.from, opening.to] : [0];
  const sizes = [
    ...columnOpenings(eye).flatMap((opening, column) =>
      endsOf(opening).map((levelMv) => sizeThrough(eye.phasesUi[column], levelMv)),
    ),
    ...eye.thresholdsMv.flatMap((levelMv, row) =>
      endsOf(rowOpening(eye, row)).map((phaseUi) => sizeThrough(phaseUi, levelMv)),
    ),
  ];
  return Math.min(...sizes) - 1;
}

export function maskOutline({ widthUi, heightMv }: Mask): Outline {
  const [x, y] = [widthUi / 2, heightMv / 2];
  return {
    label: 'Mask',
    style: 'mask',
    paths: [
      [
        [-x, 0],
        [0, y],
        [x, 0],
        [0, -y],
        [-x, 0],
      ],
    ],
  };
}

/** Lines of equal ratio. Only a complete scan has them, since only that confirms its clean points. */
export function berContours({ phasesUi, thresholdsMv, counts, ber }: ScannedEye): Outline[] {
  const qs = counts.map((line) =>
    line.map((count) => {
      if (count?.status !== 'counted') return 0;
      return count.errors === 0
        ? qOfTail(ber) + PAST_TARGET_Q
        : qOfTail(Math.min(0.5, ratioOf(count)));
    }),
  );
  const levels = indices(5)
    .map((step) => ber * 10 ** (DECADES_BETWEEN_CONTOURS * step))
    .filter((level) => level <= 0.011);
  return levels
    .map((level): Outline => {
      const paths = contoursOf(qs, qOfTail(level), phasesUi, thresholdsMv);
      return { label: formatRatio(level), style: 'line', paths };
    })
    .filter(({ paths }) => paths.length > 0);
}

export function eyeFigure(title: string, eye: ScannedEye, outlines: Outline[]): SurfaceFigure {
  const isBound = (count: Count | undefined): boolean =>
    count?.status === 'counted' && count.errors === 0;
  const valueOf = (count: Count | undefined): number | null => {
    if (!count || count.status === 'unlocked') return null;
    return Number((isBound(count) ? upperBound(count) : ratioOf(count)).toPrecision(4));
  };
  const isWhole = eye.counts.flat().every(Boolean);
  return {
    kind: 'surface',
    title,
    x: PHASE_AXIS,
    y: { label: 'Threshold', unit: 'mV' },
    value: { label: 'Bit error ratio', unit: '', scale: 'log', range: [eye.ber, 1] },
    columns: eye.phasesUi,
    rows: eye.thresholdsMv,
    cells: eye.counts.map((line) => line.map(valueOf)),
    emptyLabel: isWhole ? 'Checker not locked' : 'Not locked, or not measured',
    atMost: eye.counts.map((line) => line.map((count) => Number(isBound(count)))),
    outlines,
  };
}
