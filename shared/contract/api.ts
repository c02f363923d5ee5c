// The API between the window and the engine. Both hosts carry it unchanged.
import type { RecordingInfo, Span } from '../formats/recording';
import type { OpenFacts } from '../formats/recordings/facts';
import type { SeizureLabel } from '../formats/seizureLabels';
import type { NeuralConfiguration } from '../neural/configuration';
import type { DecoderKind } from '../neural/decoders';
import type { Code } from '../registers/code';
import type { BridgeName, FieldCodes, FieldValues, RegisterMap } from '../registers/map';
import type { OpenedPlan } from './campaign';
import type { Figure, TracesFigure } from './figure';
import type { InstrumentState, ScpiExchange } from './instruments';
import type { BaudSearch, ModemLines, Traffic } from './link';
import type { ProcedureDescription, Progress } from './procedure';
import type { ReportDepth, Section } from './report';
import type {
  BoardRecord,
  LinkStatistics,
  RunLabels,
  RunSummary,
  StoredRun,
  VirtualChannel,
} from './run';
import type { EyePreview } from './serdesDetails';

export type { VirtualChannel };

export interface ConnectOptions extends ModemLines {
  /** `virtual`, a serial device, or `tcp://HOST:PORT`. */
  port: string;
  /** A built-in chip or a map file. Without it, the board's own word is taken. */
  chip?: string;
  baud?: number;
  /** By default the map's, or else chipbench's own. */
  bridge?: BridgeName;
  seed?: number;
  channel?: VirtualChannel;
}

export interface PortInfo {
  path: string;
  description: string;
}

export interface ChipInfo {
  name: string;
  title: string;
}

export interface WriteRecord {
  time: string;
  chip: string;
  port: string;
  /** What asked for it: a procedure, a profile, an edit. */
  origin: string;
  field: string;
  /** Null for a write-only field that was not written before. */
  before: Code | null;
  written: Code;
  /** `sent` where the field cannot be read back; `unconfirmed` where the link failed. */
  result: 'verified' | 'mismatch' | 'sent' | 'unconfirmed';
  readBack?: Code;
}

export interface ConnectionState {
  /** Differs for each connection, so the window knows when to fetch the map again. */
  id: number;
  board: BoardRecord;
  seed?: number;
  values: FieldValues;
  /** What undo and redo would reverse, in words. */
  undo?: string;
  redo?: string;
  writeCount: number;
  /** How many settings the board had lost when the link came back. The user is asked about them. */
  lostSettings?: { count: number; wasReset: boolean };
  /** Present on a serial port. */
  lines?: ModemLines;
  learnedDecoder?: { trainedOn: string; sampleRateHz: number };
  /** It runs while the LUTs hold its rows. */
  detector?: { name: string; threshold: number; isRunning: boolean; warnings: string[] };
  /** Present where the chip streams neural traces. */
  neural?: NeuralConfiguration;
  /** Present where the chip is a serial receiver. */
  receiver?: { lanes: number; usualLane: number; phasesPerUi: number; bitRateHz: number };
  /** True where the chip is a PLL. */
  pll?: boolean;
  warnings: string[];
}

export interface LiveState {
  running: boolean;
  decoder: DecoderKind;
  /** Why the stream stopped by itself. */
  problem?: string;
}

export interface Activity {
  procedure: string;
  title: string;
  progress: Progress;
  /** Grows whenever `runningFigures` would give something new. */
  revision: number;
  /** It takes marks, and can be ended early without being cancelled. */
  interactive: boolean;
  /** It waits for the operator's answer to this. */
  question?: string;
}

/** All that the window shows of the bench. It lives in the engine, so a reload loses nothing. */
export interface BenchState {
  connection?: ConnectionState;
  /** Why the last connection ended by itself. */
  connectionProblem?: string;
  /** The port that is being tried again. */
  reconnecting?: string;
  instruments?: InstrumentState[];
  live: LiveState;
  activity?: Activity;
  /** The latest run of each procedure since the engine started. */
  latestRuns: Record<string, string>;
}

/** Figures that change all the time, kept apart so that they do not redraw the whole window. */
export interface LinkHealth extends LinkStatistics {
  bytesPerSecond: number;
  lostWindows: number;
  /** The mean score of a running seizure detector. */
  seizureScore?: number;
}

export interface TraceRequest {
  path: string;
  /** The file's channels, from 0, to draw over each other in each lane. */
  lanes: number[][];
  startS: number;
  endS: number;
  columns: number;
}

export interface LiveRequest {
  spanS: number;
  /** By default the newest sample. */
  endS?: number;
  columns: number;
}

export interface OpenedRecording extends RecordingInfo {
  path: string;
  /** The transmitted stream lies beside it, so it can be decoded again. */
  hasStream: boolean;
}

export interface OpenedStudy {
  files: { name: string; path: string; durationS: number; seizures: Span[] }[];
  /** Where the seizures came from, in words. */
  labelSource: string;
  /** The most frequent first. */
  annotationTexts: string[];
  warnings: string[];
}

export type FileKind =
  | 'recording'
  | 'stream'
  | 'register-map'
  | 'register-dump'
  | 'profile'
  | 'plan'
  | 'detector'
  | 's-parameters'
  | 'waveform'
  | 'eye-scan'
  | 'phase-noise'
  | 'time-record';

export interface ImportSummary {
  /** What the file becomes. */
  kind: 'register-map' | 'profile';
  chip: string;
  registers: number;
  fields: number;
  warnings: string[];
}

export interface FolderListing {
  path: string;
  parent?: string;
  entries: { name: string; path: string; isFolder: boolean }[];
}

export interface RepeatPreview {
  /** What has changed since the run. */
  warnings: string[];
  needsBoard: boolean;
  /** How to make the same virtual board again, if the run was on one. */
  virtualBoard?: ConnectOptions;
}

export interface EngineApi {
  state(): BenchState;
  listPorts(): PortInfo[];
  listChips(): ChipInfo[];
  connect(options: ConnectOptions): void;
  /** Also stops reconnecting. */
  disconnect(): void;
  searchBaud(options: ConnectOptions): BaudSearch;
  setLines(lines: ModemLines): void;
  traffic(): Traffic | undefined;
  /** Writes back the lost settings, or forgets them. */
  settleLostSettings(restore: boolean): void;

  /** Resolves with the address as the state lists it. */
  addInstrument(address: string): string;
  removeInstrument(address: string): void;
  sendScpi(address: string, line: string): ScpiExchange;

  registerMap(chip?: string): RegisterMap;
  refreshRegisters(): void;
  /** For one whose read has a side effect, which nothing else reads. */
  readRegister(address: number): void;
  /** Warnings that writing these values would deserve, such as a stream too fast for the port. */
  previewWrite(values: FieldCodes): string[];
  writeFields(values: FieldCodes): void;
  undo(): void;
  redo(): void;
  readProfile(path: string): FieldValues;
  applyProfile(path: string): void;
  saveProfile(path: string): void;
  /** As C, Verilog or Markdown, by the extension. */
  exportMap(path: string): void;
  /** Another tool's map, or a dump for the connected chip. Without `out`, nothing is written. */
  importFile(path: string, out?: string): ImportSummary;
  writeLog(): WriteRecord[];

  setLive(options: { running?: boolean; decoder?: DecoderKind }): void;
  /** Holds the picture still, while the stream and any recording go on. */
  freezeLive(frozen: boolean): void;
  liveTraces(request: LiveRequest): TracesFigure | undefined;
  openRecording(path: string): OpenedRecording;
  /** What the recording does not say of itself, for the user to state. */
  openFacts(path: string): OpenFacts;
  recordingTraces(request: TraceRequest): TracesFigure;
  /** Takes the parameters of `neural.seizure` that say which recordings and labels are meant. */
  openStudy(parameters: Record<string, unknown>): OpenedStudy;
  saveLabels(path: string, seizures: SeizureLabel[]): void;

  listProcedures(): ProcedureDescription[];
  /** Resolves with the run's id once it has ended. */
  runProcedure(name: string, parameters: Record<string, unknown>, labels: RunLabels): string;
  runningFigures(): Figure[];
  /** Takes the parameters of `serdes.predict`, and stores no run. */
  previewEye(parameters: Record<string, unknown>): EyePreview;
  /** Checks it whole, against the chip that it names, or else the connected one. */
  openPlan(path: string): OpenedPlan;
  /** The example plans that come with chipbench, copied to where they can be edited. */
  examplePlan(chip: string): string;
  answer(isYes: boolean): void;
  mark(text: string): void;
  finish(): void;
  cancel(): void;

  /** With only the first metric of each. */
  listRuns(): RunSummary[];
  loadRun(id: string): StoredRun;
  /** The summary that a report of these runs starts with. */
  compareRuns(ids: string[]): Section[];
  previewRepeat(id: string): RepeatPreview;
  /** On the board that is connected. Resolves with the new run's id. */
  repeatRun(id: string, labels: RunLabels): string;
  exportReport(ids: string[], path: string, depth?: ReportDepth): void;
  kindOfFile(path: string): FileKind | undefined;
  listFolder(path?: string): FolderListing;
}

/** What the engine tells the window unasked. */
export interface EngineEvents {
  stateChanged(state: BenchState): void;
  healthChanged(health: LinkHealth): void;
}

/** The API as the window calls it. */
export type Remote<Api> = {
  [Name in keyof Api]: Api[Name] extends (...parameters: infer Parameters) => infer Result
    ? (...parameters: Parameters) => Promise<Awaited<Result>>
    : never;
};

/** The API as the engine provides it. */
export type Provided<Api> = {
  [Name in keyof Api]: Api[Name] extends (...parameters: infer Parameters) => infer Result
    ? (...parameters: Parameters) => Result | Promise<Result>
    : never;
};
