/** The middle two of the values that are not NaN, which are one value where their count is odd. */
function middlePair(values: ArrayLike<number>): [number, number] {
  // A typed array sorts by value, with NaN last.
  const sorted = new Float64Array(values).sort();
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return count === 0 ? [NaN, NaN] : [sorted[(count - 1) >> 1], sorted[count >> 1]];
}

/** Of the values that are not NaN; NaN where there is none. */
export function median(values: ArrayLike<number>): number {
  const [lower, upper] = middlePair(values);
  return (lower + upper) / 2;
}

/** Always one of the values: a usual step of time must not lie between a step and a gap. */
export function lowerMedian(values: ArrayLike<number>): number {
  return middlePair(values)[0];
}
