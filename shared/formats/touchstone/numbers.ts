// The data lines, straight from their bytes: decoding them to text would take most of the time.
import { quote } from '../../text/phrases';
import { cutShortError, lineError } from './faults';
import { MOST_NUMBERS, tooLargeError } from './limits';
import { CARRIAGE_RETURN, contentOf, LINE_FEED, type Lines } from './lines';

const [TAB, SPACE, BANG, PLUS, COMMA, MINUS, POINT, ZERO, LETTER_E] = Array.from(
  '\t !+,-.0e',
  (character) => character.charCodeAt(0),
);
const LOWER_CASE = 0x20;
const POWERS_OF_TEN = Float64Array.from({ length: 200 }, (_, power) => Number(`1e${power}`));
const SAMPLED_BYTES = 4096;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const START_OF_NUMBER = /^[+-]?\d*(?:\.\d*)?(?:e[+-]?)?$/;

type CommaUse = 'decimal' | 'separator' | 'none';

/** A run of data lines, up to the next keyword or the end of the file. */
export class NumberBlock {
  values = new Float64Array(1024);
  length = 0;
  lineCount = 0;
  /** For each line that has numbers: the index of its first, its number, and its byte offset. */
  private places = new Uint32Array(3 * 256);
  private readonly commas: CommaUse;

  constructor(private readonly lines: Lines) {
    this.commas = useOfCommas(lines);
    while (!lines.atEnd) {
      const [first, { number, offset }] = [this.length, lines];
      if (!this.readPlainLine() && !this.readAnyLine()) break;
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
    return this.lines.text(this.places[3 * line + 2]);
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
    if (this.lineCount === 0) return false;
    const { bytes } = this.lines;
    const reachesEnd = this.lines.endOfLine(this.places[3 * this.lineCount - 1]) === bytes.length;
    return reachesEnd && /^[^!]*[\d.]$/.test(this.textOf(this.lineCount - 1));
  }

  /** Takes nothing, and returns false, unless the line is only numbers, blanks and a comment. */
  private readPlainLine(): boolean {
    const { bytes } = this.lines;
    const decimalMark = this.commas === 'decimal' ? COMMA : POINT;
    const separator = this.commas === 'separator' ? COMMA : SPACE;
    const lastLineEnd = bytes.length;
    let [at, length, values] = [this.lines.offset, this.length, this.values];
    let byte = bytes[at];
    for (;;) {
      while (byte === SPACE || byte === TAB) byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED;
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN || byte === BANG) break;

      const sign = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED;
      let mantissa = 0;
      let digits = 0;
      let wholeDigits = -1;
      for (; ; byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED) {
        if (byte >= ZERO && byte <= ZERO + 9) {
          mantissa = mantissa * 10 + (byte - ZERO);
          digits++;
        } else if (byte === decimalMark && wholeDigits < 0) wholeDigits = digits;
        else break;
      }
      let power = wholeDigits < 0 ? 0 : wholeDigits - digits;
      if ((byte | LOWER_CASE) === LETTER_E) {
        byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED;
        const exponentSign = byte === MINUS ? -1 : 1;
        if (byte === MINUS || byte === PLUS) byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED;
        const exponentAt = at;
        let exponent = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED)
          exponent = exponent * 10 + (byte - ZERO);
        if (at === exponentAt) return false;
        power += exponentSign * exponent;
      }
      if (digits === 0 || digits > 100 || Math.abs(power) >= POWERS_OF_TEN.length) return false;
      if (byte === separator) byte = ++at < lastLineEnd ? bytes[at] : LINE_FEED;
      else if (byte > BANG) return false;

      if (length === values.length) values = this.grow();
      values[length++] =
        sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
    }
    this.length = length;
    this.lines.advance(at);
    return true;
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
    const endsFile = endsLine && lines.endOfLine(lines.offset) === lines.bytes.length;
    if (endsFile && START_OF_NUMBER.test(plain)) {
      throw cutShortError(lines.number, `in the middle of the number ${quote(word)}`);
    }
    throw lineError(
      lines.number,
      `has ${quote(word)} where a number belongs`,
      'correct it, or start a comment with "!"',
    );
  }

  private grow(): Float64Array<ArrayBuffer> {
    if (this.values.length >= MOST_NUMBERS) throw tooLargeError();
    const larger = new Float64Array(Math.min(MOST_NUMBERS, 4 * this.values.length));
    larger.set(this.values);
    return (this.values = larger);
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
function useOfCommas({ bytes, offset }: Lines): CommaUse {
  const start = String.fromCharCode(...bytes.subarray(offset, offset + SAMPLED_BYTES));
  const sample = start.replace(/[!#[].*/g, '');
  if (sample.includes('.')) return /,(?!\d{3}\b)/.test(sample) ? 'separator' : 'none';
  return /,\s|,[^\s;]*,/.test(sample) ? 'separator' : 'decimal';
}
