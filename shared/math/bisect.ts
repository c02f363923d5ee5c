/** Where `isPast` turns true between `low` and `high`, to within half of `tolerance`. */
export function bisect(
  isPast: (value: number) => boolean,
  low: number,
  high: number,
  tolerance: number,
): number {
  // Counted in advance, since a tolerance below the spacing of floats would never be met.
  for (let halvings = Math.log2((high - low) / tolerance); halvings > 0; halvings--) {
    const middle = (low + high) / 2;
    if (isPast(middle)) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}
