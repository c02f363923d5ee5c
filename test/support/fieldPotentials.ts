import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { buildEdf } from './edf';

/** Channels of smoothed random walks that share one more, as whole numbers. */
export function fieldPotentials(channelCount, length, seed = 1) {
  const random = new Random(seed, 'field potentials');
  const walk = () => {
    let [slope, level] = [0, 0];
    return indices(length).map(() => {
      slope = 0.85 * slope + 12 * random.normal();
      return (level = 0.99 * level + slope);
    });
  };
  const common = walk();
  return indices(channelCount).map(() =>
    walk().map((own, at) => Math.round(common[at] + 0.5 * own)),
  );
}

/** At 1 kHz. */
export function edfOf(channels, options = {}) {
  const signals = channels.map((values, at) => ({ label: `E${at + 1}`, perRecord: 1000, values }));
  return buildEdf({ signals, ...options });
}
