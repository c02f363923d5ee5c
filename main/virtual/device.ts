import type { Stimulus } from '@shared/converter/stimulus';
import type { ClockSignal, Tone } from '@shared/pll/signals';
import type { PowerPorts } from './power/ports';
import type { RegisterFile } from './registerFile';

/** A behavioural model behind a virtual board. Its output follows from its registers. */
export interface VirtualDevice {
  readonly chip: string;
  readonly registers: RegisterFile;
  readonly power?: PowerPorts;
  /** A wait in a batch: the model works out what happens in that time, and nobody waits. */
  elapse?(durationUs: number): void;
  readonly stream?: DeviceStream;
  /** Cables a function generator to its test input. `outputInto` gives what reaches a load. */
  connectGenerator?(outputInto: (loadOhms: number) => Stimulus | undefined): void;
  /** What an analyser sees at its clock output, while a generator adds `interferer` to its input. */
  clockOutput?(interferer: Tone | undefined): ClockSignal | undefined;
}

export interface DeviceStream {
  readonly windowRateHz: number;
  readonly injectedBytesPerWindow: number;
  /** Where the trigger input rose, in the window that was last sampled from the chip's own inputs. */
  readonly triggerSample?: number;
  /** A generator drives it, so a capture need not take as long as it would on a bench. */
  readonly mayHurry?: boolean;
  restart(): void;
  /** Runs the chip for one window, on injected samples or on its own inputs. Gives nothing while its pipeline fills. */
  nextWindow(injected?: Uint8Array): Uint8Array | undefined;
}
