import { inputError, withPlace } from '@shared/errors';
import { writeCsv } from '@shared/formats/csv';
import type { Recording, RecordingChannel } from '@shared/formats/recording';
import { MOST_CHANNELS } from '@shared/formats/recordings/facts';
import { encodeNpyHeader } from '@shared/formats/recordings/npy';
import { indices } from '@shared/math/arrays';
import { selectChannels } from '@shared/neural/selectChannels';
import { formatQuantity } from '@shared/text/quantity';
import { withRecording } from '../files/recordings';
import { writeInPieces } from '../files/write';

const PIECE_VALUES = 2 ** 16;
/** Enough for 32-bit samples, without the noise that scaling leaves in the last digits. */
const CSV_DIGITS = 12;

export interface ExportRequest {
  path: string;
  channels: string | undefined;
  fromS: number | undefined;
  toS: number | undefined;
  format: 'csv' | 'npy';
  out: string;
}

export interface Exported {
  channels: Pick<RecordingChannel, 'name' | 'unit'>[];
  rateHz: number;
  firstSample: number;
  sampleCount: number;
  /** Counted over all channels. */
  missingValues: number;
  simulated: boolean;
  warnings: string[];
}

export function exportTraces(
  request: ExportRequest,
  onProgress: (fraction: number) => void,
): Exported {
  return withRecording(request.path, (recording) => {
    const { chosen, ...exported } = withPlace(request.path, () => planExport(recording, request));
    const { channels, rateHz, firstSample, sampleCount } = exported;
    const isCsv = request.format === 'csv';
    const pieceSamples = Math.ceil(PIECE_VALUES / chosen.length);
    const headings = channels.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
    writeInPieces(request.out, (write) => {
      write(
        isCsv ? writeCsv([['Time (s)', ...headings]]) : encodeNpyHeader(sampleCount, chosen.length),
      );
      for (let done = 0; done < sampleCount; done += pieceSamples) {
        const first = firstSample + done;
        const piece = recording.read(chosen, first, Math.min(pieceSamples, sampleCount - done));
        for (const values of piece) exported.missingValues += countMissing(values);
        write(isCsv ? csvRows(piece, first, rateHz) : npyRows(piece));
        onProgress(done / sampleCount);
      }
    });
    return exported;
  });
}

function planExport({ info }: Recording, request: ExportRequest): Exported & { chosen: number[] } {
  const { channels: chosen, warnings } = selectChannels(
    info.channels,
    request.channels,
    MOST_CHANNELS,
  );
  const { rateHz } = info.channels[chosen[0]];
  const { fromS = 0, toS = info.durationS } = request;
  const [firstSample, endSample] = [fromS, toS].map((timeS) =>
    // The first sample at or after that time, with room for its rounding.
    Math.max(0, Math.ceil(Math.min(timeS, info.durationS) * rateHz - 1e-6)),
  );
  const length = formatQuantity(info.durationS, 's', 6);
  if (endSample <= firstSample) {
    throw inputError(
      'out-of-range',
      `there are no samples in that span; give a start before the end, within the recording's ${length}.`,
    );
  }
  if (toS > info.durationS + 1 / rateHz)
    warnings.push(`The recording ends at ${length}, and so does the export.`);
  return {
    chosen,
    channels: chosen.map((at) => ({ name: info.channels[at].name, unit: info.channels[at].unit })),
    rateHz,
    firstSample,
    sampleCount: endSample - firstSample,
    missingValues: 0,
    simulated: info.simulated,
    warnings: [...info.warnings, ...warnings],
  };
}

const POWERS_OF_TEN = indices(23).map((exponent) => Number(`1e${exponent}`));

function cell(value: number): string {
  if (Number.isNaN(value)) return '';
  // These powers are exact, so dividing by one gives the shortest decimal, and much sooner.
  const scale = POWERS_OF_TEN[CSV_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)))];
  return `${scale ? Math.round(value * scale) / scale : Number(value.toPrecision(CSV_DIGITS))}`;
}

function countMissing(values: Float64Array): number {
  let missing = 0;
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) missing++;
  return missing;
}

function csvRows(piece: Float64Array[], firstSample: number, rateHz: number): string {
  let text = '';
  for (let row = 0; row < piece[0].length; row++) {
    text += cell((firstSample + row) / rateHz);
    for (const values of piece) text += `,${cell(values[row])}`;
    text += '\r\n';
  }
  return text;
}

function npyRows(piece: Float64Array[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * piece.length * piece[0].length));
  for (let row = 0, at = 0; row < piece[0].length; row++) {
    for (const values of piece) view.setFloat64(8 * at++, values[row], true);
  }
  return new Uint8Array(view.buffer);
}
