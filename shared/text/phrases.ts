import { closest, distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;

/** A user's text inside a message: on one line, and short. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${onOneLine(shown)}"`;
}

/** Replaces control characters, which would break a line or drive a terminal. */
export function onOneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `a, b or c` */
export function listAlternatives(items: readonly (string | number)[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}

/** The candidate that `typed` is probably a slip for. */
export function nearestName(typed: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0 || typed.length > LONGEST_QUOTE) return undefined;
  const best = closest(typed.toLowerCase(), candidates);
  return distance(typed.toLowerCase(), best) <= Math.max(2, typed.length / 4) ? best : undefined;
}

/** `[1, 2, 3, 7]` gives `1-3,7`. */
export function formatRanges(ascending: readonly number[]): string {
  const ranges: string[] = [];
  for (let first = 0, last = 0; first < ascending.length; first = ++last) {
    while (ascending[last + 1] === ascending[last] + 1) last++;
    ranges.push(first === last ? `${ascending[first]}` : `${ascending[first]}-${ascending[last]}`);
  }
  return ranges.join(',');
}

/** The first few in quotes, and how many more there are. */
export function listSome(names: readonly string[], most = 8): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).map(quote).join(', ') + more;
}
