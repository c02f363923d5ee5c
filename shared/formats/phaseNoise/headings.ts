// The names and units above a block's columns.
import { inputError } from '../../errors';
import { splitCells, type Dialect } from '../table/cells';
import { parseHeading, type Heading } from '../table/headings';
import { isNumber, type Row } from './cells';

const LEVEL_UNIT = /\(?\[?(?<![a-z])dB[a-z]*(?:[²^\d]*\s*(?:\/|_per_|_)\s*Hz)?\]?\)?/i;
const PHASE_SPECTRUM = /dB[\s_([]+(?:re\.? ?1? ?)?rad|^S[_\s]?(?:phi|φ|ϕ).*dB(?!rad)/i;

/** From the last line above the numbers that has a word for each column, with units below or not. */
export function headingsOf(
  notes: Row[],
  least: number,
  most: number,
  { separator }: Dialect,
): Heading[] {
  const lines = notes
    .filter(({ text }) => /\p{L}/u.test(text))
    .slice(-2)
    .map((row) => {
      const bare = row.text.replace(/^\s*(?:[#%!*]+|\/\/) */, '');
      const ways =
        separator !== ' '
          ? [splitCells(bare, separator), splitCells(bare, ',')]
          : [
              bare.trim().split(/\s{2,}|\t/),
              bare.trim().split(/(?<=[)\]])\s+/),
              splitCells(bare.replace(/(?<=\S)\s+(?=[([])/g, ''), ' '),
              splitCells(bare, ','),
            ];
      const cells = ways.find(
        ({ length }) => length >= least && (separator !== ' ' || length <= most),
      );
      // "Values, 4663" is a setting.
      const isSetting = least === 2 && isNumber(row.cells[1]) && row.cells[1].value > 0;
      return isSetting ? undefined : cells?.map(headingOf);
    });
  const [upper, lower] = [lines.at(-2), lines.at(-1)];
  if (upper && lower?.every(({ name }) => !name))
    return lower.map((heading, at) => ({ ...upper[at], ...heading, name: upper[at]?.name ?? '' }));
  if (lower?.some(({ unit }) => unit)) return lower;
  const unmatched = notes
    .slice(-3)
    .find(({ text }) => /[([](?:[kMG]Hz|dBm)[)\]]\W*(?:\p{L}|$)/iu.test(text));
  if (!unmatched) return lower ?? [];
  throw inputError(
    'bad-table',
    `Line ${unmatched.line} gives units that cannot be matched to the columns; put one heading for each column just above the numbers.`,
  );
}

function headingOf(text: string): Heading {
  // The spectrum of phase is twice L(f), so it must not pass for plain decibels.
  if (PHASE_SPECTRUM.test(text) && !/dB[cm]/i.test(text))
    return { name: '', unit: 'dBrad²/Hz', scale: 1 };
  const [written] = LEVEL_UNIT.exec(text) ?? [];
  if (written) {
    const name = text.replace(written, '').replace(/(?:\bin)?[\s_,/]*$/, '');
    const unit = written.replace(/[()[\]\s]/g, '').replace(/_per_|_/i, '/');
    return { name: name.trim(), unit, scale: 1 };
  }
  // A trace may be named after its clock: "100 MHz".
  if (/^\d/.test(text)) return { name: text, scale: 1 };
  const heading = parseHeading(text);
  // Brackets that hold no unit, as in L(f) or "PLL (M = 4)", belong to the name.
  const isUnit = heading.name !== text || /^(?:deg|rad|°|%|UI)/i.test(heading.unit ?? '');
  return isUnit ? heading : { name: text, scale: 1 };
}
