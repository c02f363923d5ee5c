// The two levels of a signal, and where it passes between them.
import { sum } from '../../math/arrays';
import { REACH_SAMPLES, valueAt } from './interpolate';

/** Of the swing, on each side of the threshold, so that noise on one edge does not make several. */
const HYSTERESIS = 0.05;
const LEVEL_ROUNDS = 5;
const CROSSING_ROUNDS = 4;

export interface Levels {
  /** Midway between the two levels. */
  thresholdV: number;
  swingV: number;
}

export interface Edges {
  /** In samples. Rising and falling edges alternate. */
  positions: Float64Array;
  firstRises: boolean;
}

/** Undefined for a flat signal. */
export function findLevels(samples: Float64Array): Levels | undefined {
  let levels = { thresholdV: sum(samples) / samples.length, swingV: 0 };
  for (let round = 0; round < LEVEL_ROUNDS; round++) {
    const { thresholdV } = levels;
    // Each sample weighs as much as it is clear of the threshold, so that those on edges count little.
    let [highWeight, highTotal, lowWeight, lowTotal] = [0, 0, 0, 0];
    for (let index = 0; index < samples.length; index++) {
      const aboveV = samples[index] - thresholdV;
      if (aboveV > 0) {
        highWeight += aboveV;
        highTotal += aboveV * aboveV;
      } else {
        lowWeight -= aboveV;
        lowTotal += aboveV * aboveV;
      }
    }
    const [aboveV, belowV] = [highTotal / highWeight, lowTotal / lowWeight];
    levels = { thresholdV: thresholdV + (aboveV - belowV) / 2, swingV: aboveV + belowV };
  }
  return levels.swingV > 0 ? levels : undefined;
}

export function findEdges(samples: Float64Array, { thresholdV, swingV }: Levels): Edges {
  const positions: number[] = [];
  const margin = HYSTERESIS * swingV;
  const firstRises = samples[REACH_SAMPLES] <= thresholdV;
  let direction = firstRises ? 1 : -1;
  // The first and last crossing since the signal was clear of the threshold.
  let [first, last] = [-1, -1];
  for (let index = REACH_SAMPLES + 1; index < samples.length - REACH_SAMPLES; index++) {
    const beyond = direction * (samples[index] - thresholdV);
    if (samples[index] > thresholdV !== samples[index - 1] > thresholdV) {
      if (first < 0) first = index - 1;
      last = index - 1;
    }
    if (beyond < -margin) first = -1;
    if (beyond <= margin) continue;
    const early = crossingAfter(samples, first, thresholdV);
    positions.push(first === last ? early : (early + crossingAfter(samples, last, thresholdV)) / 2);
    direction = -direction;
    first = -1;
  }
  return { positions: Float64Array.from(positions), firstRises };
}

/** By false position, between sample `index` and the next. */
function crossingAfter(samples: Float64Array, index: number, thresholdV: number): number {
  let [left, right] = [index, index + 1];
  let [leftV, rightV] = [samples[left] - thresholdV, samples[right] - thresholdV];
  for (let round = 0; ; round++) {
    const position = left + ((right - left) * leftV) / (leftV - rightV);
    if (round === CROSSING_ROUNDS) return position;
    const value = valueAt(samples, position) - thresholdV;
    if (value > 0 === leftV > 0) [left, leftV] = [position, value];
    else [right, rightV] = [position, value];
  }
}
