import {
  FILE_FIELDS,
  HEADER_BLOCK_BYTES,
  SIGNAL_FIELDS,
  SIMULATED_MARK,
  UNKNOWN_RECORD_COUNT,
  type FileFields,
  type SignalFields,
} from './layout';

/** Symmetric, so that zero is stored exactly. */
export const DIGITAL_LIMIT = 32_767;
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

export interface EdfChannel {
  label: string;
  unit: string;
  physicalMinimum: number;
  physicalMaximum: number;
  /** How the samples were made. */
  note: string;
}

export interface EdfPlan {
  channels: EdfChannel[];
  samplesPerRecord: number;
  recordDurationS: number;
  /** Room for annotations in each record. An even number. */
  annotationBytes: number;
  discontinuous: boolean;
  startedAt: Date;
  equipment: string;
  simulated: boolean;
}

/** The nearest number that fits a header's eight characters. */
export function formatHeaderNumber(value: number, width = 8): string {
  const candidates = [8, 7, 6, 5, 4, 3, 2, 1].flatMap((digits) => [
    String(Number(value.toPrecision(digits))),
    value.toExponential(digits - 1).replace('e+', 'e'),
  ]);
  return candidates.find((text) => text.length <= width) ?? '0';
}

/** Always leaves room for a sign, so that −x and x round alike and zero stays zero. */
export function formatPhysicalLimit(value: number): string {
  return (value < 0 ? '-' : '') + formatHeaderNumber(Math.abs(value), 7);
}

/** Header text is printable ASCII, padded with spaces. */
export function encodeField(text: string, width: number): Uint8Array {
  const ascii = text.replace(/[µμ]/g, 'u').replace(/[^ -~]/gu, '_');
  return new TextEncoder().encode(ascii.slice(0, width).padEnd(width));
}

/** The start to the millisecond, in any time zone. It ties a file to the stream written with it. */
export function studyCodeOf(startedAt: Date): string {
  return startedAt.getTime().toString(36);
}

export function encodeEdfHeader(plan: EdfPlan): Uint8Array[] {
  const { startedAt: at, channels } = plan;
  const twoDigits = (...parts: number[]): string =>
    parts.map((part) => String(part % 100).padStart(2, '0')).join('.');
  const date = `${twoDigits(at.getDate())}-${MONTHS[at.getMonth()]}-${at.getFullYear()}`;
  const equipment = plan.equipment.replaceAll(' ', '_').slice(0, 35);
  const file: FileFields = {
    version: '0',
    patient: 'X X X X',
    recording: `Startdate ${date} ${studyCodeOf(at)} X ${equipment}${plan.simulated ? SIMULATED_MARK : ''}`,
    startDate: twoDigits(at.getDate(), at.getMonth() + 1, at.getFullYear()),
    startTime: twoDigits(at.getHours(), at.getMinutes(), at.getSeconds()),
    headerBytes: String(HEADER_BLOCK_BYTES * (channels.length + 2)),
    variant: plan.discontinuous ? 'EDF+D' : 'EDF+C',
    recordCount: String(UNKNOWN_RECORD_COUNT),
    recordDuration: formatHeaderNumber(plan.recordDurationS),
    signalCount: String(channels.length + 1),
  };
  const annotations = { label: 'EDF Annotations', unit: '', note: '' };
  const signals = [
    ...channels.map((channel) => signalFields(channel, plan.samplesPerRecord, -DIGITAL_LIMIT)),
    signalFields(
      { ...annotations, physicalMinimum: -1, physicalMaximum: 1 },
      plan.annotationBytes / 2,
      -DIGITAL_LIMIT - 1,
    ),
  ];
  return [...joinFields([file], FILE_FIELDS), ...joinFields(signals, SIGNAL_FIELDS)];
}

function signalFields(channel: EdfChannel, samples: number, digitalMinimum: number): SignalFields {
  return {
    label: channel.label,
    transducer: channel.note,
    unit: channel.unit,
    physicalMinimum: formatPhysicalLimit(channel.physicalMinimum),
    physicalMaximum: formatPhysicalLimit(channel.physicalMaximum),
    digitalMinimum: String(digitalMinimum),
    digitalMaximum: String(DIGITAL_LIMIT),
    prefiltering: '',
    samplesPerRecord: String(samples),
    reserved: '',
  };
}

function joinFields<Name extends string>(
  rows: Record<Name, string>[],
  widths: Record<Name, number>,
): Uint8Array[] {
  return (Object.keys(widths) as Name[]).flatMap((name) =>
    rows.map((row) => encodeField(row[name], widths[name])),
  );
}
