/**
 * The area under the ROC curve: the chance that a positive scores above a negative, with ties as
 * half (Hanley and McNeil, "The meaning and use of the area under a ROC curve"). Sorts both lists.
 */
export function areaUnderCurve(positives: Float32Array, negatives: Float32Array): number {
  positives.sort();
  negatives.sort();
  let below = 0;
  let notAbove = 0;
  let wins = 0;
  for (const score of positives) {
    while (below < negatives.length && negatives[below] < score) below++;
    while (notAbove < negatives.length && negatives[notAbove] <= score) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (positives.length * negatives.length);
}
