// Picks the reader for a capture by its contents.
import { inputError } from '../../errors';
import { decodeText } from '../../text/decode';
import { looksLikeTable } from '../table/layout';
import { parseTable } from '../table/table';
import { looksLikeFloat32, parseFloat32 } from './float32';
import { waveformOfTable } from './fromTable';
import { looksLikeLecroy, parseLecroy } from './lecroy';
import { announcesFrequencies } from './settings';
import type { Waveform } from './waveform';

const SNIFFED_BYTES = 2 ** 16;

/** From the start of a file. A table with a fault passes, so that reading it can name the line. */
export function looksLikeWaveform(start: Uint8Array): boolean {
  if (looksLikeLecroy(start) || looksLikeFloat32(start)) return true;
  const text = decodeText(start);
  return !text.includes('\0') && looksLikeTable(text) && !announcesFrequencies(text);
}

export function parseWaveform(bytes: Uint8Array): Waveform {
  if (looksLikeLecroy(bytes)) return parseLecroy(bytes);
  if (looksLikeFloat32(bytes)) return parseFloat32(bytes);
  const start = decodeText(bytes.subarray(0, SNIFFED_BYTES));
  if (start.includes('\0') || !start.trim()) {
    throw inputError(
      'foreign-file',
      'It is empty, or no capture that chipbench reads; save it as CSV, a LeCroy .trc or headerless little-endian float32.',
    );
  }
  if (announcesFrequencies(start)) {
    throw inputError(
      'foreign-file',
      'It runs over frequency, so it is no waveform; name a capture of volts over time.',
    );
  }
  return waveformOfTable(parseTable(decodeText(bytes)));
}
