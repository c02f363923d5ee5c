// A channel against frequency. A file is drawn at its own points, so nothing here is extrapolated.
import type { LineFigure, Series } from '../../contract/figure';
import { indices, sum } from '../../math/arrays';
import type { Response } from '../bundle';
import { forwardPathOf, MOST_DRAWN_AGGRESSORS, type Aggressor, type Channel } from './channel';

const SHOWN_BIT_RATES = 2;
const [MODEL_POINTS, MOST_POINTS] = [400, 2000];
/** Below this is rounding, which would only stretch the axis. */
const FLOOR_DB = -140;

export function magnitudeAt(response: Response, frequencyHz: number): number {
  const { re, im } = response(frequencyHz);
  return Math.hypot(re, im);
}

/** How independent aggressors add. NaN outside the band of any of their files. */
export function powerSum(aggressors: readonly Aggressor[], frequencyHz: number): number {
  const powers = aggressors.map(({ response, bandHz: [low, high] = [0, Infinity] }) =>
    frequencyHz < low || frequencyHz > high ? NaN : magnitudeAt(response, frequencyHz) ** 2,
  );
  return Math.sqrt(sum(powers));
}

function shownFrequencies({ file }: Channel, rateHz: number): number[] {
  const topHz = SHOWN_BIT_RATES * rateHz;
  if (!file) return indices(MODEL_POINTS + 1).map((point) => (point * topHz) / MODEL_POINTS);
  const own = file.frequenciesHz.filter((_, point, all) => point === 0 || all[point - 1] < topHz);
  const stride = Math.ceil(own.length / MOST_POINTS);
  return Array.from(own.filter((_, point) => point % stride === 0 || point === own.length - 1));
}

export function frequencyFigures(channel: Channel, rateHz: number): LineFigure[] {
  const { aggressors, file } = channel;
  const x = shownFrequencies(channel, rateHz);
  const curve = (label: string, magnitude: (frequencyHz: number) => number): Series => ({
    label,
    style: 'line',
    x,
    y: x.map((frequencyHz) => {
      const level = 20 * Math.log10(magnitude(frequencyHz));
      return level >= FLOOR_DB ? Number(level.toFixed(3)) : null;
    }),
  });
  const curveOf = (label: string, response: Response): Series =>
    curve(label, (frequencyHz) => magnitudeAt(response, frequencyHz));
  const figure = (title: string, label: string, series: Series[]): LineFigure => ({
    kind: 'line',
    title,
    x: { label: 'Frequency', unit: 'Hz' },
    y: { label, unit: 'dB' },
    series,
    guides: [{ axis: 'x', value: rateHz / 2, label: 'Nyquist' }],
  });

  const victim = curveOf('Victim', forwardPathOf(channel));
  const figures = [figure('Insertion loss', 'Transmission', [victim])];
  if (file) {
    const [input, output] = file.reflections;
    const series = [curveOf('Input', input), curveOf('Output', output)];
    const isMatched = series.every(({ y }) => y.every((level) => level === null));
    if (!isMatched) figures.push(figure('Return loss', 'Reflection', series));
  }
  if (aggressors.length > 0) {
    const total = curve('Power sum of crosstalk', (hertz) => powerSum(aggressors, hertz));
    const each = aggressors
      .slice(0, MOST_DRAWN_AGGRESSORS)
      .map((aggressor) => curve(aggressor.label, (hertz) => powerSum([aggressor], hertz)));
    figures.push(figure('Signal and crosstalk', 'Transmission', [victim, total]));
    if (each.length > 1)
      figures.push(figure('Far-end crosstalk', 'Transmission', [total, ...each]));
  }
  return figures;
}
