import { inputError, type ChipbenchError } from '../../errors';
import { decodeNarrowText } from '../../text/decode';
import { quote } from '../../text/phrases';
import type { ByteSource } from '../recording';
import {
  FILE_FIELDS,
  HEADER_BLOCK_BYTES,
  RECONSTRUCTION_MARK,
  SIGNAL_FIELDS,
  SIMULATED_MARK,
  type SignalFields,
} from './layout';

export interface EdfSignal {
  label: string;
  unit: string;
  isAnnotations: boolean;
  isReconstruction: boolean;
  samplesPerRecord: number;
  /** Where its samples start within a data record. */
  offsetBytes: number;
  /** physical = gain × digital + bias */
  gain: number;
  bias: number;
  hasCalibration: boolean;
}

export interface EdfHeader {
  format: string;
  sampleBytes: 2 | 3;
  discontinuous: boolean;
  simulated: boolean;
  studyCode: string | undefined;
  headerBytes: number;
  recordBytes: number;
  statedRecordCount: number;
  recordDurationS: number;
  signals: EdfSignal[];
}

export function looksLikeEdf(start: Uint8Array): boolean {
  const text = String.fromCharCode(...start.subarray(0, FILE_FIELDS.version));
  return text === '\xffBIOSEMI' || /^0[ \0]{7}$/.test(text);
}

export function readEdfHeader(source: ByteSource): EdfHeader {
  const start = source.read(0, HEADER_BLOCK_BYTES);
  if (!looksLikeEdf(start)) {
    throw inputError('foreign-file', 'this is not an EDF, EDF+ or BDF recording; choose one.');
  }
  if (start.length < HEADER_BLOCK_BYTES) throw cutInHeader();
  const [file] = splitFields(start, FILE_FIELDS, 1);
  const signalCount = readCount(file.signalCount, 'number of signals');
  const headerBytes = HEADER_BLOCK_BYTES * (signalCount + 1);
  if (source.size < headerBytes) throw cutInHeader();
  if (readNumber(file.headerBytes, 'header size') !== headerBytes) {
    throw damagedEdf(`its header size does not match its ${signalCount} signals`);
  }

  const sampleBytes = start[0] === 0xff ? 3 : 2;
  const signalBytes = source.read(HEADER_BLOCK_BYTES, headerBytes - HEADER_BLOCK_BYTES);
  let recordBytes = 0;
  const signals = splitFields(signalBytes, SIGNAL_FIELDS, signalCount).map((fields) => {
    const signal = readSignal(fields, recordBytes);
    recordBytes += signal.samplesPerRecord * sampleBytes;
    return signal;
  });
  const recordDurationS = readNumber(file.recordDuration, 'record duration');
  const isPlausible = recordDurationS >= 1e-7 && recordDurationS < 1e8;
  if (!isPlausible && (recordDurationS !== 0 || signals.some((signal) => !signal.isAnnotations))) {
    throw damagedEdf(`its record duration is ${recordDurationS} s, so its rate is unknown`);
  }
  const variant = /^[EB]DF(\+[CD])/i.exec(file.variant)?.[1].toUpperCase() ?? '';
  return {
    format: (sampleBytes === 3 ? 'BDF' : 'EDF') + variant,
    sampleBytes,
    discontinuous: variant === '+D',
    simulated: file.recording.endsWith(SIMULATED_MARK),
    studyCode: /^Startdate \S+ (?!X )(\S+)/.exec(file.recording)?.[1],
    headerBytes,
    recordBytes,
    statedRecordCount: readNumber(file.recordCount, 'number of records'),
    recordDurationS,
    signals,
  };
}

function splitFields<Name extends string>(
  bytes: Uint8Array,
  widths: Record<Name, number>,
  count: number,
): Record<Name, string>[] {
  const rows = Array.from({ length: count }, () => ({}) as Record<Name, string>);
  let offset = 0;
  for (const name of Object.keys(widths) as Name[]) {
    for (const row of rows) {
      const text = decodeNarrowText(bytes.subarray(offset, (offset += widths[name])));
      row[name] = text.replaceAll('\0', ' ').trim();
    }
  }
  return rows;
}

function readSignal(fields: SignalFields, offsetBytes: number): EdfSignal {
  const { label, unit } = fields;
  const of = `of ${quote(label)}`;
  const samplesPerRecord = readCount(fields.samplesPerRecord, `samples per record ${of}`);
  const isAnnotations = /^[EB]DF Annotations$/i.test(label);
  const isReconstruction = fields.transducer.startsWith(RECONSTRUCTION_MARK);
  const signal = { label, unit, isAnnotations, isReconstruction, samplesPerRecord, offsetBytes };
  if (isAnnotations) return { ...signal, gain: 1, bias: 0, hasCalibration: true };

  const physicalMinimum = readNumber(fields.physicalMinimum, `physical minimum ${of}`);
  const physicalMaximum = readNumber(fields.physicalMaximum, `physical maximum ${of}`);
  const digitalMinimum = readNumber(fields.digitalMinimum, `digital minimum ${of}`);
  const digitalMaximum = readNumber(fields.digitalMaximum, `digital maximum ${of}`);
  const gain = (physicalMaximum - physicalMinimum) / (digitalMaximum - digitalMinimum);
  if (gain === 0 || !Number.isFinite(gain)) {
    return { ...signal, unit: 'counts', gain: 1, bias: 0, hasCalibration: false };
  }
  return { ...signal, gain, bias: physicalMinimum - gain * digitalMinimum, hasCalibration: true };
}

function readNumber(text: string, name: string): number {
  // The format forbids a decimal comma, but European exporters write one.
  const value = /^[-+\d.,e]+$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (Math.abs(value) < 1e30) return value;
  throw damagedEdf(`the ${name} reads ${quote(text)}`);
}

function readCount(text: string, name: string): number {
  const value = readNumber(text, name);
  if (Number.isInteger(value) && value > 0) return value;
  throw damagedEdf(`the ${name} reads ${quote(text)}`);
}

function cutInHeader(): ChipbenchError {
  return inputError('cut-file', 'the file is cut short inside its header; copy it again.');
}

export function damagedEdf(problem: string): ChipbenchError {
  return inputError('damaged-file', `the file is damaged: ${problem}; export it again.`);
}
