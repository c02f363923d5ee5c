import type { Figure } from '@shared/contract/figure';
import type { Progress } from '@shared/contract/procedure';
import type { RunLabels } from '@shared/contract/run';
import type { ChipDefinition } from '../chips/catalogue';
import type { Instrument } from '../instruments/instrument';
import type { JobRunner } from '../jobs/runner';
import type { LiveDisplay, Operator } from '../procedures/procedure';
import type { RunStore } from '../runs/store';
import type { Session } from './connection/session';

/** The bench and the listeners that a run is given, by the window, the command line or a script. */
export interface RunEnvironment {
  store: RunStore;
  jobs: JobRunner;
  definition: ChipDefinition;
  /** Needed where the procedure needs a board. */
  session?: Session;
  /** The user's own, which take precedence over those of a virtual board. */
  instruments?: readonly Instrument[];
  labels: RunLabels;
  seed?: number;
  /** The id of the run that this is a step of. */
  partOf?: string;
  signal: AbortSignal;
  operator: Operator;
  display?: LiveDisplay;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
  onAnnouncement?: (message: string) => void;
  /** Whenever the run's figures have changed. */
  onFigures?: (figures: readonly Figure[]) => void;
}
