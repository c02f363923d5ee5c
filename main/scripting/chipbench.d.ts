// What `import … from 'chipbench'` promises. It is shipped as it stands, so it imports nothing,
// and index.ts is checked against it. Add to it freely; never rename or remove.

export const version: string;

/** Every expected failure. Its message gives the cause and the next step. */
export class ChipbenchError extends Error {
  private constructor();
  readonly kind: 'input' | 'bench' | 'cancelled' | 'internal';
  /** Such as `out-of-range`; the same as `error.code` of `--json`. */
  readonly code: string;
  /** The stored run, where a procedure had started before the fault or the cancel. */
  readonly run?: Run;
}

// Boards

export interface ConnectOptions {
  /** `virtual`, a serial device, or `tcp://HOST:PORT`. */
  port: string;
  /** A built-in chip or a register-map file. By default the board's own word; `cht16` if virtual. */
  chip?: string;
  baud?: number;
  bridge?: 'chipbench' | 'uartbone';
  dtr?: boolean;
  rts?: boolean;
  /** Picks the virtual die; 1 unless given. */
  seed?: number;
  /** What stands behind a virtual receiver: `--board`, `--fext` and `--path` of the command line. */
  channel?: { board?: string; fext?: string[]; path?: string };
  /** Hears of unwise writes. By default they go to `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** Beyond 2^53 a code is hexadecimal text, such as `0xFFFFFFFFFFFFFFFF`, which `BigInt` reads. */
export type Code = number | string;

export interface Field {
  name: string;
  description: string;
  access: 'rw' | 'ro' | 'wo' | 'w1c' | 'self-clearing';
  widthBits: number;
  minimum: Code;
  maximum: Code;
  reset: Code;
  /** Present where its codes stand for physical values. */
  unit?: string;
  enums?: Record<string, Code>;
}

export interface FieldReading {
  code: Code;
  /** The physical value, in `unit`, where the map gives one. */
  value?: number;
  unit?: string;
  /** The code's name, where the field has an enum. */
  enum?: string;
}

/**
 * A bare number is always a code. Text may be a code (`0x1F`), an enum's name, or a quantity
 * (`37 dB`). `{ value }` is a physical value in the field's unit.
 */
export type FieldSetting = number | bigint | boolean | string | { value: number };

/** Calls are carried out in the order in which they were made. */
export interface Board {
  readonly chip: string;
  readonly port: string;
  /** By the board's own word. What it gives is then simulated. */
  readonly virtual: boolean;
  readonly fields: readonly Field[];
  /** Those that come with `port: 'virtual'`. They close with the board. */
  readonly instruments: readonly Instrument[];
  read(field: string): Promise<FieldReading>;
  /** In one round trip. `*` stands for any text; a read with a side effect needs the full name. */
  readMany(fields?: readonly string[]): Promise<Record<string, FieldReading>>;
  /** Checks every value before it writes any. Resolves with what was read back. */
  write(settings: Readonly<Record<string, FieldSetting>>): Promise<Record<string, FieldReading>>;
  applyProfile(path: string): Promise<Record<string, FieldReading>>;
  saveProfile(path: string): Promise<void>;
  /** Like the function `run`, on this board and with its chip. */
  run(procedure: string, parameters?: ProcedureParameters, options?: BoardRunOptions): Promise<Run>;
  /** Cancels any run, lets it clean up, and frees the port. */
  close(): Promise<void>;
}

export function connect(options: ConnectOptions): Promise<Board>;
export function listPorts(): Promise<{ path: string; description: string }[]>;

// Instruments

export interface Instrument {
  readonly address: string;
  readonly model: string;
  /** Its whole answer to `*IDN?`. */
  readonly identity: string;
  /** In words, such as "RF generator". Absent where no driver knows the model. */
  readonly kind?: string;
  readonly virtual: boolean;
  /** Sends a line of SCPI, and rejects if the error queue then holds anything. */
  write(command: string, options?: { timeoutS?: number }): Promise<void>;
  query(command: string, options?: { timeoutS?: number }): Promise<string>;
  /** For a query that is answered with a binary block. */
  queryBlock(command: string, options?: { timeoutS?: number }): Promise<Uint8Array>;
  /** Leaves its outputs as they are. */
  close(): Promise<void>;
}

/** `tcp://HOST[:PORT]`, or a serial `DEVICE[@BAUD]`. */
export function openInstrument(address: string): Promise<Instrument>;

// Procedures

/** The command's arguments and options in camel case. A quantity is a number, or text like `7G`. */
export type ProcedureParameters = Readonly<
  Record<string, string | number | readonly string[] | undefined>
>;

export interface Progress {
  step: string;
  /** From 0 to 1. Absent where the end is not known. */
  fraction?: number;
}

export interface RunOptions {
  die?: string;
  operator?: string;
  note?: string;
  /** A profile to apply first. */
  profile?: string;
  /** Cancels the run, which still cleans up and is stored. */
  signal?: AbortSignal;
  /** Ends a recording early, and keeps it as done. */
  finish?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Answers a plan's prompt: true to go on. */
  onPrompt?: (question: string, signal: AbortSignal) => boolean | Promise<boolean>;
  /** Warnings are also in the run. */
  onWarning?: (message: string) => void;
}

export interface BoardRunOptions extends RunOptions {
  /** They take the place of a virtual board's own. */
  instruments?: readonly Instrument[];
}

export interface FileRunOptions extends RunOptions {
  /** A built-in chip or a register-map file. By default the procedure's own. */
  chip?: string;
  seed?: number;
}

export interface Procedure {
  /** `neural.playback` is the command `neural playback`. */
  name: string;
  title: string;
  summary: string;
  /** False also where a file can stand in for the board. */
  needsBoard: boolean;
  parameters: {
    name: string;
    help: string;
    required: boolean;
    unit?: string;
    choices?: readonly string[];
    defaultValue?: string | number;
  }[];
  /** The unit of each metric that it can give, by name; null where it is the input's. `*` stands for a number. */
  metrics: Readonly<Record<string, string | null>>;
}

export function listProcedures(): Procedure[];

/**
 * Runs a procedure that needs no board, and stores the run. A missed limit resolves, with the
 * outcome `fail`. A fault or a cancel rejects, so that it is never taken for a result.
 */
export function run(
  procedure: string,
  parameters?: ProcedureParameters,
  options?: FileRunOptions,
): Promise<Run>;

// Runs and reports

export type Outcome = 'done' | 'pass' | 'fail' | 'error' | 'cancelled';
export type Source = 'measured' | 'simulated' | 'imported';

export interface Metric {
  /** Null where it could not be found; `reason` then says why. */
  value: number | null;
  unit: string;
  label: string;
  reason?: string;
  /** How the value differs from a plain measurement. */
  qualifier?: 'atLeast' | 'atMost' | 'fitted' | 'extrapolated' | 'predicted';
  limits?: { minimum?: number; maximum?: number };
}

/** What `--json` prints. docs/formats.md has the keys that are not typed here. */
export interface Run {
  id: string;
  folder: string;
  procedure: string;
  title: string;
  outcome: Outcome;
  source: Source;
  metrics: Record<string, Metric>;
  details: Record<string, unknown>;
  parameters: Record<string, unknown>;
  /** Why the outcome is `fail`. */
  failures: string[];
  warnings: string[];
  error?: { code: string; message: string };
  startedAt: string;
  endedAt: string | null;
  chip?: string;
  die?: string;
  operator?: string;
  note?: string;
  seed?: number;
  registers?: { before: Record<string, Code>; after?: Record<string, Code> };
  /** What it wrote, by purpose. A relative path is inside `folder`. */
  files: Record<string, string>;
}

export interface RunSummary {
  id: string;
  folder: string;
  status: Outcome | 'unmeasured' | 'running' | 'interrupted' | 'damaged';
  /** Absent for a damaged run, which has a `problem` instead. */
  run?: Pick<Run, 'procedure' | 'title' | 'source' | 'startedAt' | 'chip' | 'die' | 'metrics'>;
  problem?: string;
  /** The plan that it is a step of. */
  partOf?: string;
}

/** Newest first, from `CHIPBENCH_HOME` or else the user's application data. */
export function listRuns(): Promise<RunSummary[]>;
/** By its id, its folder, or `latest`. */
export function loadRun(name: string): Promise<Run>;
/** PDF, HTML, CSV or JSON, by the extension. A run is given as it is, or as for `loadRun`. */
export function writeReport(
  runs: readonly (string | { folder: string })[],
  path: string,
): Promise<void>;

// Recordings

/** What a file may not say of itself; see docs/recordings.md. */
export interface RecordingFacts {
  sampleRate?: number | string;
  sampleType?: string;
  channelCount?: number;
  headerBytes?: number;
  variable?: string;
  channelsIn?: 'columns' | 'rows';
  unit?: string;
  scale?: number;
}

export interface Recording {
  readonly format: string;
  readonly durationS: number;
  /** The file says that a virtual board made it. */
  readonly simulated: boolean;
  readonly channels: readonly { name: string; rateHz: number; unit: string }[];
  readonly annotations: readonly { onsetS: number; durationS: number; text: string }[];
  readonly gaps: readonly { startS: number; endS: number }[];
  readonly warnings: readonly string[];
  /**
   * Physical values of a channel, by its name or its index in `channels`, from `startS` up to
   * `endS` or the file's end. Lost samples are NaN.
   */
  read(channel: string | number, span?: { startS?: number; endS?: number }): Promise<Float64Array>;
  close(): Promise<void>;
}

export function openRecording(path: string, facts?: RecordingFacts): Promise<Recording>;
