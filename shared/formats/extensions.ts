// For file dialogs. Readers go by a file's contents, never by its name.

export const RECORDING_EXTENSIONS = [
  'edf',
  'bdf',
  'rec',
  'vhdr',
  'vmrk',
  'eeg',
  'rhd',
  'wav',
  'npy',
  'mat',
  'set',
  'csv',
  'tsv',
  'txt',
  'bin',
  'dat',
  'raw',
];
export const YAML_EXTENSIONS = ['yaml', 'yml'];
export const MAP_EXTENSIONS = [
  ...YAML_EXTENSIONS,
  'rdl',
  'svd',
  'xml',
  'json',
  'csv',
  'tsv',
  'txt',
];
export const DUMP_EXTENSIONS = ['txt', 'csv', 'tsv', 'hex', 'reg', 'log'];
export const TOUCHSTONE_EXTENSIONS = [
  ...Array.from({ length: 32 }, (_, index) => `s${index + 1}p`),
  'ts',
];
export const WAVEFORM_EXTENSIONS = ['csv', 'txt', 'trc', 'f32', 'bin'];
export const CODE_EXTENSIONS = [
  'csv',
  'tsv',
  'txt',
  'lvm',
  'hex',
  'mem',
  'npy',
  'mat',
  'wav',
  'bin',
  'dat',
  'raw',
];
export const PHASE_NOISE_EXTENSIONS = ['csv', 'txt', 'dat', 'tim'];
