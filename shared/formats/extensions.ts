// For file dialogs. Readers go by a file's contents, never by its name.

export const RECORDING_EXTENSIONS = ['edf', 'bdf', 'rec'];
export const YAML_EXTENSIONS = ['yaml', 'yml'];
export const TOUCHSTONE_EXTENSIONS = [
  's4p',
  's2p',
  's6p',
  's8p',
  's12p',
  's16p',
  's32p',
  'ts',
  'snp',
];
export const WAVEFORM_EXTENSIONS = ['csv', 'txt', 'trc', 'f32', 'bin'];
