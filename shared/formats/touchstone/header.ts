// What stands above the data: the option line and, from version 2.0, keywords in brackets.
import { inputError } from '../../errors';
import { count, listAlternatives, quote } from '../../text/phrases';
import { cutShortError, lineError } from './faults';
import { MOST_NUMBERS, MOST_PORTS } from './limits';
import { contentOf, type Lines } from './lines';
import { parseModes, type Mode } from './mixedMode';
import { parseOptions, parseResistances, splitWords, type Options } from './options';

export interface Header extends Options {
  version: string;
  ports?: number;
  points?: number;
  noisePoints?: number;
  matrix: 'full' | 'lower' | 'upper';
  /** Whether a 2-port lists S21 before S12, as it always does in version 1. */
  columnsFirst: boolean;
  modes?: Mode[];
  warnings: string[];
}

interface Keyword {
  name: string;
  line: number;
  words: string[];
}

const MOST_HEADER_LINES = 200_000;
const KEYWORDS = new Set([
  'version',
  'numberofports',
  'twoportdataorder',
  'numberoffrequencies',
  'numberofnoisefrequencies',
  'reference',
  'matrixformat',
  'mixedmodeorder',
]);

/** `[Number of Ports] 4` has the key `numberofports`. */
export function keyOf(content: string): string | undefined {
  return /^\[([^\]]*)\]/.exec(content)?.[1].toLowerCase().replace(/[ _-]/g, '');
}

/** Leaves `lines` at the first line of data. */
export function readHeader(lines: Lines): Header {
  const keywords = new Map<string, Keyword>();
  const warnings: string[] = [];
  let options: Options | undefined;
  let last: string | undefined;
  let firstStray: number | undefined;
  for (; !lines.atEnd && lines.number < MOST_HEADER_LINES; lines.advance()) {
    const [text, line] = [lines.text(), lines.number];
    const content = contentOf(text);
    const key = keyOf(content);
    if (/^!\s*data is not renormali[sz]ed/i.test(text)) {
      warnings.push(`Line ${line} says that the data is not renormalised; export it at 50 Ω.`);
    }
    if (/^,*$/.test(content) || (last === 'begininformation' && key !== 'endinformation')) continue;
    if (key !== undefined) {
      const [name, rest] = [content.slice(0, content.indexOf(']') + 1), content.split(']', 2)[1]];
      if (KEYWORDS.has(key)) keywords.set(key, { name, line, words: splitWords(rest) });
      else if (!/^(?:networkdata|(?:begin|end)information)$/.test(key)) {
        throw lineError(line, `has ${quote(name)}, which is not read here`, 'correct or remove it');
      }
      last = key;
    } else if (content.startsWith('#')) options ??= parseOptions(content, line);
    else if (continuesList(last, keywords, content)) {
      for (const word of splitWords(content)) keywords.get(last!)!.words.push(word);
    } else if (options && /^[\d.+-]/.test(content)) {
      if (firstStray) warnings.push(`Line ${firstStray} is not Touchstone, and was left out.`);
      return interpret(options, keywords, warnings);
    } else firstStray ??= line;
  }
  if (options || keywords.size > 0) throw cutShortError(lines.number - 1, 'before any data');
  throw inputError(
    'foreign-file',
    'The file has no option line such as "# GHz S MA R 50"; add one above the data, or name a Touchstone file.',
  );
}

/** These lists have an item for each port, and may run over several lines. */
function continuesList(
  key: string | undefined,
  keywords: Map<string, Keyword>,
  content: string,
): boolean {
  if (key === 'mixedmodeorder') return /^[dcs]\d/i.test(content);
  const ports = Number(keywords.get('numberofports')?.words[0] ?? MOST_PORTS);
  return key === 'reference' && keywords.get(key)!.words.length < ports;
}

function interpret(options: Options, keywords: Map<string, Keyword>, warnings: string[]): Header {
  const ports = wholeNumber(keywords.get('numberofports'), MOST_PORTS);
  const [reference, modes] = ['reference', 'mixedmodeorder'].map((key) => {
    const list = keywords.get(key);
    if (!list || list.words.length === ports) return list;
    const cause = `has ${count(list.words.length, 'item')} after ${list.name}`;
    throw lineError(list.line, cause, 'give one for each of [Number of Ports]');
  });
  const version = choose(keywords.get('version'), ['2.0', '2.1', '2', '1.0', '1.1']);
  const order = choose(keywords.get('twoportdataorder'), ['12_21', '21_12']);
  const matrix = choose(keywords.get('matrixformat'), ['full', 'lower', 'upper']) ?? 'full';
  if (ports === 2 && matrix === 'full' && !order) {
    warnings.push('The file has no [Two-Port Data Order], so S21 was taken to come before S12.');
  }
  return {
    ...options,
    ...(reference && { referenceOhm: parseResistances(reference.words, reference.line) }),
    version: version ?? (keywords.size > 0 ? '2.0' : '1'),
    ports,
    points: wholeNumber(keywords.get('numberoffrequencies'), MOST_NUMBERS),
    noisePoints: wholeNumber(keywords.get('numberofnoisefrequencies'), MOST_NUMBERS, 0),
    matrix,
    columnsFirst: order !== '12_21',
    modes: modes && parseModes(modes.words, modes.line),
    warnings,
  };
}

function wholeNumber(keyword: Keyword | undefined, most: number, least = 1): number | undefined {
  if (!keyword) return undefined;
  const value = Number(keyword.words[0]);
  if (keyword.words.length === 1 && Number.isInteger(value) && value >= least && value <= most) {
    return value;
  }
  return refuse(keyword, `a whole number from ${least} to ${most.toLocaleString('en-US')}`);
}

function choose<const Choice extends string>(
  keyword: Keyword | undefined,
  choices: Choice[],
): Choice | undefined {
  if (!keyword) return undefined;
  const word = keyword.words.join(' ').toLowerCase().replace(',', '.');
  return choices.find((choice) => choice === word) ?? refuse(keyword, listAlternatives(choices));
}

function refuse({ name, line, words }: Keyword, expected: string): never {
  throw lineError(line, `has ${quote(words.join(' '))} after ${name}`, `give ${expected}`);
}
