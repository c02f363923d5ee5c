// BrainVision, after Brain Products' "Generic Data Reader" and "Core Data Format 1.0".
import { inputError, withPlace } from '../../../errors';
import { indices } from '../../../math/arrays';
import { count, quote } from '../../../text/phrases';
import type { Annotation, ByteSource } from '../../recording';
import { parseCell } from '../../table/cells';
import { gridSamples, type Samples } from '../grid';
import type { Reading, RecordingFormat } from '../reader';
import { SAMPLE_BYTES, type SampleType } from '../sampleTypes';
import { checkChannelCount, type StoredChannel } from '../stored';
import { readChannelColumns } from '../text/channelColumns';
import { readChannelRows } from '../text/channelRows';
import { fieldsOf, readSections, type Sections } from './sections';

const DATA_EXTENSIONS = ['eeg', 'dat', 'seg'];
const BINARY_TYPES: Partial<Record<string, SampleType>> = {
  INT_16: 'int16',
  UINT_16: 'uint16',
  INT_32: 'int32',
  IEEE_FLOAT_32: 'float32',
};

/** The reading's source is the header. */
export const brainVision: RecordingFormat = {
  isSlow: true,
  companions(reading) {
    const header = new Header(readSections(reading.source));
    findPart(reading, header.text('Common Infos', 'DataFile'), DATA_EXTENSIONS, []);
    const markerName = header.text('Common Infos', 'MarkerFile', '');
    if (markerName) findPart(reading, markerName, ['vmrk'], []);
  },
  read(reading) {
    const header = new Header(readSections(reading.source));
    if (header.word('Common Infos', 'DataType', 'TIMEDOMAIN') !== 'TIMEDOMAIN') {
      throw inputError(
        'no-signals',
        'it holds spectra or complex values; export the signals over time.',
      );
    }
    const channelCount = header.number('Common Infos', 'NumberOfChannels');
    checkChannelCount(channelCount);
    const channels = indices(channelCount).map((channel) => channelOf(header, channel + 1));
    const intervalUs = header.number('Common Infos', 'SamplingInterval', 0);
    const rateHz = intervalUs ? Number((1e6 / intervalUs).toPrecision(12)) : undefined;
    const warnings: string[] = [];

    const dataName = header.text('Common Infos', 'DataFile');
    const data = findPart(reading, dataName, DATA_EXTENSIONS, warnings);
    if (!data) {
      throw inputError(
        'missing-file',
        `its data file ${quote(dataName)} is missing; put it in the same folder.`,
      );
    }
    const interleaved =
      header.choice('Common Infos', 'DataOrientation', ['MULTIPLEXED', 'VECTORIZED']) ===
      'MULTIPLEXED';
    const isBinary = header.choice('Common Infos', 'DataFormat', ['ASCII', 'BINARY']) === 'BINARY';
    const body = { header, data, channelCount, interleaved, warnings };
    const samples = isBinary
      ? binarySamples(body)
      : withPlace(dataName, () => asciiSamples(body, reading));
    checkLength(samples.length, header);

    const markerName = header.text('Common Infos', 'MarkerFile', '');
    const markers = markerName && findPart(reading, markerName, ['vmrk'], warnings);
    if (markerName && !markers) {
      warnings.push(
        `The marker file ${quote(markerName)} is missing, so there are no annotations.`,
      );
    }
    const markerRateHz = rateHz ?? reading.facts.sampleRate ?? NaN;
    const annotations = markers ? readMarkers(readSections(markers), markerRateHz, warnings) : [];
    return { format: 'BrainVision', rateHz, channels, samples, annotations, warnings };
  },
};

class Header {
  constructor(private readonly sections: Sections) {}

  text(section: string, key: string, otherwise?: string): string {
    const value =
      this.sections.get(`${section.replace(' ', '')}/${key}`.toLowerCase()) || otherwise;
    if (value !== undefined) return value;
    throw inputError(
      'damaged-file',
      `its header has no ${key} under [${section}]; export it again.`,
    );
  }

  word(section: string, key: string, otherwise?: string): string {
    return this.text(section, key, otherwise).toUpperCase();
  }

  /** The first choice is the format's default. */
  choice(section: string, key: string, choices: string[]): string {
    const word = this.word(section, key, choices[0]);
    if (choices.includes(word)) return word;
    throw unreadable(key, word);
  }

  number(section: string, key: string, otherwise?: number): number {
    const written = this.text(section, key, otherwise?.toString());
    const value = parseCell(written.replace(',', '.'), '.');
    if (value >= 0 && (Number.isInteger(value) || key === 'SamplingInterval')) return value;
    throw unreadable(key, written);
  }
}

function unreadable(key: string, value: string): Error {
  return inputError(
    'damaged-file',
    `its header gives ${key} as ${quote(value)}; correct it, or export it again.`,
  );
}

function channelOf(header: Header, number: number): StoredChannel {
  const entry = header.text('Channel Infos', `Ch${number}`);
  const [name, , resolution, unit] = fieldsOf(entry);
  const gain = resolution ? parseCell(resolution, '.') : 1;
  // A decimal comma would part the resolution in two.
  if (!gain || /^\d+$/.test(unit)) throw unreadable(`Ch${number}`, entry);
  return { name: name || `${number}`, unit: unit || 'µV', gain };
}

/** Where the three files were renamed, the header still has the old names. */
function findPart(
  reading: Reading,
  written: string,
  extensions: string[],
  warnings: string[],
): ByteSource | undefined {
  const stem = reading.fileName.replace(/\.[^.]*$/, '');
  const named = reading.beside(written.replace(/.*[\\/]/, '').replace('$b', () => stem));
  if (named) return named;
  for (const name of extensions.map((extension) => `${stem}.${extension}`)) {
    const renamed = reading.beside(name);
    if (!renamed) continue;
    warnings.push(
      `The header names ${quote(written)}, which is missing, so ${quote(name)} is read.`,
    );
    return renamed;
  }
  return undefined;
}

interface Body {
  header: Header;
  data: ByteSource;
  channelCount: number;
  interleaved: boolean;
  warnings: string[];
}

function binarySamples({ header, data, channelCount, interleaved, warnings }: Body): Samples {
  const section = 'Binary Infos';
  const type = BINARY_TYPES[header.choice(section, 'BinaryFormat', Object.keys(BINARY_TYPES))]!;
  // The key applies to whole numbers only.
  const bigEndian = header.word(section, 'UseBigEndianOrder', 'NO') === 'YES' && type !== 'float32';
  for (const key of ['ChannelOffset', 'SegmentHeaderSize']) {
    if (header.number(section, key, 0) === 0) continue;
    throw inputError(
      'unsupported-format',
      `its samples are parted by a ${key}; export it without one.`,
    );
  }
  const offsetBytes = header.number(section, 'DataOffset', 0);
  const bytes = Math.max(0, data.size - offsetBytes - header.number(section, 'TrailerSize', 0));
  const present = bytes / (SAMPLE_BYTES[type] * channelCount);
  const stated = header.number('Common Infos', 'DataPoints', 0);
  const length = Math.floor(stated ? Math.min(stated, present) : present);
  if (length < present) {
    // Each channel would start in the wrong place.
    if (!interleaved)
      throw inputError('cut-file', 'its data file does not fit its header; copy it again.');
    warnings.push(
      `The data file goes on after its ${count(length, 'whole sample')}; only those are read.`,
    );
  }
  return gridSamples(data, { type, bigEndian, offsetBytes, channelCount, length, interleaved });
}

function asciiSamples(
  { header, data, channelCount, interleaved }: Body,
  reading: Reading,
): Samples {
  const section = 'ASCII Infos';
  const decimalMark = header.choice(section, 'DecimalSymbol', ['.', ',']) as '.' | ',';
  const [skippedLines, skippedCells] = ['SkipLines', 'SkipColumns'].map((key) =>
    header.number(section, key, 0),
  );
  const dialect = { separator: ' ', decimalMark } as const;
  if (!interleaved) {
    const options = { ...dialect, skippedLines, skippedCells };
    const { names, samples } = readChannelRows(data, reading.scratch(), options);
    if (names.length === channelCount) return samples;
    throw inputError(
      'cut-file',
      `it has ${names.length} of the header's ${count(channelCount, 'channel')}; export it again.`,
    );
  }
  return readChannelColumns(data, reading.scratch(), {
    ...dialect,
    firstLine: skippedLines + 1,
    fewestCells: skippedCells + channelCount,
    above: [],
    signals: indices(channelCount).map((at) => ({
      name: '',
      scale: 1,
      position: skippedCells + at,
    })),
    isNumeric: true,
  }).samples;
}

function checkLength(length: number, header: Header): void {
  const stated = header.number('Common Infos', 'DataPoints', 0);
  if (length >= stated) return;
  throw inputError(
    'cut-file',
    `its data file is cut short: it holds ${length} of its ${count(stated, 'sample')}; copy it again.`,
  );
}

/** Named as MNE names them: `Stimulus/S 12`. */
function readMarkers(sections: Sections, rateHz: number, warnings: string[]): Annotation[] {
  const markers = [...sections]
    .filter(([key]) => /^markerinfos\/mk\d+$/.test(key))
    .map(([, entry]) => {
      const [type, description, position, size] = fieldsOf(entry);
      return {
        onsetS: Math.max(0, parseCell(position ?? '', '.') - 1) / rateHz,
        durationS: (parseCell(size ?? '', '.') || 0) / rateHz,
        text: description ? `${type}/${description}` : type,
      };
    });
  const placed = markers.filter(({ onsetS }) => !Number.isNaN(onsetS));
  if (placed.length < markers.length) {
    warnings.push(
      `Left out ${count(markers.length - placed.length, 'marker')} without a position.`,
    );
  }
  return placed.sort((a, b) => a.onsetS - b.onsetS);
}
