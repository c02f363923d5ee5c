// A seizure detector as XGBoost's JSON model. What XGBoost has no place for is one of its attributes.
import { z } from 'zod';
import { inputError } from '../errors';
import type { Tree } from '../math/boosting/trees';
import { ROWS_KEPT, WINDOW_SAMPLES } from '../neural/cht';
import { MOST_CHANNELS } from '../neural/scheme';
import type { Detector } from '../neural/seizure/detector';
import { checkFormatVersion, checkShape } from './yaml';

export const DETECTOR_FORMAT = 1;
const NO_PARENT = 2 ** 31 - 1;

const ownSchema = z.object({
  sampleRateHz: z.number().positive(),
  simulated: z.boolean(),
  rule: z.object({
    threshold: z.number().min(0).max(1),
    smoothingS: z.number().min(0).max(600),
    refractoryS: z.number().min(0),
  }),
  channels: z
    .array(
      z.object({
        name: z.string(),
        occurrence: z.int().min(0),
        unit: z.string(),
        mean: z.number(),
        codesPerUnit: z.number().min(0),
        rows: z.array(z.int().min(0).lt(WINDOW_SAMPLES)).length(ROWS_KEPT),
      }),
    )
    .min(1)
    .max(MOST_CHANNELS),
});

const numbers = z.array(z.number());
const treeSchema = z.object({
  left_children: z.array(z.int()).min(1),
  right_children: z.array(z.int()),
  split_indices: z.array(z.int().min(0)),
  split_conditions: numbers,
  loss_changes: numbers,
  sum_hessian: numbers,
});
const modelSchema = z.object({
  learner: z.object({
    objective: z.object({ name: z.literal('binary:logistic') }),
    // Later releases write a list of one.
    learner_model_param: z.object({
      base_score: z
        .string()
        .refine((text) => Number(text.replace(/[[\]]/g, '')) === 0.5, 'must be 0.5'),
    }),
    gradient_booster: z.object({ model: z.object({ trees: z.array(treeSchema).min(1) }) }),
  }),
});

export function looksLikeDetector(text: string): boolean {
  return /^\s*\{\s*"learner"\s*:/.test(text);
}

export function formatDetector({ trees, ...own }: Detector): string {
  const featureCount = `${own.channels.length * ROWS_KEPT}`;
  const model = {
    learner: {
      attributes: { chipbench: JSON.stringify({ format: DETECTOR_FORMAT, ...own }) },
      feature_names: [],
      feature_types: [],
      gradient_booster: {
        model: {
          gbtree_model_param: {
            num_parallel_tree: '1',
            num_trees: `${trees.length}`,
            size_leaf_vector: '0',
          },
          tree_info: trees.map(() => 0),
          trees: trees.map((tree, id) => treeObject(tree, id, featureCount)),
        },
        name: 'gbtree',
      },
      learner_model_param: {
        base_score: '5E-1',
        boost_from_average: '0',
        num_class: '0',
        num_feature: featureCount,
        num_target: '1',
      },
      objective: { name: 'binary:logistic', reg_loss_param: { scale_pos_weight: '1' } },
    },
    version: [1, 7, 0],
  };
  // XGBoost refuses a whole number where it expects a real one, so those are written with an exponent.
  return `${JSON.stringify(model).replace(
    /("(?:base_weights|loss_changes|split_conditions|sum_hessian)":\[)([^\]]*)/g,
    (_, start: string, list: string) =>
      start +
      list
        .split(',')
        .map((value) => Number(value).toExponential().toUpperCase().replace('+', ''))
        .join(','),
  )}\n`;
}

function treeObject(tree: Tree, id: number, featureCount: string): object {
  const parentOf = (node: number): number =>
    tree.findIndex(({ split }) => split?.left === node || split?.right === node);
  return {
    base_weights: tree.map(({ value }) => value),
    categories: [],
    categories_nodes: [],
    categories_segments: [],
    categories_sizes: [],
    default_left: tree.map(() => 0),
    id,
    left_children: tree.map(({ split }) => split?.left ?? -1),
    loss_changes: tree.map(({ split }) => split?.gain ?? 0),
    parents: tree.map((_, node) => (node === 0 ? NO_PARENT : parentOf(node))),
    right_children: tree.map(({ split }) => split?.right ?? -1),
    split_conditions: tree.map(({ split, value }) => split?.below ?? value),
    split_indices: tree.map(({ split }) => split?.feature ?? 0),
    split_type: tree.map(() => 0),
    sum_hessian: tree.map(({ cover }) => cover),
    tree_param: {
      num_deleted: '0',
      num_feature: featureCount,
      num_nodes: `${tree.length}`,
      size_leaf_vector: '0',
    },
  };
}

export function parseDetector(text: string): Detector {
  const model = parseJson(text) as
    { learner?: { attributes?: { chipbench?: string } } } | undefined;
  const attribute = parseJson(model?.learner?.attributes?.chipbench ?? '');
  if (!attribute) {
    throw inputError(
      'foreign-file',
      'this is not a whole detector with its channels and rows; choose a model that "neural seizure" saved.',
    );
  }
  checkFormatVersion(attribute, DETECTOR_FORMAT, 'detector');
  const own = checkShape(ownSchema, attribute, 'detector');
  const { trees } = checkShape(modelSchema, model, 'detector').learner.gradient_booster.model;
  return { ...own, trees: trees.map((tree) => treeOf(tree, own.channels.length * ROWS_KEPT)) };
}

function treeOf(lists: z.infer<typeof treeSchema>, featureCount: number): Tree {
  const { length } = lists.left_children;
  const isWhole = Object.values(lists).every((list) => list.length === length);
  return lists.left_children.map((left, node) => {
    const [right, feature, value] = [
      lists.right_children[node],
      lists.split_indices[node],
      Math.fround(lists.split_conditions[node]),
    ];
    const cover = lists.sum_hessian[node];
    // Children after their parent, or a walk might never end.
    const isSound =
      left < 0 ||
      (Math.min(left, right) > node && Math.max(left, right) < length && feature < featureCount);
    if (!isWhole || !isSound)
      throw inputError('bad-detector', 'one of its trees is damaged; train the detector again.');
    return left < 0
      ? { value, cover }
      : {
          value: 0,
          cover,
          split: { feature, below: value, gain: lists.loss_changes[node], left, right },
        };
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
