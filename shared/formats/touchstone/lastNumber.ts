// A file cut inside its last number still parses. Only the look of that number can tell.
import { quote } from '../../text/phrases';
import { cutShortError } from './faults';
import type { NumberBlock } from './numbers';

const [FEWEST_COMPARED, MOST_COMPARED] = [8, 50];
const LONGEST_NUMBER = 100;

interface Look {
  word: string;
  lineLength: number;
  digits: number;
  decimals: number;
  exponentDigits: number;
}

function lookOf(line: string): Look {
  const text = line.split('!', 1)[0].trimEnd();
  const [word = '', whole = '', decimals = '', exponent = ''] =
    /[+-]?(\d*)(?:[.,](\d*))?(?:[ed][+-]?(\d+))?$/i.exec(text.slice(-LONGEST_NUMBER)) ?? [];
  return {
    word,
    lineLength: text.length,
    digits: whole.length + decimals.length + exponent.length,
    decimals: decimals.length,
    exponentDigits: exponent.length,
  };
}

/** Throws where the last number breaks the file's fixed format, and warns where it is just short. */
export function checkLastNumber(block: NumberBlock, points: number, length: number): string[] {
  if (points < 2 || !block.endsAbruptly) return [];
  const looks: Look[] = [];
  for (let point = points; point > 0 && looks.length <= MOST_COMPARED; point--) {
    looks.push(lookOf(block.textOf(block.lineHolding(point * length - 1))));
  }
  const [last, ...earlier] = looks;
  const fallsShort = (key: Exclude<keyof Look, 'word'>): boolean =>
    earlier.every((look) => look[key] === earlier[0][key] && look[key] > last[key]);
  const fewerDigits = earlier.filter(({ digits }) => digits > last.digits).length;
  const isUsuallyLonger = 2 * fewerDigits > earlier.length;
  const breaksFormat =
    fallsShort('decimals') ||
    fallsShort('exponentDigits') ||
    (fallsShort('lineLength') && isUsuallyLonger);
  const line = block.numberOf(block.lineCount - 1);
  if (breaksFormat && earlier.length >= FEWEST_COMPARED) {
    throw cutShortError(line, `in the middle of its last number, ${quote(last.word)}`);
  }
  const fillsColumn = earlier.every(({ lineLength }) => lineLength === last.lineLength);
  if (!breaksFormat && (fillsColumn || !isUsuallyLonger)) return [];
  return [
    `Line ${line} has no line ending, and its last number ${quote(last.word)} is shorter than those above it; check that the file is not cut short.`,
  ];
}
