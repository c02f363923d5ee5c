// The variables of a level 5 MAT-file, after MathWorks' "MAT-File Format".
import { inputError } from '../../../errors';
import { count } from '../../../text/phrases';
import type { ByteSource } from '../../recording';
import type { StoredArray } from '../array';
import { MOST_CHANNELS } from '../facts';
import { readExactly } from '../grid';
import type { Reading } from '../reader';
import { decodeSamples, latinText, SAMPLE_BYTES, viewOf, type SampleType } from '../sampleTypes';
import { InflatedSource } from './inflated';

const HEADER_BYTES = 128;
const MOST_VARIABLES = 2000;
const MOST_ELEMENTS = 1_000_000;
const DEEPEST = 4;
const LONGEST_TEXT_BYTES = 2 ** 18;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, CHAR, DOUBLE, SINGLE, LAST_NUMERIC] = [1, 2, 4, 6, 7, 15];
const COMPLEX_FLAG = 0x800;
const STORED_TYPES: Partial<Record<number, SampleType>> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
  17: 'uint16',
  18: 'uint32',
};

export interface NumericVariable extends StoredArray {
  /** As MATLAB would reach it: `data`, `EEG.data` or `data.trial{1}`. */
  name: string;
  source: ByteSource;
  /** Of an integer class. A double may be stored as an integer too. */
  isWhole: boolean;
}

export interface Variables {
  /** The real, full ones. */
  arrays: NumericVariable[];
  /** Rows of characters, cells of them, and the labels of an array of structures. */
  texts: Map<string, string[]>;
}

interface Element {
  source: ByteSource;
  type: number;
  offset: number;
  bytes: number;
}

export function listVariables(reading: Reading): Variables {
  const { source } = reading;
  const walk = new Walk(latinText(readExactly(source, HEADER_BYTES - 2, 2)) === 'MI');
  const file = { source, type: 0, offset: HEADER_BYTES, bytes: source.size - HEADER_BYTES };
  let listed = 0;
  for (const element of walk.partsOf(file)) {
    if (++listed > MOST_VARIABLES) throw tooMany(MOST_VARIABLES, 'variable');
    const { offset, bytes, type } = element;
    if (type !== COMPRESSED) walk.visit(element);
    else {
      const inflated = new InflatedSource(source, offset, offset + bytes, reading.scratch());
      walk.visit(walk.elementAt(inflated, 0));
    }
  }
  return walk.found;
}

function tooMany(limit: number, noun: string): Error {
  return inputError('too-large', `it has over ${count(limit, noun)}; save the recording alone.`);
}

function damaged(): Error {
  return inputError('damaged-file', 'it is cut short or damaged; save or copy it again.');
}

class Walk {
  readonly found: Variables = { arrays: [], texts: new Map() };
  private elements = 0;

  constructor(private readonly bigEndian: boolean) {}

  elementAt(source: ByteSource, at: number): Element {
    if (++this.elements > MOST_ELEMENTS) throw tooMany(MOST_ELEMENTS, 'element');
    const tag = viewOf(readExactly(source, at, 8));
    const [first, bytes] = [0, 4].map((word) => tag.getUint32(word, !this.bigEndian));
    // Up to four bytes lie within their tag.
    return first >>> 16
      ? { source, type: first & 0xffff, offset: at + 4, bytes: first >>> 16 }
      : { source, type: first, offset: at + 8, bytes };
  }

  *partsOf({ source, offset, bytes }: Element): Generator<Element, undefined> {
    for (let at = offset; at + 8 <= offset + bytes;) {
      const part = this.elementAt(source, at);
      const end = part.offset + part.bytes;
      if (end > offset + bytes) throw damaged();
      yield part;
      at = part.type === COMPRESSED ? end : at + 8 * Math.ceil((end - at) / 8);
    }
  }

  /** `listName` collects the texts of a cell or a structure array under one name. */
  visit(matrix: Element, path?: string, depth = 0, listName?: string): void {
    if (matrix.type !== MATRIX || matrix.bytes === 0 || depth > DEEPEST) return;
    const parts = this.partsOf(matrix);
    const next = (): Element => {
      const part = parts.next().value;
      if (!part) throw damaged();
      return part;
    };
    const [flags] = this.numbersOf(next());
    const kind = flags & 0xff;
    // Objects, such as strings and tables, are laid out otherwise.
    if (kind > LAST_NUMERIC) return;
    const shape = this.numbersOf(next());
    const ownName = latinText(this.bytesOf(next()));
    const name = path ?? ownName;
    const size = shape.reduce((product, side) => product * side, 1);
    if (!name || size <= 0) return;

    if (kind >= DOUBLE && !(flags & COMPLEX_FLAG) && !listName) {
      const { source, type: stored, offset: offsetBytes, bytes } = next();
      const type = STORED_TYPES[stored];
      if (!type || bytes !== size * SAMPLE_BYTES[type] || Math.min(...shape) < 0) throw damaged();
      const layout = { type, bigEndian: this.bigEndian, offsetBytes, shape, columnMajor: true };
      this.found.arrays.push({ ...layout, name, source, isWhole: kind > SINGLE });
    } else if (kind === CHAR) {
      const list = this.found.texts.get(listName ?? name) ?? [];
      list.push(...this.rowsOf(next(), shape[0]));
      this.found.texts.set(listName ?? name, list);
    } else if (kind === CELL && size <= MOST_CHANNELS) {
      for (let cell = 1; cell <= size; cell++) {
        this.visitCell(next(), name, cell, depth);
      }
    } else if (kind === STRUCT && size <= MOST_CHANNELS) {
      const [width] = this.numbersOf(next());
      const names = latinText(this.bytesOf(next()));
      const fields = width > 0 ? (names.match(new RegExp(`.{${width}}`, 'gs')) ?? []) : [];
      for (let item = 0; item < size; item++) {
        for (const field of fields) {
          const inner = `${name}.${field.split('\0')[0]}`;
          this.visit(next(), inner, depth + 1, size > 1 ? inner : listName);
        }
      }
    }
  }

  private visitCell(element: Element, name: string, cell: number, depth: number): void {
    const own = `${name}{${cell}}`;
    this.visit(element, own, depth + 1);
    const { texts } = this.found;
    if (!texts.has(own)) return;
    if (!texts.has(name)) texts.set(name, []);
    texts.get(name)!.push(texts.get(own)![0]);
  }

  private bytesOf({ source, offset, bytes }: Element): Uint8Array {
    if (bytes > LONGEST_TEXT_BYTES) throw damaged();
    return readExactly(source, offset, bytes);
  }

  private numbersOf(element: Element): number[] {
    const type = STORED_TYPES[element.type];
    if (!type) throw damaged();
    const bytes = this.bytesOf(element);
    const values = new Float64Array(Math.floor(bytes.length / SAMPLE_BYTES[type]));
    return [...decodeSamples(bytes, { type, bigEndian: this.bigEndian }, values)];
  }

  private rowsOf(element: Element, rowCount: number): string[] {
    if (element.bytes > LONGEST_TEXT_BYTES || !(rowCount >= 1 && rowCount <= MOST_CHANNELS))
      return [''];
    const characters =
      element.type === UTF8
        ? [...new TextDecoder().decode(this.bytesOf(element))]
        : this.numbersOf(element).map((code) => String.fromCharCode(code));
    const rows = new Array<string>(rowCount).fill('');
    characters.forEach((character, at) => (rows[at % rowCount] += character));
    return rows.map((row) => row.replaceAll('\0', '').trim());
  }
}
