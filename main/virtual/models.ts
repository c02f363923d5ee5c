import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import type { VirtualDevice } from './device';
import { ChtDevice } from './neural/chtDevice';
import { RegisterFile } from './registerFile';

export interface ModelOptions {
  /** Picks the die, and the signals. */
  seed: number;
  inputPath?: string;
}

/** A model for each driver that a map can name. */
const MODELS = new Map<
  string | undefined,
  (map: RegisterMap, options: ModelOptions) => VirtualDevice
>([['cht', (map, { seed, inputPath }) => new ChtDevice(map, seed, inputPath)]]);

/** A map with no model behind it gets plain registers. */
export function createDevice(map: RegisterMap, options: ModelOptions): VirtualDevice {
  const create = MODELS.get(map.driver);
  if (create) return create(map, options);
  if (options.inputPath !== undefined) {
    throw inputError('no-input', `A virtual ${map.chip} has no signal input; leave out --input.`);
  }
  return { chip: map.chip, registers: new RegisterFile(map) };
}
