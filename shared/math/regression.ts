export interface Line {
  slope: number;
  intercept: number;
}

/** Weighted least squares. Undefined unless two of the x differ. */
export function fitLine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  weights?: ArrayLike<number>,
): Line | undefined {
  const meanOf = (term: (index: number) => number): number => {
    let [total, totalWeight] = [0, 0];
    for (let index = 0; index < x.length; index++) {
      const weight = weights?.[index] ?? 1;
      total += weight * term(index);
      totalWeight += weight;
    }
    return total / totalWeight;
  };
  const [meanX, meanY] = [meanOf((index) => x[index]), meanOf((index) => y[index])];
  const spread = meanOf((index) => (x[index] - meanX) ** 2);
  if (!(spread > (1e-12 * meanX) ** 2)) return undefined;
  const slope = meanOf((index) => (x[index] - meanX) * (y[index] - meanY)) / spread;
  return { slope, intercept: meanY - slope * meanX };
}
