import { inputError } from '../errors';
import { quote } from './phrases';
import { parseInteger } from './quantity';

export interface IndexBounds {
  noun: string;
  first: number;
  last: number;
}

/** Reads `5` or `2-13`. Gives undefined for text of another shape, which may be a name. */
export function parseRange(text: string, { noun, first, last }: IndexBounds): number[] | undefined {
  const ends = text.split(/[-–]|\.\./).map(parseInteger);
  const [from, to] = [ends[0], ends.at(-1)];
  if (ends.length > 2 || from === undefined || to === undefined) return undefined;
  const outside = [from, to].find((end) => end < first || end > last);
  if (outside !== undefined) {
    throw inputError('out-of-range', `There is no ${noun} ${outside}; use ${first} to ${last}.`);
  }
  const step = to < from ? -1 : 1;
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, offset) => from + step * offset);
}

/** Reads a list such as `0-3, 8 9`. */
export function parseIndexList(text: string, bounds: IndexBounds): number[] {
  return text
    .trim()
    .replace(/ ?([-–]) ?/g, '$1')
    .split(/[\s,]+/)
    .filter((part) => part !== '')
    .flatMap((part) => {
      const range = parseRange(part, bounds);
      if (range) return range;
      throw inputError(
        'bad-list',
        `${quote(part)} is not a ${bounds.noun}; write numbers or ranges, like ${bounds.first}-3,8.`,
      );
    });
}
