import type { LineFigure } from '@shared/contract/figure';
import { clamp, extent, indices } from '@shared/math/arrays';
import type { Spread } from '@shared/runs/lots';
import { formatQuantity } from '@shared/text/quantity';

/** However far away a limit is, bars stay wide enough to see. */
const MOST_BINS_ACROSS = 80;

/** The samples of a metric, with its limits. Undefined where they are all the same. */
export function histogramOf(spread: Spread): LineFigure | undefined {
  const { label, unit, samples, minimum, maximum, mean, limits, qualifier } = spread;
  if (minimum === null || maximum === null || mean === null || minimum === maximum) return;
  const levels = [
    ['Minimum', limits?.minimum],
    ['Maximum', limits?.maximum],
  ] as const;
  const guides = levels.flatMap(([name, value]) =>
    value === undefined
      ? []
      : [{ axis: 'x' as const, value, label: `${name} ${formatQuantity(value, unit)}` }],
  );
  const { x, y, width } = bin(
    spread,
    minimum,
    maximum,
    guides.map(({ value }) => value),
  );
  const ends = [x[0] - width, x.at(-1)! + width, ...guides.map(({ value }) => value)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const room = (high - low) / 20;
  return {
    kind: 'line',
    title: `Distribution: ${label}${qualifier ? ` (${qualifier})` : ''}`,
    x: { label, unit, range: [low - room, high + room] },
    y: { label: 'Dies', unit: '', range: [0, Math.max(5, Math.ceil(1.15 * Math.max(...y)))] },
    series: [
      { label: `${samples.length} dies, mean ${formatQuantity(mean, unit)}`, style: 'bars', x, y },
    ],
    guides,
  };
}

/** An edge lies on the limit nearest to the mean, so no bar there holds both good and bad dies. */
function bin(
  { samples, limits, mean }: Spread,
  least: number,
  most: number,
  levels: number[],
): { x: number[]; y: number[]; width: number } {
  const wanted = clamp(Math.ceil(1.5 * Math.sqrt(samples.length)), 5, 40);
  const across = Math.max(most, ...levels) - Math.min(least, ...levels);
  const even = Math.max((most - least) / wanted, across / MOST_BINS_ACROSS);
  const isWhole = samples.every(Number.isInteger);
  const width = isWhole ? Math.ceil(even) : even;
  const [level = least] = levels.sort((a, b) => Math.abs(a - mean!) - Math.abs(b - mean!));
  // Bins are counted into the allowed side, where a sample on the limit belongs.
  const sign = level === limits?.maximum ? -1 : 1;
  const edge = isWhole ? Math.ceil(sign * level) - 0.5 : sign * level;
  const places = samples.map((sample) => sign * (Math.floor((sign * sample - edge) / width) + 0.5));
  const [first, last] = extent(places)!;
  const y = indices(last - first + 1).map(() => 0);
  for (const place of places) y[place - first]++;
  return { x: y.map((_, index) => sign * edge + (first + index) * width), y, width };
}
