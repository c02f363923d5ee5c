export type Codes<Name extends string> = Record<Name, number>;

/** One direction of search: how much to add to each code that it moves. */
export type Move<Name extends string> = Partial<Codes<Name>>;

/**
 * Hill climbing over whole-number codes from 0 to `highest`. It yields the codes to try, is told
 * their score, and returns the best; so the same search runs on a model and, awaiting, on a board.
 * Each move is repeated while it gains more than `leastGain`, and none is tried twice.
 */
export function* climb<Name extends string>(
  start: Codes<Name>,
  highest: Codes<Name>,
  moves: readonly Move<Name>[],
  leastGain = 0,
): Generator<Codes<Name>, Codes<Name>, number> {
  const names = Object.keys(start) as Name[];
  const keyOf = (codes: Codes<Name>): string => names.map((name) => codes[name]).join();
  const tried = new Set([keyOf(start)]);
  let best = { codes: start, score: yield start };
  for (let before; before !== best;) {
    before = best;
    for (const move of moves) {
      for (const sign of [1, -1]) {
        for (;;) {
          const codes = { ...best.codes };
          for (const name of names) {
            const moved = codes[name] + sign * (move[name] ?? 0);
            codes[name] = Math.max(0, Math.min(highest[name], moved));
          }
          if (tried.has(keyOf(codes))) break;
          tried.add(keyOf(codes));
          const score = yield codes;
          if (score <= best.score + leastGain) break;
          best = { codes, score };
        }
      }
    }
  }
  return best.codes;
}

/** Runs a search whose score is at hand. */
export function finishClimb<Name extends string>(
  search: Generator<Codes<Name>, Codes<Name>, number>,
  scoreOf: (codes: Codes<Name>) => number,
): Codes<Name> {
  let step = search.next();
  while (!step.done) step = search.next(scoreOf(step.value));
  return step.value;
}
