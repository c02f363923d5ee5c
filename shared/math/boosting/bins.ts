export const MOST_BINS = 256;

/** One feature of every example, as the number of the bin that its value falls in. */
export interface BinnedFeature {
  bins: Uint8Array;
  /** A value below `cuts[b]` is in bin b or an earlier one. */
  cuts: number[];
}

const counts = new Uint32Array(2 ** 16);
const binOf = new Uint8Array(2 ** 16);

/** Bins of about equal counts, or one for each value where there are few. Cuts lie between values. */
export function binFeature(values: Uint16Array): BinnedFeature {
  let largest = 0;
  let distinct = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (counts[value]++ === 0) distinct++;
    if (value > largest) largest = value;
  }
  const cuts: number[] = [];
  for (let value = 0, previous = 0, inBin = 0, left = values.length; value <= largest; value++) {
    if (counts[value] === 0) continue;
    const binsLeft = MOST_BINS - cuts.length;
    if (inBin > 0 && binsLeft > 1 && (distinct < binsLeft || inBin * binsLeft >= left)) {
      cuts.push((previous + value) / 2);
      left -= inBin;
      inBin = 0;
    }
    binOf[value] = cuts.length;
    inBin += counts[value];
    counts[value] = 0;
    previous = value;
    distinct--;
  }
  const bins = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) bins[at] = binOf[values[at]];
  return { bins, cuts };
}
