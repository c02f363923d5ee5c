import { quote } from '../../text/phrases';
import { lineError } from './faults';

export interface Options {
  hertzPerUnit: number;
  parameter: 'S' | 'Y' | 'Z';
  format: 'MA' | 'DB' | 'RI';
  /** One for all ports, or one for each. */
  referenceOhm: number[];
}

const HERTZ_IN = new Map(Object.entries({ HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9, THZ: 1e12 }));
const EXAMPLE = 'write it like "# GHz S MA R 50"';

/** `# GHz S MA R 50`, which is also the default, in any order and case. */
export function parseOptions(content: string, line: number): Options {
  const given: Partial<Options> = {};
  const set = <Key extends keyof Options>(key: Key, value: Options[Key], word: string): void => {
    if (key in given && given[key] !== value) {
      throw lineError(line, `has the option ${quote(word)} after another of its kind`, EXAMPLE);
    }
    given[key] = value;
  };
  const words = splitWords(content.slice(1).replace(/\bR ?=? ?(?=[\d.])/i, 'R '));
  for (let index = 0; index < words.length; index++) {
    const word = words[index].toUpperCase();
    const hertz = HERTZ_IN.get(word);
    if (hertz) set('hertzPerUnit', hertz, word);
    else if (word === 'S' || word === 'Y' || word === 'Z') set('parameter', word, word);
    else if (word === 'MA' || word === 'DB' || word === 'RI') set('format', word, word);
    else if (word === 'G' || word === 'H') {
      throw lineError(line, `declares ${word} parameters, which are not read`, 'export S, Y or Z');
    } else if (word === 'R') {
      const first = index + 1;
      while (/^[\d.+-]/.test(words[index + 1] ?? '')) index++;
      if (index < first) throw lineError(line, 'has no resistance after R', EXAMPLE);
      set('referenceOhm', parseResistances(words.slice(first, index + 1), line), word);
    } else if (!/^OHMS?$/.test(word)) {
      throw lineError(line, `has the unknown option ${quote(words[index])}`, EXAMPLE);
    }
  }
  return { hertzPerUnit: 1e9, parameter: 'S', format: 'MA', referenceOhm: [50], ...given };
}

/** At blanks, and at commas that are not between digits. */
export function splitWords(content: string): string[] {
  return content.split(/ |(?<!\d),|,(?!\d)/).filter(Boolean);
}

export function parseResistances(words: string[], line: number): number[] {
  return words.map((word) => {
    const ohms = Number(word.replace(',', '.'));
    if (ohms > 0 && Number.isFinite(ohms)) return ohms;
    throw lineError(line, `has ${quote(word)} as a reference`, 'give a positive number of ohms');
  });
}
