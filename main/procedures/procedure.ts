import type { z } from 'zod';
import type { Figure } from '@shared/contract/figure';
import type { Findings } from '@shared/contract/findings';
import type { MetricUnits, Progress } from '@shared/contract/procedure';
import type { Run, StoredRun } from '@shared/contract/run';
import type { ErrorDescription } from '@shared/errors';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import type { Profile } from '@shared/registers/profile';
import type { Chip } from '../chips/chip';
import type { BoardModels } from '../files/boardModels';
import type { InstrumentKind, InstrumentKinds } from '../instruments/kinds';
import type { JobRunner } from '../jobs/runner';

export { metric, noMetric, type Findings } from '@shared/contract/findings';

/** A connected board, as a procedure sees it. It cannot tell a virtual one from a real one. */
export interface Board extends BoardModels {
  readonly chip: Chip;
  /** The lane that the user's channel file puts the victim in. */
  readonly usualLane?: number;
  /** The fields as they are now. */
  snapshot(): Promise<FieldValues>;
  /** Writes and verifies. `warn` hears first of anything unwise about the values. */
  program(
    values: FieldValues,
    origin: string,
    warn: (message: string) => void,
  ): Promise<FieldValues>;
}

/** Whoever started an interactive procedure. */
export interface Operator {
  /** They have asked it to end early, keeping what it has. */
  finished: boolean;
  /** Returns the mark's time. */
  onMark?: (text: string) => number;
  /** Puts a question to them, and resolves with whether they said yes. Absent where nobody is there. */
  ask?: (question: string, signal: AbortSignal) => Promise<boolean>;
}

/** Where a procedure shows the traces that it is taking in. */
export interface LiveDisplay {
  /** Starts the time axis again from zero. */
  restart(configuration: NeuralConfiguration): void;
  push(traces: readonly Float64Array[], lostBefore: number): void;
  mark(timeS: number, text: string): void;
  /** A seizure detector's latest mean score. */
  score: number | undefined;
}

/** What parameters can be checked against, before the bench is touched. */
export interface Setting {
  map: RegisterMap;
  /** By its id or folder. */
  loadRun: (id: string) => Run;
  /** Newest first. */
  runsOf: (procedure: string) => Iterable<Run>;
  /** Within a plan: this file is one that an earlier step will write. */
  isToCome?: (path: string) => boolean;
}

export interface StepOptions {
  /** Its run is stored as a part of this one. Otherwise it is thrown away once it has ended. */
  isKept: boolean;
  signal?: AbortSignal;
  onProgress: (progress: Progress) => void;
  onFigures?: (figures: readonly Figure[]) => void;
}

export interface StepResult {
  /** Absent where it was refused before it did anything. */
  run?: Run;
  figures: readonly Figure[];
  error?: ErrorDescription;
}

export interface ProcedureContext extends Setting {
  /** Already applied. */
  profile: Profile | undefined;
  seed: number;
  die: string | undefined;
  signal: AbortSignal;
  jobs: JobRunner;
  operator: Operator;
  display: LiveDisplay | undefined;
  progress: (step: string, fraction?: number) => void;
  warn: (message: string) => void;
  /** Tells someone at a terminal what they should know before waiting. */
  announce: (message: string) => void;
  /** Adds to the run. What was reported stays, even if the run then fails or is cancelled. */
  report: (findings: Findings) => void;
  /** Stores the run as it stands, for whoever finds it after a crash. */
  save: () => void;
  loadStored: (id: string) => StoredRun;
  /** Runs another procedure on the same bench. */
  runStep: (
    procedure: Procedure,
    typed: Record<string, unknown>,
    options: StepOptions,
  ) => Promise<StepResult>;
  /** Records a file that the run reads, where no parameter names it. */
  input: (path: string) => void;
  /** Records a file that the run writes, and returns its full path. A bare name goes in its folder. */
  output: (purpose: string, nameOrPath: string) => string;
  /** Renames a file, and tells the run that wrote it. */
  moveFile: (from: string, to: string) => void;
  /** For an analysis whose input came from a virtual board. */
  markSimulated: () => void;
}

export interface BoardContext extends ProcedureContext {
  board: Board;
  /** One of the kinds that the procedure declared. */
  instrument: <Kind extends InstrumentKind>(kind: Kind) => InstrumentKinds[Kind];
}

interface Declaration<Schema extends z.ZodObject> {
  /** `neural.playback` is the command `neural playback`. */
  name: string;
  /** For one of a single word, where the command has another. */
  command?: string;
  title: string;
  summary: string;
  /** Without it, the board's own word is taken; work on files then belongs to no chip. */
  defaultChip?: string;
  /** Throws unless the map has the roles that the procedure uses. */
  checkMap?: (map: RegisterMap) => void;
  parameters: Schema;
  /** All that it can report. A run may have fewer. */
  metrics: MetricUnits;
  /** In place of `metrics`, where they follow from the parameters. */
  metricsFor?(parameters: z.output<Schema>, map: RegisterMap): MetricUnits;
  /** For a procedure that runs others: what follows from which they are. */
  specialise?(parameters: z.output<Schema>): {
    title: string;
    defaultChip?: string;
    instruments: InstrumentKind[];
  };
  /** Throws where the parameters do not go together. It runs before any register is written. */
  check?(parameters: z.output<Schema>, setting: Setting): void;
  /** Options of its command that choose what stands behind a virtual board. */
  virtualChannel?: z.ZodObject;
  /** It takes marks, and can be ended early. */
  interactive?: boolean;
}

/** Declared once: the command, its help, the form and the reference all come from this. */
export type Procedure<Schema extends z.ZodObject = z.ZodObject> = Declaration<Schema> &
  (
    | {
        needsBoard: true;
        /** It is refused without one of each. Their outputs go off when it ends, in whatever way. */
        instruments?: readonly InstrumentKind[];
        run(context: BoardContext, parameters: z.output<Schema>): Promise<void>;
        /** Runs instead, with no bench, when the parameter `file` is given. */
        runOnFile?(context: ProcedureContext, parameters: z.output<Schema>): Promise<void>;
      }
    | {
        needsBoard: false;
        run(context: ProcedureContext, parameters: z.output<Schema>): Promise<void>;
      }
  );

export function defineProcedure<Schema extends z.ZodObject>(
  procedure: Procedure<Schema>,
): Procedure {
  return procedure;
}
