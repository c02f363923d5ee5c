import { quote } from '../../text/phrases';
import { cutShortError, lineError } from './faults';
import { MOST_NUMBERS, tooLargeError } from './limits';
import { contentOf, Lines } from './lines';
import { scanPlainLine, type CommaUse } from './plainLine';

const SAMPLED_BYTES = 4096;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const START_OF_NUMBER = /^[+-]?\d*(?:\.\d*)?(?:e[+-]?)?$/;

/** A run of data lines, up to the next keyword or the end of the file. */
export class NumberBlock {
  values = new Float64Array(2 ** 14);
  length = 0;
  lineCount = 0;
  /** For each line that has numbers: the index of its first, its number, and its byte offset. */
  private places = new Uint32Array(3 * 256);
  private readonly commas: CommaUse;
  private readonly start: number;

  constructor(private readonly lines: Lines) {
    this.commas = useOfCommas(lines);
    this.start = lines.offset;
    while (!lines.atEnd) {
      const { number, offset } = lines;
      const first = this.length;
      const end = scanPlainLine(lines.window, lines.at, this.commas, this);
      if (end >= 0) lines.advance(end);
      else if (!this.readAnyLine()) break;
      if (this.length > first) this.addPlace(first, number, offset);
    }
  }

  /** The index of the first value on a line. Lines count from 0 here, and all have numbers. */
  startOf(line: number): number {
    return line < this.lineCount ? this.places[3 * line] : this.length;
  }

  countOn(line: number): number {
    return this.startOf(line + 1) - this.startOf(line);
  }

  /** As an editor counts. */
  numberOf(line: number): number {
    return this.places[3 * line + 1];
  }

  textOf(line: number): string {
    return this.revisit(line).text();
  }

  lineHolding(index: number): number {
    let [low, high] = [0, this.lineCount - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.startOf(middle) <= index) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Nothing follows the last number, not even a line ending. */
  get endsAbruptly(): boolean {
    const last = this.revisit(this.lineCount - 1);
    return !last.hasLineEnding && /^[^!]*[\d.,]$/.test(last.text());
  }

  private revisit(line: number): Lines {
    return new Lines(this.lines.source, this.places[3 * line + 2]);
  }

  /** Returns false at a keyword. */
  private readAnyLine(): boolean {
    const { lines } = this;
    const content = contentOf(lines.text());
    if (content.startsWith('[')) return false;
    // The specification has option lines after the first ignored.
    const words = content.startsWith('#')
      ? []
      : content.split(this.commas === 'separator' ? /[ ,]/ : ' ').filter(Boolean);
    words.forEach((word, index) => {
      if (this.length === this.values.length) this.grow();
      this.values[this.length++] = this.parseWord(word, index === words.length - 1);
    });
    lines.advance();
    return true;
  }

  private parseWord(word: string, endsLine: boolean): number {
    const { lines } = this;
    // Zero in decibels.
    if (/^-inf(?:inity)?$/i.test(word)) return -Infinity;
    const pointed = this.commas === 'decimal' ? word.replace(',', '.') : word;
    // Fortran writes its exponents with a D.
    const plain = pointed.toLowerCase().replace('d', 'e');
    if (NUMBER.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
    if (endsLine && !lines.hasLineEnding && START_OF_NUMBER.test(plain)) {
      throw cutShortError(lines.number, `in the middle of the number ${quote(word)}`);
    }
    throw lineError(
      lines.number,
      `has ${quote(word)} where a number belongs`,
      'correct it, or start a comment with "!"',
    );
  }

  /** To the size that the lines so far suggest for the whole file, since fresh memory is slow. */
  private grow(): void {
    const { values, lines, start } = this;
    if (values.length >= MOST_NUMBERS) throw tooLargeError();
    const share = (lines.offset + lines.text().length - start) / (lines.source.size - start);
    const size = Math.ceil(values.length * Math.max(1.5, 1.1 / share));
    this.values = new Float64Array(Math.min(MOST_NUMBERS, size));
    this.values.set(values);
  }

  private addPlace(first: number, number: number, offset: number): void {
    const at = 3 * this.lineCount++;
    if (at === this.places.length) {
      const larger = new Uint32Array(2 * at);
      larger.set(this.places);
      this.places = larger;
    }
    this.places[at] = first;
    this.places[at + 1] = number;
    this.places[at + 2] = offset;
  }
}

/** Told once, from the first data, so that a stray comma later is an error and not a guess. */
function useOfCommas({ source, offset }: Lines): CommaUse {
  const bytes = new Uint8Array(Math.min(SAMPLED_BYTES, Math.max(0, source.size - offset)));
  source.readInto(bytes, offset);
  const start = String.fromCharCode(...bytes);
  const sample = start.replace(/[!#[].*/g, '');
  if (sample.includes('.')) return /,(?!\d{3}\b)/.test(sample) ? 'separator' : 'none';
  return /,\s|,[^\s;]*,/.test(sample) ? 'separator' : 'decimal';
}
