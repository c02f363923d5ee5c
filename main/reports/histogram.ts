import type { LineFigure } from '@shared/contract/figure';
import { clamp, indices } from '@shared/math/arrays';
import type { Spread } from '@shared/runs/lots';
import { formatQuantity } from '@shared/text/quantity';

/** The samples of a metric, with its limits. Undefined where they are all the same. */
export function histogramOf(spread: Spread): LineFigure | undefined {
  const { label, unit, samples, minimum, maximum, mean, limits, qualifier } = spread;
  if (minimum === null || maximum === null || mean === null || minimum === maximum) return;
  // The first and last bins are centred on the extremes, so that whole numbers keep their places.
  const wanted = clamp(Math.ceil(1.5 * Math.sqrt(samples.length)), 5, 40);
  const even = (maximum - minimum) / (wanted - 1);
  const width = samples.every(Number.isInteger) ? Math.ceil(even) : even;
  const binOf = (value: number): number => Math.round((value - minimum) / width);
  const x = indices(binOf(maximum) + 1).map((bin) => minimum + bin * width);
  const y = x.map(() => 0);
  for (const sample of samples) y[binOf(sample)]++;

  const levels = [
    ['Minimum', limits?.minimum],
    ['Maximum', limits?.maximum],
  ] as const;
  const guides = levels.flatMap(([name, value]) =>
    value === undefined
      ? []
      : [{ axis: 'x' as const, value, label: `${name} ${formatQuantity(value, unit)}` }],
  );
  const ends = [minimum - width, maximum + width, ...guides.map(({ value }) => value)];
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
