export interface TreeNode {
  /** A leaf's share of the log-odds. For a split, what it would be as a leaf. */
  value: number;
  /** The sum of its examples' second derivatives. */
  cover: number;
  split?: { feature: number; below: number; gain: number; left: number; right: number };
}

/** Its root comes first, and children after their parents. */
export type Tree = TreeNode[];

/** `featureAt` is asked only for the features on the way to the leaves. */
export function probability(
  trees: readonly Tree[],
  featureAt: (feature: number) => number,
): number {
  let logOdds = 0;
  for (const tree of trees) {
    let node = tree[0];
    while (node.split) {
      const { feature, below, left, right } = node.split;
      node = tree[featureAt(feature) < below ? left : right];
    }
    logOdds += node.value;
  }
  return 1 / (1 + Math.exp(-logOdds));
}

/** By feature: how much its splits lowered the loss. */
export function totalGains(trees: readonly Tree[], featureCount: number): number[] {
  const gains = new Array<number>(featureCount).fill(0);
  for (const { split } of trees.flat()) if (split) gains[split.feature] += split.gain;
  return gains;
}
