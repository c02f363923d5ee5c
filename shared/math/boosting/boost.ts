// Gradient-boosted trees for the logistic loss, on histograms: Chen and Guestrin, "XGBoost: A
// Scalable Tree Boosting System", equations 5 and 7, with that library's defaults. Its bindings on
// npm are unmaintained or need a compiler.
import { MOST_BINS, type BinnedFeature } from './bins';
import type { Tree, TreeNode } from './trees';

const LEARNING_RATE = 0.3;
const LAMBDA = 1;
const LEAST_CHILD_COVER = 1;
const LEAST_GAIN = 1e-6;
/** A histogram holds the first and the second derivative of each bin. */
const STRIDE = 2 * MOST_BINS;

export interface Examples {
  features: readonly BinnedFeature[];
  /** 1 or 0. */
  labels: Uint8Array;
  /** How many examples one of each label stands for. */
  weights: readonly [number, number];
}

export interface Ensemble {
  trees: Tree[];
  /** By feature: the gain of its best split of all examples, before any tree. */
  gainsAlone: number[];
}

/** A node that may yet be split. Its examples are `order[first]` to `order[end − 1]`. */
interface Bud {
  node: TreeNode;
  first: number;
  end: number;
  gradient: number;
  histogram?: Float64Array;
}

interface Cut {
  feature: number;
  bin: number;
  gain: number;
  leftGradient: number;
  leftCover: number;
}

export function boost(
  examples: Examples,
  treeCount: number,
  depth: number,
  onProgress?: (fraction: number) => void,
): Ensemble {
  const grower = new Grower(examples);
  const trees = Array.from({ length: treeCount }, (_, index) => {
    onProgress?.(index / treeCount);
    return grower.grow(depth);
  });
  return { trees, gainsAlone: grower.gainsAlone };
}

class Grower {
  readonly gainsAlone: number[] = [];
  private readonly logOdds: Float64Array;
  private readonly order: Uint32Array;
  private readonly spare: Uint32Array;
  /** Both derivatives of each example, and the same in the order of `order`. */
  private readonly derivatives: Float64Array;
  private readonly gathered: Float64Array;
  private readonly freeHistograms: Float64Array[] = [];

  constructor(private readonly examples: Examples) {
    const { length } = examples.labels;
    this.logOdds = new Float64Array(length);
    [this.order, this.spare] = [new Uint32Array(length), new Uint32Array(length)];
    [this.derivatives, this.gathered] = [
      new Float64Array(2 * length),
      new Float64Array(2 * length),
    ];
  }

  grow(depth: number): Tree {
    const { logOdds, order, derivatives } = this;
    const { labels, weights, features } = this.examples;
    let gradient = 0;
    let cover = 0;
    for (let example = 0; example < labels.length; example++) {
      const predicted = 1 / (1 + Math.exp(-logOdds[example]));
      const weight = weights[labels[example]];
      gradient += derivatives[2 * example] = weight * (predicted - labels[example]);
      cover += derivatives[2 * example + 1] = weight * predicted * (1 - predicted);
      order[example] = example;
    }
    const tree: Tree = [];
    const sprout = (first: number, end: number, gradient: number, cover: number): Bud => {
      const node = { value: Math.fround((-LEARNING_RATE * gradient) / (cover + LAMBDA)), cover };
      tree.push(node);
      return { node, first, end, gradient };
    };
    let buds = [sprout(0, labels.length, gradient, cover)];
    buds[0].histogram = this.histogramOf(buds[0]);
    for (let level = 1; buds.length > 0; level++) {
      buds = buds.flatMap((bud) => {
        const { node, first, end, histogram } = bud;
        const cut = histogram && this.bestCut(bud, histogram);
        if (!cut) {
          for (let at = first; at < end; at++) logOdds[order[at]] += node.value;
          if (histogram) this.freeHistograms.push(histogram);
          return [];
        }
        const { feature, bin, gain, leftGradient, leftCover } = cut;
        node.split = {
          feature,
          below: features[feature].cuts[bin],
          gain,
          left: tree.length,
          right: tree.length + 1,
        };
        const middle = this.partition(bud, cut);
        const children = [
          sprout(first, middle, leftGradient, leftCover),
          sprout(middle, end, bud.gradient - leftGradient, node.cover - leftCover),
        ];
        if (level === depth) {
          this.freeHistograms.push(histogram);
        } else {
          // Only the smaller child is counted; the other is what remains of its parent.
          const [smaller, larger] =
            middle - first < end - middle ? children : [children[1], children[0]];
          const counted = (smaller.histogram = this.histogramOf(smaller));
          for (let at = 0; at < counted.length; at++) histogram[at] -= counted[at];
          larger.histogram = histogram;
        }
        return children;
      });
    }
    return tree;
  }

  private histogramOf({ first, end }: Bud): Float64Array {
    const { order, derivatives, gathered } = this;
    const { features } = this.examples;
    // Features go in pairs, and a last one without a partner is counted twice, into a spare place.
    const histogram =
      this.freeHistograms.pop()?.fill(0) ?? new Float64Array((features.length + 1) * STRIDE);
    for (let at = first; at < end; at++) {
      gathered[2 * at] = derivatives[2 * order[at]];
      gathered[2 * at + 1] = derivatives[2 * order[at] + 1];
    }
    for (let feature = 0; feature < features.length; feature += 2) {
      const [one, other] = [
        features[feature].bins,
        (features[feature + 1] ?? features[feature]).bins,
      ];
      const start = feature * STRIDE;
      for (let at = first; at < end; at++) {
        const example = order[at];
        const gradient = gathered[2 * at];
        const cover = gathered[2 * at + 1];
        const oneAt = start + 2 * one[example];
        const otherAt = start + STRIDE + 2 * other[example];
        histogram[oneAt] += gradient;
        histogram[oneAt + 1] += cover;
        histogram[otherAt] += gradient;
        histogram[otherAt + 1] += cover;
      }
    }
    return histogram;
  }

  private bestCut({ gradient, node: { cover } }: Bud, histogram: Float64Array): Cut | undefined {
    const unsplit = gradient ** 2 / (cover + LAMBDA);
    const isFirst = this.gainsAlone.length === 0;
    let best: Cut | undefined;
    this.examples.features.forEach(({ cuts }, feature) => {
      let leftGradient = 0;
      let leftCover = 0;
      let most = 0;
      for (let bin = 0, at = feature * STRIDE; bin < cuts.length; bin++, at += 2) {
        if (histogram[at + 1] === 0) continue;
        leftGradient += histogram[at];
        leftCover += histogram[at + 1];
        if (leftCover < LEAST_CHILD_COVER || cover - leftCover < LEAST_CHILD_COVER) continue;
        const gain =
          leftGradient ** 2 / (leftCover + LAMBDA) +
          (gradient - leftGradient) ** 2 / (cover - leftCover + LAMBDA) -
          unsplit;
        if (gain > most) most = gain;
        // The margin keeps rounding from choosing among equal cuts.
        if (gain > (best?.gain ?? 0) + LEAST_GAIN)
          best = { feature, bin, gain, leftGradient, leftCover };
      }
      if (isFirst) this.gainsAlone.push(most);
    });
    return best;
  }

  /** Keeps each side in order, so that its bins are read forwards. Returns where the right one starts. */
  private partition({ first, end }: Bud, { feature, bin }: Cut): number {
    const { order, spare } = this;
    const { bins } = this.examples.features[feature];
    let left = first;
    let right = 0;
    for (let at = first; at < end; at++) {
      if (bins[order[at]] <= bin) order[left++] = order[at];
      else spare[right++] = order[at];
    }
    order.set(spare.subarray(0, right), left);
    return left;
  }
}
