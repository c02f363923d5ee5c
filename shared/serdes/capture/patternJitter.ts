// Jitter that follows the data: the mean time error of the edges that come after the same bits.
import { extent, indices } from '../../math/arrays';

const LONGEST_HISTORY_BITS = 12;
const EDGES_PER_HISTORY = 8;
/** What a fitted mean must gain, in twice the log-likelihood. Akaike's 2 would let in some noise. */
const COST_OF_A_MEAN = 3;
/** A rarer history's mean is mostly noise, so it stays out of the peak-to-peak figure. */
const FEWEST_EDGES = 10;

export interface PatternJitter {
  /** Each edge's share. */
  errorsUi: Float64Array;
  peakToPeakUi: number;
  fittedMeans: number;
}

/** The bits before each edge as a number, the latest lowest. */
export function historiesOf(bits: Float64Array, firstRises: boolean): Uint16Array {
  let history = 0;
  return new Uint16Array(bits.length).map((_, edge) => {
    const run = Math.min(LONGEST_HISTORY_BITS, edge === 0 ? Infinity : bits[edge] - bits[edge - 1]);
    const wasHigh = (edge % 2 === 0) !== firstRises;
    history = ((history << run) | (wasHigh ? 2 ** run - 1 : 0)) % 2 ** LONGEST_HISTORY_BITS;
    return history;
  });
}

/** Looks back as many bits as explain more than chance would. */
export function patternJitter(errorsUi: Float64Array, histories: Uint16Array): PatternJitter {
  const edges = errorsUi.length;
  const fits = indices(LONGEST_HISTORY_BITS + 1)
    .map((length) => meansAfter(length, errorsUi, histories))
    .filter(({ fittedMeans }) => fittedMeans * EDGES_PER_HISTORY <= edges);
  const costs = fits.map((fit) => {
    const squares = errorsUi.reduce(
      (total, errorUi, edge) => total + (errorUi - fit.errorsUi[edge]) ** 2,
      0,
    );
    return edges * Math.log(squares) + COST_OF_A_MEAN * fit.fittedMeans;
  });
  return fits[costs.indexOf(Math.min(...costs))];
}

function meansAfter(
  lengthBits: number,
  errorsUi: Float64Array,
  histories: Uint16Array,
): PatternJitter {
  const mask = 2 ** lengthBits - 1;
  const [counts, totals] = [0, 0].map(() => new Float64Array(mask + 1));
  histories.forEach((history, edge) => {
    counts[history & mask]++;
    totals[history & mask] += errorsUi[edge];
  });
  const means = totals.map((total, history) => total / counts[history]);
  const [low, high] = extent(means.filter((_, history) => counts[history] >= FEWEST_EDGES)) ?? [
    0, 0,
  ];
  return {
    errorsUi: errorsUi.map((_, edge) => means[histories[edge] & mask]),
    peakToPeakUi: high - low,
    fittedMeans: counts.filter(Boolean).length,
  };
}
