/** How a parameter is typed and shown. Command-line options and form fields come from this. */
export interface ParameterHints {
  label: string;
  help: string;
  kind:
    | 'inputFile'
    | 'inputFiles'
    | 'inputFolder'
    | 'outputFile'
    | 'choice'
    | 'quantity'
    | 'text'
    | 'texts';
  /** An argument on the command line, rather than an option. */
  positional?: boolean;
  /** A recording, or a folder of them, that may need facts such as its sample rate, which get options and fields. */
  isRecording?: boolean;
  /** Stands for the value in `--help`. */
  placeholder?: string;
  unit?: string;
  choices?: readonly string[];
  extensions?: string[];
  /** Names that stand in for a file. */
  builtIns?: readonly string[];
}

export interface ParameterDescription extends ParameterHints {
  name: string;
  required: boolean;
  defaultValue?: string | number;
}

/**
 * The unit of each metric by its name, in which `*` stands for a number. Null where the unit is that
 * of the input.
 */
export type MetricUnits = Readonly<Record<string, string | null>>;

export interface ProcedureDescription {
  /** `neural.playback` is the command `neural playback`. */
  name: string;
  title: string;
  summary: string;
  needsBoard: boolean;
  parameters: ParameterDescription[];
  metrics: MetricUnits;
}

export interface Progress {
  step: string;
  /** Absent where the end is not known. */
  fraction?: number;
}
