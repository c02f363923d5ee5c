// The header of an Intan RHD file, versions 1.0 to 3.
import { inputError } from '../../errors';
import type { ByteSource } from '../recording';
import { readExactly } from './grid';
import { viewOf } from './sampleTypes';

const MAGIC = 0xc6912702;
const NULL_TEXT = 0xffffffff;
const LONGEST_TEXT_BYTES = 2 ** 16;
const MOST_SIGNALS = 2 ** 14;
const SIGNAL_KINDS = [
  'amplifier',
  'auxiliary',
  'supply',
  'adc',
  'digitalIn',
  'digitalOut',
] as const;

interface RhdSignal {
  nativeName: string;
  name: string;
  kind: (typeof SIGNAL_KINDS)[number];
}

export interface RhdHeader {
  version: string;
  rateHz: number;
  amplifiers: RhdSignal[];
  headerBytes: number;
  blockSamples: number;
  blockBytes: number;
}

export function looksLikeRhd(start: Uint8Array): boolean {
  return start.length >= 4 && viewOf(start).getUint32(0, true) === MAGIC;
}

export function readRhdHeader(source: ByteSource): RhdHeader {
  const cursor = new Cursor(source);
  cursor.take(4);
  const [major, minor] = [cursor.short(), cursor.short()];
  if (major < 1 || major > 3) {
    throw inputError(
      'unsupported-format',
      `it is Intan RHD ${major}.${minor}, and versions 1 to 3 are read; convert it to EDF or NumPy.`,
    );
  }
  const rateHz = Number(cursor.take(4).getFloat32(0, true).toPrecision(7));
  // The filters and the impedance test, then three notes.
  cursor.take(36);
  for (let note = 0; note < 3; note++) cursor.text();
  const temperatureSensors = major > 1 || minor >= 1 ? cursor.short() : 0;
  // The board's mode, then the reference channel.
  if (major > 1 || minor >= 3) cursor.short();
  if (major > 1) cursor.text();

  const signals = readSignals(cursor);
  const ofKind = (wanted: RhdSignal['kind']): RhdSignal[] =>
    signals.filter(({ kind }) => kind === wanted);
  const [amplifiers, auxiliaries, supplies, adcs, inputs, outputs] = SIGNAL_KINDS.map(
    (kind) => ofKind(kind).length,
  );
  const blockSamples = major > 1 ? 128 : 60;
  // All digital inputs share a word, as do the outputs; a timestamp takes two.
  const wordsPerSample =
    2 + amplifiers + auxiliaries / 4 + adcs + Math.sign(inputs) + Math.sign(outputs);
  return {
    version: `${major}.${minor}`,
    rateHz,
    amplifiers: ofKind('amplifier'),
    headerBytes: cursor.offset,
    blockSamples,
    blockBytes: 2 * (blockSamples * wordsPerSample + supplies + temperatureSensors),
  };
}

/** Those that were switched on. */
function readSignals(cursor: Cursor): RhdSignal[] {
  const signals: RhdSignal[] = [];
  for (let groups = cursor.short(), listed = 0; groups > 0; groups--) {
    // The group's name and prefix.
    cursor.text();
    cursor.text();
    const [isOn, signalCount] = [cursor.short(), cursor.short(), cursor.short()];
    for (let signal = 0; isOn && signal < signalCount; signal++) {
      const [nativeName, name, fields] = [cursor.text(), cursor.text(), cursor.take(28)];
      const kind = SIGNAL_KINDS.at(fields.getUint16(4, true));
      if (!kind || ++listed > MOST_SIGNALS) throw damaged();
      if (fields.getUint16(6, true)) signals.push({ nativeName, name: name || nativeName, kind });
    }
  }
  return signals;
}

function damaged(): Error {
  return inputError('damaged-file', 'its Intan header is damaged; copy it again.');
}

class Cursor {
  offset = 0;

  constructor(private readonly source: ByteSource) {}

  take(length: number): DataView {
    this.offset += length;
    return viewOf(readExactly(this.source, this.offset - length, length));
  }

  short(): number {
    return this.take(2).getUint16(0, true);
  }

  /** Qt's QString: a length in bytes, then UTF-16. */
  text(): string {
    const length = this.take(4).getUint32(0, true);
    if (length === NULL_TEXT) return '';
    if (length > LONGEST_TEXT_BYTES) throw damaged();
    return new TextDecoder('utf-16le').decode(this.take(length));
  }
}
