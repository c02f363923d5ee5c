import type { Axis, LineFigure, Series } from '@shared/contract/figure';
import { indices } from '@shared/math/arrays';
import type { FieldValues } from '@shared/registers/map';
import { formatRatio } from '@shared/text/quantity';
import { voltsPerCode } from '../../../chips/receiver/driver';
import type { Lane } from '../../../chips/receiver/lane';
import { GOAL_BER } from './tuner';

export const WIDTH_AXIS: Axis = {
  label: `Estimated width at ${formatRatio(GOAL_BER)}`,
  unit: 'UI',
};

/** Points that arrive in any order. A later one replaces an earlier one at the same place. */
export class Curve {
  private readonly points = new Map<number, number>();

  constructor(
    private readonly label: string,
    private readonly style: Series['style'] = 'line',
  ) {}

  add(x: number, y: number): void {
    this.points.set(x, y);
  }

  get series(): Series {
    const x = [...this.points.keys()].sort((a, b) => a - b);
    return { label: this.label, style: this.style, x, y: x.map((at) => this.points.get(at)!) };
  }
}

export function curvesFigure(
  title: string,
  x: Axis,
  y: Axis,
  curves: readonly Curve[],
): LineFigure {
  return { kind: 'line', title, x, y, series: curves.map(({ series }) => series) };
}

/** One bar for each tap of `fromLanes`, lane after lane. */
function tapAxis(lane: Lane, fromLanes: readonly number[]): Axis {
  const isDfe = fromLanes.length === 1 && fromLanes[0] === lane.index;
  const categories = fromLanes.flatMap((fromLane) =>
    lane.driver
      .taps(lane.index, fromLane)
      .map((_, tap) => (isDfe ? `${tap + 1}` : `${fromLane}.${tap + 1}`)),
  );
  return { label: isDfe ? 'Postcursor' : 'Lane.postcursor', unit: '', categories };
}

function bars(label: string, y: number[]): Series {
  return { label, style: 'bars', x: indices(y.length), y };
}

export function correlationsFigure(
  title: string,
  lane: Lane,
  fromLanes: readonly number[],
  { before, after }: { before: number[][]; after: number[][] },
): LineFigure {
  return {
    kind: 'line',
    title,
    x: tapAxis(lane, fromLanes),
    y: { label: 'Correlation', unit: '' },
    series: [bars('Before', before.flat()), bars('After', after.flat())],
  };
}

export function tapsFigure(
  title: string,
  lane: Lane,
  fromLanes: readonly number[],
  codes: FieldValues,
): LineFigure {
  const taps = fromLanes.flatMap((fromLane) => lane.driver.taps(lane.index, fromLane));
  return {
    kind: 'line',
    title,
    x: tapAxis(lane, fromLanes),
    y: { label: 'Feedback', unit: 'mV' },
    series: [
      bars(
        'Tap',
        taps.map((tap) => 1000 * codes[tap.name] * voltsPerCode(tap)),
      ),
    ],
  };
}
