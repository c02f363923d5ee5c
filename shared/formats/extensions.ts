// For file dialogs. Readers go by a file's contents, never by its name.

export const RECORDING_EXTENSIONS = ['edf', 'bdf', 'rec'];
export const YAML_EXTENSIONS = ['yaml', 'yml'];
