// Kemp and Olivan, "European data format 'plus' (EDF+)". BDF is the same with 24-bit samples.

export const HEADER_BLOCK_BYTES = 256;

/** Header fields in file order, with their widths in bytes. */
export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  startDate: 8,
  startTime: 8,
  headerBytes: 8,
  variant: 44,
  recordCount: 8,
  recordDuration: 8,
  signalCount: 4,
} as const;

/** Each of these is stored for every signal before the next one starts. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMinimum: 8,
  physicalMaximum: 8,
  digitalMinimum: 8,
  digitalMaximum: 8,
  prefiltering: 80,
  samplesPerRecord: 8,
  reserved: 32,
} as const;

export type FileFields = Record<keyof typeof FILE_FIELDS, string>;
export type SignalFields = Record<keyof typeof SIGNAL_FIELDS, string>;

export const RECORD_COUNT_OFFSET = 236;

/** The record count of a file that is still being written. */
export const UNKNOWN_RECORD_COUNT = -1;

/** Starts the transducer field of a signal that was decoded from compressed data. */
export const RECONSTRUCTION_MARK = 'Reconstruction';

/** Ends the equipment name in the header of anything recorded from a virtual board. */
export const SIMULATED_MARK = '_SIMULATED';
